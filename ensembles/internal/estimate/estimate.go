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

	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/realize"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

const (
	// A group is sampled for its share of sampleTime, or until it has enough samples.
	sampleTime, enoughSamples = 4 * time.Second, 32
	// patience is when a sample is abandoned.
	patience = 15 * time.Second

	// largestSample is the greatest size that is sampled as it is, and miniatureSize that
	// of a miniature. Both are as task.size counts.
	largestSample, miniatureSize = 50_000, 30_000
	// timeExponent is the power of the size with which time grows. It is above 1 mostly
	// because large networks outgrow the processor's caches.
	timeExponent = 1.25
	// These allow for garbage, and for realizations that need more than the samples. A
	// miniature needs less of a margin, since its fixed costs are scaled up with it.
	memoryMargin, miniatureMargin = 2.25, 1.5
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

// task is a realization of a study, or of a miniature.
type task struct {
	study              *study.Study
	point, realization int
}

func (t task) outline() model.Outline { return t.study.Outline(t.point, t.realization) }

// size counts agents and edges, as far as each takes time.
func (t task) size() int { return t.outline().Nodes + t.outline().Edges/4 }

// work is in proportion to the time, roughly.
func (t task) work() float64 { return math.Pow(float64(t.size()), timeExponent) }

// networks is what the tasks of a point are like. They differ only in a catalog.
type networks struct {
	largest  int // a realization
	meanWork float64
}

func survey(s *study.Study, point int) (n networks) {
	count := 1
	if g := s.Points[point].Group; g != nil {
		_, most := s.Counts(point)
		count = min(len(g.Rows), most)
	}
	for realization := range count {
		t := task{s, point, realization}
		n.meanWork += t.work() / float64(count)
		if t.size() > (task{s, point, n.largest}).size() {
			n.largest = realization
		}
	}
	return n
}

// group is the points whose largest networks have about one size.
type group struct {
	points  []int
	largest task
	work    float64
	Cost
}

// Costs returns what it costs to compute so many realizations of each point, by
// increasing size. A sample that is abandoned runs on in the background.
func Costs(s *study.Study, counts []int) (costs []Cost) {
	groups, surveyed := map[int]*group{}, map[*catalog.Group]networks{}
	for point, count := range counts {
		if count == 0 {
			continue
		}
		rows := s.Points[point].Group
		n, known := surveyed[rows]
		if !known || rows == nil { // the points of a grid share a catalog's rows
			n = survey(s, point)
			surveyed[rows] = n
		}
		largest := task{s, point, n.largest}
		class := bits.Len(uint(largest.size()))
		if groups[class] == nil {
			groups[class] = &group{largest: largest}
		}
		g := groups[class]
		if largest.size() > g.largest.size() {
			g.largest = largest
		}
		g.points, g.work, g.Realizations = append(g.points, point), g.work+float64(count)*n.meanWork, g.Realizations+count
		g.Agents, g.Memory = max(g.Agents, largest.outline().Nodes), max(g.Memory, s.Points[point].Memory)
	}
	for _, class := range slices.Sorted(maps.Keys(groups)) {
		costs = append(costs, groups[class].sample(sampleTime/time.Duration(len(groups))))
	}
	return costs
}

func (g *group) sample(budget time.Duration) Cost {
	var realizer realize.Realizer
	var seconds, work float64
	var bytes, sampledSize int
	c, heap, began := g.Cost, liveHeap(), time.Now()
	for c.Samples < enoughSamples && !c.Abandoned && (c.Samples == 0 || time.Since(began) < budget) {
		t := g.largest
		if c.Samples > 0 { // the golden ratio spreads any number of samples over the points
			t.point, t.realization = g.points[c.Samples*618%1000*len(g.points)/1000], c.Samples
		}
		sampled := t.shrunk()
		took, length, ended := sampled.timed(&realizer)
		seconds, work = seconds+took.Seconds(), work+sampled.work()
		bytes, sampledSize = bytes+length, max(sampledSize, sampled.size())
		c.Samples, c.Scaled, c.Abandoned = c.Samples+1, c.Scaled || sampled != t, !ended
	}
	taken := float64(liveHeap()-heap) * float64(g.largest.size()) / float64(sampledSize)
	runtime.KeepAlive(&realizer)
	margin := memoryMargin
	if c.Scaled {
		margin = miniatureMargin
	}
	c.Memory = max(c.Memory, int64(margin*taken))
	c.Seconds = g.work * seconds / work
	c.Journal = int64(c.Realizations) * int64(bytes/c.Samples)
	return c
}

// shrunk returns a miniature of a task that is too large to sample, if it has one, and else the task.
func (t task) shrunk() task {
	nodes := t.outline().Nodes
	// A dense network is sampled for longer, since its miniature would be denser still.
	if t.size() <= largestSample || t.size() <= 5*largestSample && t.size() > 10*nodes {
		return t
	}
	smallest := t
	for side := 120; side > 0 && smallest.size() > miniatureSize; side -= 10 { // a lattice needs a square
		if miniature, err := t.study.Miniature(t.point, side*side); err == nil && side*side < nodes {
			smallest = task{miniature, 0, t.realization}
		}
	}
	return smallest
}

// timed computes a task, and returns the length of its record. A failure takes time too. The time is that on a
// core of its own: CPU time, unless other threads of this process have made that more than has passed.
func (t task) timed(realizer *realize.Realizer) (took time.Duration, length int, ended bool) {
	realizer.Use(t.study)
	lengths, began, cpuBefore := make(chan int, 1), time.Now(), cpuTime()
	go func() {
		record, _ := realizer.Realize(nil, t.point, t.realization)
		lengths <- len(record)
	}()
	select {
	case length = <-lengths:
		ended = true
	case <-time.After(patience):
	}
	return min(time.Since(began), cpuTime()-cpuBefore+cpuTick), length, ended
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
