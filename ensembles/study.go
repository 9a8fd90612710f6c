// Package ensembles says what to compute and what comes of it: it reads a study,
// computes single realizations as opaque records, and turns records into tables.
//
// A record depends only on its point and its index, so records may be computed
// anywhere and in any order. Package coordinator shares out that work.
package ensembles

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/realize"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// Study is a checked study with its input files read. Its points are numbered
// from 0, in the order of the tables. It is safe for concurrent use.
type Study struct {
	study  *study.Study
	stored []study.Input // what a folder keeps beside the study
	byID   map[uint64]int
}

// Flag is a study key with its value as on the command line, such as
// Flag{"q_rew", "0,logspace:1e-4:1:5"}.
type Flag struct{ Key, Value string }

// Key describes a study key.
type Key struct {
	Name, Help, Default string
	Toggle              bool // its flag needs no value
	Choices             []string
	Topic               string // the heading under which help lists it
}

// Keys lists the study keys topic by topic, beginning with those that most studies need.
func Keys() (keys []Key) {
	for _, key := range study.Keys() {
		keys = append(keys, Key(key))
	}
	return keys
}

// Presets returns the names of the built-in studies.
func Presets() []string { return study.Presets() }

// Preset returns the YAML of a built-in study. Its first line is a comment that
// sums it up.
func Preset(name string) ([]byte, error) {
	text, ok := study.Preset(name)
	if !ok {
		return nil, folder.Refusef("no preset is called %q%s", name, cmp.Or(Suggest("%s", name, Presets()), "; `hyperc presets` lists them"))
	}
	return text, nil
}

// Suggest returns a question such as "; did you mean X?" for the candidate that a mistyped word
// stands for, or nothing if none is close. format writes the candidate.
func Suggest(format, word string, candidates []string) string {
	return study.Suggest(format, word, candidates)
}

// Load reads a study from a YAML file, a preset or a folder of results, or from
// flags alone if source is empty. Flags override the source. An error is a
// folder.Refusal that names the key and its place.
func Load(source string, flags ...Flag) (*Study, error) {
	var given []study.Flag
	for _, f := range flags {
		given = append(given, study.Flag(f))
	}
	s, err := study.Load(source, given)
	if err == nil {
		err = realize.Try(s)
	}
	return wrap(s, err)
}

// Parse reads a study from its YAML, as a journal or a coordinator gives it. read
// returns an input by its path; for a catalog it is also called later, from any
// goroutine, whenever a network is needed. With a nil read, a study that names a file
// is refused. If the text says version: 1, solver: auto has the
// meaning that Continuing describes. If it states any version, read is also asked for
// inputs/choices.json, and an error from it means that an older hyperc has stored the study.
func Parse(yaml []byte, read func(path string) ([]byte, error)) (*Study, error) {
	return wrap(study.Parse(yaml, read, ""))
}

// ParseIn is like Parse for the study that has filled the folder dir, and reads its inputs from
// there. Those that inputs lists must be unchanged.
func ParseIn(dir string, yaml []byte, inputs []folder.Input) (*Study, error) {
	return wrap(study.Parse(yaml, func(path string) ([]byte, error) {
		data, err := os.ReadFile(filepath.Join(dir, filepath.FromSlash(path)))
		if i := slices.IndexFunc(inputs, func(in folder.Input) bool { return in.Path == path }); i >= 0 && err == nil &&
			inputs[i].SHA256 != catalog.Checksum(data) {
			return nil, fmt.Errorf("%s in %s has changed since the run", path, dir)
		}
		return data, err
	}, dir))
}

func wrap(s *study.Study, err error) (*Study, error) {
	if err != nil {
		return nil, folder.Refusef("%w", err)
	}
	byID := make(map[uint64]int, len(s.Points))
	for i, p := range s.Points {
		byID[p.ID] = i
	}
	return &Study{s, s.Stored(), byID}, nil
}

// Continuing returns the study with which to go on in the folder of results dir.
// That is s, with the folder's own input files if they give the same network. If the folder has
// version 1 of the study format and points at which solver: auto meant local, as it did there for
// unequal demand above N = 2,000, it keeps that meaning. Package coordinator applies this itself.
func (s *Study) Continuing(dir string) *Study {
	if continued := s.study.Continuing(dir); continued != s.study {
		s, _ = wrap(continued, nil)
	}
	return s
}

// WithEarlierTarget returns the study with target_sem stopping as it did up to release 0.3.0, which
// asked for fewer realizations. That study is complete in a folder of then.
func (s *Study) WithEarlierTarget() *Study {
	earlier, inner := *s, *s.study
	earlier.study, inner.TrustsPlainErrors = &inner, true
	return &earlier
}

// PairsByOrder reports whether an earlier release has stored the study, and has let paired go by the order of a
// catalog's nodes and not by their ids. Load pairs it anew.
func (s *Study) PairsByOrder() bool {
	return s.study.Paired && s.study.Catalog != nil && !s.study.Catalog.IsPaired()
}

// HasEarlierTarget reports whether the study comes from WithEarlierTarget.
func (s *Study) HasEarlierTarget() bool { return s.study.TrustsPlainErrors }

// YAML returns the study with every default filled in. Studies that mean the
// same give the same text.
func (s *Study) YAML() []byte { return s.study.YAML() }

// Extends returns nil if s asks for every result of an earlier study.
// Otherwise the error names a key in which they differ.
func (s *Study) Extends(yaml []byte, inputs []folder.Input) error {
	var earlier []study.Input
	for _, in := range inputs {
		earlier = append(earlier, study.Input{Input: in})
	}
	return s.study.Extends(yaml, earlier)
}

// Notes says what was read from files.
func (s *Study) Notes() []string { return s.study.Notes }

// Warnings says what was guessed in reading the files, what in them may not be as the user
// means it, and where a stored study reads them as only an older hyperc would.
func (s *Study) Warnings() []string { return s.study.Warnings }

// Approximate counts the points whose solver may miss a gainful switch.
func (s *Study) Approximate() (points int) {
	for _, p := range s.study.Points {
		if p.Approximate() && !p.Refined {
			points++
		}
	}
	return points
}

// Random reports whether any two realizations of a point can differ.
func (s *Study) Random() bool { return s.study.Random() }

// Points returns the number of points, with all that refine may choose from.
func (s *Study) Points() int { return len(s.study.Points) }

// ComputedPoints returns the least and the greatest number of points that a run computes. They
// differ only under refine.
func (s *Study) ComputedPoints() (least, most int) {
	for i := range s.study.Points {
		if !s.study.Points[i].Refined {
			least++
		}
	}
	added, _ := s.study.MostRefined()
	return least, least + added
}

// Realizations returns the least and the greatest count that a computed point may get. They
// differ under a precision target, and where the groups of a catalog differ in size.
func (s *Study) Realizations() (least, most int) {
	least = math.MaxInt
	for point := range s.Points() {
		low, high := s.study.Counts(point)
		least, most = min(least, low), max(most, high)
	}
	return least, most
}

// RealizationsAt returns the least and the greatest count of one point. They differ
// under a precision target, and the least is 0 for a point that refine may choose.
func (s *Study) RealizationsAt(point int) (least, most int) {
	if least, most = s.study.Counts(point); s.study.Points[point].Refined {
		return 0, most
	}
	return least, most
}

// Total returns the least and the greatest number of realizations that a run computes.
func (s *Study) Total() (least, most int) {
	_, most = s.study.MostRefined()
	for point := range s.Points() {
		if low, high := s.RealizationsAt(point); low > 0 {
			least, most = least+low, most+high
		}
	}
	return least, most
}

// Memory returns about how many bytes the largest realization takes.
func (s *Study) Memory() int64 { return s.study.Memory }

// MemoryAt returns about how many bytes a realization of one point takes.
func (s *Study) MemoryAt(point int) int64 { return s.study.Points[point].Memory }

// ID names a point by all that its records depend on, in any study.
func (s *Study) ID(point int) uint64 { return s.study.Points[point].ID }

// FormerIDs returns the IDs that a point had in releases that may have computed it wrongly,
// the oldest first. Records under different IDs must not be mixed.
func (s *Study) FormerIDs(point int) []uint64 { return s.study.Points[point].FormerIDs }

// Point returns the point with this ID.
func (s *Study) Point(id uint64) (point int, ok bool) {
	point, ok = s.byID[id]
	return point, ok
}

// Select returns the command-line flags that pick one point out of the study.
func (s *Study) Select(point int) []string { return s.study.Select(point) }
