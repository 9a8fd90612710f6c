package single

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// history is the size of a cluster, which changes in steps.
type history struct {
	legs    []study.Leg
	start   float64
	changes [][]chart.XY // by leg: each p_T and the size after it
}

func (t *trace) newHistory(agents int) history {
	return history{t.legs, float64(agents) / float64(t.agents), make([][]chart.XY, len(t.legs))}
}

func (h *history) add(leg int, pT, size float64) {
	h.changes[leg] = append(h.changes[leg], chart.XY{X: pT, Y: size})
}

// after returns the size once so many changes of a leg are done.
func (h *history) after(leg, done int) float64 {
	for done == 0 && leg > 0 && h.legs[leg].Direction != study.Jump {
		leg--
		done = len(h.changes[leg])
	}
	if done == 0 {
		return h.start
	}
	return h.changes[leg][done-1].Y
}

// atEnd returns the size with which a leg ends.
func (h *history) atEnd(leg int) float64 { return h.after(leg, len(h.changes[leg])) }

// largestGap returns how many of a leg's changes come before its largest, and its size. That
// is 0 if there is none.
func (h *history) largestGap(leg int) (before int, size float64) {
	for i, p := range h.changes[leg] {
		// Equal gaps may differ by rounding, and the first is the one that the tables give.
		if gap := math.Abs(p.Y - h.after(leg, i)); gap > size+1e-12 {
			before, size = i, gap
		}
	}
	return before, size
}

func (h *history) peak() float64 {
	peak := h.start
	for _, changes := range h.changes {
		for _, p := range changes {
			peak = max(peak, p.Y)
		}
	}
	return peak
}

// curve returns the steps of a sweep, or the one point at which another leg ends.
func (h *history) curve(leg int) []chart.XY {
	l, changes := h.legs[leg], h.changes[leg]
	end := chart.XY{X: l.To, Y: h.atEnd(leg)}
	if !l.Gradual() {
		return []chart.XY{end}
	}
	points := []chart.XY{{X: l.From, Y: h.after(leg, 0)}}
	for _, p := range changes {
		if before := points[len(points)-1].Y; p.Y != before {
			points = append(points, chart.XY{X: p.X, Y: before}, p)
		}
	}
	return append(points, end)
}

// priceAxis spans the range in which C_1 changes, and the turns and jumps.
func (t *trace) priceAxis() chart.Axis {
	var values []float64
	for leg, l := range t.legs {
		values = append(append(values, l.To), content.ChangingRange(t.largest.curve(leg))...)
	}
	if t.legs[0].Direction == study.Jump {
		return chart.Span(content.Price, chart.NeedsLog(values), values...).Padded()
	}
	return content.PriceAxis(values)
}

func (t *trace) drawn() []study.Leg { return content.DrawnLegs(t.legs) }

// loopFigure draws C_1 against p_T.
func (t *trace) loopFigure() *chart.Figure {
	if len(t.drawn()) < len(t.legs) {
		t.Notes = append(t.Notes, "The figures and the replay show the first "+chart.Int(len(t.drawn()))+" of "+chart.Int(len(t.legs))+" legs.")
	}
	panel := &chart.Panel{X: t.axis, Y: chart.Fraction(content.Largest)}
	figure := &chart.Figure{Name: "loop", Caption: "Size of the largest cluster against the transaction cost.", Panels: []*chart.Panel{panel}}
	for leg := range t.drawn() {
		key := content.LegKey(t.legs, leg)
		panel.Add(chart.Series{Style: key.Style, Points: t.largest.curve(leg)})
		content.AddKey(figure, key)
	}
	if form := content.ClosedForm(t.study, t.values, t.axis); form != nil {
		panel.Layers = slices.Concat(form, panel.Layers)
		content.AddKey(figure, content.ClosedFormKey)
	}
	return figure
}

// histories draws the clusters of the largest suppliers, like the paper's Fig. 4a and b.
func (t *trace) histories() *chart.Figure {
	figure := &chart.Figure{Name: "histories", Caption: "Size of the clusters of the suppliers that grow largest."}
	if len(t.leaders) == 0 {
		return figure
	}
	newPanel := func(title chart.Text, curve func(*history) []chart.XY, marked bool) {
		panel := &chart.Panel{Title: title, X: t.axis, Y: chart.Fraction("cluster size *C*(*i*\\*)")}
		for rank, l := range t.leaders {
			style := chart.Style{Color: chart.Distinct[rank], Width: 1.1}
			if marked {
				style.Width, style.Marker = 0, chart.Nth(rank)
			}
			panel.Add(chart.Series{Style: style, Points: curve(&l.history)})
			figure.Legend = append(figure.Legend[:rank], chart.Key{Label: l.name, Style: style})
		}
		slices.Reverse(panel.Layers)
		figure.Panels = append(figure.Panels, panel)
	}
	for _, leg := range content.Sweeps(t.drawn()) {
		newPanel(content.LegKey(t.legs, leg).Label, func(h *history) []chart.XY { return h.curve(leg) }, false)
	}
	if t.legs[0].Direction == study.Jump {
		newPanel("after a jump", func(h *history) (points []chart.XY) {
			for leg := range t.legs {
				points = append(points, h.curve(leg)...)
			}
			return points
		}, true)
	}
	return figure
}
