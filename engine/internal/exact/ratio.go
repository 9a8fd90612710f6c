package exact

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Ratio is a transaction cost p_T in an Instance's units, price per distance.
// Num is not negative and Den is positive.
type Ratio struct{ Num, Den int64 }

// Float returns r within two roundings.
func (r Ratio) Float() float64 { return float64(r.Num) / float64(r.Den) }

// Cmp returns the sign of r − s.
func (r Ratio) Cmp(s Ratio) int { return signOfSum(r.Num, s.Den, -s.Num, r.Den) }

// Sign returns the sign of price + r·distance.
func (r Ratio) Sign(price, distance int64) int { return signOfSum(price, r.Den, distance, r.Num) }

// signOfSum returns the sign of a·x + b·y, for x, y ≥ 0, in 128 bits.
func signOfSum(a, x, b, y int64) int {
	hi1, lo1 := bits.Mul64(uint64(a), uint64(x))
	hi2, lo2 := bits.Mul64(uint64(b), uint64(y))
	lo, carry := bits.Add64(lo1, lo2, 0)
	// As unsigned, a negative factor is too large by 2⁶⁴.
	hi := int64(hi1+hi2+carry) - a>>63&x - b>>63&y
	switch {
	case hi < 0:
		return -1
	case hi == 0 && lo == 0:
		return 0
	}
	return 1
}

// Infinity is a p_T above every threshold of every Instance.
var Infinity = Ratio{1 << 52, 1}

// Ratio converts a p_T ≥ 0 to the instance's units. It reads pT as the
// shortest decimal that prints it, so that 0.3 ties with a threshold of 3/10.
// A value that does not fit becomes its last convergent that does.
func (in *Instance) Ratio(pT float64) Ratio {
	if pT == 0 {
		return Ratio{0, 1}
	}
	if pT/in.unit >= Infinity.Float() {
		return Infinity
	}
	x, _ := new(big.Rat).SetString(strconv.FormatFloat(pT, 'e', -1, 64))
	x.Quo(x, &in.exactUnit)
	const width = 62
	a, b := new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())
	num, lastNum, den, lastDen := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1)
	for b.Sign() != 0 {
		q, r := new(big.Int).QuoRem(a, b, new(big.Int))
		lastNum.Add(lastNum, new(big.Int).Mul(q, num))
		lastDen.Add(lastDen, q.Mul(q, den))
		if lastNum.BitLen() > width || lastDen.BitLen() > width {
			break
		}
		a, b, num, lastNum, den, lastDen = b, r, lastNum, num, lastDen, den
	}
	if num.Sign() == 0 {
		return Ratio{1, 1 << width} // positive, and below every threshold
	}
	return Ratio{num.Int64(), den.Int64()}
}

// PT returns r in the model's units, rounded once from about 100 bits.
func (in *Instance) PT(r Ratio) float64 {
	if r == Infinity {
		return math.Inf(1)
	}
	num, den := float64(r.Num), float64(r.Den)
	numTail, denTail := float64(r.Num-int64(num)), float64(r.Den-int64(den))
	q := num / den
	qTail := math.FMA(-q, denTail, math.FMA(-q, den, num)+numTail) / den
	p := float64(q * in.unit)
	return p + math.FMA(qTail, in.unit, math.FMA(q, in.unitTail, math.FMA(q, in.unit, -p)))
}

// RoughPT is like PT, but within five roundings and much faster.
func (in *Instance) RoughPT(r Ratio) float64 { return float64(r.Float() * in.unit) }
