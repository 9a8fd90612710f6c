package ensembles

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestExactCasesThroughFiles(t *testing.T) {
	data, err := os.ReadFile("../engine/testdata/exact.jsonl")
	check(t, err)
	for line := range bytes.Lines(data) {
		var c struct {
			Name      string
			Solvers   []string
			A         float64
			B, Demand []float64
			Edges     [][3]float64
			Events    [][6]json.RawMessage
		}
		check(t, json.Unmarshal(line, &c))
		edges, nodes := "source,target,length\n", "id,b,demand\n"
		for _, e := range c.Edges {
			edges += fmt.Sprintf("%v,%v,%v\n", e[0], e[1], e[2])
		}
		for i := range c.B {
			nodes += fmt.Sprintf("%d,%v,%v\n", i, c.B[i], c.Demand[i])
		}
		for _, solver := range c.Solvers {
			words := fmt.Sprintf("edges=%s nodes=%s a=%v solver=%s", write(t, "e.csv", edges), write(t, "n.csv", nodes), c.A, solver)
			events := read(t, traced(t, words, TraceOptions{}), "events")
			if !slices.EqualFunc(events, c.Events, func(got row, want [6]json.RawMessage) bool {
				var pT float64
				return json.Unmarshal(want[2], &pT) == nil && near(got.num("p_t"), pT) &&
					fmt.Sprintf("%q %v %v %v %v", got["direction"], got["cascade"], got["agent"], got["old_supplier"], got["new_supplier"]) ==
						fmt.Sprintf("%s %s %s %s %s", want[0], want[1], want[3], want[4], want[5])
			}) {
				t.Errorf("%s, %s: the events differ", c.Name, solver)
			}
		}
	}
}

func TestATracesNetworkIsValidInputAgain(t *testing.T) {
	for _, c := range [][2]string{
		{"n=90 q_rew=0.1", ""},
		{"network=planar n=80 demand=lognormal slope_spread=0.5", "price=power"},
		{"network=lattice n=49", "a=3"},
		{"network=erdos-renyi n=60 k=1", ""}, // with isolated nodes
	} {
		first := traced(t, c[0]+" "+c[1], TraceOptions{})
		for _, format := range []string{"parquet", "csv", "arrow"} {
			files := traced(t, c[0]+" "+c[1], TraceOptions{Format: format})
			again := traced(t, fmt.Sprintf("edges=%s/edges.%s nodes=%[1]s/nodes.%[2]s %s", files, format, c[1]), TraceOptions{})
			if !slices.EqualFunc(read(t, first, "events"), read(t, again, "events"), func(a, b row) bool {
				return a.text("agent") == b.text("agent") && a.text("new_supplier") == b.text("new_supplier") && near(a.num("p_t"), b.num("p_t"))
			}) {
				t.Errorf("%s as %s: the events differ", c[0], format)
			}
		}
	}
}

func TestIDsComeBackUnchanged(t *testing.T) {
	ids := []string{"007", "7", "NA", "São Paulo", "=1+1", "<script>", "#", "% 5", `a "b", c`, "-x", "'q"}
	edges := "source,target\n"
	for i := range ids[1:] {
		edges += `"` + strings.ReplaceAll(ids[i], `"`, `""`) + `","` + strings.ReplaceAll(ids[i+1], `"`, `""`) + "\"\n"
	}
	csv := traced(t, "edges="+write(t, "e.csv", edges), TraceOptions{Format: "csv"})
	var got []string
	for _, node := range read(t, traced(t, fmt.Sprintf("edges=%s/edges.csv nodes=%[1]s/nodes.csv", csv), TraceOptions{}), "nodes") {
		got = append(got, node.text("id"))
	}
	if !slices.Equal(got, ids) {
		t.Errorf("%q", got)
	}
}

func TestStatesAndHistoriesFollowTheEvents(t *testing.T) {
	dir := traced(t, "network=planar n=150 a=2 sweep=down ranks=3", TraceOptions{States: "1.5,2.5,4"})
	events, nodes, states := read(t, dir, "events"), read(t, dir, "nodes"), read(t, dir, "states")
	supplier := func(agent int, before func(e row) bool) float64 {
		k := float64(agent)
		for _, e := range events {
			if before(e) && e.num("agent") == float64(agent) {
				k = e.num("new_supplier")
			}
		}
		return k
	}
	for _, s := range states {
		k, size := s.num("supplier"), float64(len(where(states, s, "p_t supplier")))
		if k != supplier(int(s.num("agent")), func(e row) bool { return e.num("p_t") > s.num("p_t") }) ||
			!near(s.num("cost"), nodes[int(k)].num("b")-2*size/150+s.num("p_t")*s.num("distance")) {
			t.Fatalf("state %v", s)
		}
		if s["via"].Null() {
			if k != s.num("agent") {
				t.Fatalf("no trade link in %v", s)
			}
			continue
		}
		via := where(states, row{"p_t": s["p_t"], "agent": s["via"]}, "p_t agent")[0]
		from, to := nodes[int(s.num("via"))], nodes[int(s.num("agent"))]
		if via.num("supplier") != k || !near(s.num("distance"), via.num("distance")+math.Hypot(from.num("x")-to.num("x"), from.num("y")-to.num("y"))) {
			t.Fatalf("%v does not lead on from %v", s, via)
		}
	}
	histories := read(t, dir, "histories")
	for _, h := range histories {
		size := 0.0
		for i := range nodes {
			if supplier(i, func(e row) bool { return e.num("cascade") <= h.num("cascade") }) == h.num("supplier") {
				size++
			}
		}
		if !near(h.num("size"), size/150) {
			t.Fatalf("history %v, want %v agents", h, size)
		}
	}
	if !slices.ContainsFunc(histories, func(h row) bool { return h.num("size") == 1 && h.num("rank") == 1 }) {
		t.Error("the winner is not the first of the histories")
	}
}

func TestASavedStateCarriesOnTheSweep(t *testing.T) {
	const words = "n=120 k=4 q_rew=0.05 sweep=down"
	whole := traced(t, words, TraceOptions{States: "12"})
	rest := read(t, traced(t, words+" start_p_t=12 start="+filepath.Join(whole, "states.parquet"), TraceOptions{}), "events")
	want := slices.DeleteFunc(read(t, whole, "events"), func(e row) bool { return e.num("p_t") > 12 })
	if !slices.EqualFunc(rest, want, func(a, b row) bool {
		a["leg"], a["cascade"] = b["leg"], b["cascade"]
		return maps.Equal(a, b)
	}) {
		t.Errorf("%d events after the start, want %d", len(rest), len(want))
	}
}

func TestEditsCutAndJoin(t *testing.T) {
	base := fmt.Sprintf("edges=%s nodes=%s a=0.1 sweep=down edit_p_t=0.01 ",
		write(t, "e.csv", "source,target\nA,B\nB,C\nD,E\n"), write(t, "n.csv", "id,b\nA,0\nB,1\nC,0.9\nD,1\nE,0.8\n"))
	for edit, want := range map[string]string{
		"remove_edges=" + write(t, "cut.csv", "source,target\nB,A\n"):       "ACCEE",
		"add_edges=" + write(t, "new.csv", "source,target,length\nC,D,2\n"): "AAAAA",
		"remove_fraction=1": "ABCDE",
	} {
		got := ""
		for _, s := range read(t, traced(t, base+edit, TraceOptions{States: "0.01"}), "states") {
			if s.text("direction") == "edit" {
				got += s.text("supplier")
			}
		}
		if got != want {
			t.Errorf("%s: suppliers %s, want %s", edit, got, want)
		}
	}
}

func TestCertifyFindsWhatTheLocalSolverMisses(t *testing.T) {
	trace, err := load(t, "n=200 k=2 q_rew=0.1 demand=lognormal demand_sigma=2 solver=local").Trace(t.TempDir(), TraceOptions{States: "logspace:10:1000:60", Certify: true})
	if check(t, err); trace.Unstable == nil || !strings.Contains(trace.Unstable.Error(), "is no equilibrium") {
		t.Errorf("%v, after %d states", trace.Unstable, trace.Certified)
	}
}
