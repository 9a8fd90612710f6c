package solver

import (
	"math/bits"

	"github.com/hyperc/hyperc/engine/internal/exact"
	"github.com/hyperc/hyperc/engine/internal/reuse"
	"github.com/hyperc/hyperc/engine/internal/state"
)

// buyerBounds holds for each cluster a power of two that no demand in it exceeds.
// Since a bound at least doubles when it rises, it rises seldom.
type buyerBounds struct {
	exponents []uint8
	least     uint8 // of any cluster, so that ordinary buyers raise no bound
}

func exponentAbove(demand int64) uint8 { return uint8(bits.Len64(uint64(demand))) }

func (b *buyerBounds) reset(in *exact.Instance, s *state.State) {
	b.exponents, b.least = reuse.Zeroed(b.exponents, in.N), exponentAbove(2*in.Total/int64(in.N))
	for i := range int32(in.N) {
		b.admit(s.Agents[i].Supplier, in.Demand(i))
	}
}

// of returns the bound of supplier k's cluster.
func (b *buyerBounds) of(k int32) int64 { return 1 << max(b.exponents[k], b.least) }

// admit follows a buyer's switch to supplier k, and reports whether its bound rises.
func (b *buyerBounds) admit(k int32, demand int64) (risen bool) {
	exponent := exponentAbove(demand)
	if exponent <= max(b.exponents[k], b.least) {
		return false
	}
	b.exponents[k] = exponent
	return true
}

// tighten lowers the bound of supplier k, if its production has become smaller.
func (b *buyerBounds) tighten(k int32, production int64) {
	b.exponents[k] = min(b.exponents[k], exponentAbove(production))
}
