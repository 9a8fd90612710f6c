package queue

import "github.com/hyperc/hyperc/engine/internal/exact"

// bidTrees holds, for each supplier, bids whose order changes with production.
//
// A tree is a treap in the order of demand, in which each node knows the nearest
// bid below it. No bid in a subtree costs less than that distance at the price
// for the subtree's greatest demand, whatever the form of the falling price. So
// the search for the cheapest bid passes over nearly all subtrees.
type bidTrees struct {
	prices *exact.Prices
	order  *bidOrder
	nodes  []bidNode // the first is unused
	free   int32     // the head of a list through left
}

type bidNode struct {
	Bid
	left, right int32
	nearest     int32 // in the subtree, by distance and then by agent
}

func (t *bidTrees) reset(prices *exact.Prices, order *bidOrder) {
	t.prices, t.order, t.nodes, t.free = prices, order, append(t.nodes[:0], bidNode{}), 0
}

// priority returns a number that looks random, and differs for each node.
func priority(node int32) uint32 {
	x := uint32(node) * 0x9e3779b1
	return (x ^ x>>15) * 0x85ebca6b
}

// leftOf reports whether node x lies to the left of node y.
func (t *bidTrees) leftOf(x, y int32) bool {
	a, b := t.nodes[x].Demand, t.nodes[y].Demand
	return a < b || a == b && x < y
}

// update finds the nearest bid below node x from those of its children.
func (t *bidTrees) update(x int32) {
	n := &t.nodes[x]
	n.nearest = x
	for _, child := range [2]int32{n.left, n.right} {
		if y := t.nodes[child].nearest; child != 0 && nearer(&t.nodes[y].Bid, &t.nodes[n.nearest].Bid) == 1 {
			n.nearest = y
		}
	}
}

// insert adds a bid to the tree at *root, and returns its node.
func (t *bidTrees) insert(root *int32, b Bid) int32 {
	x := t.free
	if x == 0 {
		x, t.nodes = int32(len(t.nodes)), append(t.nodes, bidNode{})
	}
	t.free, t.nodes[x] = t.nodes[x].left, bidNode{Bid: b}
	for *root != 0 && priority(*root) > priority(x) {
		n := &t.nodes[*root]
		if nearer(&b, &t.nodes[n.nearest].Bid) == 1 {
			n.nearest = x
		}
		root = t.toward(x, *root)
	}
	t.nodes[x].left, t.nodes[x].right = t.split(*root, x)
	t.update(x)
	*root = x
	return x
}

// toward returns the link of parent on the side of node x.
func (t *bidTrees) toward(x, parent int32) *int32 {
	if t.leftOf(x, parent) {
		return &t.nodes[parent].left
	}
	return &t.nodes[parent].right
}

// split divides a tree into the nodes to the left and to the right of node x.
func (t *bidTrees) split(root, x int32) (left, right int32) {
	if root == 0 {
		return 0, 0
	}
	if n := &t.nodes[root]; t.leftOf(root, x) {
		left = root
		n.right, right = t.split(n.right, x)
	} else {
		right = root
		left, n.left = t.split(n.left, x)
	}
	t.update(root)
	return left, right
}

// remove takes node x out of the tree at *root.
func (t *bidTrees) remove(root *int32, x int32) {
	n := &t.nodes[*root]
	if *root == x {
		*root = t.join(n.left, n.right)
		n.left, t.free = t.free, x
		return
	}
	t.remove(t.toward(x, *root), x)
	if n.nearest == x {
		t.update(*root)
	}
}

// join makes one tree of two, of which the first lies wholly to the left.
func (t *bidTrees) join(left, right int32) (root int32) {
	switch {
	case left == 0 || right == 0:
		return left + right
	case priority(left) > priority(right):
		root, t.nodes[left].right = left, t.join(t.nodes[left].right, right)
	default:
		root, t.nodes[right].left = right, t.join(left, t.nodes[right].left)
	}
	t.update(root)
	return root
}

// cheapest returns the first bid of a tree for supplier k, and its price.
func (t *bidTrees) cheapest(root, k int32, production int64) (node int32, price int64) {
	s := treeSearch{bidTrees: t, supplier: k, production: production, best: t.nodes[root].nearest}
	s.price = s.quote(s.best)
	s.visit(root, t.prices.Quote(k, production, t.prices.GreatestDemand))
	return s.best, s.price
}

// treeSearch is a search for the cheapest bid, with the best one so far.
type treeSearch struct {
	*bidTrees
	supplier, best    int32
	production, price int64
}

func (s *treeSearch) quote(x int32) int64 {
	return s.prices.Quote(s.supplier, s.production, s.nodes[x].Demand)
}

// beats reports whether the bid of node x, at this price, goes before the best.
func (s *treeSearch) beats(x int32, price int64) bool {
	return s.order.before(price, &s.nodes[x].Bid, s.price, &s.nodes[s.best].Bid)
}

// visit searches the subtree at x, in which no price is below lowest.
func (s *treeSearch) visit(x int32, lowest int64) {
	for x != 0 && s.beats(s.nodes[x].nearest, lowest) {
		s.visit(s.nodes[x].right, lowest)
		lowest = s.quote(x)
		if s.beats(x, lowest) {
			s.best, s.price = x, lowest
		}
		x = s.nodes[x].left
	}
}
