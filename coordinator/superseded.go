package coordinator

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/coordinator/internal/journal"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// supersededName is the folder for the tables of superseded results.
const supersededName = "superseded"

// superseded indexes the results that a journal holds under the former IDs of
// corrected points. They stay in the journal, but a run computes them anew, and
// no table holds both kinds.
type superseded struct {
	points map[uint64]formerPoint // by former ID
	places [][]journal.Place      // by point and realization
	count  int
	// ages holds, by point, the place among its former IDs of the one whose results are in places.
	ages map[int]int
	// older holds the results under still older IDs.
	older []journal.Place
}

type formerPoint struct{ point, age int }

func newSuperseded(study *ensembles.Study) superseded {
	s := superseded{points: map[uint64]formerPoint{}, places: make([][]journal.Place, study.Points()), ages: map[int]int{}}
	for point := range study.Points() {
		for age, id := range study.FormerIDs(point) {
			s.points[id] = formerPoint{point, age}
		}
	}
	return s
}

// admit reports whether results under a former ID are the latest of their point so far, and makes room for them if so.
func (s *superseded) admit(former formerPoint) bool {
	if former.age > s.ages[former.point] {
		replaced := slices.DeleteFunc(s.places[former.point], func(p journal.Place) bool { return p == journal.Place{} })
		s.older, s.count = append(s.older, replaced...), s.count-len(replaced)
		s.places[former.point], s.ages[former.point] = nil, former.age
	}
	return former.age == s.ages[former.point]
}

// uncorrected returns the store as the release that filled it saw it. It returns
// nil if no result is superseded, or if a corrected one has been added since.
func (s *store) uncorrected() *store {
	if s.superseded.count == 0 {
		return nil
	}
	view := *s
	view.places, view.showsSuperseded = slices.Clone(s.places), s.superseded.count
	for point, row := range s.superseded.places {
		if len(row) > 0 && len(s.places[point]) > 0 {
			return nil
		} else if len(row) > 0 {
			view.places[point] = row
		}
	}
	return &view
}

// unreplaced counts the superseded results that have no corrected one yet.
func (s *store) unreplaced() (count int) {
	for point, row := range s.superseded.places {
		for realization, place := range row {
			if place != (journal.Place{}) && !s.Has(point, realization) {
				count++
			}
		}
	}
	return count
}

// keepSuperseded warns of superseded results, and saves their tables before the first
// of them is replaced.
func (d *lockedDir) keepSuperseded(log hclog.Logger) error {
	if count := d.unreplaced(); count > 0 {
		log.Warn("an earlier hyperc may have computed these realizations wrongly, so they count as missing",
			"realizations", count)
	}
	view := d.uncorrected()
	if view == nil {
		return nil
	}
	dir := filepath.Join(d.dir.Path, supersededName)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if _, err := d.study.WriteTables(folder.Dir{Path: dir, Owned: d.owned}, "", view); err != nil {
		return err
	}
	log.Warn("the tables of the earlier results are kept", "in", dir)
	return nil
}

// doubt is what speaks against the results of a stored study. The zero value is no doubt.
type doubt struct {
	all    bool             // the study is now refused, or cannot be paired anew
	paired *ensembles.Study // the study as it is now paired by id, if an earlier release has not done that
}

// doubtOf judges the study of the folder home.
func doubtOf(study *ensembles.Study, home string) doubt {
	if m, err := folder.ReadManifest(home); (err != nil || !m.Outdated()) && !study.PairsByOrder() {
		return doubt{}
	}
	today, err := ensembles.Load(home) // as a run would take it
	switch {
	case study.Misleads(), err == nil && today.Misleads(), err != nil && study.PairsByOrder():
		return doubt{all: true}
	case study.PairsByOrder():
		return doubt{paired: today}
	}
	return doubt{}
}

// count returns how many of a store's results the doubt concerns.
func (d doubt) count(s *store) (count int) {
	if d.all {
		return s.count
	} else if d.paired == nil {
		return 0
	}
	for point, row := range s.places {
		same, isKnown := d.paired.Point(s.study.ID(point))
		for realization := range row {
			if !s.Has(point, realization) {
				continue
			}
			record, err := s.Read(point, realization)
			if current, _ := d.paired.Current(same, realization, record); err != nil || !isKnown || !current {
				count++
			}
		}
	}
	return min(count, s.count)
}

// doubtful counts the results that are in doubt. home is the folder of the store's study.
func (s *store) doubtful(home string) int { return doubtOf(s.study, home).count(s) }

// holdDoubtful reports whether some folders have doubtful results for the study of the folder home.
func holdDoubtful(dirs []string, study *ensembles.Study, home string) bool {
	if !study.Misleads() && !study.PairsByOrder() {
		return false
	}
	d := doubtOf(study, home)
	return slices.ContainsFunc(dirs, func(dir string) bool {
		s, err := openStore(dir, study)
		if err != nil {
			return false // merging meets that error too
		}
		defer s.Close()
		return d.count(s) > 0
	})
}

// refuseDoubtful keeps a manifest from giving this version's name to such results.
func refuseDoubtful(dir string) error {
	return folder.Refusef("%s holds results that an earlier hyperc may have computed wrongly, which a run there replaces", dir)
}
