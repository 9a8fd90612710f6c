package single

import (
	"cmp"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/sheet"
)

// The bounds of the replay and of the figure of maps.
const (
	maxSteps = 500 // a large cascade adds the frame before it
	maxJumps = 32
	maxMaps  = 6
)

// moment is a settled state: the one after so many cascades of a leg.
type moment struct {
	leg, done int
	pT        float64
	title     chart.Text
}

func (m moment) compare(other moment) int {
	return cmp.Or(cmp.Compare(m.leg, other.leg), cmp.Compare(m.done, other.done))
}

func (t *trace) moment(leg, done int) moment {
	m := moment{leg: leg, done: done, pT: t.legs[leg].From}
	if done > 0 {
		m.pT = t.largest.changes[leg][done-1].X
	}
	return m.titled(t.legs[leg], m.pT, "")
}

func (m moment) titled(l study.Leg, pT float64, when chart.Text) moment {
	m.pT, m.title = pT, chart.Text(l.Direction)+", "+chart.Join(" ", when, sheet.PT+" = "+chart.Number(pT, 4))
	return m
}

// ends returns the state in which each leg ends.
func (t *trace) ends() (moments []moment) {
	for leg, l := range t.legs {
		moments = append(moments, t.moment(leg, len(t.switches[leg])).titled(l, l.To, ""))
	}
	return moments
}

// frames chooses the moments of the replay. They are about evenly spaced along
// the curve of C_1, and closer where many agents switch.
func (t *trace) frames() (moments []moment) {
	ends := t.ends()
	if t.legs[0].Direction == study.Jump {
		if len(ends) > maxJumps {
			t.Notes = append(t.Notes, "The replay shows "+chart.Int(maxJumps)+" of "+chart.Int(len(ends))+" jumps.")
		}
		return sheet.Thin(ends, maxJumps)
	}
	steps, cascades, kept := maxSteps/len(sheet.Sweeps(t.drawn())), 0, 0
	for leg, l := range t.drawn() {
		if l.Gradual() {
			chosen := t.spaced(leg, steps)
			cascades, kept = cascades+len(t.switches[leg]), kept+len(chosen)
			for _, done := range slices.Insert(chosen, 0, 0) {
				moments = append(moments, t.moment(leg, done))
			}
		}
		moments = append(moments, ends[leg])
	}
	if kept < cascades {
		t.Notes = append(t.Notes, "The replay has a frame for "+chart.Int(kept)+" of "+chart.Int(cascades)+" cascades, the large ones among them.")
	}
	return moments
}

// spaced returns after how many of a sweep's cascades to stop, for about so many steps.
func (t *trace) spaced(leg, steps int) (chosen []int) {
	changes, all := t.largest.changes[leg], float64(sum(t.switches[leg]))
	place := func(done int) float64 { return min(max(t.axis.Place(changes[max(done-1, 0)].X), 0), 1) }
	lengths := make([]float64, len(changes))
	for i, p := range changes {
		lengths[i] = math.Abs(place(i+1)-place(i)) + math.Abs(p.Y-t.largest.after(leg, i)) + float64(t.switches[leg][i])/all
	}
	step, way := sum(lengths)/float64(steps), 0.0
	for i, length := range lengths {
		way += length
		if len(changes) <= 2*steps || way >= step || i+1 == len(lengths) || lengths[i+1] >= step {
			chosen, way = append(chosen, i+1), 0
		}
	}
	return chosen
}

func sum[T int | float64](xs []T) (total T) {
	for _, x := range xs {
		total += x
	}
	return total
}

// scenes chooses the moments of the maps: those of the table states if there is
// one, or else stages of the first sweep and both sides of each large gap.
func (t *trace) scenes() (moments []moment, err error) {
	err = t.tables.Each("states", func(row sheet.Row) {
		leg, ok := t.leg(row)
		pT := row.Float("p_t")
		if n := len(moments); !ok || n > 0 && moments[n-1].leg == leg && moments[n-1].pT == pT {
			return
		}
		l, changes := t.legs[leg], t.largest.changes[leg]
		done := slices.IndexFunc(changes, func(p chart.XY) bool {
			return l.Direction == study.Down && p.X <= pT || l.Direction == study.Up && p.X >= pT
		})
		if done < 0 {
			done = len(changes)
		}
		moments = append(moments, moment{leg: leg, done: done}.titled(l, pT, ""))
	})
	sweeps := sheet.Sweeps(t.legs)
	if len(moments) == 0 && len(sweeps) == 0 {
		moments = t.ends()
	}
	if len(moments) > 0 {
		t.Shown("maps", min(len(moments), maxMaps), len(moments), "states")
		return sheet.Thin(moments, maxMaps), err
	}
	for _, leg := range sweeps[:min(len(sweeps), 2)] {
		moments = append(moments, t.aroundGap(leg)...)
	}
	want := maxMaps
	if len(sweeps) == 1 {
		want = 4
	}
	moments = append(moments, t.stages(sweeps[0], want-len(moments), moments)...)
	slices.SortStableFunc(moments, moment.compare)
	return slices.CompactFunc(moments, func(a, b moment) bool { return a.compare(b) == 0 }), err
}

// aroundGap returns the states before and after a sweep's largest gap, if that
// is large enough to be seen.
func (t *trace) aroundGap(leg int) []moment {
	at, widest := -1, 0.05
	for i, p := range t.largest.changes[leg] {
		if gap := math.Abs(p.Y - t.largest.after(leg, i)); gap > widest {
			at, widest = i, gap
		}
	}
	if at < 0 {
		return nil
	}
	l, pT := t.legs[leg], t.largest.changes[leg][at].X
	return []moment{t.moment(leg, at).titled(l, pT, "before the gap at"), t.moment(leg, at+1).titled(l, pT, "after the gap at")}
}

// stages returns states that divide a sweep's cascades into parts with equally
// many switches, not counting the cascades between the given moments.
func (t *trace) stages(leg, count int, gaps []moment) (moments []moment) {
	weights := slices.Clone(t.switches[leg])
	if len(gaps) > 0 && gaps[0].leg == leg {
		weights[gaps[0].done] = 0
	}
	all, done, passed := sum(weights), 0, 0
	for stage := 1; stage <= count; stage++ {
		for ; passed*(count+1) < all*stage; done++ {
			passed += weights[done]
		}
		moments = append(moments, t.moment(leg, done))
	}
	return moments
}
