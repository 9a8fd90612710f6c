// Package estimate says what a study will cost, from a few seconds of samples.
//
// Points are grouped by the size of their networks, and each group is sampled by
// itself, since the largest may take nearly all the time. Where one realization would
// take too long, a miniature of it is measured and scaled up.
package estimate

import (
	"maps"
	"math"
	"math/bits"
	"runtime"
	"slices"
	"time"

	"github.com/hyperc/hyperc/ensembles/internal/realize"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

const (
	// A group is sampled for its share of sampleTime, or until it has enough samples.
	sampleTime, enoughSamples = 4 * time.Second, 32
	// patience is when a sample is abandoned.
	patience = 15 * time.Second

	// largestSample is the greatest size that is sampled as it is, and miniatureSize that
	// of a miniature. Both are as sizeOf counts.
	largestSample, miniatureSize = 50_000, 30_000
	// timeExponent is the power of the size with which time grows. It is above 1 mostly
	// because large networks outgrow the processor's caches.
	timeExponent = 1.25
	// memoryMargin allows for garbage, and for realizations that need more than the samples.
	memoryMargin = 1.3
)

// Cost is that of the points whose networks have about one size.
type Cost struct {
	Agents       int // the most
	Realizations int
	Seconds      float64 // of one core, for all of them
	Journal      int64   // bytes, for all of them
	Memory       int64   // bytes, for one
	Samples      int
	// Scaled says that the samples were smaller than the realizations. Abandoned says
	// that one did not end in time, so that Seconds is a lower bound.
	Scaled, Abandoned bool
}

// sizeOf counts agents and edges, as far as each takes time.
func sizeOf(s *study.Study, point int) int {
	outline := s.Outline(point)
	return outline.Nodes + outline.Edges/4
}

// Costs returns what it costs to compute so many realizations of each point, by
// increasing size. A sample that is abandoned runs on in the background.
func Costs(s *study.Study, counts []int) (costs []Cost) {
	groups := map[int][]int{}
	for point, count := range counts {
		if class := bits.Len(uint(sizeOf(s, point))); count > 0 {
			groups[class] = append(groups[class], point)
		}
	}
	for _, class := range slices.Sorted(maps.Keys(groups)) {
		costs = append(costs, costOf(s, groups[class], counts, sampleTime/time.Duration(len(groups))))
	}
	return costs
}

func costOf(s *study.Study, points, counts []int, budget time.Duration) (c Cost) {
	weight := func(size int) float64 { return math.Pow(float64(size), timeExponent) }
	work, largest := 0.0, 0
	for _, point := range points {
		c.Agents, c.Memory = max(c.Agents, s.Outline(point).Nodes), max(c.Memory, s.Points[point].Memory)
		c.Realizations += counts[point]
		work += float64(counts[point]) * weight(sizeOf(s, point))
		largest = max(largest, sizeOf(s, point))
	}
	var realizer realize.Realizer
	var secondsPerWork float64
	var bytes, sampledSize int
	heap, began := liveHeap(), time.Now()
	for c.Samples < enoughSamples && !c.Abandoned && (c.Samples == 0 || time.Since(began) < budget) {
		// The golden ratio spreads any number of samples over the points.
		of, point := s, points[(c.Samples*618+382)%1000*len(points)/1000]
		if miniature := shrink(s, point); miniature != nil {
			of, point, c.Scaled = miniature, 0, true
		}
		realizer.Use(of)
		took, length, ended := timed(&realizer, point, c.Samples)
		secondsPerWork += took.Seconds() / weight(sizeOf(of, point))
		bytes, sampledSize = bytes+length, max(sampledSize, sizeOf(of, point))
		c.Samples, c.Abandoned = c.Samples+1, !ended
	}
	taken := float64(liveHeap()-heap) * float64(largest) / float64(sampledSize)
	runtime.KeepAlive(&realizer)
	c.Memory = max(c.Memory, int64(memoryMargin*taken))
	c.Seconds = work * secondsPerWork / float64(c.Samples)
	c.Journal = int64(c.Realizations) * int64(bytes/c.Samples)
	return c
}

// shrink returns a miniature of a point that is too large to sample, if it has one.
func shrink(s *study.Study, point int) *study.Study {
	if sizeOf(s, point) <= largestSample {
		return nil
	}
	var smallest *study.Study
	for side := 120; side > 0; side -= 10 { // a lattice needs a square
		if side*side >= s.Outline(point).Nodes {
			continue
		}
		if miniature, err := s.Miniature(point, side*side); err == nil {
			smallest = miniature
		}
		if smallest != nil && sizeOf(smallest, 0) <= miniatureSize {
			break
		}
	}
	return smallest
}

// timed computes a realization, and returns the length of its record. A failure takes time too.
func timed(realizer *realize.Realizer, point, realization int) (took time.Duration, length int, ended bool) {
	lengths, began := make(chan int, 1), time.Now()
	go func() {
		record, _ := realizer.Realize(nil, point, realization)
		lengths <- len(record)
	}()
	select {
	case length = <-lengths:
		return time.Since(began), length, true
	case <-time.After(patience):
		return patience, 0, false
	}
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
