//go:build unix

// Command bench measures hyperc and prints the figures of docs/background/performance.md.
// Run it from the repository's root, on an idle machine:
//
//	go run -pgo cmd/hyperc/default.pgo ./cmd/internal/bench [flags] [PART...]
//
// Things that are compared take turns, round after round, and a figure is the
// median of the rounds. The comparison with C++ needs a compiler as c++ or in $CXX.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"time"
)

// part is one table.
type part struct {
	name, help string
	usual      bool
	run        func(*bench)
}

var parts = []part{
	{"headline", "the grid of a and q_rew against C++, and N = 10⁶", true, (*bench).headline},
	{"growth", "how the time grows with N, in combinations of model and protocol", true, (*bench).growth},
	{"corners", "removed edges, the sweep up, closeness, the global solver and jumps, each against a plain twin", true, (*bench).corners},
	{"paper", "the engine against the paper's algorithm in Go, and the floor", true, (*bench).againstPaper},
	{"models", "the cost per switch with hubs, unequal demand and nonlinear prices", true, (*bench).models},
	{"curved", "curved prices and unequal slopes against a linear price, with unequal demand", true, (*bench).curvedAgainstLinear},
	{"observe", "the cost of the groups of further statistics", true, (*bench).observe},
	{"planar", "triangulation and field against the sweep", true, (*bench).planar},
	{"workers", "two workers against one, and the share of coordination", true, (*bench).workers},
	{"coordinator", "10⁶ tiny realizations through 1,000 workers", true, (*bench).coordinator},
	{"crash", "one crashing realization on 128 cores, and the cost of a process for each", false, (*bench).crash},
	{"catalog", "1,000 networks of N = 10⁴ from files, on two remote workers", false, (*bench).catalog},
	{"scenarios", "each-edge on 1,000 edges against as many plain realizations", false, (*bench).scenarios},
	{"estimates", "--dry-run against runs of mixed sizes, and against 3·10⁶ realizations", false, (*bench).estimates},
	{"ten-million", "time and memory at N = 10⁷, which needs 4 GB", false, (*bench).tenMillion},
	{"exact-million", "time and memory of the global solver at N = 10⁶", false, (*bench).exactMillion},
	{"runners", "the cost per task against HyperQueue, Dask distributed and GNU parallel", false, (*bench).runners},
	{"presets", "the core-seconds of each preset", false, (*bench).presets},
	{"profile", "rewrite cmd/hyperc/default.pgo, for profile-guided builds", false, (*bench).profile},
}

// bench is what all parts share.
type bench struct {
	rounds  int
	rival   string // a program in place of the C++ yardstick, if any
	against string // a commit to time beside the working tree, if any
	python  string
	dir     string
	built   map[string]string // programs, by commit
}

func main() {
	b := &bench{built: map[string]string{}}
	flag.IntVar(&b.rounds, "rounds", 5, "how often to measure")
	flag.StringVar(&b.rival, "rival", "", "in place of the C++ yardstick, time `PROGRAM` DIR A, which prints ms=TIME")
	flag.StringVar(&b.against, "against", "", "in the parts headline, growth, corners and crash, also time hyperc as of this `COMMIT`")
	flag.StringVar(&b.python, "python", "python3", "the `PYTHON` that has HyperQueue and Dask distributed")
	flag.Usage = func() {
		flag.PrintDefaults()
		for _, p := range parts {
			fmt.Fprintf(os.Stderr, "%-14s %s\n", p.name, p.help)
		}
	}
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == name }) {
			log.Fatalf("there is no part %q; see -help", name)
		}
	}
	b.dir = must(os.MkdirTemp("", "hyperc-bench-"))
	defer os.RemoveAll(b.dir)
	for _, p := range parts {
		if slices.Contains(flag.Args(), p.name) || flag.NArg() == 0 && p.usual {
			fmt.Printf("\n%s: %s\n\n", p.name, p.help)
			p.run(b)
		}
	}
}

// check panics on an error, so that deferred calls clean up.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func (b *bench) scratch() string { return must(os.MkdirTemp(b.dir, "")) }

func seconds(f func()) float64 {
	began := time.Now()
	f()
	return time.Since(began).Seconds()
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// series is one measurement in each round.
type series []float64

// over returns the median of the rounds' ratios.
func (s series) over(t series) float64 {
	ratios := make([]float64, len(s))
	for i := range s {
		ratios[i] = s[i] / t[i]
	}
	return median(ratios)
}

// alternate takes each measurement once a round.
func alternate(rounds int, measurements ...func() float64) []series {
	all := make([]series, len(measurements))
	for range rounds {
		for i, measure := range measurements {
			all[i] = append(all[i], measure())
		}
	}
	return all
}

func header(cells ...string) {
	fmt.Printf("| %s |\n|%s\n", strings.Join(cells, " | "), strings.Repeat("---|", len(cells)))
}
