package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// YAML returns the study with every default filled in. Studies that mean the
// same give the same text.
func (s *Study) YAML() []byte {
	var out []byte
	for _, axis := range s.Axes[:len(model.Params)] {
		p := axis.Param
		if !s.applies(p) || axis.yaml() == "" || s.Design.Sets(p) {
			continue
		}
		// The solver stays open, because an added point may call for another. So does
		// any choice that an added group of a catalog may make differently.
		if p.Type == model.Choice && p != model.Solver && s.Catalog == nil {
			if taken := s.taken(p); len(taken) == 1 {
				axis.Values = taken
			}
		}
		out = fmt.Appendf(out, "%s: %s\n", p.Name, axis.yaml())
	}
	for _, key := range settings {
		if value := key.yaml(&s.Settings); value != "" && s.matters(&key) {
			if !strings.HasPrefix(value, "\n") {
				value = " " + value
			}
			out = fmt.Appendf(out, "%s:%s\n", key.name, value)
		}
	}
	return out
}

// taken returns the values of a choice at the points.
func (s *Study) taken(p *model.Param) []float64 {
	var values []float64
	for _, at := range s.Points {
		if x := at.Values.Of(p); !slices.Contains(values, x) {
			values = append(values, x)
		}
	}
	return values
}

// errTwoReadings says that two studies with the same files and keys have different networks.
var errTwoReadings = errors.New("another hyperc has read the input files differently there, and results of two readings are not mixed")

// Extends returns nil if s asks for every result of an earlier study, given by
// its YAML and the checksums of its inputs. Otherwise the error names the key.
func (s *Study) Extends(earlier []byte, inputs []Input) error {
	entries, err := yamlEntries("the folder's study", "", earlier)
	if err != nil {
		return err
	}
	old, err := newSpec(entries)
	if err != nil {
		return err
	}
	for _, key := range settings {
		was, is := old.recordedValue(&key, inputs), s.recordedValue(&key, s.Inputs)
		if was != is && key.path != nil && was != "" && is != "" {
			return fmt.Errorf("%s is a file with other content there", key.name)
		} else if was != is {
			return differs(key.name, key.yaml(&old.Settings), key.yaml(&s.Settings))
		}
	}
	if s.readsOtherwise || (s.Version == 3) != (versionOf(entries) == "3") {
		return errTwoReadings
	}
	for i, was := range old.Axes {
		p, is := was.Param, s.Axes[i]
		if old.given[p.Name] == nil && !p.Optional() {
			continue
		}
		offered := slices.Clone(is.Values)
		if p.Type == model.Choice {
			offered = append(offered, s.taken(p)...)
		}
		slices.Sort(offered)
		lost := slices.ContainsFunc(was.Values, func(x float64) bool {
			_, found := slices.BinarySearch(offered, x)
			return !found
		})
		if lost || (was.Draw != nil || is.Draw != nil) && was.yaml() != is.yaml() {
			return differs(p.Name, was.yaml(), is.yaml())
		}
	}
	// What a count that follows the rows has lost shows in the records.
	least, most := s.counts(s.mostRows())
	oldLeast, oldMost := old.counts(0)
	switch {
	case most < oldMost:
		return differs("realizations", fmt.Sprint(oldMost), fmt.Sprint(most))
	case least < oldLeast:
		return differs("min_realizations", fmt.Sprint(oldLeast), fmt.Sprint(least))
	}
	for _, key := range settings {
		if key.extend != nil {
			if err := key.extend(&old.Settings, &s.Settings); err != nil {
				return err
			}
		}
	}
	return nil
}

func differs(key, was, is string) error {
	return fmt.Errorf("%s is %s there and %s here", key, brief(was), brief(is))
}

func brief(value string) string {
	if cut := strings.LastIndex(value[:min(len(value), 100)], ","); len(value) > 100 && cut > 0 {
		return value[:cut] + ", …]"
	}
	return cmp.Or(value, "not set")
}
