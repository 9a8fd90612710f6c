package single

import (
	"math"
	"slices"
	"sort"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// This file holds the figures of the groups of observe.

// curveSamples is at how many values of p_T a curve is drawn.
const curveSamples = 600

// reading is a quantity after a cascade, and its change for each unit of p_T until the next.
type reading struct{ pT, value, rate float64 }

// observedCurves draws the quantities that the table cascades gives beside the sizes.
func (t *trace) observedCurves() error {
	for _, of := range content.ObservedCurves(t.study) {
		readings := make([][][]reading, len(of.Curves)) // by curve and leg
		for i := range readings {
			readings[i] = make([][]reading, len(t.legs))
		}
		err := t.folder.Each("cascades", func(row tables.Row) {
			leg, ok := t.leg(row)
			for i := 0; ok && i < len(of.Curves); i++ {
				r := reading{pT: row.Float("p_t"), value: row.Float(of.Curves[i].Column)}
				if rate := of.Curves[i].Rate; rate != "" {
					r.rate = row.Float(rate)
				}
				readings[i][leg] = append(readings[i][leg], r)
			}
		})
		if err != nil {
			return err
		}
		figure := &chart.Figure{Name: of.Name, Caption: of.Caption + " They begin with the first cascade."}
		for i, curve := range of.Curves {
			figure.Panels = append(figure.Panels, t.observedPanel(figure, curve, readings[i]))
		}
		t.Add(figure)
	}
	return nil
}

func (t *trace) observedPanel(figure *chart.Figure, curve content.Curve, byLeg [][]reading) *chart.Panel {
	panel, last := &chart.Panel{X: t.axis}, reading{value: math.NaN()}
	var values []float64
	for leg, l := range t.drawn() {
		if l.Direction == study.Jump {
			last.value = math.NaN() // each starts anew
		}
		readings := slices.Insert(byLeg[leg], 0, last)
		last = readings[len(readings)-1]
		key := content.LegKey(t.legs, leg)
		line := chart.Series{Style: key.Style, Points: t.sample(l, readings)}
		for _, p := range line.Points {
			values = append(values, p.Y)
		}
		panel.Add(line)
		content.AddKey(figure, key)
	}
	panel.Y = curve.Scale.Axis(curve.Label, values).Padded()
	return panel
}

// sample returns a quantity along a leg, from its readings. The first of those is from before the leg.
func (t *trace) sample(l study.Leg, readings []reading) (points []chart.XY) {
	at := func(r reading, pT float64) chart.XY { return chart.XY{X: pT, Y: r.value + r.rate*(pT-r.pT)} }
	if !l.Gradual() {
		return []chart.XY{at(readings[len(readings)-1], l.To)}
	}
	for i := range curveSamples + 1 {
		pT := t.axis.Between(float64(i) / curveSamples)
		passed := sort.Search(len(readings)-1, func(j int) bool { return readings[j+1].pT >= pT == (l.Direction == study.Up) })
		if l.Covers(pT) {
			points = append(points, at(readings[passed], pT))
		}
	}
	return points
}

// clusterSizes draws the sizes of the clusters just before the largest gap of each sweep.
func (t *trace) clusterSizes() error {
	d, byLeg := content.ClusterSizes, make([]*content.Density, len(t.drawn()))
	for leg := range byLeg {
		byLeg[leg] = new(content.Density)
	}
	err := t.folder.Each(d.Table, func(row tables.Row) {
		if leg, ok := t.leg(row); ok && leg < len(byLeg) && t.legs[leg].Gradual() {
			byLeg[leg].Add(row)
		}
	})
	across, up, worthwhile := d.Axes(byLeg)
	if !worthwhile {
		return err
	}
	panel := &chart.Panel{X: across, Y: up}
	figure := &chart.Figure{Name: d.Figure, Caption: d.Of + ", in classes that double.", Panels: []*chart.Panel{panel}}
	for nth, leg := range content.Sweeps(t.drawn()) {
		key := content.LegKey(t.legs, leg)
		key.Marker = chart.Nth(nth)
		panel.Add(chart.Series{Style: key.Style, Points: byLeg[leg].Points})
		content.AddKey(figure, key)
	}
	t.Add(figure)
	return err
}
