package exact

import (
	"errors"
	"fmt"
	"math"

	"github.com/hyperc/hyperc/engine/internal/reuse"
	"github.com/hyperc/hyperc/engine/network"
)

// Adjacency lists directed links by the node that they leave: those of node i
// are First[i] to First[i+1]−1.
type Adjacency struct {
	First   []int32
	Head    []int32
	Lengths []int64 // empty if all are 1
}

// Length returns the length of link e.
func (a *Adjacency) Length(e int32) int64 {
	if len(a.Lengths) == 0 {
		return 1
	}
	return a.Lengths[e]
}

// Links is a network in integers, with each edge as two links. A node's links
// are in the order of the edges.
type Links struct {
	Adjacency
	lengthScale scale
	divisor     int64 // the common length, if all are equal
}

// maxPath bounds the length of a simple path, leaving room for sums of several.
const maxPath = 1 << 60

// Distance returns a distance in the model's units.
func (l *Links) Distance(d int64) float64 { return l.MeanDistance(float64(d)) }

// MeanDistance is like Distance, for one that need not be whole.
func (l *Links) MeanDistance(d float64) float64 { return d * float64(l.divisor) / l.lengthScale.factor }

// Load converts a network, reusing the memory.
func (l *Links) Load(g *network.Graph) error {
	if g.N > math.MaxInt32/2 || len(g.Edges) > math.MaxInt32/4 {
		return errors.New("the network is too large for 32-bit indices")
	}
	if len(g.Lengths) != 0 && len(g.Lengths) != len(g.Edges) {
		return fmt.Errorf("%d lengths for %d edges", len(g.Lengths), len(g.Edges))
	}
	equal, err := l.chooseScale(g)
	if err != nil {
		return err
	}
	// Counts go two places up, so that filling shifts each start into place.
	first := reuse.Zeroed(l.First, g.N+2)
	for e, edge := range g.Edges {
		u, v := edge[0], edge[1]
		if uint32(u) >= uint32(g.N) || uint32(v) >= uint32(g.N) || u == v {
			return fmt.Errorf("edge %d joins %d and %d, which are not two nodes of the network", e, u, v)
		}
		first[u+2]++
		first[v+2]++
	}
	for i := 2; i < len(first); i++ {
		first[i] += first[i-1]
	}
	head := reuse.Dirty(l.Head, 2*len(g.Edges))
	lengths := l.Lengths[:0]
	if !equal {
		lengths = reuse.Dirty(lengths, len(head))
	}
	for e, edge := range g.Edges {
		u, v := edge[0], edge[1]
		uv, vu := first[u+1], first[v+1]
		first[u+1], first[v+1] = uv+1, vu+1
		head[uv], head[vu] = v, u
		if !equal {
			lengths[uv] = l.lengthScale.round(g.Lengths[e])
			lengths[vu] = lengths[uv]
		}
	}
	l.Adjacency = Adjacency{first[:g.N+1], head, lengths}
	return nil
}

// spanError says that the shortest length loses its digits beside the longest.
type spanError struct {
	shortest, longest float64
	limit             float64 // of the longest, once it is scaled
}

func (e *spanError) Error() string {
	return fmt.Sprintf("lengths from %v to %v span more digits than can be held exactly", e.shortest, e.longest)
}

// LeastLength returns a power of ten from which on lengths keep their three digits.
// A scale may stay ten times below its limit.
func (e *spanError) LeastLength() float64 {
	return math.Pow10(int(math.Ceil(math.Log10(1e4 * e.longest / e.limit))))
}

func (l *Links) chooseScale(g *network.Graph) (equal bool, err error) {
	lengths := g.Lengths
	switch {
	case len(g.Edges) == 0:
		lengths = []float64{1}
	case len(lengths) == 0:
		lengths = []float64{g.Length}
	}
	shortest, longest, sum := lengths[0], lengths[0], 0.0
	for e, t := range lengths {
		if t < 1e-100 || !sized(t) {
			return false, fmt.Errorf("edge %d has length %v; lengths must lie between 1e-100 and 1e100", e, t)
		}
		shortest, longest, sum = min(shortest, t), max(longest, t), sum+t
	}
	equal = shortest == longest
	limit := largest
	if !equal {
		limit = min(limit, maxPath/min(sum/longest, float64(g.N)))
	}
	// Decimals need no factor N in their unit, and keep more digits without it.
	s := finest(1, longest, limit)
	for _, t := range lengths {
		if float64(s.round(t))/s.factor != t {
			s = finest(float64(g.N), longest, limit)
			break
		}
	}
	if !s.holds(shortest) {
		return false, &spanError{shortest, longest, limit}
	}
	l.lengthScale, l.divisor = s, 1
	if equal {
		l.divisor = s.round(longest)
	}
	return equal, nil
}
