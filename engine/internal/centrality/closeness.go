package centrality

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// Closeness ranks nodes by r²/D, where r is the number of other nodes that a node reaches
// and D the sum of its distances to them. On a connected network that is the order of
// 1/D. The factor r² is Wasserman and Faust's, and keeps small components from the top.
//
// If all lengths are equal it searches from every node, and else only from those that the bounds from
// earlier searches leave in doubt. It keeps what it has found for as long as it is given the same
// network. Its zero value is ready.
type Closeness struct {
	links   exact.Adjacency // a copy
	reaches []reach         // by node; zero until it is searched
	bounds  bounds
	paths   exact.Paths
	visits  []visit
}

// reach is r and D of one node. D has 128 bits.
type reach struct {
	others    int64
	high, low uint64
}

func (r *reach) add(distance int64) {
	var carry uint64
	r.low, carry = bits.Add64(r.low, uint64(distance), 0)
	r.others, r.high = r.others+1, r.high+carry
}

// closerThan reports whether r is more central than s.
func (r reach) closerThan(s reach) bool {
	switch {
	case r.others == 0 || s.others == 0:
		return r.others > 0
	case r.others == s.others:
		return r.high < s.high || r.high == s.high && r.low < s.low
	}
	return s.sumTimes(r.others*r.others).Cmp(r.sumTimes(s.others*s.others)) > 0
}

func (r reach) sumTimes(factor int64) *big.Int {
	sum := new(big.Int).SetUint64(r.high)
	sum.Lsh(sum, 64).Add(sum, new(big.Int).SetUint64(r.low))
	return sum.Mul(sum, big.NewInt(factor))
}

// Rank returns the rank of a node.
func (c *Closeness) Rank(links *exact.Adjacency, node int) int {
	c.use(links)
	own, rank := c.reachOf(node), 1
	for i := range c.reaches {
		switch other, ours := c.bounds.of[i], c.bounds.of[node]; {
		case other.least > ours.most:
		case other.most < ours.least || c.reachOf(i).closerThan(own):
			rank++
		}
	}
	return rank
}

// use forgets all that is known, unless the network is the last one.
func (c *Closeness) use(links *exact.Adjacency) {
	known, n := &c.links, len(links.First)-1
	if slices.Equal(links.First, known.First) && slices.Equal(links.Head, known.Head) && slices.Equal(links.Lengths, known.Lengths) {
		return
	}
	known.First, known.Head = append(known.First[:0], links.First...), append(known.Head[:0], links.Head...)
	known.Lengths = append(known.Lengths[:0], links.Lengths...)
	c.reaches = reuse.Zeroed(c.reaches, n)
	c.bounds.reset(n)
	if len(known.Lengths) == 0 {
		countHops(known, c.reaches)
	}
}

// reachOf searches from a node, unless that is done or it has no links.
func (c *Closeness) reachOf(node int) reach {
	r := &c.reaches[node]
	if r.others > 0 || c.links.First[node] == c.links.First[node+1] {
		return *r
	}
	c.visits = c.visits[:0]
	c.paths.From(&c.links, int32(node), func(i int32, distance int64) bool {
		if c.visits = append(c.visits, visit{i, distance}); int(i) != node {
			r.add(distance)
		}
		return true
	})
	c.bounds.tighten(&c.links, c.visits)
	return *r
}
