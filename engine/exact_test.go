package engine

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/plain"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
)

type event struct {
	direction       string
	cascade         int
	pT              float64
	agent, from, to int
}

func (e *event) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&e.direction, &e.cascade, &e.pT, &e.agent, &e.from, &e.to})
}

// eventLog is an Observer that keeps every switch.
type eventLog struct {
	market *Market
	next   event
	events []event
}

func (l *eventLog) Begin()   { l.next.pT = l.market.PT() }
func (l *eventLog) Settled() { l.next.cascade++ }
func (l *eventLog) Switch(agent, from, to int) {
	l.next.agent, l.next.from, l.next.to = agent, from, to
	l.events = append(l.events, l.next)
}

func plainEvents(in *exact.Instance, direction string, log []plain.Switch) (events []event) {
	for _, s := range log {
		events = append(events, event{direction, s.Cascade, in.PT(s.P), int(s.Agent), int(s.From), int(s.To)})
	}
	return events
}

func compareEvents(got, want []event) error {
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			return fmt.Errorf("switch %d is %v, want %v", i, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		return fmt.Errorf("%d switches, want %d", len(got), len(want))
	}
	return nil
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// The cases come from a brute-force solver in exact fractions.
func TestExactCases(t *testing.T) {
	file := must(os.Open("testdata/exact.jsonl"))
	defer func() { _ = file.Close() }()
	cases := 0
	for decoder := json.NewDecoder(file); decoder.More(); cases++ {
		var c struct {
			Name      string
			Solvers   []string
			A         float64
			B, Demand []float64
			Edges     [][3]float64
			Events    []event
		}
		if err := decoder.Decode(&c); err != nil {
			t.Fatal(err)
		}
		g := &network.Graph{N: len(c.B)}
		for _, e := range c.Edges {
			g.Edges, g.Lengths = append(g.Edges, [2]int32{int32(e[0]), int32(e[1])}), append(g.Lengths, e[2])
		}
		for solver, name := range []string{Local: "local", Global: "global"} {
			if !slices.Contains(c.Solvers, name) {
				continue
			}
			var m Market
			log := eventLog{market: &m, next: event{direction: "down"}}
			if err := m.Reset(Model{Network: g, B: c.B, Demand: c.Demand, Price: price.Linear{A: c.A}}, Options{Solver: Solver(solver), Observer: &log}); err != nil {
				t.Fatal(err)
			}
			must(m.Down(0))
			log.next = event{direction: "up"}
			must(m.Up(math.Inf(1)))
			if err := compareEvents(log.events, c.Events); err != nil {
				t.Errorf("%s, %s: %v", c.Name, name, err)
			}

			twin := plain.New(&m.solver.Instance, name == "global")
			events := plainEvents(&m.solver.Instance, "down", must(twin.Sweep(m.solver.Instance.Ratio(0))))
			events = append(events, plainEvents(&m.solver.Instance, "up", must(twin.Sweep(exact.Infinity)))...)
			if err := compareEvents(events, c.Events); err != nil {
				t.Errorf("%s, plain %s: %v", c.Name, name, err)
			}
		}
	}
	if cases != 50 {
		t.Errorf("read %d cases, want 50", cases)
	}
}
