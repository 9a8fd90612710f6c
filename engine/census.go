package engine

import (
	"slices"

	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// big is the roll of a cluster that has passed the ceiling.
const big = -1

// census spares most notes. Few clusters ever grow past a ceiling, so an offer
// that is safe up to there needs no note. In return, a small cluster keeps a
// roll of its members, and wakes their neighbours if it does pass.
type census struct {
	ceiling int64
	cold    float64 // a slack that lasts up to the ceiling
	roll    []member
}

// member is an agent that has joined a cluster, and may have left since.
type member struct{ agent, previous int32 }

// identity names supplier k to a watch. It changes when k passes the ceiling,
// because an offer from before then may have slept without a note.
func (m *Market) identity(k int32) int32 {
	if m.clusters[k].roll == big {
		return k | 1<<30
	}
	return k
}

// callRoll starts the census, and empties the clusters' shelves.
func (m *Market) callRoll() {
	m.roll = append(reuse.Empty(m.roll, 4*m.in.N), member{})
	for k := range m.clusters {
		c := &m.clusters[k]
		if c.shelf, c.roll = 0, 0; c.production > m.ceiling {
			c.roll = big
		}
	}
	for i := range int32(m.in.N) {
		m.enrol(i, m.watch[i].supplier)
	}
}

// enrol records that an agent buys from k. The supplier itself needs no entry.
func (m *Market) enrol(agent, k int32) {
	c := &m.clusters[k]
	if c.roll == big {
		return
	}
	if agent != k {
		m.roll = append(m.roll, member{agent, c.roll})
		c.roll = int32(len(m.roll) - 1)
	}
	if c.production > m.ceiling {
		m.outgrow(k)
	}
}

// outgrow wakes every watch that has an offer from k.
func (m *Market) outgrow(k int32) {
	c, a := &m.clusters[k], m.offered
	last := c.roll
	c.roll = big
	start := len(m.notes.woken)
	wake := func(w int32) { m.notes.woken = append(m.notes.woken, w) }
	wake(k) // its own production
	if m.opt.Solver == Global {
		for i := range int32(m.in.N) {
			if x := slices.Index(a.Head[a.First[i]:a.First[i+1]], k); x >= 0 {
				wake(m.covering(a, i, a.First[i]+int32(x)))
			}
		}
		return
	}
	for next := (member{k, last}); ; next = m.roll[next.previous] {
		if i := next.agent; m.watch[i].supplier == k {
			for e := a.First[i]; e < a.First[i+1]; e++ {
				if m.watch[a.Head[e]].supplier != k {
					wake(m.receiver(e))
				}
			}
		}
		if next.previous == 0 {
			break
		}
	}
	slices.Sort(m.notes.woken[start:])
	m.notes.woken = slices.Compact(m.notes.woken)
}

// receiver returns the watch at which offers along link e arrive.
func (m *Market) receiver(e int32) int32 {
	if len(m.across) > 0 {
		return m.across[e]
	}
	return m.offered.Head[e]
}
