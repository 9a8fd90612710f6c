package ensemble

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// fit is a row of the table exponents.
type fit struct {
	line     []*cell
	quantity string
	estimate // of the exponent

	sizes                  int
	least, most, prefactor float64
	chiSquare              float64 // per degree of freedom
}

// meanGap is the quantity of the figure scaling.
const meanGap = "max_gap_mean"

func (r *run) readFits(cells []*cell) error {
	if len(levels(cells, model.N)) < 2 || !slices.Contains(r.varied, model.N) {
		return nil
	}
	source := "exponents"
	if !r.folder.Has(source) {
		source = "scaling" // it has the fit of the mean gap, in columns of the same names
	}
	return r.eachLine(source, cells, model.N, func(line []*cell, row tables.Row) {
		f := fit{
			line: line, quantity: cmp.Or(row.Text("quantity"), meanGap), estimate: readEstimate(row, "exponent", "exponent"),
			sizes: row.Int("sizes"), least: row.Float("n_min"), most: row.Float("n_max"),
			prefactor: row.Float("prefactor"), chiSquare: row.Float("chi2_per_dof"),
		}
		r.fits = append(r.fits, f)
	})
}

// misfits reports whether so large a χ² per degree of freedom has a probability below 1% under the fitted law.
func misfits(chiSquare float64, freedom int) bool {
	return chiSquare > 0 && distuv.ChiSquared{K: float64(freedom)}.Survival(chiSquare*float64(freedom)) < 0.01
}

func (r *run) fitsOf(quantity string) []fit {
	return slices.DeleteFunc(slices.Clone(r.fits), func(f fit) bool { return f.quantity != quantity })
}

// answerExponent says how the mean gap scales, on each line if there are few, or else where
// the exponent is least and greatest.
func (r *run) answerExponent() {
	fits := r.fitsOf(meanGap)
	if len(fits) > maxCited+1 {
		least, greatest := extremes(fits, func(f fit) float64 { return f.value })
		r.Answers = append(r.Answers, chart.Join(" ", "These are the least and the greatest of "+chart.Int(len(fits))+" exponents of the gap in *N*.",
			doubtOrder(fits, func(f fit) estimate { return f.estimate })))
		fits = []fit{least, greatest}
	}
	for _, f := range fits {
		trend := chart.Text("shows no clear change")
		switch {
		case math.IsNaN(f.low + f.high):
			trend = "scales"
		case f.high < 0:
			trend = "shrinks"
		case f.low > 0:
			trend = "grows"
		}
		sentence := "The mean gap" + f.line[0].where(without(r.varied, model.N)...) + " " + trend + " " +
			fromTo(f.least, f.most) + ", with the exponent " + f.text(f.line) + "."
		switch {
		case misfits(f.chiSquare, f.sizes-2):
			sentence += " A power law does not fit (χ² per degree of freedom " + chart.Number(f.chiSquare, 2) + "), so that is only a mean slope."
		case f.sizes == 2:
			sentence += " Two sizes cannot test a power law."
		case math.IsNaN(f.chiSquare):
			sentence += " The power law is not tested, since a size has no scatter."
		}
		r.Answers = append(r.Answers, sentence)
	}
	if len(fits) > 0 {
		r.Caveats = append(r.Caveats, "An exponent holds for these sizes only: a gap can shrink and yet never vanish.")
	}
}

// scaling draws the gap against N, and then the other fitted quantities.
func (r *run) scaling([]*cell) error {
	others := without(r.varied, model.N)
	var lines [][]*cell
	for _, f := range r.fitsOf(meanGap) {
		lines = append(lines, f.line)
	}
	if len(lines) == 0 {
		return nil
	}
	scaling, fluctuations := &chart.Figure{Name: "scaling"}, &chart.Figure{Name: "fluctuations"}
	r.NoteShown(scaling.Name, min(len(lines), maxSeries), len(lines), "fits")
	lines = content.Thin(lines, maxSeries)
	scaling.Panels = append(scaling.Panels, r.scalingPanel(lines, meanGap, gap.label, gap.of))
	for _, q := range []quantity{gap, threshold, afterGap} {
		deviation := func(c *cell) estimate { return estimate{c.deviation(q.column), math.NaN(), math.NaN()} }
		if q != gap && len(r.fitsOf(q.column+"_mean")) > 0 {
			fluctuations.Panels = append(fluctuations.Panels, r.scalingPanel(lines, q.column+"_mean", q.label, q.of))
		}
		if len(r.fitsOf(q.column+"_std")) > 0 {
			fluctuations.Panels = append(fluctuations.Panels, r.scalingPanel(lines, q.column+"_std", "*σ* of "+q.label, deviation))
		}
	}
	for i, line := range lines {
		key := chart.Key{Label: line[0].describe(others...), Style: nthStyle(i)}
		key.Width = 0
		content.AddKey(fluctuations, key)
		if l, found := r.limitOn(line); found {
			key.Label = chart.Join(": ", key.Label, chart.Text(l.verdict))
		} else if f, found := r.fitOn(line, meanGap); found {
			exponent, _, _ := chart.Range(f.value, f.low, f.high)
			key.Label = chart.Join(": ", key.Label, "exponent "+exponent)
		}
		content.AddKey(scaling, key)
	}
	cells := slices.Concat(lines...)
	fitted := chart.Text("fitted power laws.")
	if len(r.gapLimits) > 0 {
		fitted = "the fits of a limit plus a power of *N* where the sizes determine them."
	}
	scaling.Caption = chart.Join(" ", gapTopic.caption(cells)+" against the number of agents, with "+fitted,
		ifSeveral(cells, "Means with 95% confidence intervals."), sample(cells))
	fluctuations.Caption = "Further means, and standard deviations *σ* between realizations, " + onSweep(cells) + ", with fitted power laws. " + sample(cells)
	r.Add(scaling)
	r.Add(fluctuations)
	return nil
}

func (r *run) fitOn(line []*cell, quantity string) (fit, bool) {
	if i := slices.IndexFunc(r.fits, func(f fit) bool { return f.line[0] == line[0] && f.quantity == quantity }); i >= 0 {
		return r.fits[i], true
	}
	return fit{}, false
}

func (r *run) scalingPanel(lines [][]*cell, quantity string, label chart.Text, of func(*cell) estimate) *chart.Panel {
	cells := slices.Concat(lines...)
	var values []float64
	for _, c := range cells {
		values = append(values, of(c).value, of(c).high)
	}
	sizes := levels(cells, model.N)
	panel := &chart.Panel{X: chart.Span(content.Label(model.N), true, sizes...).Padded(), Y: chart.Span(label, true, values...).Padded()}
	for i, line := range lines {
		style := nthStyle(i)
		if l, found := r.limitOn(line); found && quantity == meanGap {
			panel.Add(l.curve(style))
		} else if f, found := r.fitOn(line, quantity); found {
			at := func(n float64) chart.XY { return chart.XY{X: n, Y: f.prefactor * math.Pow(n, f.value)} }
			panel.Add(chart.Links{Style: chart.Style{Color: style.Color, Width: 0.8}, Ends: [][2]chart.XY{{at(f.least), at(f.most)}}})
		}
		style.Width = 0
		panel.Add(against(line, model.N, sizes, style, true, of))
	}
	return panel
}
