//go:build unix

package main

import (
	"fmt"
	"strings"
)

// firstRelease is the commit against which a jump is measured.
const firstRelease = "1e133dd"

// corner is a study that is hard for the engine, and a plain twin with the same realizations.
type corner struct{ common, hard, plain string }

var (
	removals = []corner{
		{"--network erdos-renyi --k 4 --n 100000 --sweep down", "--edit-p-t 5000 --remove-fraction 0.2", ""},
		{"--network erdos-renyi --k 4 --n 100000 --sweep down --length-spread 0.5", "--edit-p-t 5000 --remove-fraction 0.2", ""},
		{"--network barabasi-albert --k 4 --n 100000 --sweep down", "--edit-p-t 5000 --remove-fraction 0.2", ""},
		{"--k 4 --n 100000 --sweep down", "--edit-p-t 100 --remove-fraction 0.2", ""},
		{"--network planar --n 100000 --sweep down", "--edit-p-t 1 --remove-fraction 0.4", ""},
	}
	sweepsUp = twinsOf("", "--sweep down",
		"--q-rew 0 --realizations 20", "--realizations 20", "--q-rew 1 --realizations 20", "--network lattice --n 25600 --a 4 --realizations 20",
		"--price exponential --demand lognormal --realizations 3",
		"--price exponential --demand lognormal --network barabasi-albert --b constant --realizations 3",
		"--price exponential --demand lognormal --network barabasi-albert --b constant --n 30000",
		"--price exponential --demand lognormal --network erdos-renyi --b constant --n 30000")
	winners = twinsOf("--observe winner", "",
		"--network planar --realizations 3", "--network planar --b uniform --realizations 3", "--realizations 5", "--length-spread 0.5")
	exactSolver = twinsOf("--solver global", "--solver local",
		"--n 100000 --demand lognormal", "--n 100000 --demand pareto --demand-alpha 1.1",
		"--n 100000 --demand lognormal --network planar", "--n 100000 --demand pareto --demand-alpha 1.1 --network planar")
	jumps = []string{
		"--n 100000 --p-t 10000", "--n 100000 --p-t 100", "--n 100000 --p-t 1", "--n 100000 --q-rew 1 --p-t 1000",
		"--network planar --n 100000 --p-t 0.5", "--network barabasi-albert --n 100000 --p-t 1000", "--network complete --n 2000 --p-t 0.1",
	}
)

func twinsOf(hard, plain string, commons ...string) (all []corner) {
	for _, common := range commons {
		all = append(all, corner{common, hard, plain})
	}
	return all
}

// corners prints the time of a realization of each hard study, and its ratio to the plain twin's.
func (b *bench) corners() {
	contenders := b.contenders()
	table := func(title string, corners []corner) {
		header(withNames(title, contenders)...)
		for _, c := range corners {
			var measurements []func() float64
			for _, h := range contenders {
				measurements = append(measurements, b.seedBySeed(h.program, c.common+" "+c.hard), b.seedBySeed(h.program, c.common+" "+c.plain))
			}
			t := alternate(b.rounds, measurements...)
			fmt.Printf("| `%s` |", oneLine(c.common, c.hard))
			for ; len(t) > 0; t = t[2:] {
				fmt.Printf(" %.2f s, %.1f× |", median(t[0]), t[0].over(t[1]))
			}
			fmt.Println()
		}
		fmt.Println()
	}
	table("With edges removed, against no edit", removals)
	table("Down and up, against down", sweepsUp)
	table("With `winner`, against without", winners)
	table("The global solver, against the local", exactSolver)

	header(withNames("A jump from p_T = ∞, against "+firstRelease, contenders)...)
	for _, flags := range jumps {
		study := flags + " --sweep jump --realizations 4"
		measurements := []func() float64{b.seedBySeed(b.build(firstRelease), study)}
		for _, h := range contenders {
			measurements = append(measurements, b.seedBySeed(h.program, study))
		}
		t := alternate(b.rounds, measurements...)
		fmt.Printf("| `%s` |", flags)
		for _, times := range t[1:] {
			fmt.Printf(" %.2f s, %.2f× |", median(times), times.over(t[0]))
		}
		fmt.Println()
	}
}

// seedBySeed returns a measurement of the seconds of a realization, which has the next seed each time.
// The study has one realization, unless its flags say otherwise.
func (b *bench) seedBySeed(program, flags string) func() float64 {
	if !strings.Contains(flags, "--realizations") {
		flags += " --realizations 1"
	}
	seed := 0
	return func() float64 {
		seed++
		return b.limitedSeconds(program, fmt.Sprintf("--seed %d %s", seed, flags))
	}
}
