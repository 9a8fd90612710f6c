// Package engine computes one realization of hysteretic percolation, after
// Schröder, Nagler, Timme and Witthaut, "Hysteretic percolation from locally
// optimal individual decisions" (arXiv:1709.07257).
//
// Each agent on a network buys its whole demand from one supplier, possibly
// itself, and pays per unit the supplier's price plus p_T times the distance.
// Prices fall with production. A [Market] moves p_T from threshold to
// threshold, and at each makes the gainful switches, the cheapest first, until
// none is left. Those switches are one cascade.
//
// Every decision is made in integers, so ties are exact and results are the
// same on every processor. Unlike the paper's algorithm, which prices every
// link of two clusters after each switch, this one lets an offer sleep until
// it could matter, and takes time nearly in proportion to the switches. That
// holds for unequal demand too, where the paper needs all pairs of nodes.
//
// Its internal packages each know only those before them: exact holds a model
// in integers, state who buys from whom, queue the three queues, and solver the
// algorithm and its invariants. Package centrality ranks the winner.
//
// The package uses no files, clock or goroutines. A Market must not be shared
// between goroutines.
package engine
