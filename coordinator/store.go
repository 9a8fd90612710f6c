package coordinator

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/hyperc/hyperc/coordinator/internal/journal"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// header is the payload of a journal's header frames.
type header struct {
	Study  string         `json:"study"`
	Inputs []folder.Input `json:"inputs"`
	Shard  Shard          `json:"shard"`
	// CautiousTarget says that target_sem stops by the rule of release 0.4.0.
	CautiousTarget bool `json:"cautious_target,omitempty"`
}

// readHeader decodes a header. If damage has taken them all, the files beside
// the journal stand in. It returns nil for a folder that has no study yet.
func readHeader(dir string, payload []byte) *header {
	if h := new(header); json.Unmarshal(payload, h) == nil {
		return h
	}
	study, err := os.ReadFile(filepath.Join(dir, folder.StudyName))
	m, _ := folder.ReadManifest(dir)
	if err != nil || m == nil {
		return nil
	}
	shard, _ := ParseShard(m.Shard)
	return &header{string(study), m.Inputs, shard, !m.Outdated()}
}

// store is a journal with an index of its results by the points of a study. It
// implements ensembles.Records, and is not safe for concurrent use.
type store struct {
	*journal.Journal
	study  *ensembles.Study
	places [][]journal.Place // by point and realization
	count  int

	superseded superseded
	// showsSuperseded counts the superseded results among places, in the view that uncorrected returns.
	showsSuperseded int

	header *header
	damage []journal.Damage
	// foreign holds the results that the study does not ask for. check allows them only if refine had
	// chosen their points on a coarser grid, and they then stay in the journal.
	foreign []journal.Place
	// outdated counts the results whose realization has another network since the
	// catalog has grown. dropped holds the first few whose network it has lost.
	outdated int
	dropped  []journal.Result
}

func openJournal(dir string) (*journal.Journal, error) {
	j, err := journal.Open(filepath.Join(dir, folder.JournalName))
	if errors.Is(err, os.ErrNotExist) {
		return nil, folder.Refusef("%s holds no run: it has no %s", dir, folder.JournalName)
	}
	return j, err
}

func scan(j *journal.Journal, dir string, visit func(journal.Result, journal.Place) error) (*header, []journal.Damage, error) {
	payload, damage, err := j.Scan(visit)
	if errors.Is(err, journal.ErrNewer) {
		err = folder.Refusef("%w", err)
	}
	return readHeader(dir, payload), damage, err
}

func newStore(j *journal.Journal, study *ensembles.Study) *store {
	return &store{Journal: j, study: study, places: make([][]journal.Place, study.Points()), superseded: newSuperseded(study)}
}

func openStore(dir string, study *ensembles.Study) (*store, error) {
	j, err := openJournal(dir)
	if err != nil {
		return nil, err
	}
	s := newStore(j, study)
	s.header, s.damage, err = scan(j, dir, func(r journal.Result, at journal.Place) error {
		place, err := s.claim(r)
		if place != nil {
			*place = at
		}
		return err
	})
	if err != nil {
		j.Close()
		return nil, err
	}
	return s, nil
}

// claim counts a result and returns its place in the index, for the caller to
// fill. It returns nil if the result is there already or outdated, and fails
// if another record of the realization is there.
func (s *store) claim(r journal.Result) (*journal.Place, error) {
	places, count := s.places, &s.count
	point, ok := s.study.Point(r.Point)
	if former, isFormer := s.superseded.points[r.Point]; isFormer && s.superseded.admit(former) {
		places, count, point, ok = s.superseded.places, &s.superseded.count, former.point, true
	} else if isFormer {
		s.superseded.older = append(s.superseded.older, journal.Place{})
		return &s.superseded.older[len(s.superseded.older)-1], nil
	}
	if !ok || !s.asksFor(point, r.Realization) {
		s.foreign = append(s.foreign, journal.Place{})
		return &s.foreign[len(s.foreign)-1], nil
	}
	if current, err := s.study.Current(point, r.Realization, r.Record); !current {
		s.outdated++
		if err != nil && len(s.dropped) < keptDropped {
			r.Record = slices.Clone(r.Record)
			s.dropped = append(s.dropped, r)
		}
		return nil, nil
	}
	row := &places[point]
	if missing := r.Realization + 1 - len(*row); missing > 0 {
		// A long row that grew step by step would leave several times its size as garbage.
		least, _ := s.study.RealizationsAt(point)
		*row = append(slices.Grow(*row, max(least-len(*row), 0)), make([]journal.Place, missing)...)
	}
	switch place := &(*row)[r.Realization]; {
	case *place == journal.Place{}:
		*count++
		return place, nil
	case place.Sum != r.Sum():
		return nil, fmt.Errorf("two results of %s disagree; a machine or a build computes wrongly, which `hyperc verify` on each may show",
			describe(s.study, point, r.Realization))
	}
	return nil, nil
}

func (s *store) asksFor(point, realization int) bool {
	_, most := s.study.RealizationsAt(point)
	return realization < most
}

// add appends a result, unless the store has it.
func (s *store) add(r journal.Result) error {
	place, err := s.claim(r)
	if place != nil {
		*place = s.Append(r)
	}
	return err
}

func (s *store) Has(point, realization int) bool {
	row := s.places[point]
	return realization < len(row) && row[realization] != journal.Place{}
}

func (s *store) Read(point, realization int) ([]byte, error) {
	r, err := s.Journal.Read(s.places[point][realization])
	return r.Record, err
}

// check refuses a study that does not ask for all that the store is for.
func (s *store) check(dir string, shard Shard) error {
	var conflict error
	switch h := s.header; {
	case h != nil && shard.Count > 0 && h.Shard != shard:
		return folder.Refusef("%s holds %s, not shard %s; each shard needs a folder of its own", dir, part(h.Shard), shard)
	case h != nil:
		conflict = s.study.Extends([]byte(h.Study), h.Inputs)
	}
	if conflict == nil && len(s.dropped) > 0 {
		return folder.Refusef("%s holds results of %s, which has changed or left the catalog. Nothing was changed. "+
			"Restore that network, or choose another folder. If only an older hyperc has read it otherwise, give %[1]s as the STUDY", dir, s.droppedNetwork(dir))
	}
	if conflict == nil && len(s.foreign) > 0 {
		conflict = s.checkForeign(dir)
	}
	if conflict != nil {
		return folder.Refusef("%s holds another study: %w. Nothing was changed. A study can only grow, so keep all its values, "+
			"realizations and scenarios (give %[1]s as the STUDY to start from it). Or choose another folder, or delete this one to start over", dir, conflict)
	}
	return nil
}

// checkForeign says what the study lacks of the folder's own, unless that is only points of refine.
func (s *store) checkForeign(dir string) error {
	unasked := fmt.Errorf("%d results there are not asked for here", len(s.foreign))
	if s.header == nil {
		return unasked
	}
	earlier, err := s.header.load(dir)
	if err != nil {
		return unasked
	}
	for point := range earlier.Points() {
		least, most := earlier.RealizationsAt(point)
		if kept, ok := s.study.Point(earlier.ID(point)); least > 0 && (!ok || !s.asksFor(kept, most-1)) {
			return fmt.Errorf("%w, such as %s", unasked, describe(earlier, point, most-1))
		}
	}
	if least, most := earlier.ComputedPoints(); least == most {
		return unasked
	}
	return nil
}

// keptDropped allows for results that had gone out of date before their network was lost.
const keptDropped = 100

// droppedNetwork names the file of a dropped result, by the folder's own catalog.
func (s *store) droppedNetwork(dir string) string {
	const unknown = "a network"
	if s.header == nil {
		return unknown
	}
	earlier, err := s.header.load(dir)
	if err != nil {
		return unknown
	}
	for _, r := range s.dropped {
		point, ok := earlier.Point(r.Point)
		if !ok {
			continue
		}
		current, _ := earlier.Current(point, r.Realization, r.Record)
		if result, err := earlier.Decode(point, r.Realization, r.Record); current && err == nil {
			return result.Edges
		}
	}
	return unknown
}

func part(s Shard) string {
	if s.Count == 0 {
		return "the whole study"
	}
	return "shard " + s.String()
}

// tally counts the realizations that a shard wants and has.
func (s *store) tally(shard Shard) (done, total int, err error) {
	wants, err := s.study.AllWanted(s)
	for _, w := range wants {
		has, share := s.tallyAt(w, shard)
		done, total = done+has, total+share
	}
	return done, total, err
}

func (s *store) tallyAt(w ensembles.Want, shard Shard) (done, total int) {
	total = shard.share(w.Point, w.Count)
	for slot := range total {
		if s.Has(w.Point, shard.realization(w.Point, slot)) {
			done++
		}
	}
	return done, total
}
