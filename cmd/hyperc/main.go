// Command hyperc runs ensembles of hysteretic percolation, on one machine or on
// a cluster.
package main

import "github.com/hyperc/hyperc/cmd/cli"

func main() { cli.Main() }
