package ensembles

import (
	"github.com/hyperc/hyperc/ensembles/internal/estimate"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
)

// Cost is an estimate for the points whose networks have about one size: the Seconds
// of one core and the bytes of Journal for all their Realizations, and the bytes of
// Memory for one.
type Cost = estimate.Cost

// Costs estimates what it takes to compute so many realizations of each point, by
// increasing size. It computes samples on one core, mostly for a few seconds.
func (s *Study) Costs(counts []int) []Cost { return estimate.Costs(s.study, counts) }

// OwnMemory returns about how many bytes the study itself takes in a process, with its files.
func (s *Study) OwnMemory() int64 {
	const perPoint, perFileByte = 2000, 8
	bytes := perPoint * int64(s.Points())
	for _, in := range s.study.Inputs {
		bytes += perFileByte * int64(len(in.Data))
	}
	if c := s.study.Catalog; c != nil {
		bytes += c.CacheMemory()
	}
	return bytes
}

// TablesMemory returns about how many bytes a coordinator needs to hold the study, to keep
// track of all the results, and to write their tables and report.
func (s *Study) TablesMemory() int64 {
	const (
		program    = 160 << 20 // with its fonts and figures
		indexEntry = 17
		garbage    = 2 // Go's collector lets the heap grow to twice what is live
	)
	_, most := s.Total()
	return program + garbage*(indexEntry*int64(most)+s.OwnMemory()+tabulate.Memory(s.study))
}
