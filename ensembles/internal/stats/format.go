package stats

import (
	"fmt"
	"math"
)

// WithError writes a mean with two digits of its error, such as 0.548 ± 0.011.
// Either may be NaN.
func WithError(mean, err float64) string {
	switch {
	case math.IsNaN(mean):
		return "-"
	case !(err > 0):
		return fmt.Sprintf("%.6g", mean)
	}
	decimals := max(1-int(math.Floor(math.Log10(err))), 0)
	if decimals > 7 {
		return fmt.Sprintf("%.4g ± %.2g", mean, err)
	}
	return fmt.Sprintf("%.*f ± %.*f", decimals, mean, decimals, err)
}
