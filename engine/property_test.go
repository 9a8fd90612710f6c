package engine

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/plain"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/engine/testdata/effort"
)

var (
	rounds     = flag.Int("rounds", 0, "random instances in each property test, in place of the usual or the long form's number")
	oneLargeIn = flag.Int("large", 100, "make one instance in so many large")
)

func instances(t *testing.T) int { return cmp.Or(*rounds, effort.Rounds(t, 150, 3000)) }

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// randomGraph draws a small network with few different lengths, so that ties
// abound. Some have hubs, and some fall apart.
func randomGraph(r *rand.Rand, n int) *network.Graph {
	g := new(network.Graph)
	switch r.IntN(4) {
	case 0:
		g.SmallWorld(n, min(pick(r, 2, 4), (n-1)&^1), pick(r, 0, 0.2), r)
	case 1:
		g.BarabasiAlbert(n, min(pick(r, 1, 2), n-1), r)
	default:
		g.ErdosRenyi(n, pick(r, 1.5, 3, 3, 5, 22), r)
	}
	lengths := pick(r, nil, []float64{0.1, 0.2, 0.3}, []float64{1, 1, 2, 7}, []float64{r.Float64() + 0.01, r.Float64() + 0.01, 1})
	for range len(g.Edges) * min(len(lengths), 1) {
		g.Lengths = append(g.Lengths, pick(r, lengths...))
	}
	return g
}

func draw(r *rand.Rand, n int, least float64) []float64 {
	levels := pick(r, 1, 2, 4, 10, 100, 1<<40)
	values := make([]float64, n)
	for i := range values {
		values[i] = (float64(r.IntN(levels)) + least*float64(levels)) / float64(levels)
	}
	return values
}

func randomModel(r *rand.Rand) Model {
	n := 2 + r.IntN(pick(r, 6, 12, 12, 24, 40))
	if r.IntN(*oneLargeIn) == 0 {
		n += 80
	}
	return Model{Network: randomGraph(r, n), B: draw(r, n, 0), Price: price.Linear{A: pick(r, 0.01, 0.25, 0.5, 1, 1, 2, 5, r.Float64())}}
}

func strictlyFalling(r *rand.Rand, n int) price.Form {
	a := pick(r, 0.1, 1, 4)
	return pick[price.Form](r,
		price.Linear{A: a},
		price.Exponential{A: a, Scale: 0.3},
		price.Power{A: a, Scale: 0.05, Exponent: 0.5},
		price.PerNode{Form: price.Linear{A: a}, Factors: draw(r, n, 0.5)},
		price.PerNode{Form: price.Power{A: a, Scale: 0.05, Exponent: 1.5}, Factors: draw(r, n, 0.5)},
		price.PerNode{Form: price.Exponential{A: a, Scale: 2}, Factors: draw(r, n, 0.5)},
		price.Func(func(k int, s float64) float64 { return -a * s * s * float64(k%3+1) }),
	)
}

func anyFalling(r *rand.Rand, n int) price.Form {
	return pick(r, strictlyFalling(r, n), strictlyFalling(r, n), price.Form(price.Stepwise{A: 1, Steps: pick(r, 2, 10, 10, 3000)}),
		price.Form(price.PerNode{Form: price.Stepwise{A: 1, Steps: pick(r, 3, 100)}, Factors: draw(r, n, 0)}),
		price.Form(price.Linear{A: pick(r, 0., 1, 1)}), price.Form(price.Linear{A: pick(r, 0.1, 1, 10)}))
}

// heavyTailed draws Pareto demands, which are mostly rounded to whole numbers.
func heavyTailed(r *rand.Rand, n int) []float64 {
	demand, alpha, whole := make([]float64, n), pick(r, 0.7, 1.1, 1.1, 2), r.IntN(4) > 0
	for i := range demand {
		demand[i] = min(math.Pow(1-r.Float64(), -1/alpha), 1e6)
		if whole {
			demand[i] = math.Floor(demand[i]) - float64(min(i, r.IntN(20)/19)) // a few have none
		}
	}
	return demand
}

// reference is a solver that the engine is held to.
type reference interface {
	Sweep(to exact.Ratio) ([]plain.Switch, error)
	Jump(to exact.Ratio) ([]plain.Switch, error)
	Restore(suppliers []int32, p exact.Ratio) ([]plain.Switch, error)
	Purchase(agent int) (supplier int32, distance int64)
}

func plainLocal(in *exact.Instance) reference  { return plain.New(in, false) }
func plainGlobal(in *exact.Instance) reference { return plain.New(in, true) }

// race drives the engine and a twin through the same moves.
type race struct {
	*Market
	log     eventLog
	model   Model
	in      exact.Instance
	twin    reference
	newTwin func(*exact.Instance) reference
}

func (r *race) reset(model Model, solver Solver, newTwin func(*exact.Instance) reference) error {
	r.log = eventLog{market: r.Market}
	err := errors.Join(r.Reset(model, Options{Solver: solver, Observer: &r.log}), r.in.Load(exact.Model(model)))
	r.model, r.twin, r.newTwin = model, newTwin(&r.in), newTwin
	return err
}

// check compares what one move did on both sides.
func (r *race) check(fast func() (*Leg, error), slow func() ([]plain.Switch, error)) error {
	r.log = eventLog{market: r.Market}
	_, err := fast()
	log, twinErr := slow()
	if errors.Is(twinErr, plain.ErrEndless) && err != nil {
		return twinErr
	} else if err != nil {
		return err
	}
	want := plainEvents(&r.in, "", log)
	for i := range want {
		if math.IsInf(want[i].pT, 1) { // the twin cannot tell values beyond all thresholds apart
			want[i].pT = r.PT()
		}
	}
	if err := compareEvents(r.log.events, want); err != nil {
		return err
	}
	for i := range r.in.N {
		if _, d := r.twin.Purchase(i); r.agents()[i].Distance != d {
			return fmt.Errorf("agent %d has distance %d, want %d", i, r.agents()[i].Distance, d)
		}
	}
	return nil
}

func (r *race) sweepTo(pT float64) error {
	move := r.Up
	if pT < r.PT() {
		move = r.Down
	}
	return r.check(func() (*Leg, error) { return move(pT) }, func() ([]plain.Switch, error) { return r.twin.Sweep(r.in.Ratio(pT)) })
}

func (r *race) loop() error {
	if err := r.sweepTo(0); err != nil {
		return err
	}
	return r.sweepTo(math.Inf(1))
}

// wander makes random moves of every protocol.
func (r *race) wander(random *rand.Rand) error {
	for range 5 {
		pT := pick(random, 0, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 3*random.Float64(), math.Inf(1))
		var err error
		switch n := r.in.N; random.IntN(6) {
		case 0:
			err = r.check(func() (*Leg, error) { return r.Jump(pT) }, func() ([]plain.Switch, error) { return r.twin.Jump(r.in.Ratio(pT)) })
		case 1:
			suppliers, same := make([]int, n), make([]int32, n)
			for i := range n {
				suppliers[i] = random.IntN(min(n, 4))
				same[i] = int32(suppliers[i])
			}
			err = r.check(func() (*Leg, error) { return r.Restore(suppliers, pT) }, func() ([]plain.Switch, error) { return r.twin.Restore(same, r.in.Ratio(pT)) })
		case 2:
			g, suppliers := randomGraph(random, n), make([]int32, n)
			for i := range suppliers {
				suppliers[i], _ = r.twin.Purchase(i)
			}
			move := func() (*Leg, error) { return r.Rewire(g) }
			if r.model.Network = g; random.IntN(2) == 0 {
				r.model.B = slices.Clone(r.model.B)
				r.model.B[random.IntN(n)] += pick(random, -1, -0.1, 0.2, 30)
				move = func() (*Leg, error) { return r.Change(r.model) }
			}
			err = r.check(move, func() ([]plain.Switch, error) {
				if err := r.in.Load(exact.Model(r.model)); err != nil {
					return nil, err
				}
				r.twin = r.newTwin(&r.in)
				return r.twin.Restore(suppliers, r.in.Ratio(r.PT()))
			})
		default:
			err = r.sweepTo(pT)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// property runs a check on seeded instances, all in one Market, so that it
// also finds whatever leaks from one realization into the next.
func property(t *testing.T, check func(*race, *rand.Rand) error) {
	t.Parallel()
	n := instances(t)
	if testing.Short() {
		n = max(n/20, min(n, 150)) // some tests need so many to meet every case
	}
	r := race{Market: new(Market)}
	for seed := range uint64(n) {
		if err := check(&r, rand.New(rand.NewPCG(seed, 1))); err != nil && !errors.Is(err, plain.ErrEndless) {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestLocalEqualsGlobalForEqualDemand(t *testing.T) {
	property(t, func(r *race, random *rand.Rand) error {
		model := randomModel(random)
		if random.IntN(3) == 0 {
			model.Price = strictlyFalling(random, len(model.B))
		}
		if err := r.reset(model, Local, plainGlobal); err != nil {
			return err
		}
		return r.loop()
	})
}

func TestEngineEqualsPlainSolvers(t *testing.T) {
	property(t, func(r *race, random *rand.Rand) error {
		model, solver := randomModel(random), pick(random, Local, Local, Global)
		n := len(model.B)
		model.Price = anyFalling(random, n)
		if random.IntN(3) > 0 {
			model.Demand = draw(random, n, pick(random, 0, 0.25))
			model.Demand[0] += 0.5
			for i := range model.Demand {
				model.Demand[i] /= pick(random, 2., 10, 10, 10)
			}
			if _, ok := model.Price.(price.Exponential); ok {
				model.Price = price.Exponential{A: 1, Scale: 2}
			}
		}
		if err := r.reset(model, solver, []func(*exact.Instance) reference{Local: plainLocal, Global: plainGlobal}[solver]); err != nil {
			return err
		}
		if random.IntN(2) == 0 {
			return r.loop()
		}
		return r.wander(random)
	})
}
