package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// limit is a row of the table limits.
type limit struct {
	verdict stats.Verdict
	estimate
	exponent estimate

	sizes                  int
	least, most, prefactor float64
	chiSquare              float64 // per degree of freedom
}

// gapLimit is the limit of the mean gap, with its cells by size.
type gapLimit struct {
	limit
	line []*cell
}

// crossingLimit is the limit of a crossing, with the crossings by size.
type crossingLimit struct {
	limit
	bySize []crossing
}

func (l crossingLimit) first() *cell { return l.bySize[0].line[0] }

// isOpen reports whether there is no verdict, or one of no trend from large errors.
func (l crossingLimit) isOpen() bool {
	return l.verdict == stats.Undecided || l.verdict == stats.NoTrend && !stats.IsSettled(l.bySize[len(l.bySize)-1].value, l.low, l.high)
}

func readLimit(row tables.Row) limit {
	return limit{
		verdict: stats.Verdict(row.Text("verdict")), estimate: readEstimate(row, "limit", "limit"),
		exponent: readEstimate(row, "exponent", "exponent"), sizes: row.Int("sizes"),
		least: row.Float("n_min"), most: row.Float("n_max"), prefactor: row.Float("prefactor"), chiSquare: row.Float("chi2_per_dof"),
	}
}

func (r *run) readLimits(cells []*cell) error {
	if len(levels(cells, model.N)) < stats.LimitSizes {
		return nil
	}
	err := r.eachLine("limits", cells, model.N, func(line []*cell, row tables.Row) {
		if row.Text("quantity") == meanGap {
			r.gapLimits = append(r.gapLimits, gapLimit{readLimit(row), line})
		}
	})
	if err != nil || len(r.crossings) == 0 {
		return err
	}
	others, bySize := r.acrossSizes(), map[string][]crossing{}
	for _, group := range r.crossingsBySize() {
		bySize[key(group[0].line[0].values, others...)] = group
	}
	return r.folder.Each("limits", func(row tables.Row) {
		group := bySize[key(r.values(row, others), others...)]
		if row.Text("quantity") == "crossing" && group != nil && row.Int("leg") == group[0].line[0].mainLeg {
			r.crossingLimits = append(r.crossingLimits, crossingLimit{readLimit(row), group})
		}
	})
}

// acrossSizes returns the parameters that tell the groups of crossingsBySize apart.
func (r *run) acrossSizes() []*model.Param { return without(r.varied, model.N, r.study.Along()) }

// crossingsBySize groups the crossings whose lines differ only in N, where there are several.
func (r *run) crossingsBySize() (groups [][]crossing) {
	var firsts []*cell
	byFirst := map[*cell]crossing{}
	for _, c := range r.crossings {
		firsts, byFirst[c.line[0]] = append(firsts, c.line[0]), c
	}
	if !slices.Contains(r.varied, model.N) {
		return nil
	}
	for _, cells := range group(having(firsts, model.N), r.acrossSizes()...) {
		var bySize []crossing
		for _, c := range sortedBy(cells, model.N) {
			bySize = append(bySize, byFirst[c])
		}
		if len(bySize) > 1 {
			groups = append(groups, bySize)
		}
	}
	return groups
}

func (r *run) limitOn(line []*cell) (limit, bool) {
	if i := slices.IndexFunc(r.gapLimits, func(l gapLimit) bool { return l.line[0] == line[0] }); i >= 0 {
		return r.gapLimits[i].limit, true
	}
	return limit{}, false
}

// isFitted reports whether the sizes determine a curve.
func (l limit) isFitted() bool { return !math.IsNaN(l.value + l.prefactor + l.exponent.value) }

// curve returns the fit over its sizes, or no point if they do not determine it.
func (l limit) curve(style chart.Style) chart.Series {
	const steps = 40
	curve := chart.Series{Style: chart.Style{Color: style.Color, Width: 0.8}}
	for i := 0; i <= steps && l.isFitted(); i++ {
		n := l.least * math.Pow(l.most/l.least, float64(i)/steps)
		curve.Points = append(curve.Points, chart.XY{X: n, Y: l.value + l.prefactor*math.Pow(n, l.exponent.value)})
	}
	return curve
}
