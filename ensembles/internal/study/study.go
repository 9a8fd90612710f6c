// Package study says what to compute. It reads a study from YAML and flags,
// refuses a bad one before any work, and expands it into points, each with its
// legs and its random streams.
package study

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// The limits on a study.
const (
	MaxPoints    = 100_000
	maxPerPoint  = 10_000_000
	maxTotal     = 100_000_000
	maxBins      = 10_000 // of one point, over all drawn parameters
	maxLegs      = 1000
	maxCurve     = 10_000_000 // sizes in the curves of one realization
	maxStudySize = 16 << 20
)

// Study is a checked study with its input files read.
type Study struct {
	Spec
	Points  []Point
	Columns []*model.Param // the parameters that have a value at some point
	Memory  int64          // about how many bytes the largest realization takes
	Samples []float64      // the values of p_T at which curves are recorded

	// TrustsPlainErrors makes target_sem stop as it did up to release 0.3.0, so that a folder of then shows what it holds.
	TrustsPlainErrors bool

	Inputs     []Input
	Notes      []string           // what was read
	Warnings   []string           // what was guessed in reading, or may not be as the user means it
	File       *model.NetworkData // of edges and nodes, or nil
	Catalog    *catalog.Catalog   // or nil
	StartState []int
	origin     *origin // of StartState, if that is from a trace and must be checked

	Edit          []Change     // of remove_edges and add_edges, which strike in every scenario
	Scenarios     []Scenario   // in the order of the tables, the baseline among them; or nil
	ScenarioParam *model.Param // their column, whose options are their names; or nil

	// RefinedLines holds, if the study has refine, the points of each line along the boundary in
	// order. Between two of the grid stand the 2^Refine − 1 that refine may choose from.
	RefinedLines [][]int

	along       *model.Param
	finer       []float64                     // the values along a refined line, or nil
	ties        map[*model.Param]*model.Param // what TiedTo returns
	lineLengths map[*model.Param]int          // in the rows of points

	stored         storedMeaning
	autoMeansLocal bool                   // stored.auto has made some point approximate
	choices        map[string]fileChoices // with which the files were read
	continues      string                 // the folder that Continuing has applied, if any
	readsOtherwise bool                   // that folder has another network or edit
}

// Flag is a key given on the command line.
type Flag struct{ Key, Value string }

// Load reads a study from a file, a preset, a folder of results or, if source
// is empty, from flags alone.
func Load(source string, flags []Flag) (*Study, error) {
	var entries []entry
	var results string // the folder, if the source may be the study of one
	if source != "" {
		name, dir, data, err := find(source)
		if err != nil {
			return nil, err
		}
		if filepath.Base(name) == folder.StudyName {
			results = dir
		}
		var encoding string
		if i := slices.IndexFunc(flags, func(f Flag) bool { return f.Key == "encoding" }); i >= 0 {
			encoding = flags[i].Value
		}
		text, err := netfile.DecodeText(netfile.Source{Name: name, Data: data}, encoding)
		if err != nil {
			return nil, err
		}
		if entries, err = yamlEntries(name, dir, text); err != nil {
			return nil, err
		}
	}
	var stored []entry
	var meaning storedMeaning
	if results != "" {
		stored = entries
	}
	// Files that flags give anew are read by today's rules.
	if !slices.ContainsFunc(flags, func(f Flag) bool { return slices.Contains(networkKeys, f.Key) }) {
		var err error
		if meaning, err = meaningOf(stored, disk, results, results); err != nil {
			return nil, err
		}
	}
	for _, f := range flags {
		entries = append(entries, flagEntry(f.Key, f.Value))
	}
	s, err := build(entries, disk, storedMeaning{choices: meaning.choices})
	if err == nil && s.Version > 1 && versionOf(stored) == "1" && holdsResults(results) {
		if first, err := open(stored, disk, results, results); err == nil && first.autoMeansLocal {
			s = s.withLocalAuto(results)
		}
	}
	return s, err
}

// LoadStored reads the study of a folder of results, as it was when it was stored.
func LoadStored(dir string) (*Study, error) {
	name := filepath.Join(dir, folder.StudyName)
	text, err := readFile(name, maxStudySize)
	if err != nil {
		return nil, err
	}
	entries, err := yamlEntries(name, dir, text)
	if err != nil {
		return nil, err
	}
	s, err := open(entries, disk, dir, dir)
	if err != nil {
		return nil, err
	} else if s.ChangesRedrawnEdges() {
		s.Warnings = append(s.Warnings, "An earlier hyperc has changed edges only in the realizations that have them, "+
			"so these results may understate the effect. Compute the study anew with --fixed-network.")
	}
	return s, nil
}

// disk reads the files of this machine.
var disk = catalog.Source{OnDisk: true, Read: func(path string) ([]byte, error) { return readFile(path, netfile.MaxBytes) }}

// Parse reads a stored study from its YAML. read returns the content of an Input
// by its Path, and that of a catalog's network whenever it is needed. It may be nil
// for a study that names no file. results is the folder that the study has filled, or empty.
func Parse(text []byte, read func(path string) ([]byte, error), results string) (*Study, error) {
	entries, err := yamlEntries(folder.StudyName, "", text)
	if err != nil {
		return nil, err
	}
	if read == nil {
		read = func(path string) ([]byte, error) {
			return nil, fmt.Errorf("Parse was given no function with which to read %s; Load reads files", path)
		}
	}
	return open(entries, catalog.Source{Read: read}, "", results)
}

func build(entries []entry, from catalog.Source, stored storedMeaning) (*Study, error) {
	notes, err := loadRows(entries, from.Read)
	if err != nil {
		return nil, err
	}
	spec, err := newSpec(entries)
	if err != nil {
		return nil, err
	}
	s := &Study{Spec: *spec, Samples: spec.PT, Notes: notes, stored: stored, choices: map[string]fileChoices{}}
	if len(s.Samples) == 0 {
		s.Samples = ladder()
	}
	if err := s.openCatalog(from); err != nil {
		return nil, err
	}
	if err := s.addLabelAxes(); err != nil {
		return nil, err
	}
	if err := s.checkSize(); err != nil {
		return nil, err
	}
	if err := s.readNetwork(from); err != nil {
		return nil, err
	}
	if err := s.expand(); err != nil {
		return nil, err
	}
	if err := s.readProtocol(from.Read); err != nil {
		return nil, err
	}
	if err := s.addScenarios(); err != nil {
		return nil, err
	}
	if err := s.checkObservedNodes(); err != nil {
		return nil, err
	}
	s.noteCloseness()
	if err := s.object(); err != nil {
		return nil, err
	}
	s.identify()
	return s, nil
}

// find returns the study that source names. A file goes before a preset of the
// same name, and a preset before a folder.
func find(source string) (name, dir string, data []byte, err error) {
	info, err := os.Stat(source)
	if text, ok := Preset(source); ok && (err != nil || info.IsDir()) {
		return "preset " + source, "", text, nil
	}
	if os.IsNotExist(err) {
		if strings.ContainsAny(source, `./\`) {
			return "", "", nil, fmt.Errorf("the study file %s does not exist", source)
		}
		return "", "", nil, fmt.Errorf("%s is neither a file nor a preset%s `hyperc presets` lists them", source, cmp.Or(Suggest("%s", source, Presets()), ";"))
	}
	if err == nil && info.IsDir() {
		source = filepath.Join(source, folder.StudyName)
	}
	data, err = readFile(source, maxStudySize)
	return source, filepath.Dir(source), data, err
}
