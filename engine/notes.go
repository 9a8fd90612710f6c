package engine

import (
	"math/bits"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// side is a way in which a cluster changes.
type side = int32

const (
	growing side = iota
	shrinking
)

// A note wakes a watch once a cluster's production reaches a limit.
type note struct {
	limit   uint32 // in grains
	watch   int32
	version uint32
	next    int32 // in its list, or 0
}

// notebook holds the notes of all clusters, without pointers.
//
// A cluster has a shelf of lists. A note lies in the list of the
// highest bit in which its limit differs from the production, so a change of
// production can reach only the notes in the lists of the bits that it carries
// into. Those that it does not reach move to a lower list, as in a radix heap.
type notebook struct {
	notes    []note
	freeNote int32
	sweepAt  int // how many notes there may be before the stale ones are freed

	// A shelf is a bit mask of the lists that hold notes, then their heads,
	// each for both sides in turn.
	shelves   []int32
	stride    int32
	freeShelf []int32

	grain uint // production is counted in units of 1<<grain, to fit 30 bits
	woken []int32
}

func (b *notebook) reset(total int64, watches int) {
	width := bits.Len64(uint64(total + 1))
	b.grain = uint(max(width-30, 0))
	b.stride = 2 * (int32(width) - int32(b.grain) + 2)
	b.notes, b.freeNote, b.sweepAt = append(reuse.Empty(b.notes, 12*watches), note{}), 0, 1<<12
	b.shelves, b.freeShelf = append(reuse.Empty(b.shelves, int(b.stride)*watches/2), 0), b.freeShelf[:0]
}

// note asks that watch w wake when the production of c reaches limit.
func (m *Market) note(c *cluster, s side, limit int64, w int32) {
	b := &m.notes
	if b.freeNote == 0 {
		m.makeRoom()
	}
	if c.shelf == 0 {
		c.shelf = b.newShelf()
	}
	x := b.freeNote
	n := &b.notes[x]
	b.freeNote = n.next
	n.limit, n.watch, n.version = uint32(limit>>b.grain), w, m.watch[w].version
	b.file(c.shelf+s, x, uint32(c.production>>b.grain))
}

func (b *notebook) file(shelf, x int32, production uint32) {
	n := &b.notes[x]
	level := int32(bits.Len32(n.limit ^ production))
	n.next, b.shelves[shelf+2+2*level] = b.shelves[shelf+2+2*level], x
	b.shelves[shelf] |= 1 << level
}

func (b *notebook) newShelf() int32 {
	if n := len(b.freeShelf) - 1; n >= 0 {
		shelf := b.freeShelf[n]
		b.freeShelf = b.freeShelf[:n]
		return shelf
	}
	shelf := int32(len(b.shelves))
	b.shelves = slices.Grow(b.shelves, int(b.stride))[:shelf+b.stride]
	clear(b.shelves[shelf:])
	return shelf
}

// makeRoom refills the list of free notes, from stale ones if there may be
// enough of them to pay for the search.
func (m *Market) makeRoom() {
	b := &m.notes
	if len(b.notes) >= b.sweepAt {
		live := 0
		for shelf := int32(1); int(shelf) < len(b.shelves); shelf += 1 + (1-shelf%2)*(b.stride-2) {
			for mask := uint32(b.shelves[shelf]); mask != 0; mask &= mask - 1 {
				for at := &b.shelves[shelf+2+2*int32(bits.TrailingZeros32(mask))]; *at != 0; {
					x := *at
					if n := &b.notes[x]; n.version == m.watch[n.watch].version {
						live, at = live+1, &n.next
					} else {
						*at, n.next, b.freeNote = n.next, b.freeNote, x
					}
				}
			}
		}
		b.sweepAt = max(b.sweepAt, 3*live+len(m.watch))
	}
	if b.freeNote == 0 {
		b.freeNote = int32(len(b.notes))
		for range 63 {
			b.notes = append(b.notes, note{next: int32(len(b.notes) + 1)})
		}
		b.notes = append(b.notes, note{})
	}
}

// drain adds to the woken those watches whose limit the production of c has
// reached, having changed from before.
func (m *Market) drain(c *cluster, s side, before int64) {
	if c.shelf == 0 {
		return
	}
	b, shelf := &m.notes, c.shelf+s
	production := uint32(c.production >> b.grain)
	mask := uint32(b.shelves[shelf]) & (2<<bits.Len32(production^uint32(before>>b.grain)) - 1)
	b.shelves[shelf] &^= int32(mask)
	// Upwards, so that a note that moves down is not seen twice.
	for ; mask != 0; mask &= mask - 1 {
		head := &b.shelves[shelf+2+2*int32(bits.TrailingZeros32(mask))]
		x := *head
		for *head = 0; x != 0; {
			n := &b.notes[x]
			next := n.next
			if watch := &m.watch[n.watch]; watch.version == n.version {
				if s == growing && production < n.limit || s == shrinking && production > n.limit {
					b.file(shelf, x, production)
					x = next
					continue
				}
				watch.version++
				b.woken = append(b.woken, n.watch)
			}
			n.next, b.freeNote = b.freeNote, x
			x = next
		}
	}
}

// discard frees the notes of a cluster that has emptied.
func (m *Market) discard(c *cluster) {
	if c.shelf == 0 {
		return
	}
	b := &m.notes
	for shelf := c.shelf; shelf < c.shelf+2; shelf++ {
		for mask := uint32(b.shelves[shelf]); mask != 0; mask &= mask - 1 {
			head := &b.shelves[shelf+2+2*int32(bits.TrailingZeros32(mask))]
			for *head != 0 {
				n := &b.notes[*head]
				if watch := &m.watch[n.watch]; watch.version == n.version {
					watch.knownSupplier = -1 // the cluster may come back
				}
				*head, n.next, b.freeNote = n.next, b.freeNote, *head
			}
		}
		b.shelves[shelf] = 0
	}
	b.freeShelf, c.shelf = append(b.freeShelf, c.shelf), 0
}
