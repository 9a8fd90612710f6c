// Package verify holds the whole path from a study to its records to answers
// that are known from closed forms or from another implementation.
package verify

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"iter"
	"math"
	"sync"

	"github.com/hyperc/hyperc/ensembles/internal/realize"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

// Check is a known answer beside the one found.
type Check struct {
	Name, Expected, Found string
	OK                    bool
}

// All computes every check.
func All() iter.Seq[Check] {
	return func(yield func(Check) bool) {
		for _, group := range []func() []Check{
			complete, borel, completeBoundary, lattice, latticeExponent, smallWorld,
			smallWorldLimits, completeLimits, latticeLimits, ringLimits, sameBytes,
		} {
			for _, check := range group() {
				if !yield(check) {
					return
				}
			}
		}
	}
}

func near(name string, want, found, tolerance float64) Check {
	expected := fmt.Sprintf("%.9g", want)
	if tolerance > 1e-7 {
		expected = fmt.Sprintf("%.5g ± %.2g", want, tolerance)
	}
	return Check{name, expected, fmt.Sprintf("%.9g", found), math.Abs(found-want) <= tolerance}
}

// point computes the first point of a study. Its studies are constants, so an
// error is a fault of the program.
type point struct {
	realize.Realizer
	record.Record
	data []byte
}

func newPoint(format string, args ...any) *point {
	s, err := study.Parse(fmt.Appendf(nil, "{"+format+"}", args...), nil, "")
	if err != nil {
		panic(err)
	}
	return &point{Realizer: realize.Realizer{Study: s}}
}

// at computes a realization. If that fails, every value is NaN.
func (p *point) at(realization int) *point {
	var err error
	if p.data, err = p.Realize(p.data[:0], 0, realization); err != nil || p.Decode(p.data, p.Study.Shape(0)) != nil {
		p.Legs = nil
	}
	return p
}

const down, up = 0, 1

func (p *point) value(leg int, name string) float64 {
	if p.Legs == nil {
		return math.NaN()
	}
	columns := p.Study.StatisticColumns()
	return p.Value(leg, columns[record.Named(columns, name)])
}

// cascades returns the numbers of cascades on the sweep down, by class of size.
func (p *point) cascades() []int {
	if p.Legs == nil {
		return nil
	}
	return p.Legs[down].Cascades
}

// largest returns C_1 at a sample of the sweep down or up.
func (p *point) largest(leg, sample int) float64 {
	size := math.NaN()
	if p.Legs != nil {
		for i, step := range p.Legs[leg].Steps {
			if leg == down && step >= sample || leg == up && step <= sample {
				size = float64(p.Legs[leg].Sizes[i*p.Study.Ranks])
			}
		}
	}
	return size / float64(p.Study.Shape(0).Agents)
}

// furthest returns the greatest distance of C_1 from a curve, over both sweeps.
func (p *point) furthest(curve func(leg int, pT float64) float64) (distance float64) {
	for sample, pT := range p.Study.Samples {
		for _, leg := range []int{down, up} {
			distance = max(distance, math.Abs(p.largest(leg, sample)-curve(leg, pT)))
		}
	}
	return distance
}

// released is the Fingerprint of every release so far.
const released = "0715eacddbf6ed8d"

// Fingerprint returns a hash of the records of a few small realizations, which
// between them use all of the floating-point code.
var Fingerprint = sync.OnceValue(func() string {
	hash := sha256.New()
	for _, probe := range []string{
		"n: 200, q_rew: {loguniform: [0.01, 1]}, a: {uniform: [0, 2]}",
		"network: planar, n: 100, price: exponential",
		"network: barabasi-albert, n: 60, demand: lognormal, price: power",
		"network: erdos-renyi, n: 100, demand: pareto, solver: local, slope_spread: 0.5",
		"network: lattice, n: 100, price: stepwise",
	} {
		hash.Write(newPoint("%s", probe).at(0).data)
	}
	return hex.EncodeToString(hash.Sum(nil)[:8])
})

func sameBytes() []Check {
	return []Check{{"fingerprint of seeded realizations", released, Fingerprint(), Fingerprint() == released}}
}
