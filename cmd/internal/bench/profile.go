//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"runtime/pprof"
)

// profile samples a mix of the usual workloads, each for the same time.
func (*bench) profile() {
	var mix []*workload
	for _, yaml := range []string{
		"q_rew: 0.01, sweep: down", "q_rew: 0, a: 10, sweep: down", "q_rew: 0, a: 0.1", "q_rew: 1, a: 0.01",
		"network: lattice, n: 25600, a: 4",
		"network: planar", "network: barabasi-albert", "demand: lognormal, solver: local", "price: power",
		"demand: lognormal, price: power", "network: planar, demand: pareto, demand_alpha: 1.1",
	} {
		mix = append(mix, warm(yaml+", realizations: 5"))
	}
	var samples bytes.Buffer
	check(pprof.StartCPUProfile(&samples))
	for _, w := range mix {
		for spent := 0.0; spent < 3; {
			spent += seconds(func() { w.each() })
		}
	}
	pprof.StopCPUProfile()
	// The profile names this program's path. A blank of equal length keeps it valid.
	program := []byte(must(os.Executable()))
	plain := bytes.ReplaceAll(must(io.ReadAll(must(gzip.NewReader(&samples)))), program, bytes.Repeat([]byte("_"), len(program)))
	file := must(os.Create("cmd/hyperc/default.pgo"))
	packer := gzip.NewWriter(file)
	must(packer.Write(plain))
	check(errors.Join(packer.Close(), file.Close()))
}
