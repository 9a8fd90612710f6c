package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
)

// Spec is the keys of a study, each valid by itself.
type Spec struct {
	Axes []Axis // one for each of model.Params
	Settings
	given map[string]*entry
}

// Key describes a study key for flags and help.
type Key struct {
	Name, Help, Default string
	Toggle              bool // its flag needs no value
	Choices             []string
}

// Keys lists the study keys.
func Keys() []Key {
	var keys []Key
	for _, p := range model.Params {
		key := Key{Name: p.Name, Help: p.Help}
		if !p.Optional() {
			key.Default = p.Text(p.Default)
		}
		if p.Owner != nil {
			key.Help += " (" + strings.Join(p.Users(), ", ") + ")"
		}
		for _, o := range p.Options {
			key.Help, key.Choices = key.Help+fmt.Sprintf("\n  %s: %s", o.Name, o.Help), append(key.Choices, o.Name)
		}
		keys = append(keys, key)
	}
	for _, s := range settings {
		if s.help != "" {
			keys = append(keys, Key{s.name, s.help, s.fallback, s.kind == toggle, nil})
		}
	}
	return keys
}

// newSpec parses entries, of which a later one replaces an earlier.
func newSpec(entries []entry) (*Spec, error) {
	s := &Spec{given: map[string]*entry{}}
	names := []string{"version"}
	for _, key := range Keys() {
		names = append(names, key.Name)
	}
	for i := range entries {
		e := &entries[i]
		if !slices.Contains(names, e.key) {
			return nil, e.errorf("unknown key; did you mean %s?", Nearest(e.key, names))
		}
		s.given[e.key] = e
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
	// Edges imply the network, and as a flag they override that of a file.
	if e, network := s.given["edges"], s.given["network"]; e != nil && (network == nil || e.flag && !network.flag && !s.offers(model.Network, "file")) {
		s.Axis(model.Network).Values, s.given["network"] = []float64{model.Network.Find("file")}, e
	}
	return s, s.checkNeeds()
}

func (s *Spec) parseSettings() error {
	s.MinLength, s.StartPT, s.StartLeg, s.TargetSEM = math.NaN(), math.NaN(), math.NaN(), math.NaN()
	for _, key := range settings {
		e := s.given[key.name]
		if fallback := flagEntry(key.name, key.fallback); e == nil && key.fallback != "" {
			e = &fallback
		}
		if e != nil {
			if err := key.parse(&s.Settings, e); err != nil {
				return e.errorf("%w", err)
			}
		}
	}
	if s.Targeted() && s.given["realizations"] == nil {
		s.Realizations = max(10000, s.MinRealizations)
	}
	if s.given["min_realizations"] == nil {
		s.MinRealizations = max(2, min(s.MinRealizations, s.Realizations))
	}
	var names []string
	for _, c := range record.Numeric(int(s.Ranks)) {
		names = append(names, c.Name)
	}
	if !slices.Contains(names, s.TargetStatistic) {
		return s.errorf("target_statistic", "%w", unknownValue(s.TargetStatistic, names))
	}
	return nil
}

// checkNeeds refuses keys that would have no effect, or that lack a partner.
func (s *Spec) checkNeeds() error {
	for _, key := range settings {
		if key.name == "encoding" && !s.matters(&key) {
			s.Reading.Encoding = "" // it was for the study file
		} else if e := s.given[key.name]; e != nil && !s.matters(&key) {
			return e.errorf("has no effect without %s", strings.Join(key.needs, " or "))
		}
	}
	edited := s.RemoveEdges != "" || s.AddEdges != "" || s.given["remove_fraction"] != nil
	switch {
	case s.offers(model.Network, "file") && s.Edges == "":
		return s.errorf("network", "file needs edges, the file that holds them")
	case !s.offers(model.Network, "file") && s.Edges != "":
		return s.errorf("edges", "has no effect unless network is file")
	case s.Nodes != "" && s.Edges == "" && !s.offers(model.Network, "planar"):
		return s.errorf("nodes", "has no effect without edges; to triangulate its points, add network: planar")
	case s.Start != "" && math.IsNaN(s.StartPT):
		return s.errorf("start", "needs start_p_t, the p_T of the saved state")
	case s.given["edit_p_t"] != nil && !edited:
		return s.errorf("edit_p_t", "needs remove_edges, add_edges or remove_fraction")
	case s.given["edit_p_t"] == nil && edited:
		return s.errorf("remove_fraction", "needs edit_p_t, the p_T at which to remove edges")
	case s.Targeted() && s.MinRealizations > s.Realizations:
		return s.errorf("realizations", "must not be below min_realizations, which is %v", s.MinRealizations)
	}
	return nil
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
func (s *Spec) Axis(p *model.Param) *Axis { return &s.Axes[slices.Index(model.Params, p)] }

func (s *Spec) offers(p *model.Param, option string) bool {
	return slices.Contains(s.Axis(p).Values, p.Find(option))
}

// Targeted reports whether a precision target decides the counts.
func (s *Settings) Targeted() bool { return !math.IsNaN(s.TargetSEM) }

// Least returns how many realizations every point gets.
func (s *Settings) Least() int {
	if s.Targeted() {
		return int(s.MinRealizations)
	}
	return s.Most()
}

// Most returns how many realizations a point may get.
func (s *Settings) Most() int { return int(s.Realizations) }
