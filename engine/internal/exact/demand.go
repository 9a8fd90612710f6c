package exact

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/hyperc/hyperc/engine/internal/reuse"
)

// demands is what is known of a model's demands before prices have a unit.
type demands struct {
	values  []float64 // as given
	divisor float64   // by which each is to be divided
	total   float64   // after that
	equal   bool

	// If unequal demands are whole multiples of one amount, perUnit of those
	// amounts make a demand of 1, and the amount is a short decimal over
	// denominator. Otherwise both are 0.
	perUnit, denominator float64
}

// checkDemands refuses bad demands, and sums up the others. Without any, each is
// 1/N. With toOne, they are scaled to a total of 1.
func checkDemands(n int, values []float64, toOne bool) (demands, error) {
	d := demands{values: values, divisor: 1, equal: true}
	if len(values) != 0 && len(values) != n {
		return d, fmt.Errorf("%d demands for %d nodes", len(values), n)
	}
	for i, x := range values {
		if x < 0 || !sized(x) {
			return d, fmt.Errorf("node %d has demand %v; it must lie between 0 and 1e100", i, x)
		}
		d.total, d.equal = d.total+x, d.equal && x == values[0]
	}
	switch {
	case len(values) == 0 || d.equal && values[0] == 1/float64(n):
		d.total = 1
	case d.total < 1e-100:
		return d, errors.New("the total demand is zero")
	case toOne:
		d.divisor, d.total = d.total, 1
	case d.equal:
		d.total = values[0] * float64(n)
	}
	return d, nil
}

// count writes unequal demands as whole multiples of their greatest common
// divisor, if there is one, in the memory of counts. Sums of those tie exactly
// where sums of the demands do, however they are scaled.
func (d *demands) count(counts []int64, toOne bool) []int64 {
	sum := d.total * d.divisor
	for _, n := range [...]float64{1, float64(len(d.values)), commonDenominator(d.values, sum)} {
		s := finest(n, sum, largest)
		if !s.keeps(d.values...) {
			continue
		}
		var common, total int64
		counts = reuse.Dirty(counts, len(d.values))
		for i, x := range d.values {
			counts[i] = s.round(x)
			common, total = gcd(counts[i], common), total+counts[i]
		}
		for i := range counts {
			counts[i] /= common
		}
		if toOne {
			d.perUnit, d.denominator = float64(total/common), float64(total/common)
		} else {
			d.perUnit, d.denominator, d.total = s.factor/float64(common), n, float64(total)/s.factor
		}
		return counts
	}
	return counts[:0]
}

// round writes each demand, times a factor, in a scale, in the memory of rounded.
func (d *demands) round(rounded []int64, s scale, factor float64) []int64 {
	rounded = reuse.Dirty(rounded, len(d.values))
	for i, x := range d.values {
		rounded[i] = s.round(factor * (x / d.divisor))
	}
	return rounded
}

// cleanTotal replaces the total by a short decimal, such as 1, from which it
// differs by no more than summing can explain.
func (d *demands) cleanTotal() {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(d.total, 'e', 5, 64), 64)
	if math.Abs(short-d.total) <= d.total*float64(len(d.values))*0x1p-52 {
		d.total = short
	}
}

// commonDenominator returns the least common denominator of values such as 4/12
// and 5/12, which sum to total. It returns 1 if the numerators would sum to more
// than 10⁹, since a float then no longer tells its fraction.
func commonDenominator(values []float64, total float64) float64 {
	common := 1.0
	for _, x := range values {
		// The denominators of the continued fraction of x·common.
		last, denominator := 0.0, 1.0
		for rest := float64(x * common); !whole(float64(x * (common * denominator))); {
			rest = 1 / (rest - math.Floor(rest))
			last, denominator = denominator, float64(math.Floor(rest)*denominator)+last
			if !(common*denominator*total <= 1e9) {
				return 1
			}
		}
		common *= denominator
	}
	return common
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
