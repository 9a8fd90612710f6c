//go:build unix

package main

import (
	"os"
	"runtime/pprof"
)

// profile samples a mix of the usual workloads, each for the same time.
func (*bench) profile() {
	var mix []*workload
	for _, yaml := range []string{
		"q_rew: 0.01, sweep: down", "q_rew: 0, sweep: down", "q_rew: 0.001", "network: lattice, n: 25600, a: 4",
		"network: planar", "network: barabasi-albert", "demand: lognormal, solver: local", "price: power",
	} {
		mix = append(mix, warm(yaml+", realizations: 5"))
	}
	file := must(os.Create("cmd/hyperc/default.pgo"))
	check(pprof.StartCPUProfile(file))
	for _, w := range mix {
		for spent := 0.0; spent < 3; {
			spent += seconds(func() { w.each() })
		}
	}
	pprof.StopCPUProfile()
	check(file.Close())
}
