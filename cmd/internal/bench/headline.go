//go:build unix

package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// cell is a point of the grid that users scan, on a small world of N = 10⁴.
type cell struct{ qRew, a float64 }

var (
	gridQRews, gridAs = []float64{0, 1e-4, 1e-2, 1}, []float64{0.01, 0.1, 1, 10}
	// usualCell is the default study, and in crowdedCell most clusters compete at once.
	usualCell, crowdedCell = cell{1e-2, 1}, cell{1, 0.01}
)

func gridCells() (cells []cell) {
	for _, qRew := range gridQRews {
		for _, a := range gridAs {
			cells = append(cells, cell{qRew, a})
		}
	}
	return cells
}

func (c cell) yaml() string { return fmt.Sprintf("q_rew: %v, a: %v, sweep: down", c.qRew, c.a) }

func (c cell) flags(realizations int) string {
	return fmt.Sprintf("--q-rew %v --a %v --sweep down --realizations %d", c.qRew, c.a, realizations)
}

// headlineRealizations is how many realizations a short run has, so that its start counts little.
const headlineRealizations = 20

// headlineOf is the measurements of a contender in each round.
type headlineOf struct {
	contender

	seconds                   map[cell]series // of a realization
	crowded, million          series          // ratios; see measureRatios
	millionSeconds, megabytes series
}

// cost is that of a realization in a run on one core.
type cost struct{ seconds, perSwitch, megabytes float64 }

func (b *bench) costOf(program, flags string) cost {
	dir := b.scratch()
	u, m := runProgram(program, dir, flags+" --workers 1 --format csv")
	each := secondsEach(m)
	return cost{each, each / meanSwitches(dir), u.megabytes}
}

// headline runs whole programs, so that it can time any commit, and sees their true memory.
func (b *bench) headline() {
	var contenders []*headlineOf
	for _, h := range b.contenders() {
		contenders = append(contenders, &headlineOf{contender: h, seconds: map[cell]series{}})
	}
	cpp, paper := yardstick(b.rival), map[cell]series{}
	if cpp == "" {
		cpp = compileYardstick("cmd/internal/bench/yardstick/paper.cpp", b.dir)
	}
	for round := range b.rounds {
		for _, c := range gridCells() {
			if cpp != "" {
				dir := b.scratch()
				cold(c.yaml()).instance(dir, round%headlineRealizations)
				paper[c] = append(paper[c], printed(cpp.sweep(dir, c.a), "ms")/1e3)
			}
			for _, h := range contenders {
				h.seconds[c] = append(h.seconds[c], b.costOf(h.program, c.flags(headlineRealizations)).seconds)
			}
		}
		for _, h := range contenders {
			b.measureRatios(h)
		}
	}
	for _, h := range contenders {
		h.printGrid(paper)
	}
	header(withNames("Case; one core, sweep down unless stated", b.contenders())...)
	printHeadline(contenders, paper)
}

// measureRatios makes one round of the comparisons of a contender with itself.
func (b *bench) measureRatios(h *headlineOf) {
	const million = "--n 1000000 --realizations 1"
	crowded := b.costOf(h.program, crowdedCell.flags(headlineRealizations))
	usual := b.costOf(h.program, usualCell.flags(5*headlineRealizations))
	large := b.costOf(h.program, million+" --sweep down")
	h.crowded = append(h.crowded, crowded.perSwitch/usual.perSwitch)
	h.million, h.millionSeconds = append(h.million, large.perSwitch/usual.perSwitch), append(h.millionSeconds, large.seconds)
	h.megabytes = append(h.megabytes, b.costOf(h.program, million).megabytes)
}

// printGrid prints the time of a realization in each cell, and the yardstick's as a multiple of it.
func (h *headlineOf) printGrid(paper map[cell]series) {
	cells := []string{h.name}
	for _, a := range gridAs {
		cells = append(cells, fmt.Sprint("a = ", a))
	}
	header(cells...)
	for _, qRew := range gridQRews {
		fmt.Printf("| q_rew = %v |", qRew)
		for _, a := range gridAs {
			c := cell{qRew, a}
			fmt.Printf(" %.0f ms", 1e3*median(h.seconds[c]))
			if len(paper) > 0 {
				fmt.Printf(", %.0f×", paper[c].over(h.seconds[c]))
			}
			fmt.Print(" |")
		}
		fmt.Println()
	}
	fmt.Println()
}

// speedUps returns how many times as fast as the yardstick a contender is in each cell.
func (h *headlineOf) speedUps(paper map[cell]series) (ratios []float64) {
	for _, c := range gridCells() {
		ratios = append(ratios, paper[c].over(h.seconds[c]))
	}
	return ratios
}

func geometricMean(values []float64) float64 {
	var logs float64
	for _, x := range values {
		logs += math.Log(x)
	}
	return math.Exp(logs / float64(len(values)))
}

func printHeadline(contenders []*headlineOf, paper map[cell]series) {
	row := func(name, format string, figure func(*headlineOf) float64) {
		cells := []string{name}
		for _, h := range contenders {
			cells = append(cells, fmt.Sprintf(format, figure(h)))
		}
		fmt.Printf("| %s |\n", strings.Join(cells, " | "))
	}
	if len(paper) > 0 {
		row("The grid against C++: geometric mean", "%.0f×", func(h *headlineOf) float64 { return geometricMean(h.speedUps(paper)) })
		row("Its worst cell", "%.0f×", func(h *headlineOf) float64 { return slices.Min(h.speedUps(paper)) })
		row("Its best cell", "%.0f×", func(h *headlineOf) float64 { return slices.Max(h.speedUps(paper)) })
	}
	row("q_rew = 1, a = 0.01: time per switch against q_rew = 0.01, a = 1", "%.2f×", func(h *headlineOf) float64 { return median(h.crowded) })
	row("N = 10⁶: time per realization", "%.1f s", func(h *headlineOf) float64 { return median(h.millionSeconds) })
	row("N = 10⁶: time per switch against N = 10⁴", "%.2f×", func(h *headlineOf) float64 { return median(h.million) })
	row("N = 10⁶, down and up: greatest peak of memory", "%.0f MB", func(h *headlineOf) float64 { return slices.Max(h.megabytes) })
	if len(paper) == 0 {
		fmt.Println("\nThe comparison with C++ needs a compiler, as c++ or in $CXX.")
	}
}
