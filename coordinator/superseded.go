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

// doubtful counts the results in the folder dir that are of a study which is now refused, or that an earlier release has
// not paired by id.
func (s *store) doubtful(dir string) int {
	if m, err := folder.ReadManifest(dir); (err != nil || !m.Outdated()) && !s.study.PairsByOrder() {
		return 0
	}
	study, err := ensembles.Load(dir) // as a run would take it today
	switch {
	case s.study.Misleads(), err == nil && study.Misleads(), err != nil && s.study.PairsByOrder():
		return s.count
	case !s.study.PairsByOrder():
		return 0
	}
	paired, err := openStore(dir, study)
	if err != nil {
		return s.count
	}
	defer paired.Close()
	return s.count - paired.count
}

// doubtfulAmong is like doubtful, for folders whose results are to be joined under a study.
func doubtfulAmong(study *ensembles.Study, dirs []string) (count int) {
	if !study.Misleads() && !study.PairsByOrder() {
		return 0
	}
	for _, dir := range dirs {
		if s, err := peek(dir); err == nil { // joining meets that error too
			count += s.doubtful(dir)
			s.Close()
		}
	}
	return count
}
