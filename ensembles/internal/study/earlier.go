package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
)

// This file holds what earlier releases meant otherwise, or computed wrongly.

// limitedAuto is the largest N at which solver: auto is exact for unequal demand
// in a stored study of version 1. Above it, auto means local there.
const limitedAuto = 2000

// auto returns the value of a choice that the user has left open. A study is
// written as version 2 only if version 1 would choose differently, so all others
// keep their text.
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

// withLocalAuto returns the study with the local solver for auto above limitedAuto, as the folder dir has it.
func (s *Study) withLocalAuto(dir string) *Study {
	t := *s
	t.stored.auto = true
	t.Notes = append(slices.Clip(t.Notes), fmt.Sprintf(
		"in %s, solver: auto means local for unequal demand above n = %d, and goes on to mean that", dir, limitedAuto))
	if local := t.expandedOr(s); local.autoMeansLocal && !s.autoMeansLocal {
		return local
	}
	return s
}

// corrections returns what a point's ID takes from each correction of its records, the oldest first.
// So wrong results and right ones are never mixed.
func (s *Study) corrections(p *Point) (marks []string) {
	if wrongInFirstRelease(p) {
		marks = append(marks, "corrected=1;")
	}
	// Up to release 0.3.0, the peaks of a leg counted the saved state before it had settled.
	if s.Start != "" {
		marks = append(marks, "corrected=2;")
	}
	return marks
}

func wrongInFirstRelease(p *Point) bool {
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
