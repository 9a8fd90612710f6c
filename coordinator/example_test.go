package coordinator_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"google.golang.org/grpc"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/worker"
)

// A program does what `hyperc run` does by giving the coordinator local workers.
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

	outcome, err := coordinator.Run(context.Background(), study, coordinator.Config{
		Dir: dir,
		Local: func(ctx context.Context, conn grpc.ClientConnInterface) error {
			return worker.Local(ctx, conn, study, worker.Cores())
		},
	})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(outcome.Manifest.Done, outcome.Manifest.Complete)
	// Output: 20 true
}
