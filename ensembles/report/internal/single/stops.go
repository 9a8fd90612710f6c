package single

import (
	"cmp"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// The bounds of the replay and of the figure of maps.
const (
	maxSteps = 500 // a large cascade adds the frame before it
	maxJumps = 32
	maxMaps  = 6
)

// stop is a settled state at which a map is drawn or a frame taken: the one after so many cascades of a leg.
type stop struct {
	leg, done int
	pT        float64
	title     chart.Text
}

func (m stop) compare(other stop) int {
	return cmp.Or(cmp.Compare(m.leg, other.leg), cmp.Compare(m.done, other.done))
}

func (t *trace) stop(leg, done int) stop {
	m := stop{leg: leg, done: done, pT: t.legs[leg].From}
	if done > 0 {
		m.pT = t.largest.changes[leg][done-1].X
	}
	return m.titled(t.legs[leg], m.pT, "")
}

func (m stop) titled(l study.Leg, pT float64, when chart.Text) stop {
	m.pT, m.title = pT, chart.Text(l.Direction)+", "+chart.Join(" ", when, content.PT+" = "+chart.Number(pT, 4))
	return m
}

// ends returns the state in which each leg ends.
func (t *trace) ends() (stops []stop) {
	for leg, l := range t.legs {
		stops = append(stops, t.stop(leg, len(t.switches[leg])).titled(l, l.To, ""))
	}
	return stops
}

// frames chooses the stops of the replay. They are about evenly spaced along
// the curve of C_1, and closer where many agents switch.
func (t *trace) frames() (stops []stop) {
	ends := t.ends()
	if t.legs[0].Direction == study.Jump {
		if len(ends) > maxJumps {
			t.Notes = append(t.Notes, "The replay shows "+chart.Int(maxJumps)+" of "+chart.Int(len(ends))+" jumps.")
		}
		return content.Thin(ends, maxJumps)
	}
	steps, cascades, kept := maxSteps/len(content.Sweeps(t.drawn())), 0, 0
	for leg, l := range t.drawn() {
		if l.Gradual() {
			chosen := t.spaced(leg, steps)
			cascades, kept = cascades+len(t.switches[leg]), kept+len(chosen)
			for _, done := range slices.Insert(chosen, 0, 0) {
				stops = append(stops, t.stop(leg, done))
			}
		}
		stops = append(stops, ends[leg])
	}
	if kept < cascades {
		t.Notes = append(t.Notes, "The replay has a frame for "+chart.Int(kept)+" of "+chart.Int(cascades)+" cascades, the large ones among them.")
	}
	return stops
}

// opening returns the frame on which the replay opens: the last before the largest gap or,
// if nobody trades until then, the next. Of sudden jumps, it takes the two that differ most.
func (t *trace) opening(frames []stop) int {
	size := func(i int) float64 { return t.largest.after(frames[i].leg, frames[i].done) }
	first := 0
	if t.legs[0].Direction == study.Jump {
		for i := 1; i+1 < len(frames); i++ {
			if math.Abs(size(i+1)-size(i)) > math.Abs(size(first+1)-size(first)) {
				first = i
			}
		}
	} else {
		before, _ := t.largest.largestGap(t.gapLeg)
		first = max(slices.IndexFunc(frames, func(s stop) bool { return s.leg == t.gapLeg && s.done == before }), 0)
	}
	if size(first)*float64(t.agents) < 1.5 && first+1 < len(frames) {
		return first + 1
	}
	return first
}

// spaced returns after how many of a sweep's cascades to stop, for about so many steps. Both
// sides of the largest gap are among them.
func (t *trace) spaced(leg, steps int) (chosen []int) {
	changes, all := t.largest.changes[leg], float64(sum(t.switches[leg]))
	place := func(done int) float64 { return min(max(t.axis.Place(changes[max(done-1, 0)].X), 0), 1) }
	lengths := make([]float64, len(changes))
	for i, p := range changes {
		lengths[i] = math.Abs(place(i+1)-place(i)) + math.Abs(p.Y-t.largest.after(leg, i)) + float64(t.switches[leg][i])/all
	}
	step, way := sum(lengths)/float64(steps), 0.0
	gap, _ := t.largest.largestGap(leg)
	for i, length := range lengths {
		way += length
		if len(changes) <= 2*steps || way >= step || i+1 == len(lengths) || lengths[i+1] >= step || i == gap || i+1 == gap {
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

// mapStops chooses the stops of the maps: those of the table states if there is
// one, or else stages of the first sweep and both sides of each large gap.
func (t *trace) mapStops() (stops []stop, err error) {
	err = t.folder.Each("states", func(row tables.Row) {
		leg, ok := t.leg(row)
		pT := row.Float("p_t")
		if n := len(stops); !ok || n > 0 && stops[n-1].leg == leg && stops[n-1].pT == pT {
			return
		}
		l, changes := t.legs[leg], t.largest.changes[leg]
		done := slices.IndexFunc(changes, func(p chart.XY) bool {
			return l.Direction == study.Down && p.X <= pT || l.Direction == study.Up && p.X >= pT
		})
		if done < 0 {
			done = len(changes)
		}
		stops = append(stops, stop{leg: leg, done: done}.titled(l, pT, ""))
	})
	sweeps := content.Sweeps(t.legs)
	if len(stops) == 0 && len(sweeps) == 0 {
		stops = t.ends()
	}
	if len(stops) > 0 {
		t.NoteShown("maps", min(len(stops), maxMaps), len(stops), "states")
		return content.Thin(stops, maxMaps), err
	}
	for _, leg := range sweeps[:min(len(sweeps), 2)] {
		stops = append(stops, t.aroundGap(leg)...)
	}
	want := maxMaps
	if len(sweeps) == 1 {
		want = 4
	}
	stops = append(stops, t.stages(sweeps[0], want-len(stops), stops)...)
	slices.SortStableFunc(stops, stop.compare)
	return slices.CompactFunc(stops, func(a, b stop) bool { return a.compare(b) == 0 }), err
}

// aroundGap returns the states before and after a sweep's largest gap, if that
// is large enough to be seen.
func (t *trace) aroundGap(leg int) []stop {
	at, size := t.largest.largestGap(leg)
	if size <= 0.05 {
		return nil
	}
	l, pT := t.legs[leg], t.largest.changes[leg][at].X
	return []stop{t.stop(leg, at).titled(l, pT, "before the gap at"), t.stop(leg, at+1).titled(l, pT, "after the gap at")}
}

// stages returns states that divide a sweep's cascades into parts with equally
// many switches, not counting the cascades between the given stops.
func (t *trace) stages(leg, count int, gaps []stop) (stops []stop) {
	weights := slices.Clone(t.switches[leg])
	if len(gaps) > 0 && gaps[0].leg == leg {
		weights[gaps[0].done] = 0
	}
	all, done, passed := sum(weights), 0, 0
	for stage := 1; stage <= count; stage++ {
		for ; passed*(count+1) < all*stage; done++ {
			passed += weights[done]
		}
		stops = append(stops, t.stop(leg, done))
	}
	return stops
}
