package ensemble

import (
	"math"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// This file says which run would answer what a report leaves open.

// extension is a change of the study that extends its run.
type extension struct {
	flags []string
	words []chart.Text // for what no flag can do
}

func (e *extension) set(key string, values ...float64) {
	slices.Sort(values)
	var texts []string
	for _, x := range values {
		texts = append(texts, model.Number(x))
	}
	e.flags = append(e.flags, study.FlagName(key), strings.Join(texts, ","))
}

// text returns the change as the rest of a sentence that begins with its purpose.
func (e extension) text() chart.Text {
	if len(e.flags) == 0 {
		return chart.Join(", and ", e.words...) + "."
	}
	command := "extend the run: hyperc run DIR -o DIR " + chart.Plain(strings.Join(e.flags, " "))
	return chart.Join(", and ", append(slices.Clip(e.words), command)...)
}

// addSizes asks for so many more sizes: larger ones if the network allows them, and else smaller ones.
func (r *run) addSizes(e *extension, count int) {
	s := r.study
	if s.Catalog != nil {
		e.words = append(e.words, "add networks of further sizes to the catalog, in a column n")
		return
	} else if s.Design.Sets(model.N) {
		e.words = append(e.words, "add rows with larger *N* to points")
		return
	}
	sizes := slices.Clone(s.Axis(model.N).Values)
	least, most, wanted := sizes[0], sizes[len(sizes)-1], len(sizes)+count
	for _, factor := range []float64{2, 4, 8, 16, 1.0 / 2, 1.0 / 4, 1.0 / 8, 1.0 / 16, 1.0 / 64} {
		n := math.Round(least * factor)
		if factor > 1 {
			n = most * factor
		}
		if side := math.Round(math.Sqrt(n)); !r.allowsSize(n) {
			n = side * side // as a lattice needs
		}
		if len(sizes) < wanted && !slices.Contains(sizes, n) && r.allowsSize(n) {
			sizes = append(sizes, n)
		}
	}
	e.set("n", sizes...)
}

func (r *run) allowsSize(n float64) bool {
	return model.N.Check(n) == nil && !slices.ContainsFunc(r.study.Points, func(p study.Point) bool {
		if p.Given != nil {
			return false
		}
		v := slices.Clone(p.Values)
		v.Set(model.N, n)
		_, err := v.Check(nil)
		return err != nil
	})
}

// addPrecision asks for errors of half the size, if anything is random.
func (r *run) addPrecision(e *extension) {
	s := r.study
	switch _, most := s.Counts(0); {
	case s.Catalog != nil || !s.Random():
	case s.Targeted():
		e.set("target_sem", s.TargetSEM/2)
	default:
		e.set("realizations", float64(max(4*most, 100)))
	}
}

// addResolution asks for a grid that resolves the crossings: a wider one where they lie beyond it, and a finer one.
func (r *run) addResolution(e *extension, crossings []crossing) {
	s, along := r.study, r.study.Along()
	if !s.CanRefine() {
		e.words = append(e.words, "add values around the crossings")
		return
	}
	values := slices.Clone(s.Axis(along).Values)
	least, most := values[slices.IndexFunc(values, func(x float64) bool { return x > 0 })], values[len(values)-1]
	factor := 2.0
	if s.Logarithmic() {
		factor = 10
	}
	isBelowLevel := func(c crossing) bool { return gap.of(c.line[0]).value < s.BoundaryLevel }
	if slices.ContainsFunc(crossings, func(c crossing) bool { return c.value < least || !c.exists() && !isBelowLevel(c) }) {
		values = append(values, study.Round(least/factor))
	}
	if slices.ContainsFunc(crossings, func(c crossing) bool { return !c.exists() && isBelowLevel(c) }) && along.Check(most*factor) == nil {
		values = append(values, study.Round(most*factor))
	}
	if len(values) > len(s.Axis(along).Values) {
		e.set(along.Name, values...)
	}
	if finer := max(s.Refine+1, 3); finer <= 6 {
		e.set("refine", float64(finer))
	}
}

// adviseOnLimits names the run that would settle the open verdicts, if there are any.
func (r *run) adviseOnLimits() {
	var open []crossing
	for _, l := range r.foundCrossingLimits() {
		if l.isOpen() {
			open = append(open, l.bySize...)
		}
	}
	if len(open) == 0 && !slices.ContainsFunc(r.gapLimits, func(l gapLimit) bool { return l.verdict == stats.Undecided }) {
		return
	}
	var e extension
	r.addSizes(&e, 2)
	r.addPrecision(&e)
	if len(open) > 0 {
		r.addResolution(&e, open)
	}
	r.Answers = append(r.Answers, "To settle what is open takes more sizes or smaller errors. As the next step, "+e.text())
}

// adviseOnSizes says that a study without limits cannot tell whether the gap stays.
func (r *run) adviseOnSizes(cells []*cell) {
	s, sizes := r.study, r.study.LineLength(model.N)
	if s.Catalog == nil && !slices.ContainsFunc(s.Points, func(p study.Point) bool { return p.Given == nil }) {
		r.Caveats = append(r.Caveats, "One network of one size cannot show whether a transition is discontinuous.")
		return
	}
	const open = "Whether the gap vanishes or stays as *N* grows, and so whether the transition is discontinuous, cannot be told "
	switch {
	case sizes >= stats.LimitSizes:
		r.Answers = append(r.Answers, open+"without rows in the table limits.")
	case s.Start != "" || len(s.Edit)+len(s.Scenarios) > 0: // they name the nodes of one size
		r.Caveats = append(r.Caveats, open+"from one size.")
	default:
		var e extension
		r.addSizes(&e, stats.LimitSizes-max(sizes, 1))
		from := map[bool]chart.Text{true: "from one size", false: "from " + chart.Int(sizes) + " sizes"}[sizes < 2]
		if sizes < 2 && len(levels(cells, model.N)) > 1 {
			from = "from lines that each have one size"
			if s.Design.Sets(model.N) {
				e.words = []chart.Text{"give the rows of points that differ in *N* and belong together the same label, in a column of its own"}
			}
		}
		r.Answers = append(r.Answers, open+from+". For the four sizes that it takes, "+e.text())
	}
}
