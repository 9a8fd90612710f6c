package study

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// This file keeps the names of added parts and of a catalog's parameters apart from
// the columns that stand beside them in the tables.

// fixedColumns are those of a run's tables that are neither parameters nor statistics.
var fixedColumns = strings.Fields(`approximate seed direction leg realization edges p_t p_t_end count
	size_min size_max per_realization density node wins share
	sizes n_min n_max exponent prefactor chi2_per_dof quantity along level crossing`)

var (
	rankColumn = regexp.MustCompile(`^(max_c\d+|c\d+_(mean|std))$`)
	// suffix matches the endings by which a column is derived from another.
	suffix = regexp.MustCompile(`_(mean|std|sem|median|q\d\d|ci_low|ci_high|low|high|name)$`)
)

// isColumn reports whether tables with these parameters, statistics and curves may
// have a column of this name. It ignores case, as SQL does.
func isColumn(name string, params []*model.Param, statistics []parts.Statistic, curves []record.Curve) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc([]string{name, suffix.ReplaceAllString(name, "")}, func(stem string) bool {
		return slices.Contains(fixedColumns, stem) || rankColumn.MatchString(stem) ||
			slices.ContainsFunc(params, func(p *model.Param) bool { return p.Name == stem }) ||
			slices.ContainsFunc(statistics, func(s parts.Statistic) bool { return s.Name == stem }) ||
			slices.ContainsFunc(curves, func(c record.Curve) bool { return c.Name == stem })
	})
}

// hasColumn reports whether the tables of a catalog may have a column of this name.
// They have none for the parameters of other networks, such as k, nor for a length_spread
// that is not given.
func (s *Study) hasColumn(name string) bool {
	params := slices.DeleteFunc(slices.Clone(model.Params), func(p *model.Param) bool {
		return p.Owner == model.Network || p == model.LengthSpread && s.given[p.Name] == nil
	})
	return isColumn(name, params, s.Statistics, record.Curves(s.Observe))
}

// isTaken reports whether a name is that of a key, of a value of observe, or of a column in some study.
func isTaken(name string) bool {
	var curves []record.Curve
	for _, g := range observable {
		if g.Name == name {
			return true
		}
		curves = append(curves, g.Curves...)
	}
	return isColumn(name, model.Params, record.Statistics(observableStatistics()), curves) || isSetting(name)
}
