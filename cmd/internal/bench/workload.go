//go:build unix

package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// workload is the realizations of a study with one point, as a worker computes
// them: from drawing the network to encoding the statistics.
type workload struct {
	study    *ensembles.Study
	realizer *ensembles.Realizer
	records  [][]byte
}

func cold(yaml string) *workload {
	study := must(ensembles.Parse([]byte("{"+yaml+"}"), nil))
	count, _ := study.Realizations()
	return &workload{study, study.NewRealizer(), make([][]byte, count)}
}

// warm returns a workload that has been computed once.
func warm(yaml string) *workload {
	w := cold(yaml)
	w.each()
	return w
}

// each returns the mean seconds of a realization.
func (w *workload) each() float64 {
	return seconds(func() {
		for r := range w.records {
			w.records[r] = must(w.realizer.Realize(w.records[r][:0], 0, r))
		}
	}) / float64(len(w.records))
}

func (w *workload) Has(_, _ int) bool             { return true }
func (w *workload) Read(_, r int) ([]byte, error) { return w.records[r], nil }

// perSwitch returns a measurement of the seconds that a switch takes.
func (b *bench) perSwitch(w *workload) func() float64 {
	dir := b.scratch()
	must(w.study.WriteTables(folder.Dir{Path: dir}, "csv", w))
	switches := meanSwitches(dir)
	return func() float64 { return w.each() / switches }
}

func meanSwitches(dir string) (mean float64) {
	for _, sweep := range column(dir, "summary", "switches_mean") {
		mean += sweep
	}
	return mean
}

// instance writes a realization's nodes and edges to a folder, and reads them.
func (w *workload) instance(dir string, realization int) (g *network.Graph, b []float64) {
	must(w.study.Trace(dir, ensembles.TraceOptions{Realization: realization, Format: "csv"}))
	b = column(dir, "nodes", "b")
	g = &network.Graph{N: len(b), Lengths: column(dir, "edges", "length")}
	targets := column(dir, "edges", "target")
	for e, source := range column(dir, "edges", "source") {
		g.Edges = append(g.Edges, [2]int32{int32(source), int32(targets[e])})
	}
	return g, b
}

func column(dir, table, name string) (values []float64) {
	file := must(os.Open(filepath.Join(dir, table+".csv")))
	defer file.Close()
	rows := must(csv.NewReader(file).ReadAll())
	at := slices.Index(rows[0], name)
	for _, row := range rows[1:] {
		values = append(values, must(strconv.ParseFloat(row[at], 64)))
	}
	return values
}
