// Package centrality ranks the nodes of a network, exactly. A rank is one more than
// the number of nodes that are more central, so nodes that tie share the best.
package centrality

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// DegreeRank returns the rank of a node by its number of edges.
func DegreeRank(links *exact.Adjacency, node int) int {
	first, rank := links.First, 1
	for i := range len(first) - 1 {
		if first[i+1]-first[i] > first[node+1]-first[node] {
			rank++
		}
	}
	return rank
}

// Closeness ranks nodes by r²/D, where r is the number of other nodes that a node reaches
// and D the sum of its distances to them. On a connected network that is the order of
// 1/D. The factor r² is Wasserman and Faust's, and keeps small components from the top.
//
// It searches from every node, and keeps the result for as long as it is given the same
// network. Its zero value is ready.
type Closeness struct {
	links   exact.Adjacency // a copy
	reaches []reach         // by node
	paths   exact.Paths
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
	known := &c.links
	if !slices.Equal(links.First, known.First) || !slices.Equal(links.Head, known.Head) ||
		!slices.Equal(links.Lengths, known.Lengths) {
		known.First, known.Head = append(known.First[:0], links.First...), append(known.Head[:0], links.Head...)
		known.Lengths = append(known.Lengths[:0], links.Lengths...)
		c.search()
	}
	rank := 1
	for _, r := range c.reaches {
		if r.closerThan(c.reaches[node]) {
			rank++
		}
	}
	return rank
}

func (c *Closeness) search() {
	c.reaches = reuse.Zeroed(c.reaches, len(c.links.First)-1)
	if len(c.links.Lengths) == 0 {
		countHops(&c.links, c.reaches)
		return
	}
	for source := range c.reaches {
		c.paths.From(&c.links, int32(source), func(node int32, distance int64) bool {
			if int(node) != source {
				c.reaches[source].add(distance)
			}
			return true
		})
	}
}

// countHops fills in the reaches where all links have length 1. It searches breadth first
// from 64 sources at once, each a bit of a word. Distances are symmetric, so a node that
// some sources arrive at can count them as reached by itself.
func countHops(links *exact.Adjacency, reaches []reach) {
	n := len(reaches)
	seen, arrived, arriving := make([]uint64, n), make([]uint64, n), make([]uint64, n)
	var front, next []int32
	for first := 0; first < n; first += 64 {
		clear(seen)
		for i := first; i < min(first+64, n); i++ {
			seen[i], arrived[i] = 1<<(i-first), 1<<(i-first)
			front = append(front, int32(i))
		}
		for hops := 1; len(front) > 0; hops++ {
			for _, i := range front {
				for _, j := range links.Head[links.First[i]:links.First[i+1]] {
					sources := arrived[i] &^ seen[j]
					if sources != 0 && arriving[j] == 0 {
						next = append(next, j)
					}
					arriving[j] |= sources
				}
			}
			for _, j := range next {
				count := bits.OnesCount64(arriving[j])
				reaches[j].others += int64(count)
				reaches[j].low += uint64(count * hops)
				seen[j], arrived[j], arriving[j] = seen[j]|arriving[j], arriving[j], 0
			}
			front, next = next, front[:0]
		}
	}
}
