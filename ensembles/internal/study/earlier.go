package study

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// This file holds what lets folders of the first release go on.

// storedMeaning says which meanings of the first release hold for a study.
type storedMeaning struct {
	auto    bool // solver: auto means local above limitedAuto
	reading bool // the columns of input files are chosen by name or position
}

// meaningOf returns the meaning of a stored study, by its version.
func meaningOf(entries []entry) storedMeaning {
	version := versionOf(entries)
	return storedMeaning{auto: version == "1", reading: version == "1" || version == "2"}
}

// versionOf returns the version that a study states, if it does.
func versionOf(entries []entry) string {
	if i := slices.IndexFunc(entries, func(e entry) bool { return e.key == "version" }); i >= 0 {
		return entries[i].scalar
	}
	return ""
}

func holdsResults(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, folder.ManifestName))
	return dir != "" && err == nil
}

// changesReading reports whether a flag gives the network's files, or says how to
// read them. They are then read by today's rule, whatever folder they are in.
func changesReading(f Flag) bool {
	return slices.ContainsFunc(settings, func(key setting) bool {
		isAboutFiles := slices.Contains(network, key.name) || slices.Contains(key.needs, "edges")
		return key.name == f.Key && key.kind == recorded && isAboutFiles
	})
}

// recordReading notes a file that today's rule and the first release read differently.
// A study that has today's reading of one is written as version 3, and its points
// get other IDs, so that neither a folder nor a worker mixes the two.
func (s *Study) recordReading(name string, r netfile.Reading) {
	if r.Former {
		s.Warnings = append(s.Warnings, fmt.Sprintf("This study keeps the reading of %s by an older hyperc, which chose columns "+
			"by name or position and may have been wrong. For today's reading, give the files anew with --edges and --nodes, "+
			"and choose another folder.", filepath.Base(name)))
	} else if r.Revised {
		digest := netfile.Digest(r.Network)
		s.revisions = append(s.revisions, digest[:]...)
	}
}

// limitedAuto is the largest N at which solver: auto is exact for unequal demand
// in a stored study of version 1. Above it, auto means local there.
const limitedAuto = 2000

// auto returns the value of a choice that the user has left open. A study is
// written as version 2 only if version 1 would choose differently, so all others
// keep their text and can still be shared with older workers.
func (s *Study) auto(at *Point, p *model.Param) float64 {
	v := at.Values
	choice := v.Auto(p, at.Given)
	switch {
	case at.Group != nil: // no older hyperc had catalogs
	case p != model.Solver || p.Text(choice) != "global" || v.Of(model.N) <= limitedAuto:
	case s.stored.auto:
		s.autoMeansLocal, choice = true, p.Find("local")
	default:
		s.Version = 2
	}
	return choice
}

// Continuing returns the study as the folder of results dir means it: with the
// local solver for auto above limitedAuto, if the folder holds such a point. For
// any other folder, or one that cannot be read, it returns s.
func (s *Study) Continuing(dir string) *Study {
	if s.Version != 2 || dir == "" || !holdsLocalAuto(dir) {
		return s
	}
	t := *s
	t.stored.auto, t.Parts = true, nil
	if t.expand() != nil {
		return s
	}
	t.identify()
	t.Notes = append(slices.Clip(t.Notes), fmt.Sprintf(
		"in %s, solver: auto means local for unequal demand above n = %d, and goes on to mean that", dir, limitedAuto))
	return &t
}

func holdsLocalAuto(dir string) bool {
	if !holdsResults(dir) {
		return false
	}
	text, err := readFile(filepath.Join(dir, folder.StudyName), maxStudySize)
	if err != nil {
		return false
	}
	entries, err := yamlEntries(folder.StudyName, dir, text)
	if err != nil || !meaningOf(entries).auto {
		return false
	}
	stored, err := build(entries, disk, meaningOf(entries))
	return err == nil && stored.autoMeansLocal
}

// corrected reports whether the first release may have computed a point wrongly.
// Its records then have another ID today, so that the two are never mixed.
func (s *Study) corrected(p *Point) bool {
	if p.Group != nil {
		return false
	}
	v := p.Values
	// A file's demands were rounded one by one, which broke ties between their sums.
	if v.Is(model.Network, "file") && v.Is(model.Demand, "given") && v.Unequal(p.Given) {
		return true
	}
	// All demands together could miss the last step, and steps such as a/3 were
	// rounded one by one.
	if v.Is(model.Price, "stepwise") {
		thousandths := 1000 * v.Of(model.A) * v.Of(model.N) / v.Of(model.Steps)
		inexact := math.Abs(thousandths-math.Round(thousandths)) > thousandths*0x1p-50
		drawn := slices.ContainsFunc(p.Drawn, func(a *Axis) bool { return a.Param == model.A })
		if v.Unequal(p.Given) || inexact || drawn {
			return true
		}
	}
	// A loop left out the part of the sweep down before an edit.
	edit := slices.IndexFunc(p.Legs, func(l Leg) bool { return l.Direction == Edit })
	return edit > 0 && p.Legs[edit-1].Direction == Down &&
		slices.ContainsFunc(p.Legs[edit:], func(l Leg) bool { return l.Direction == Up })
}
