package queue

import (
	"math/bits"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/reuse"
	"github.com/hyperc/hyperc/engine/internal/state"
)

// Side is a way in which a cluster's production changes.
type Side = int32

// The sides.
const (
	Growing Side = iota
	Shrinking
)

// trigger wakes a watch once a cluster's production reaches a limit.
type trigger struct {
	limit   uint32 // in grains
	watch   int32
	version uint32
	list    int32 // the place of its list's head in Triggers.tables, or 0 once it is out
	next    int32 // in that list, or 0
}

// Triggers holds the triggers of all clusters.
//
// A cluster has a table of lists for each side. A trigger lies in the list of
// the highest bit in which its limit differs from the production, so a change of
// production can reach only the triggers in the lists of the bits that it carries
// into. Those that it does not reach move to a lower list, as in a radix heap.
//
// Production is counted in grains of 2⁻³⁰ of the total at most, so a trigger may
// fire up to one grain early.
type Triggers struct {
	watches *Watches
	grain   uint // a grain is 1<<grain

	pool      []trigger // the first is unused
	free      int32     // the head of a list of unused triggers, or 0
	collectAt int       // how many triggers there may be before the stale ones are freed

	// A table is a bit mask of the lists that hold triggers, then their heads. The
	// two tables of a cluster are interleaved, and start at its Triggers.
	tables     []int32
	stride     int32 // the length of two tables
	freeTables []int32
}

// Reset takes away all triggers of a state whose total demand is given.
func (q *Triggers) Reset(s *state.State, watches *Watches, total int64) {
	width := bits.Len64(uint64(total + 1))
	q.watches, q.grain = watches, uint(max(width-30, 0))
	q.pool, q.free, q.collectAt = append(reuse.Empty(q.pool, 8*len(*watches)), trigger{}), 0, 1<<12
	q.stride = 2 * (int32(width) - int32(q.grain) + 2)
	q.tables = append(reuse.Empty(q.tables, int(q.stride)*len(s.Clusters)+1), 0)
	q.freeTables = q.freeTables[:0]
	for k := range s.Clusters {
		s.Clusters[k].Triggers = 0
	}
}

// Add asks that watch w wake when the production of c reaches limit, which must
// lie on the given side of it.
func (q *Triggers) Add(c *state.Cluster, side Side, limit int64, w int32) {
	if q.free == 0 {
		q.refill()
	}
	if c.Triggers == 0 {
		c.Triggers = q.newTables()
	}
	x := q.free
	t := &q.pool[x]
	q.free = t.next
	t.limit, t.watch, t.version = uint32(limit>>q.grain), w, (*q.watches)[w].Version
	q.link(c.Triggers+side, x, uint32(c.Production>>q.grain))
}

// Fire must follow each change in the production of c, which was before. It
// appends to woken the watches whose limit is reached, and gives each a new
// version, so that none is woken twice.
func (q *Triggers) Fire(woken []int32, c *state.Cluster, side Side, before int64) []int32 {
	if c.Triggers == 0 {
		return woken
	}
	table, production := c.Triggers+side, uint32(c.Production>>q.grain)
	mask := uint32(q.tables[table]) & (2<<bits.Len32(production^uint32(before>>q.grain)) - 1)
	q.tables[table] &^= int32(mask)
	// Upwards, so that a trigger that moves down is not seen twice.
	for ; mask != 0; mask &= mask - 1 {
		head := q.lowestList(table, mask)
		x := *head
		*head = 0
		for x != 0 {
			t := &q.pool[x]
			next := t.next
			if watch := &(*q.watches)[t.watch]; watch.Version == t.version {
				if side == Growing && production < t.limit || side == Shrinking && production > t.limit {
					q.link(table, x, production)
					x = next
					continue
				}
				watch.Version++
				woken = append(woken, t.watch)
			}
			t.list, t.next, q.free = 0, q.free, x
			x = next
		}
	}
	return woken
}

// FireAll is like Fire, but fires the triggers on one side whatever their limits.
func (q *Triggers) FireAll(woken []int32, c *state.Cluster, side Side) []int32 {
	if c.Triggers == 0 {
		return woken
	}
	table := c.Triggers + side
	for mask := uint32(q.tables[table]); mask != 0; mask &= mask - 1 {
		for head := q.lowestList(table, mask); *head != 0; {
			t := &q.pool[*head]
			if watch := &(*q.watches)[t.watch]; watch.Version == t.version {
				watch.Version++
				woken = append(woken, t.watch)
			}
			*head, t.list, t.next, q.free = t.next, 0, q.free, *head
		}
	}
	q.tables[table] = 0
	return woken
}

// Release fires all triggers on c, and frees their tables.
func (q *Triggers) Release(woken []int32, c *state.Cluster) []int32 {
	if c.Triggers == 0 {
		return woken
	}
	woken = q.FireAll(q.FireAll(woken, c, Growing), c, Shrinking)
	q.freeTables, c.Triggers = append(q.freeTables, c.Triggers), 0
	return woken
}

// link puts trigger x into the list of a table where it belongs at this production.
func (q *Triggers) link(table, x int32, production uint32) {
	t := &q.pool[x]
	level := int32(bits.Len32(t.limit ^ production))
	t.list = table + 2 + 2*level
	t.next, q.tables[t.list] = q.tables[t.list], x
	q.tables[table] |= 1 << level
}

// lowestList returns the head of the lowest of a table's lists in mask.
func (q *Triggers) lowestList(table int32, mask uint32) *int32 {
	return &q.tables[table+2+2*int32(bits.TrailingZeros32(mask))]
}

func (q *Triggers) newTables() int32 {
	if n := len(q.freeTables) - 1; n >= 0 {
		start := q.freeTables[n]
		q.freeTables = q.freeTables[:n]
		return start
	}
	start := int32(len(q.tables))
	q.tables = q.tables[:start+q.stride]
	clear(q.tables[start:])
	return start
}

// refill finds unused triggers, after freeing the stale ones if there may be
// enough of them to pay for the search.
func (q *Triggers) refill() {
	if len(q.pool) >= q.collectAt {
		q.collect()
	}
	const batch = 64
	q.free = int32(len(q.pool))
	q.pool = slices.Grow(q.pool, batch)[:len(q.pool)+batch]
	for x := q.free; int(x) < len(q.pool); x++ {
		q.pool[x].next = x + 1
	}
	q.pool[len(q.pool)-1].next = 0
}

// collect moves the live triggers to the start of the pool, and makes their lists
// anew. It reads the pool in order, which is much faster than following the lists.
func (q *Triggers) collect() {
	kept := 1
	for _, t := range q.pool[1:] {
		q.tables[t.list] = 0
		if t.list != 0 && t.version == (*q.watches)[t.watch].Version {
			q.pool[kept] = t
			kept++
		}
	}
	q.pool = q.pool[:kept]
	for x := 1; x < kept; x++ {
		t := &q.pool[x]
		t.next, q.tables[t.list] = q.tables[t.list], int32(x)
	}
	q.collectAt = max(q.collectAt, 3*kept+len(*q.watches)/4)
}
