package engine

import (
	"math"
	"math/bits"

	"github.com/hyperc/hyperc/engine/internal/centrality"
	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/state"
)

// Observe chooses groups of further statistics. The fields of Details and Totals
// are zero unless their group is chosen.
type Observe struct{ Jump, Clusters, Economy, Winner bool }

// MaxCloseness is the largest N at which the winner is ranked by closeness. That can take
// a search from every node, once for each new network.
const MaxCloseness = 10_000

// Details holds the further statistics of a Leg. "The gap" is the cascade of its MaxGap.
type Details struct {
	// Jump: the largest two clusters before the gap, and the largest after it, or 0 if
	// there is no gap. ClusterSizes[j] counts the clusters of 2^j to 2^(j+1) − 1 agents
	// before it.
	LargestBefore, SecondBefore, LargestAfter int
	ClusterSizes                              [32]int
	// Jump: like MaxGap and MaxGapPT, over the other cascades.
	SecondGap   int
	SecondGapPT float64

	// Clusters: the greatest of Totals.Squares, and the first p_T at which it holds.
	MaxSquares   int64
	MaxSquaresPT float64

	// Economy: the largest change of Totals.LargestShare in one cascade.
	MaxShareGap float64

	// Winner: one more than the number of nodes that have more edges than the winner, or
	// a greater closeness. The second is 0 above MaxCloseness.
	WinnerDegreeRank, WinnerClosenessRank int

	// Totals is like Leg.Curve, with Clusters or Economy.
	Totals []SampledTotals
}

// Totals holds sums over a whole state.
type Totals struct {
	// Clusters: their number, and the sum of their squared sizes without the largest.
	Clusters int
	Squares  int64

	// Economy: the greatest production of one supplier and the demand that is bought from
	// others, as shares of all demand; and the means over all units of demand.
	LargestShare, TradeShare float64
	MeanPrice, MeanDistance  float64
}

// SampledTotals gives the totals from one sample on in the leg's direction.
type SampledTotals struct {
	Sample int
	Totals
}

// Totals returns the totals of the present state, in constant time.
func (m *Market) Totals() Totals { return m.recorder.details.totals() }

// detailRecorder gathers the Details of legs, in constant time for each switch, or
// logarithmic for the economy of unequal demands.
type detailRecorder struct {
	Observe
	market *Market
	state  *state.State

	squares   int64 // of the sizes of all clusters
	economy   state.Economy
	closeness centrality.Closeness

	// The state before the present cascade.
	largest, second int
	atLeast         [32]int // clusters of 2^j agents or more, up to the class of the second
	greatestWeight  int64

	maxSquaresAt exact.Ratio // converted at the leg's end, since the record is often broken
}

func (d *detailRecorder) reset(market *Market, model Model, observe Observe) {
	d.Observe, d.market, d.state = observe, market, &market.solver.State
	if d.Economy {
		d.economy.Weigh(d.state, model.Network.N, model.Demand)
	}
}

// recount must follow each change of the state that the solver does not report.
func (d *detailRecorder) recount() {
	if d.Clusters {
		d.squares = 0
		for _, size := range d.state.Sizes() {
			d.squares += int64(size) * int64(size)
		}
	}
	if d.Economy {
		d.economy.Recount()
	}
}

func (d *detailRecorder) squaresWithoutLargest() int64 {
	largest := int64(d.state.Sizes()[0])
	return d.squares - largest*largest
}

func (d *detailRecorder) totals() (t Totals) {
	if d.Clusters {
		t.Clusters, t.Squares = d.state.AtLeast(1), d.squaresWithoutLargest()
	}
	if e, in := &d.economy, &d.market.solver.Instance; d.Economy {
		price, distance := e.Means()
		t.LargestShare, t.TradeShare = e.Share(e.Greatest()), e.Share(e.Traded())
		t.MeanPrice, t.MeanDistance = in.MeanMoney(price), in.MeanDistance(distance)
	}
	return t
}

func (d *detailRecorder) beginLeg(l *Leg) {
	if d.Jump {
		l.SecondGapPT = math.NaN()
	}
	d.restartPeaks(l)
}

func (d *detailRecorder) restartPeaks(l *Leg) {
	if d.Clusters {
		l.MaxSquares, l.MaxSquaresPT, d.maxSquaresAt = d.squaresWithoutLargest(), l.From, exact.Ratio{}
	}
}

// sample records the present totals, if they have changed.
func (d *detailRecorder) sample(l *Leg, sample int) {
	if !d.Clusters && !d.Economy {
		return
	}
	if t, n := d.totals(), len(l.Totals); n == 0 || t != l.Totals[n-1].Totals {
		l.Totals = append(l.Totals, SampledTotals{sample, t})
	}
}

func (d *detailRecorder) beginCascade() {
	if d.Jump {
		d.largest, d.second = d.market.Largest(1), d.market.Largest(2)
		for class := range bits.Len(uint(d.second)) {
			d.atLeast[class] = d.state.AtLeast(1 << class)
		}
	}
	if d.Economy {
		d.greatestWeight = d.economy.Greatest()
	}
}

func (d *detailRecorder) switched(agent, from, to int32) {
	if d.Clusters {
		d.squares += 2 * int64(d.state.Clusters[to].Size-d.state.Clusters[from].Size-1)
	}
	if d.Economy {
		d.economy.Switched(agent, from, to)
	}
}

// endCascade must come before the leg's MaxGap takes the cascade in.
func (d *detailRecorder) endCascade(l *Leg) {
	if d.Jump {
		d.rankGap(l)
	}
	if d.Clusters && d.squaresWithoutLargest() > l.MaxSquares {
		l.MaxSquares, d.maxSquaresAt = d.squaresWithoutLargest(), d.market.solver.PT()
	}
	if d.Economy {
		if change := d.economy.Greatest() - d.greatestWeight; change != 0 {
			l.MaxShareGap = max(l.MaxShareGap, d.economy.Share(max(change, -change)))
		}
	}
}

func (d *detailRecorder) rankGap(l *Leg) {
	after := d.market.Largest(1)
	switch gap := max(after-d.largest, d.largest-after); {
	case gap > l.MaxGap:
		l.SecondGap, l.SecondGapPT = l.MaxGap, l.MaxGapPT
		l.LargestBefore, l.SecondBefore, l.LargestAfter = d.largest, d.second, after
		l.ClusterSizes = [len(l.ClusterSizes)]int{}
		l.ClusterSizes[bits.Len(uint(d.largest))-1] = 1
		larger := 1 // the largest, which is counted already
		for class := bits.Len(uint(d.second)) - 1; class >= 0; class-- {
			l.ClusterSizes[class] += d.atLeast[class] - larger
			larger = d.atLeast[class]
		}
	case gap > l.SecondGap:
		l.SecondGap, l.SecondGapPT = gap, d.market.PT()
	}
}

func (d *detailRecorder) endLeg(l *Leg) {
	in := &d.market.solver.Instance
	if d.Clusters && d.maxSquaresAt != (exact.Ratio{}) {
		l.MaxSquaresPT = d.market.ptOf(d.maxSquaresAt)
	}
	if d.Winner {
		l.WinnerDegreeRank = centrality.DegreeRank(&in.Adjacency, l.Winner)
	}
	if d.Winner && in.N <= MaxCloseness {
		l.WinnerClosenessRank = d.closeness.Rank(&in.Adjacency, l.Winner)
	}
}
