package ensembles

import (
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// AddNetwork makes a network a value of the key network, for all studies of this
// program. Call it at the start of main or from init, before any study is read. It
// panics if it comes too late, if the part is incomplete, or if a name is taken.
func AddNetwork(n parts.Network) { mustAdd(study.AddNetwork(n)) }

// AddPrice makes a price form a value of the key price. It is like AddNetwork.
func AddPrice(p parts.Price) { mustAdd(study.AddPrice(p)) }

// AddStatistic makes a statistic a value of the key observe. It is like AddNetwork.
func AddStatistic(s parts.Statistic) { mustAdd(study.AddStatistic(s)) }

func mustAdd(err error) {
	if err != nil {
		panic("hyperc: " + err.Error())
	}
}

// Parts names the parts that this program has added, each with its key and its
// version, as in network/ring@2.
func Parts() []string { return partNames(study.Added()) }

// Parts names those that the study needs. A worker must have them all.
func (s *Study) Parts() []string { return partNames(s.study.Parts) }

func partNames(all []study.Part) (names []string) {
	for _, part := range all {
		names = append(names, part.String())
	}
	return names
}
