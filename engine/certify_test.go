package engine

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/hyperc/hyperc/engine/internal/plain"
)

// A state is an equilibrium exactly if the plain global solver leaves it alone.
func TestCertifyAgreesWithBruteForce(t *testing.T) {
	var verdicts [2]int
	property(t, func(r *race, random *rand.Rand) error {
		model, pT := randomModel(random), pick(random, 0.1, 0.5, 2)
		if random.IntN(2) == 0 {
			model.Demand = draw(random, len(model.B), 0.01)
		}
		if err := r.reset(model, Local, plainGlobal); err != nil {
			return err
		}
		must(r.Down(pT * pick(random, 1, 1, 1.5)))
		suppliers, same := make([]int, r.in.N), make([]int32, r.in.N)
		for i := range suppliers {
			suppliers[i], same[i] = r.Supplier(i), int32(r.Supplier(i))
		}
		switches, err := r.twin.Restore(same, r.in.Ratio(pT))
		if verdict := Certify(model, suppliers, pT); (verdict == nil) != (len(switches) == 0) && !errors.Is(err, plain.ErrEndless) {
			return fmt.Errorf("refused: %t, but brute force makes %d switches", verdict != nil, len(switches))
		}
		verdicts[min(len(switches), 1)]++
		return nil
	})
	if verdicts[0] == 0 || verdicts[1] == 0 {
		t.Errorf("verdicts %v are one-sided", verdicts)
	}
}
