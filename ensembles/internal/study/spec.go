package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// Spec is the keys of a study, each valid by itself.
type Spec struct {
	Axes []Axis // one for each of model.Params, and then for a catalog's parameters, the labels of points and the scenario
	// Statistics is all that a record holds.
	Statistics []parts.Statistic
	Settings
	given map[string]*entry
}

// newSpec parses entries, of which a later one replaces an earlier.
func newSpec(entries []entry) (*Spec, error) {
	s := &Spec{given: map[string]*entry{}}
	var names []string
	for _, key := range Keys() {
		names = append(names, key.Name)
	}
	// A missing part goes first, since it explains why its parameters are unknown.
	if i := slices.IndexFunc(entries, func(e entry) bool { return e.key == "parts" }); i >= 0 {
		if err := checkParts(&entries[i]); err != nil {
			return nil, entries[i].errorf("%w", err)
		}
	}
	for i := range entries {
		e := &entries[i]
		if !slices.Contains(names, e.key) && !isSetting(e.key) {
			return nil, e.errorf("unknown key%s", cmp.Or(Suggest("%s", e.key, names), "; `hyperc run --help` lists the keys"))
		}
		s.given[e.key] = e
	}
	if err := s.chooseFiles(); err != nil {
		return nil, err
	}
	if err := s.parseSettings(); err != nil {
		return nil, err
	}
	for _, p := range model.Params {
		axis := Axis{Param: p, Values: []float64{p.Default}}
		if e := s.given[p.Name]; e != nil {
			var err error
			if axis, err = parseAxis(p, e); err != nil {
				return nil, e.errorf("%w", err)
			}
		}
		s.Axes = append(s.Axes, axis)
	}
	if err := s.applyDesign(); err != nil {
		return nil, err
	}
	// Edges imply the network, and as a flag they override that of a file.
	e, network := cmp.Or(s.given["edges"], s.given["catalog"]), s.given["network"]
	if e != nil && !s.Design.Sets(model.Network) && (network == nil || e.flag && !network.flag && !s.offers(model.Network, "file")) {
		s.Axis(model.Network).Values, s.given["network"] = []float64{model.Network.Find("file")}, e
	}
	return s, s.checkNeeds()
}

func isSetting(name string) bool {
	return slices.ContainsFunc(settings, func(key setting) bool { return key.name == name })
}

// chooseFiles lets a flag for edges or for catalog replace the other key of a file.
func (s *Spec) chooseFiles() error {
	switch edges, catalog := s.given["edges"], s.given["catalog"]; {
	case edges == nil || catalog == nil:
	case edges.flag == catalog.flag:
		return catalog.errorf("and edges both give the networks; keep one")
	case edges.flag:
		delete(s.given, "catalog")
	default:
		delete(s.given, "edges")
	}
	return nil
}

// leaveCountOpen gives each point as many realizations as its group has rows.
func (s *Spec) leaveCountOpen() {
	s.Realizations = notGiven
	if s.given["min_realizations"] == nil {
		s.MinRealizations = usualMinimum
	}
}

func (s *Spec) parseSettings() error {
	for _, key := range settings {
		e := s.given[key.name]
		if fallback := flagEntry(key.name, key.fallback); e == nil && key.fallback != "" {
			e = &fallback
		}
		if e != nil {
			if err := key.parse(&s.Settings, e); err != nil {
				return e.errorf("%w", err)
			}
		} else if key.unset != nil {
			key.unset(&s.Settings)
		}
	}
	if s.Targeted() && s.given["realizations"] == nil {
		s.Realizations = max(10000, s.MinRealizations)
	}
	if s.given["min_realizations"] == nil {
		s.MinRealizations = max(2, min(s.MinRealizations, s.Realizations))
	}
	if s.CatalogFile != "" && s.given["realizations"] == nil {
		s.leaveCountOpen()
	}
	s.Statistics = record.Statistics(s.Observed)
	if s.HasShock() {
		if record.Named(s.StatisticColumns(), record.Displaced.Name) >= 0 {
			return s.errorf("observe", "the added statistic %s has the name of a column of this study", record.Displaced.Name)
		}
		s.Statistics = append(s.Statistics, record.Displaced)
	}
	var names []string
	for _, c := range record.Numeric(s.StatisticColumns()) {
		names = append(names, c.Name)
	}
	switch {
	case slices.Contains(names, s.TargetStatistic):
		return nil
	case slices.ContainsFunc(observableStatistics(), func(x parts.Statistic) bool { return x.Name == s.TargetStatistic && x.Unit != parts.Node }):
		return s.errorf("target_statistic", "%s is recorded only if observe lists it, as %s", s.TargetStatistic, groupOf(s.TargetStatistic))
	}
	return s.errorf("target_statistic", "%w", unknownValue(s.TargetStatistic, names))
}

// checkNeeds refuses keys that would have no effect, or that lack a partner.
func (s *Spec) checkNeeds() error {
	for _, key := range settings {
		if key.name == "encoding" && !s.matters(&key) {
			s.Reading.Encoding = "" // it was for the study file
		} else if (key.name == "decimal" || key.name == "delimiter") && !s.matters(&key) && (s.Design != nil || s.scenarioRows != nil) {
			s.Reading.Decimal, s.Reading.Delimiter = "", "" // they were for points or scenarios, whose rows are stored as read
		} else if e := s.given[key.name]; e != nil && !s.matters(&key) {
			return e.errorf("has no effect without %s", strings.Join(key.needs, " or "))
		}
	}
	if s.offers(model.Network, "file") && s.Edges == "" && s.CatalogFile == "" {
		return s.errorf("network", "file needs edges, the file that holds them")
	}
	for _, key := range settings {
		if key.check != nil && s.given[key.name] != nil {
			if err := key.check(s, key.name); err != nil {
				return err
			}
		}
	}
	switch edited := s.RemoveEdges != "" || s.AddEdges != "" || s.given["remove_fraction"] != nil; {
	case s.given["edit_p_t"] != nil && !edited && s.given["scenarios"] == nil:
		return s.errorf("edit_p_t", "needs remove_edges, add_edges or remove_fraction, or scenarios")
	case s.given["edit_p_t"] == nil && s.given["edit_sweep"] != nil:
		return s.errorf("edit_sweep", "needs edit_p_t, the p_T at which the changes strike")
	case s.given["edit_p_t"] == nil && edited:
		return s.errorf("remove_fraction", "needs edit_p_t, the p_T at which to remove edges")
	}
	return nil
}

// has reports whether a key or a column of points gives a parameter.
func (s *Spec) has(p *model.Param) bool { return s.given[p.Name] != nil || s.Design.Sets(p) }

// HasShock reports whether the study has an edit together with scenarios, edit_sweep or edit_undo. Its records then
// hold the statistic displaced, which those of a plain edit have always lacked.
func (s *Spec) HasShock() bool {
	return s.has(model.EditPT) && (s.given["scenarios"] != nil || s.has(model.EditSweep) || s.EditUndo)
}

func (s *Spec) matters(key *setting) bool {
	return len(key.needs) == 0 || slices.ContainsFunc(key.needs, func(name string) bool { return s.given[name] != nil })
}

// errorf returns an error that begins with the place where a key was given.
func (s *Spec) errorf(key, format string, args ...any) error {
	e := s.given[key]
	if e == nil {
		e = &entry{where: key}
	}
	return e.errorf(format, args...)
}

// Axis returns the values of p.
func (s *Spec) Axis(p *model.Param) *Axis { return &s.Axes[p.Index()] }

// NewValues returns values for all axes, of which none is set.
func (s *Spec) NewValues() model.Values { return model.NewValues(len(s.Axes)) }

// StatisticColumns returns the statistics in the order of the tables.
func (s *Spec) StatisticColumns() []record.Column { return record.Columns(s.Ranks, s.Statistics) }

func (s *Spec) offers(p *model.Param, option string) bool {
	return slices.Contains(s.Axis(p).Values, p.Find(option))
}

// Targeted reports whether a precision target decides the counts.
func (s *Settings) Targeted() bool { return !math.IsNaN(s.TargetSEM) }

// counts returns how many realizations a point gets at least and at most, if its group
// of the catalog has so many rows.
func (s *Settings) counts(rows int) (least, most int) {
	most = rows
	if s.Realizations != notGiven {
		most = s.Realizations
	}
	if s.Targeted() {
		return min(s.MinRealizations, most), most
	}
	return most, most
}
