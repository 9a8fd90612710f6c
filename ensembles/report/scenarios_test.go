package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/ensemble"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// Exchanging the ends of two edges of a ring gives a ring again. With independent draws of b, that changes
// single realizations, and no mean.
func TestAThousandHarmlessScenariosDoNotLookImportant(t *testing.T) {
	slow(t)
	const n, harmless = 48, 1000
	ring, rows, count := "source,target\n", "scenario,change,node,other,value\n", 0
	for i := range n {
		ring += fmt.Sprintf("%d,%d\n", i, (i+1)%n)
		for j := i + 2; j < n-1 && count < harmless; j++ {
			rows += fmt.Sprintf("%[1]d,remove_edge,%[2]d,%[3]d,\n%[1]d,remove_edge,%[4]d,%[5]d,\n%[1]d,add_edge,%[2]d,%[4]d,\n%[1]d,add_edge,%[3]d,%[5]d,\n",
				count, i, i+1, j, j+1)
			count++
		}
	}
	dir := t.TempDir()
	rows += "subsidy,shift_b,0,,-5\n" // the control
	found, source := findings(t, "sweep=down realizations=40 p_t=0.1 edges="+write(t, dir, "ring.csv", ring)+" scenarios="+write(t, dir, "s.csv", rows))
	alone := 0
	check(t, source.Each("effects", func(row tables.Row) {
		if row.Text("quantity") == "max_gap" && (row.Float("difference_ci_low") > 0 || row.Float("difference_ci_high") < 0) {
			alone++
		}
	}))
	if alone < 20 {
		t.Errorf("only %d intervals of 95%% leave out 0, so the test shows little", alone)
	}
	says(t, found, "with 1001 scenarios", "all 3003 comparisons",
		"One of the 1001 scenarios clearly changes the largest gap. The mean difference is −", "for “subsidy”, where the baseline has")
	for _, row := range found.Tables[0].Rows[1:] {
		if clear := row[len(row)-1] == "yes"; row[0] != "winner_changed" && clear && row[2] != "subsidy" {
			t.Errorf("the page lists %v", row)
		}
	}
}

func TestAnUndoneShockSaysWhatStaysChanged(t *testing.T) {
	dir := t.TempDir()
	words := "edges=" + write(t, dir, "edges.csv", "source,target,length\nA,B,1\nA,C,1\nA,D,1\nB,C,1\nB,D,1\nC,D,1\n") +
		" nodes=" + write(t, dir, "nodes.csv", "id,b,x,y\nA,0,0,0\nB,0.1,1,0\nC,0.5,0,1\nD,0.5,1,1\n") + " edit_p_t=0.05 edit_undo=true realizations=1 "
	subsidy := "scenarios=" + write(t, dir, "s.csv", "scenario,change,node,other,value\n*subsidy*,shift_b,B,,-1\nclosure,remove_edge,C,D,\n")

	found, _ := findings(t, words+subsidy+" a=0,1 observe=nodes")
	says(t, found, "One of the 2 scenarios leaves agents with another supplier after the changes are taken back.",
		"who stay displaced is 1 for “*subsidy*” with a = 1.", "At a = 0, without economies of scale, everything comes back.", "not clearly", "not “closure”")
	if want := "effects effects-map-lasting curves nodes-shock nodes-first-switch nodes-max-size"; !strings.HasPrefix(names(found), want) {
		t.Errorf("the figures are %s", names(found))
	}
	effects := named(t, found, "effects-map-lasting").Panels[0]
	dots, labels := layers[chart.Dots](effects), layers[chart.Labels](effects)[0]
	if marked := dots[len(dots)-1]; len(marked) != 1 || marked[0].XY != labels[1].XY || labels[1].Text != "B" || marked[0].Color != chart.Shade(1) {
		t.Errorf("the map marks %v, and its nodes are %v", marked, labels)
	}

	found, _ = findings(t, words+subsidy+" a=0")
	says(t, found, "No scenario leaves agents with another supplier", "One of the 2 scenarios displaces agents")

	_, found, _ = traced(t, words+subsidy+" scenario=*subsidy*", ensembles.TraceOptions{})
	says(t, found, "The scenario is “*subsidy*”.", "Its undoing leaves C_1 at 1. That leaves 4 of the 4 agents with another supplier")

	found, _ = findings(t, words+"edit_sweep=up remove_edges="+write(t, dir, "cut.csv", "source,target\nA,B\nA,C\nA,D\n"))
	says(t, found, "on the sweep up: 3 listed edges are removed.", "stays displaced once it is taken back is 1.", "not splits the first sweep")
}

func TestAMapNamesItsHubsFirst(t *testing.T) {
	found, _ := findings(t, "network=lattice n=9 b=uniform sweep=down observe=nodes realizations=2")
	var order chart.Text
	for _, label := range layers[chart.Labels](named(t, found, "nodes-max-size").Panels[0])[0] {
		order += label.Text[len(label.Text)-1:]
	}
	if order != "413570268" {
		t.Errorf("the nodes are named in the order %s, want the centre, the sides and the corners", order)
	}
}

func TestEachEdgeIsDrawnInTheColourOfItsEffect(t *testing.T) {
	found, source := findings(t, "network=lattice n=16 b=uniform sweep=down scenarios=each-edge realizations=150")
	var shares []float64
	check(t, source.Each("effects", func(row tables.Row) {
		if row.Text("quantity") == "winner_changed" {
			shares = append(shares, row.Float("difference_mean"))
		}
	}))
	figure := named(t, found, "effects-map-winner")
	links := layers[chart.Links](figure.Panels[0])
	if top := links[len(links)-1]; len(links[0].Ends) != 24 || len(shares) != 24 || figure.Bar.Max != slices.Max(shares) || top.Color != chart.Shade(1) {
		t.Errorf("the map has %d edges, a scale up to %v and %v on top, for the shares %v", len(links[0].Ends), figure.Bar.Max, top, shares)
	}
	says(t, found, "each without one edge", "the removal of edge ", "What follows is of the baseline.", "not extend the run")
}

func TestScenariosThatChangeNothingAreSaidTo(t *testing.T) {
	dir := t.TempDir()
	// The edge is never used. It sets the digits to which the other lengths are rounded.
	found, _ := findings(t, "edges="+write(t, dir, "edges.csv", "source,target,length\nA,B,0.1234567890123456\nB,C,0.7654321098765432\nA,C,900\n")+
		" scenarios="+write(t, dir, "s.csv", "scenario,change,node,other\ns,remove_edge,A,C\n"))
	says(t, found, "The scenario does not change the p_T of the largest gap, in any realization.", "not clearly")
	if !strings.HasPrefix(names(found), "curves") {
		t.Errorf("the figures are %s", names(found))
	}
}

func TestSentencesOnScenariosKeepToTheTables(t *testing.T) {
	dir := t.TempDir()
	const lattice = "network=lattice n=16 b=uniform a=2 realizations=40 "
	rows := " scenarios=" + write(t, dir, "s.csv", "scenario,change,node,other,value\ntiny,shift_b,0,,1e-9\n")
	cut := " remove_edges=" + write(t, dir, "cut.csv", "source,target\n0,1\n")
	for words, phrases := range map[string][]string{
		lattice + "edit_p_t=1.5 edit_undo=true remove_fraction=0.6" + rows: {
			"Already in the baseline, the mean share of agents whom the edit displaces", "not leave agents", "not everything comes back",
			"The scenario does not change the share of agents who stay displaced, in any realization.",
		},
		lattice + "edit_p_t=1.5 edit_undo=true scenarios=each-node": {
			"clearly leave agents with another supplier after the changes are taken back, in more than 1% of realizations.",
			"with agents displaced in ", " of 40 realizations", "not (interval 0 to", "not Already in the baseline",
		},
		"network=lattice n=9 b=constant a=2 realizations=1 scenarios=each-node": {
			"Each of the 9 scenarios changes the largest gap. The difference reaches −0.111, alike for the isolation of node 0,", "not mean difference",
		},
		lattice + "edit_p_t=0 edit_sweep=up" + cut:      {"not splits the first sweep", "The mean largest gap on the sweep down is"},
		lattice + "edit_p_t=1 edit_sweep=down,up" + cut: {"or on its part after the edit, where that strikes it"},
	} {
		found, _ := findings(t, words)
		says(t, found, phrases...)
	}

	dir = t.TempDir()
	run(t, dir, lattice+"scenarios=each-node", "csv", 4*40)
	found, err := ensemble.Read(stored(t, dir))
	check(t, err)
	says(t, found, "3 scenarios compared so far", "not of the 16", "not Of the 16")
}
