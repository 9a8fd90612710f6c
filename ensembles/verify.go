package ensembles

import (
	"iter"

	"github.com/hyperc/hyperc/ensembles/internal/verify"
)

// Check is a known answer beside the one that this program finds.
type Check struct {
	Name, Expected, Found string
	OK                    bool
}

// Verify computes the known answers, one by one.
func Verify() iter.Seq[Check] {
	return func(yield func(Check) bool) {
		for check := range verify.All() {
			if !yield(Check(check)) {
				return
			}
		}
	}
}

// Fingerprint returns a hash of the records of a few small realizations.
// Programs whose fingerprints differ must not share a run.
func Fingerprint() string { return verify.Fingerprint() }
