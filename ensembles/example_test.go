package ensembles_test

import (
	"fmt"
	"log"
	"os"

	"github.com/hyperc/hyperc/ensembles"
)

// A trace needs no coordinator. For ensembles, see package coordinator.
func ExampleStudy_Trace() {
	study, err := ensembles.Load("fig3c", ensembles.Flag{Key: "n", Value: "100"}, ensembles.Flag{Key: "a", Value: "2"})
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "trace")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	trace, err := study.Trace(dir, ensembles.TraceOptions{Format: "csv"})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, row := range trace.Digest {
		fmt.Println(row)
	}
	// Output:
	// [direction count max_gap p_t_max_gap max_c2]
	// [down 1 0.99 1.01 0.01]
	// [up 1 0.99 1.99 0.01]
}
