package exact

// FloatTolerance bounds the error of price + p·distance in floating point,
// wherever its sign is in doubt. Prices and their differences stay below 2⁵¹, so
// they are exact as floats. Near a sign change p·distance is no larger, and its
// five roundings add up to less than 2.
const FloatTolerance = 16

// Transport is a value of p_T, with a float beside it for the clear cases.
type Transport struct {
	Exact Ratio
	Float float64
}

// Sign returns a number with the sign of price + (p_T + ε)·distance, for an
// infinitesimal ε with the sign of epsilon.
func (t *Transport) Sign(price, distance, epsilon int64) int64 {
	rough := float64(price) + t.Float*float64(distance)
	if rough > FloatTolerance {
		return 1
	} else if rough < -FloatTolerance {
		return -1
	}
	if sign := t.Exact.Sign(price, distance); sign != 0 {
		return int64(sign)
	}
	return epsilon * distance
}
