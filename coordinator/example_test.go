package coordinator_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/hyperc/hyperc/cmd/local"
	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles"
)

// This computes one of five shards. With Listen in the Config, it would admit remote workers too.
func ExampleRun() {
	study, err := ensembles.Parse([]byte("{n: 100, a: [0, 1], realizations: 10}"), nil)
	if err != nil {
		log.Panic(err)
	}
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Panic(err)
	}
	defer os.RemoveAll(dir)

	workers, err := local.Workers(study, 0, nil)
	if err != nil {
		log.Panic(err)
	}
	cfg := coordinator.Config{Dir: dir, Local: workers, Shard: coordinator.Shard{Index: 0, Count: 5}}
	if _, err := coordinator.Run(context.Background(), study, cfg); err != nil {
		log.Panic(err)
	}
	for r, err := range coordinator.Results(dir) {
		if err != nil {
			log.Panic(err)
		}
		fmt.Println("point", r.Point, "realization", r.Index)
	}
	// Output:
	// point 0 realization 0
	// point 0 realization 5
	// point 1 realization 4
	// point 1 realization 9
}
