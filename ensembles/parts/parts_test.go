package parts_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// The example in docs/extension is tested as a whole program, in cmd/endtoend.

var (
	fault = &parts.Param{Name: "fault", Whole: true, Max: 9}
	path  = parts.Network{
		Name: "path", Version: 2, Params: []*parts.Param{fault}, B: "ramp", Regular: true,
		Build: func(g *network.Graph, v parts.Values, _ rand.Source) error {
			for i := range int32(g.N - 1) {
				g.Edges = append(g.Edges, [2]int32{i, i + 1})
			}
			switch v.Int(fault) {
			case 1:
				return errors.New("no luck")
			case 2:
				g.N++
			case 3:
				g.Edges[0][1] = int32(g.N)
			case 4:
				v.Float(parts.A)
			case 5:
				g.X = append(g.X, 0)
			}
			return nil
		},
	}
	linear = func(v parts.Values) price.Form { return price.Linear{A: v.Float(parts.A)} }
	zero   = func(parts.Outcome) float64 { return 0 }
)

// refusals holds what came of adding bad parts, by the reason that it should give.
var refusals = map[string]string{}

func refusal(add func()) (reason string) {
	defer func() { reason = fmt.Sprint(recover()) }()
	add()
	return ""
}

func TestMain(m *testing.M) {
	ensembles.AddNetwork(path)
	ensembles.AddStatistic(parts.Statistic{Name: "edge_count", Unit: parts.Count, Of: func(o parts.Outcome) float64 {
		return float64(len(o.Model.Network.Edges))
	}})
	ensembles.AddStatistic(parts.Statistic{Name: "last_supplier", Unit: parts.Node, Of: func(o parts.Outcome) float64 {
		return float64(o.Market.Supplier(o.Model.Network.N - 1))
	}})
	ensembles.AddStatistic(parts.Statistic{Name: "no_count", Unit: parts.Count, Of: func(parts.Outcome) float64 { return 0.5 }})
	with := func(p *parts.Param) func() {
		return func() { ensembles.AddPrice(parts.Price{Name: "mine", Params: []*parts.Param{p}, Form: linear}) }
	}
	for reason, add := range map[string]func(){
		"has a value of this name":     func() { ensembles.AddNetwork(path) },
		"needs a function Build":       func() { ensembles.AddNetwork(parts.Network{Name: "mine"}) },
		"no kind of generated costs":   func() { ensembles.AddNetwork(parts.Network{Name: "mine", B: "given", Build: path.Build}) },
		"lower-case letters, digits":   func() { ensembles.AddPrice(parts.Price{Name: "a, b", Form: linear}) },
		"one of the functions":         func() { ensembles.AddStatistic(parts.Statistic{Name: "mine"}) },
		"the name max_gap_mean is":     func() { ensembles.AddStatistic(parts.Statistic{Name: "max_gap_mean", Of: zero}) },
		"the name seed is":             with(&parts.Param{Name: "seed"}),
		"belongs to another kind":      with(parts.K),
		"must share the pointer":       with(&parts.Param{Name: "price_scale"}),
		"must lie between 1 and 2, no": with(&parts.Param{Name: "mine", Min: 1, Max: 2}),
	} {
		refusals[reason] = refusal(add)
	}
	os.Exit(m.Run())
}

func TestBadPartsAreRefused(t *testing.T) {
	ensembles.Keys()
	refusals["before any study"] = refusal(func() { ensembles.AddPrice(parts.Price{Name: "late", Form: linear}) })
	for want, got := range refusals {
		if !strings.Contains(got, want) {
			t.Errorf("%s, want %s", got, want)
		}
	}
	if got := ensembles.Parts(); len(got) != 4 {
		t.Errorf("the program has %q", got)
	}
}

func realize(yaml string) (ensembles.Realization, error) {
	study, err := ensembles.Parse([]byte("{network: path, n: 5, "+yaml+"}"), nil)
	if err != nil {
		return ensembles.Realization{}, err
	}
	realizer := study.NewRealizer()
	_, _ = realizer.Realize(nil, 0, 0) // the next must find none of its edges
	record, err := realizer.Realize(nil, 0, 1)
	if err != nil {
		return ensembles.Realization{}, err
	}
	return study.Decode(0, 1, record)
}

func TestStatisticsAreTakenAtTheEndOfEachLeg(t *testing.T) {
	r, err := realize("observe: [last_supplier, edge_count]")
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(r.Legs[0].Observed, r.Legs[1].Observed); got != "[{edge_count 4 } {last_supplier NaN 0}] [{edge_count 4 } {last_supplier NaN 4}]" {
		t.Error(got)
	}
}

func TestAFaultyPartFailsItsRealization(t *testing.T) {
	for yaml, want := range map[string]string{
		"fault: 1": "network path: no luck", "fault: 2": "6 nodes where n is 5", "fault: 3": "edge 0",
		"fault: 4": "reads a, which is not among its Params", "fault: 5": "an X and a Y",
		"observe: all": "no_count is 0.5", "observe: edge_counts": "did you mean edge_count?",
		"target_sem: 1, target_statistic: edge_count": "only if observe lists it",
		"parts: [network/path@1]":                     "this program has network/path@2",
	} {
		if _, err := realize(yaml); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", yaml, err, want)
		}
	}
}
