package local_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hyperc/hyperc/cmd/local"
	"github.com/hyperc/hyperc/ensembles"
)

// On the complete graph with a > 1, all agents join in one cascade, at 1 + (a − 1)/N on
// the way down. They leave at a − (a − 1)/N on the way up.
func ExampleRun() {
	study, err := ensembles.Parse([]byte("{network: complete, n: 100, a: [2, 3], realizations: 1}"), nil)
	if err != nil {
		log.Fatal(err)
	}
	realizations, err := local.Run(context.Background(), study, local.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range realizations {
		a, _ := r.Params.Get("a")
		down, up := r.Legs[0], r.Legs[1]
		fmt.Println(a.Number, down.MaxGap, down.MaxGapPT, up.MaxGapPT, down.Winner)
	}
	// Output:
	// 2 0.99 1.01 1.99 0
	// 3 0.99 1.02 2.98 0
}
