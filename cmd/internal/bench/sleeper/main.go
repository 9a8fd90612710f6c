// Command sleeper is hyperc with the network "sleeping", each of whose realizations sleeps for a
// second. So a small machine can play a large one. If $CRASH is set, about one realization in
// 2,000 then ends its process.
package main

import (
	"math/rand/v2"
	"os"
	"time"

	"github.com/hyperc/hyperc/cmd/cli"
	"github.com/hyperc/hyperc/engine/network"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/parts"
)

func main() {
	ensembles.AddNetwork(parts.Network{
		Name: "sleeping", Help: "a ring that takes a second",
		Build: func(g *network.Graph, _ parts.Values, src rand.Source) error {
			time.Sleep(time.Second)
			if src.Uint64()%2000 == 0 && os.Getenv("CRASH") != "" {
				os.Exit(3)
			}
			g.SmallWorld(g.N, 2, 0, src)
			return nil
		},
	})
	cli.Main()
}
