//go:build unix

package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

var estimated = regexp.MustCompile(`(?s)about (\d+) MB a core, and (\d+) MB for the coordinator.*?about (\S+) core-seconds`)

// estimates compares what --dry-run says with a run on one core, its report included.
func (b *bench) estimates() {
	header("Study", "Core-seconds, estimated", "Measured", "MB, estimated for a core and for the tables", "Peak of the larger process")
	for _, study := range []string{
		"--n 1000,1000000 --realizations 3",
		"--n 1000,30000,300000 --q-rew 0,1 --a 0.01,10 --realizations 1",
		"--network planar --demand lognormal --n 1000,200000 --realizations 3",
		"--n 10 --k 2 --realizations 3000000",
	} {
		args := slices.Concat([]string{"run", "--workers", "1", "-o", b.scratch()}, strings.Fields(study))
		said := estimated.FindStringSubmatch(execute(exec.Command(b.program(), append(args, "--dry-run")...)).output)
		u := execute(exec.Command(b.program(), args...))
		fmt.Printf("| `%s` | %s | %.0f | %s and %s | %.0f MB |\n", study, said[3], u.cpu, said[1], said[2], u.megabytes)
	}
}
