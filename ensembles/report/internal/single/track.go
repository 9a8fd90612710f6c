package single

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// track is the size of a cluster, which changes in steps.
type track struct {
	legs    []study.Leg
	start   float64
	changes [][]chart.XY // by leg: each p_T and the size after it
}

func (t *trace) newTrack(agents int) track {
	return track{t.legs, float64(agents) / float64(t.agents), make([][]chart.XY, len(t.legs))}
}

func (k *track) add(leg int, pT, size float64) {
	k.changes[leg] = append(k.changes[leg], chart.XY{X: pT, Y: size})
}

// after returns the size once so many changes of a leg are done.
func (k *track) after(leg, done int) float64 {
	for done == 0 && leg > 0 && k.legs[leg].Direction != study.Jump {
		leg--
		done = len(k.changes[leg])
	}
	if done == 0 {
		return k.start
	}
	return k.changes[leg][done-1].Y
}

func (k *track) peak() float64 {
	peak := k.start
	for _, changes := range k.changes {
		for _, p := range changes {
			peak = max(peak, p.Y)
		}
	}
	return peak
}

// curve returns the steps of a sweep, or the one point at which another leg ends.
func (k *track) curve(leg int) []chart.XY {
	l, changes := k.legs[leg], k.changes[leg]
	end := chart.XY{X: l.To, Y: k.after(leg, len(changes))}
	if !l.Gradual() {
		return []chart.XY{end}
	}
	points := []chart.XY{{X: l.From, Y: k.after(leg, 0)}}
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
		values = append(append(values, l.To), sheet.Active(t.largest.curve(leg))...)
	}
	if t.legs[0].Direction == study.Jump {
		return chart.Span(sheet.Price, chart.Spread(values), values...).Padded()
	}
	return sheet.PriceAxis(values)
}

// drawn returns the legs that figures show: all jumps, or the first sweeps and
// what lies between them.
func (t *trace) drawn() []study.Leg {
	if sweeps := sheet.Sweeps(t.legs); len(sweeps) > sheet.MaxSweeps {
		return t.legs[:sweeps[sheet.MaxSweeps]]
	}
	return t.legs
}

// loop draws C_1 against p_T.
func (t *trace) loop() *chart.Figure {
	if len(t.drawn()) < len(t.legs) {
		t.Notes = append(t.Notes, "The figures and the replay show the first "+chart.Int(len(t.drawn()))+" of "+chart.Int(len(t.legs))+" legs.")
	}
	panel := &chart.Panel{X: t.axis, Y: chart.Fraction(sheet.Largest)}
	figure := &chart.Figure{Name: "loop", Caption: "Size of the largest cluster against the transaction cost.", Panels: []*chart.Panel{panel}}
	for leg := range t.drawn() {
		key := sheet.LegKey(t.legs, leg)
		panel.Add(chart.Series{Style: key.Style, Points: t.largest.curve(leg)})
		sheet.AddKey(figure, key)
	}
	if form := sheet.ClosedForm(t.study, t.values, t.axis); form != nil {
		panel.Layers = slices.Concat(form, panel.Layers)
		sheet.AddKey(figure, sheet.ClosedFormKey)
	}
	return figure
}

// histories draws the clusters of the largest suppliers, like the paper's Fig. 4a and b.
func (t *trace) histories() *chart.Figure {
	figure := &chart.Figure{Name: "histories", Caption: "Size of the clusters of the suppliers that grow largest."}
	if len(t.leaders) == 0 {
		return figure
	}
	newPanel := func(title chart.Text, curve func(*track) []chart.XY, marked bool) {
		panel := &chart.Panel{Title: title, X: t.axis, Y: chart.Fraction("cluster size *C*(*i*\\*)")}
		for rank, l := range t.leaders {
			style := chart.Style{Color: chart.Distinct[rank], Width: 1.1}
			if marked {
				style.Width, style.Marker = 0, chart.Nth(rank)
			}
			panel.Add(chart.Series{Style: style, Points: curve(&l.track)})
			figure.Legend = append(figure.Legend[:rank], chart.Key{Label: l.name, Style: style})
		}
		slices.Reverse(panel.Layers)
		figure.Panels = append(figure.Panels, panel)
	}
	for _, leg := range sheet.Sweeps(t.drawn()) {
		newPanel(sheet.LegKey(t.legs, leg).Label, func(k *track) []chart.XY { return k.curve(leg) }, false)
	}
	if t.legs[0].Direction == study.Jump {
		newPanel("after a jump", func(k *track) (points []chart.XY) {
			for leg := range t.legs {
				points = append(points, k.curve(leg)...)
			}
			return points
		}, true)
	}
	return figure
}
