package engine

import (
	"fmt"

	"github.com/hyperc/hyperc/engine/internal/exact"
)

// Certify checks that a state is an equilibrium at pT: that no agent would
// gain by switching to any supplier in the network. It shares nothing with the
// solvers' bookkeeping: it finds all distances anew, by shortest-path searches
// from each supplier. The error names an agent that would gain.
func Certify(model Model, suppliers []int, pT float64) error {
	var in exact.Instance
	if err := in.Load(exact.Model(model)); err != nil {
		return err
	}
	if len(suppliers) != in.N || !(pT >= 0) {
		return fmt.Errorf("a state needs %d suppliers and a p_T that is not negative", in.N)
	}
	production, size := make([]int64, in.N), make([]int, in.N)
	greatestDemand := int64(0)
	for i, k := range suppliers {
		if k < 0 || k >= in.N {
			return fmt.Errorf("the supplier %d of agent %d is not a node", k, i)
		}
		production[k] += in.Demand(int32(i))
		size[k]++
		greatestDemand = max(greatestDemand, in.Demand(int32(i)))
	}

	var paths exact.Paths
	p, price, distance := in.Ratio(pT), make([]int64, in.N), make([]int64, in.N)
	for k, missing := range size {
		paths.From(&in.Adjacency, int32(k), func(i int32, d int64) bool {
			if suppliers[i] == k {
				price[i], distance[i], missing = in.Price(int32(k), production[k]), d, missing-1
			}
			return missing > 0
		})
		if missing > 0 {
			return fmt.Errorf("%d customers of supplier %d have no path to it", missing, k)
		}
	}
	dearest := 0
	for i := range price {
		if p.Sign(price[i]-price[dearest], distance[i]-distance[dearest]) > 0 {
			dearest = i
		}
	}

	var err error
	for k := int32(0); int(k) < in.N && err == nil; k++ {
		lowest := in.Price(k, min(production[k]+greatestDemand, in.Total)) - in.Noise()
		// With equal demand, a supplier that has no customers tempts itself no
		// less than it tempts others, by way of its own supplier.
		alone := size[k] == 0 && len(in.Demands) == 0
		paths.From(&in.Adjacency, k, func(i int32, d int64) bool {
			if suppliers[i] != int(k) && p.Sign(in.Price(k, production[k]+in.Demand(i))-price[i], d-distance[i]) < 0 {
				err = fmt.Errorf("at p_T = %v agent %d would gain by switching from supplier %d to %d", pT, i, suppliers[i], k)
			}
			return err == nil && !alone && p.Sign(lowest-price[dearest], d-distance[dearest]) < 0
		})
	}
	return err
}
