package study

import (
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// This file keeps a trace's state with the network and the costs that it belongs to. The draws follow from the
// parameters, the seed and the realization, so changing any of those would put the state on other ones.

// origin is the trace that a saved state comes from.
type origin struct {
	file        string // of the state
	study       *Spec  // or nil, if the trace is not known
	realization int
}

// findOrigin returns that of the study's state, or nil if no trace has written it. The trace is named in the file's
// metadata. Else it is the folder of the file or of the study, if that has the same state.
func (s *Study) findOrigin(src netfile.Source, ids []string, suppliers []int32) *origin {
	if s.stored.asStored || !netfile.IsTracedState(src) {
		return nil
	}
	o, dir := &origin{file: src.Name}, filepath.Dir(src.Name)
	if o.readMetadata(src.Data) {
		return o
	} else if inputs := filepath.Dir(dir); filepath.Base(inputs) == folder.InputsName {
		// A stored study has been held to its state, unless an earlier release has stored it.
		if m, err := folder.ReadManifest(filepath.Dir(inputs)); err != nil || !m.Outdated() {
			o.readFolder(filepath.Dir(inputs))
		}
		return o
	}
	candidates := []string{dir}
	if stored := s.given["version"]; stored != nil {
		candidates = append(candidates, stored.dir)
	}
	for _, trace := range candidates {
		written, _ := folder.ReadWritten(trace)
		for _, f := range written.Of(folder.Table) {
			if !strings.HasPrefix(f.Path, "states.") {
				continue
			}
			states := netfile.Source{Name: filepath.Join(trace, f.Path)}
			states.Data, _ = disk.Read(states.Name)
			if own, _ := netfile.ReadState(states, ids, s.StartPT, s.StartLeg); slices.Equal(own, suppliers) {
				o.file = states.Name
				o.readFolder(trace)
				return o
			}
		}
	}
	return o
}

func (o *origin) readMetadata(data []byte) bool {
	notes := map[string]string{}
	for _, format := range []table.Format{table.Parquet, table.Arrow} {
		_ = table.Scan(data, format, func(s table.Schema) error {
			for _, note := range s.Notes {
				notes[note.Key] = note.Value
			}
			return io.EOF // the rows do not matter
		}, nil)
	}
	realization, err := strconv.Atoi(notes["hyperc.realization"])
	return err == nil && o.read([]byte(notes["hyperc.study"]), realization)
}

func (o *origin) readFolder(dir string) {
	realization := 0
	if m, err := folder.ReadManifest(dir); err == nil && m.Realization != nil {
		realization = *m.Realization
	}
	o.read(folder.OwnStudy(dir), realization)
}

func (o *origin) read(study []byte, realization int) bool {
	entries, err := yamlEntries(folder.StudyName, "", study)
	if err != nil || len(entries) == 0 {
		return false
	}
	spec, err := newSpec(entries)
	if err == nil {
		o.study, o.realization = spec, realization
	}
	return err == nil
}

// hasDraws reports whether the trace has drawn all that a realization of a point, with the values v, draws from these seeds.
func (o *origin) hasDraws(p *Point, v model.Values, used model.Seeds) bool {
	if o.study == nil {
		return false
	}
	// The trace's files are not at hand, and its streams need only the number of nodes from them.
	traced := Point{Values: o.study.NewValues()}
	traced.Values.Set(model.N, p.Values.Of(model.N))
	for i := range o.study.Axes {
		if axis := &o.study.Axes[i]; o.study.given[axis.Param.Name] != nil {
			if traced.Values.Set(axis.Param, axis.Values[0]); axis.Draw != nil {
				traced.Drawn = append(traced.Drawn, axis)
			}
		}
	}
	seeds := (&Study{Spec: *o.study, Points: []Point{traced}}).Streams(0).Seeds(o.realization)
	return v.Used(p.Given, seeds) == used && (used.Network == model.Seed{} || traced.describe(ofNetwork) == p.describe(ofNetwork))
}

// checkStart refuses a realization of a point that would put the state of a trace on other draws than it had there.
func (s *Study) checkStart(point, realization int) error {
	if s.origin == nil {
		return nil
	}
	p, streams := &s.Points[point], s.Streams(point)
	v := streams.Values(nil, realization)
	used := v.Used(p.Given, streams.Seeds(realization))
	if used == (model.Seeds{}) || s.origin.hasDraws(p, v, used) {
		return nil
	}
	const otherwise = "To put these suppliers on other draws on purpose, give a table of only the columns agent and supplier"
	if s.origin.study == nil {
		return s.errorf("start", "%s is the state of some trace, and nothing says that this study draws the same network and costs. "+
			"Give that trace as the STUDY, or the file states in its folder as --start; its study.yaml must be unedited. %s", s.origin.file, otherwise)
	}
	return s.errorf("start", "%s is a state of realization %d of a trace, but realization %d here draws another network or other costs, "+
		"since the draws follow from the parameters, the seed and the realization. To go on with the trace's own, give its tables as the network: %s. %s",
		s.origin.file, s.origin.realization, realization, s.origin.flags(used), otherwise)
}

// flags returns those that take all that a point draws from the tables of the trace.
func (o *origin) flags(used model.Seeds) string {
	path := func(name string) string {
		if dir, file := filepath.Split(o.file); strings.HasPrefix(file, "states.") && filepath.Base(dir) != "start" {
			return asShellWord(dir + name + filepath.Ext(file))
		}
		return "TRACE/" + name + ".parquet"
	}
	flags := "--edges " + path("edges") + " --nodes " + path("nodes") + " --b given"
	if used.Demand != (model.Seed{}) {
		flags += " --demand given"
	}
	if used.Slope != (model.Seed{}) {
		flags += " --slope-spread 0"
	}
	if used.Lengths != (model.Seed{}) {
		flags += " --length-spread 0"
	}
	return flags
}

var plainWord = regexp.MustCompile(`^[\w./:-]+$`)

func asShellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
