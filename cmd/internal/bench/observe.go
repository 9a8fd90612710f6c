//go:build unix

package main

import "fmt"

// observe times the same realizations with and without the groups. The differences are
// small beside the machine's noise, so it takes many short turns.
func (b *bench) observe() {
	header("Case; N = 10⁴, sweeps down and up", "Without `observe`", "With `jump`, `clusters` and `economy`")
	for _, c := range []variant{
		{"Small world, q_rew = 0.01", "q_rew: 0.01"},
		{"Small world, q_rew = 0", "q_rew: 0"},
		{"Lattice, a = 4", "network: lattice, a: 4"},
		{"Barabási–Albert", "network: barabasi-albert"},
		{"Small world, lognormal demand", "demand: lognormal"},
		{"Planar, 201 values of `p_t`", "network: planar, p_t: {linspace: [0, 10, 201]}"},
	} {
		study := c.yaml + ", realizations: 2, observe: "
		plain := warm(study + "none")
		t := alternate(8*b.rounds, plain.each, warm(study+"[jump, clusters, economy]").each)
		fmt.Printf("| %s | %.0f ms | %+.1f%% |\n", c.name, 1e3*median(t[0]), 100*(t[1].over(t[0])-1))
	}
}
