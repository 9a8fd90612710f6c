package coordinator

import (
	"cmp"
	"errors"
	"iter"
	"os"
	"path/filepath"
	"time"

	"github.com/hyperc/hyperc/coordinator/internal/journal"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// stale is the age of a running manifest whose coordinator is taken for dead.
const stale = time.Minute

func headerOf(dir string) (*header, error) {
	j, err := openJournal(dir)
	if err != nil {
		return nil, err
	}
	defer j.Close()
	h, _, err := scan(j, dir, func(journal.Result, journal.Place) error { return nil })
	if h == nil && err == nil {
		err = folder.Refusef("%s holds no study yet", dir)
	}
	return h, err
}

// load reads the study of a header, with its inputs from the folder.
func (h *header) load(dir string) (*ensembles.Study, error) {
	study, err := ensembles.ParseIn(dir, []byte(h.Study), h.Inputs)
	if err == nil && !h.CautiousTarget {
		study = study.WithEarlierTarget()
	}
	return study, err
}

// studyOf returns the study that a folder's journal records.
func studyOf(dir string) (*ensembles.Study, error) {
	h, err := headerOf(dir)
	if err != nil {
		return nil, err
	}
	return h.load(dir)
}

// peek opens a folder's results without a lock.
func peek(dir string) (*store, error) {
	study, err := studyOf(dir)
	if err != nil {
		return nil, err
	}
	s, err := openStore(dir, study)
	if err != nil {
		return nil, err
	}
	return cmp.Or(s.uncorrected(), s), nil
}

// Status returns a folder's manifest. If its coordinator has died without
// saying so, the state is Interrupted and the counts are the journal's.
func Status(dir string) (*folder.Manifest, error) {
	m, err := folder.ReadManifest(dir)
	if errors.Is(err, os.ErrNotExist) {
		return nil, folder.Refusef("%s holds no results: it has no %s", dir, folder.ManifestName)
	} else if err != nil {
		return nil, err
	}
	if m.Kind != folder.Run || m.State != folder.Running || !abandoned(dir, m) {
		return m, nil
	}
	m.State, m.Workers, m.SecondsLeft = folder.Interrupted, nil, 0
	s, err := peek(dir)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	shard, _ := ParseShard(m.Shard)
	m.Done, m.Total, err = s.tally(shard)
	return m, err
}

// Tabulate writes Parquet tables of what a folder's journal and the shards of its job array
// hold at present to another folder. The run may be going on.
func Tabulate(dir, to string) (*ensembles.Tables, error) {
	s, err := peek(dir)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	if m, err := folder.ReadManifest(dir); err == nil {
		if shards := shardsOf(s.study, arrayShards(dir, m), orSilence(nil)); len(shards) > 0 {
			return tabulateTogether(s.study, dir, shards, to)
		}
	}
	tables, err := s.study.WriteTables(folder.Dir{Path: to}, "", s)
	if err == nil {
		tables.Superseded = s.showsSuperseded + s.doubtful(dir)
	}
	return tables, err
}

// Results yields the realizations that a folder's journal holds at present, ordered by
// point and index as in the tables. It ends after an error. The run may be going on.
func Results(dir string) iter.Seq2[ensembles.Realization, error] {
	return func(yield func(ensembles.Realization, error) bool) {
		s, err := peek(dir)
		if err == nil {
			defer s.Close()
			err = s.each(func(r ensembles.Realization) bool { return yield(r, nil) })
		}
		if err != nil {
			yield(ensembles.Realization{}, err)
		}
	}
}

// each visits the results that the study wants, until visit returns false.
func (s *store) each(visit func(ensembles.Realization) bool) error {
	wants, err := s.study.AllWanted(s)
	if err != nil {
		return err
	}
	for _, w := range wants {
		point := w.Point
		for index := range w.Count {
			if !s.Has(point, index) {
				continue
			}
			record, err := s.Read(point, index)
			if err != nil {
				return err
			}
			r, err := s.study.Decode(point, index, record)
			if err != nil || !visit(r) {
				return err
			}
		}
	}
	return nil
}

// Missing returns how many realizations a run of the study into dir has to
// compute at least, or the refusal that it would meet. It changes nothing.
func Missing(study *ensembles.Study, dir string, shard Shard) (missing int, err error) {
	counts, err := MissingByPoint(study, dir, shard)
	for _, count := range counts {
		missing += count
	}
	return missing, err
}

// MissingByPoint is like Missing, with a count for each point.
func MissingByPoint(study *ensembles.Study, dir string, shard Shard) ([]int, error) {
	study = study.Continuing(dir)
	if err := admissible(study, Config{Dir: dir, Shard: shard}); err != nil {
		return nil, err
	}
	s := newStore(nil, study)
	if _, err := os.Stat(filepath.Join(dir, folder.JournalName)); dir != "" && err == nil {
		if s, err = openStore(dir, study); err != nil {
			return nil, err
		}
		defer s.Close()
		if err := s.check(dir, shard); err != nil {
			return nil, err
		}
	}
	missing := make([]int, study.Points())
	wants, err := study.AllWanted(s)
	for _, w := range wants {
		done, total := s.tallyAt(w, shard)
		missing[w.Point] = total - done
	}
	return missing, err
}
