package engine

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/network"
)

var everything = Observe{Jump: true, Clusters: true, Economy: true, Winner: true}

// recount is an Observer that counts every settled state from scratch.
type recount struct {
	market *Market
	demand []float64
	states []recounted
}

type recounted struct {
	saved bool
	pT    float64
	sizes []int // decreasing, with a 0 at the end
	Totals
}

func (r *recount) Begin()               {}
func (r *recount) Switch(int, int, int) {}
func (r *recount) Settled()             { r.states = append(r.states, r.now()) }

func (r *recount) now() recounted {
	m, n := r.market, len(r.demand)
	s, produced, all := recounted{pT: m.PT(), sizes: make([]int, n+1)}, make([]float64, n), 0.0
	for _, d := range r.demand {
		all += d
	}
	for i, d := range r.demand {
		k := m.Supplier(i)
		s.sizes[k]++
		produced[k] += d / all
		s.MeanPrice += d / all * m.Price(k)
		s.MeanDistance += d / all * m.Distance(i)
		if k != i {
			s.TradeShare += d / all
		}
	}
	slices.Sort(s.sizes)
	slices.Reverse(s.sizes)
	s.Clusters, s.LargestShare = slices.Index(s.sizes, 0), slices.Max(produced)
	for _, size := range s.sizes[1:] {
		s.Squares += int64(size * size)
	}
	return s
}

func closeTo(a, b float64) bool { return math.Abs(a-b) <= 1e-11*(1+math.Abs(b)) }

func sameTotals(a, b Totals) bool {
	return a.Clusters == b.Clusters && a.Squares == b.Squares && closeTo(a.LargestShare, b.LargestShare) &&
		closeTo(a.TradeShare, b.TradeShare) && closeTo(a.MeanPrice, b.MeanPrice) && closeTo(a.MeanDistance, b.MeanDistance)
}

// expectedDetails takes the states of a leg, of which the first may be a saved one that is not settled.
func expectedDetails(states []recounted) (d Details) {
	gap := func(i int) int { return int(math.Abs(float64(states[i].sizes[0] - states[i-1].sizes[0]))) }
	var changes []int
	d.MaxSquares = -1
	for i, s := range states {
		if s.Squares > d.MaxSquares && (!s.saved || len(states) == 1) {
			d.MaxSquares, d.MaxSquaresPT = s.Squares, s.pT
		}
		d.MaxShareGap = max(d.MaxShareGap, math.Abs(s.LargestShare-states[max(i-1, 0)].LargestShare))
		if i > 0 && gap(i) > 0 {
			changes = append(changes, i)
		}
	}
	slices.SortStableFunc(changes, func(i, j int) int { return gap(j) - gap(i) })
	if len(changes) > 1 {
		d.SecondGap, d.SecondGapPT = gap(changes[1]), states[changes[1]].pT
	}
	if len(changes) > 0 {
		before := states[changes[0]-1]
		d.LargestBefore, d.SecondBefore, d.LargestAfter = before.sizes[0], before.sizes[1], states[changes[0]].sizes[0]
		for _, size := range before.sizes[:before.Clusters] {
			d.ClusterSizes[int(math.Log2(float64(size)))]++
		}
	}
	return d
}

// compare holds a leg to the states that it has passed.
func (r *recount) compare(l *Leg, samples []float64) error {
	got, want := l.Details, expectedDetails(r.states)
	if closeTo(got.MaxShareGap, want.MaxShareGap) {
		got.MaxShareGap = want.MaxShareGap
	}
	if got.SecondGap == 0 && math.IsNaN(got.SecondGapPT) {
		got.SecondGapPT = 0
	}
	got.Totals, got.WinnerDegreeRank, got.WinnerClosenessRank = nil, 0, 0
	if !reflect.DeepEqual(got, want) {
		return fmt.Errorf("details %+v, want %+v", got, want)
	}
	if l.From == l.To {
		if len(l.Totals) != 1 || !sameTotals(l.Totals[0].Totals, r.now().Totals) {
			return fmt.Errorf("totals %+v, want %+v", l.Totals, r.now())
		}
		return nil
	}
	direction := math.Copysign(1, l.To-l.From)
	for i, pT := range samples {
		if pT < min(l.From, l.To) || pT > max(l.From, l.To) {
			continue
		}
		var got, want Totals
		for _, step := range l.Totals {
			if float64(i-step.Sample)*direction >= 0 {
				got = step.Totals
			}
		}
		for j, s := range r.states {
			if j == 0 || (pT-s.pT)*direction > 0 {
				want = s.Totals
			}
		}
		if !sameTotals(got, want) {
			return fmt.Errorf("at %v the totals are %+v, want %+v", pT, got, want)
		}
	}
	return nil
}

func TestDetailsEqualARecount(t *testing.T) {
	samples := []float64{0, 0.01, 0.1, 0.125, 0.2, 0.25, 0.5, 1, 1.25, 2, 2.5, 5, 10, 1e6}
	property(t, func(race *race, random *rand.Rand) error {
		model, m := randomModel(random), race.Market
		n := model.Network.N
		r := &recount{market: m, demand: slices.Repeat([]float64{1}, n)}
		if random.IntN(2) == 0 {
			r.demand = heavyTailed(random, n)
			model.Demand, model.ScaleDemand = r.demand, true
		}
		options := Options{Solver: pick(random, Local, Global), Samples: samples, Observer: r, Observe: everything}
		if err := m.Reset(model, options); err != nil {
			return err
		}
		suppliers := make([]int, n)
		for i := range suppliers {
			suppliers[i] = random.IntN(n)
		}
		moves := []func() (*Leg, error){
			func() (*Leg, error) { return m.Down(pick(random, 0, 0.25)) },
			func() (*Leg, error) { return m.Rewire(randomGraph(random, n)) },
			func() (*Leg, error) { return m.Up(2.5) },
			func() (*Leg, error) { return m.Restore(suppliers, 0.5) },
			func() (*Leg, error) {
				model.B[0] -= 20 // which changes the unit of prices too
				return m.Change(model)
			},
			func() (*Leg, error) { return m.Up(math.Inf(1)) },
		}
		for i, move := range moves {
			r.states = []recounted{r.now()}
			if i == 3 {
				r.states = []recounted{restored(r, suppliers)}
			}
			if err := r.compare(must(move()), samples); err != nil {
				return fmt.Errorf("move %d: %w", i, err)
			}
		}
		if end := m.Totals(); end.MeanDistance != 0 || end.TradeShare != 0 {
			return fmt.Errorf("with no trade left, the totals are %+v", end)
		}
		return nil
	})
}

// restored returns the state in which a Restore at p_T = 0.5 begins.
func restored(r *recount, suppliers []int) recounted {
	r.market.solver.State.Assign(suppliers)
	s := r.now()
	s.pT, s.saved = 0.5, true
	return s
}

// shortest returns all distances in the engine's integers, by Floyd and Warshall, with −1 for none.
func shortest(g *network.Graph) [][]int64 {
	var links exact.Links
	if err := links.Load(g); err != nil {
		panic(err)
	}
	d := make([][]int64, g.N)
	for i := range d {
		d[i] = slices.Repeat([]int64{-1}, g.N)
		d[i][i] = 0
		for e := links.First[i]; e < links.First[i+1]; e++ {
			d[i][links.Head[e]] = links.Length(e)
		}
	}
	for k := range d {
		for i := range d {
			for j := range d {
				if d[i][k] >= 0 && d[k][j] >= 0 && (d[i][j] < 0 || d[i][k]+d[k][j] < d[i][j]) {
					d[i][j] = d[i][k] + d[k][j]
				}
			}
		}
	}
	return d
}

func TestWinnersRanksEqualBruteForce(t *testing.T) {
	property(t, func(r *race, random *rand.Rand) error {
		model := randomModel(random)
		if err := r.Reset(model, Options{Observe: Observe{Winner: true}}); err != nil {
			return err
		}
		l, g := must(r.Down(0)), model.Network
		degrees, closeness := make([]int, g.N), make([]*big.Rat, g.N)
		for _, edge := range g.Edges {
			degrees[edge[0]]++
			degrees[edge[1]]++
		}
		for i, distances := range shortest(g) {
			others, sum := int64(0), new(big.Int)
			for _, d := range distances {
				if d > 0 {
					others++
					sum.Add(sum, big.NewInt(d))
				}
			}
			if closeness[i] = new(big.Rat); others > 0 {
				closeness[i].SetFrac(big.NewInt(others*others), sum)
			}
		}
		byDegree, byCloseness := 1, 1
		for i := range g.N {
			byDegree += max(min(degrees[i]-degrees[l.Winner], 1), 0)
			byCloseness += max(closeness[i].Cmp(closeness[l.Winner]), 0)
		}
		if l.WinnerDegreeRank != byDegree || l.WinnerClosenessRank != byCloseness {
			return fmt.Errorf("ranks %d and %d, want %d and %d", l.WinnerDegreeRank, l.WinnerClosenessRank, byDegree, byCloseness)
		}
		return nil
	})
}

// Following the flows back from a buyer must lead to its supplier by a shortest path.
func TestFlowsTakeShortestPaths(t *testing.T) {
	property(t, func(_ *race, random *rand.Rand) error {
		g := randomModel(random).Network
		suppliers, d := make([]int, g.N), shortest(g)
		for i := range suppliers {
			suppliers[i] = pick(random, i, 0, 1, random.IntN(g.N))
		}
		flows, passed := must(NewRouter(g)).Flows(suppliers), map[Flow]int{}
		for i, k := range suppliers {
			for at := i; at != k && d[i][k] > 0; {
				last := slices.IndexFunc(flows, func(f Flow) bool { return f.Supplier == k && f.To == at })
				if last < 0 {
					return fmt.Errorf("nothing flows from %d into %d", k, at)
				}
				f := flows[last]
				isEdge := slices.Contains(g.Edges, [2]int32{int32(f.From), int32(at)}) || slices.Contains(g.Edges, [2]int32{int32(at), int32(f.From)})
				if !isEdge || d[k][f.From]+d[f.From][at] != d[k][at] {
					return fmt.Errorf("%+v is no edge of a shortest path", f)
				}
				passed[f]++
				at = f.From
			}
		}
		for _, f := range flows {
			if passed[f] != f.Buyers || f.Buyers == 0 {
				return fmt.Errorf("%+v carries the goods of %d", f, passed[f])
			}
		}
		return nil
	})
}
