package coordinator

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/coordinator/internal/journal"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// Gap is the realizations that a merge lacks of one shard.
type Gap struct {
	Shard   Shard
	Missing int
}

// Merge joins the results of folders that hold one study in cfg.Dir, and writes
// its tables. Of cfg it uses Dir, Format and Log. It leaves the sources alone.
// If results are missing or ctx ends first, the tables are marked incomplete, and Run can finish
// the folder.
func Merge(ctx context.Context, sources []string, cfg Config) (*Outcome, []Gap, error) {
	if err := ensembles.CheckFormat(cfg.Format); err != nil {
		return nil, nil, err
	}
	study, shards, err := commonStudy(sources)
	if err != nil {
		return nil, nil, err
	} else if holdDoubtful(sources, study, sources[0]) {
		return nil, nil, folder.Refusef("the folders to merge hold results that an earlier hyperc may have computed wrongly. " +
			"First give each DIR to hyperc run -o DIR, which computes them anew, or says what to change")
	}
	return merge(ctx, study, sources, shards, cfg, folder.Finished)
}

// merge leaves the folder in the state ifIncomplete, if the sources lack results.
func merge(ctx context.Context, study *ensembles.Study, sources []string, shards int, cfg Config, ifIncomplete folder.State) (*Outcome, []Gap, error) {
	log := orSilence(cfg.Log)
	locked, err := lockDir(ctx, study, Config{Dir: cfg.Dir, Format: cfg.Format, Log: log})
	if err != nil {
		return nil, nil, err
	}
	defer locked.release()
	// If this process is killed, the manifest shows that the tables are behind the journal.
	merging := locked.manifest
	merging.State = folder.Running
	if merging.Done, merging.Total, err = locked.tally(Shard{}); err != nil {
		return nil, nil, err
	}
	if err := merging.Write(locked.dir); err != nil {
		return nil, nil, err
	}
	locked.publish(func() *folder.Manifest { return &merging })
	state := folder.Finished
	for _, source := range sources {
		if ctx.Err() != nil {
			state = folder.Interrupted
		} else if err := locked.mergeIn(source, log); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", source, err)
		}
	}
	if err := locked.keepSuperseded(log); err != nil {
		return nil, nil, err
	}
	m := &locked.manifest
	if m.Done, m.Total, err = locked.tally(Shard{}); err != nil {
		return nil, nil, err
	}
	if m.Done < m.Total && state == folder.Finished {
		state = ifIncomplete
	}
	outcome, err := locked.conclude(state, nil)
	return outcome, locked.gaps(shards), err
}

// commonStudy returns the study of all sources, and their number of shards.
func commonStudy(sources []string) (study *ensembles.Study, shards int, err error) {
	var first *header
	for _, source := range sources {
		h, err := headerOf(source)
		if err != nil {
			return nil, 0, err
		}
		if first == nil {
			if study, err = h.load(source); err != nil {
				return nil, 0, err
			}
			first = h
		}
		if h.Study != first.Study || !slices.Equal(h.Inputs, first.Inputs) {
			if err := mismatch(study, first, sources[0], h, source); err != nil {
				return nil, 0, err
			}
		}
		if shards > 0 && h.Shard.Count > 0 && h.Shard.Count != shards {
			return nil, 0, folder.Refusef("%s holds shard %s, but the folders before it are shards of %d", source, h.Shard, shards)
		}
		shards = max(shards, h.Shard.Count)
	}
	if first == nil {
		return nil, 0, folder.Refusef("there are no folders to merge")
	}
	return study, shards, nil
}

// mismatch says how the studies of two folders differ. They do not if only one has stored how it read its files.
func mismatch(study *ensembles.Study, first *header, firstDir string, h *header, dir string) error {
	here, there, conflict := firstDir, dir, study.Extends([]byte(h.Study), h.Inputs)
	if conflict == nil {
		other, err := h.load(dir)
		if err != nil {
			return err
		}
		if h.Study == first.Study && other.ID(0) == study.ID(0) {
			return nil
		}
		here, there, conflict = dir, firstDir, other.Extends([]byte(first.Study), first.Inputs)
	}
	if conflict == nil {
		conflict = fmt.Errorf("their %s differ in bins, in version, or in the names or the reading of input files", folder.StudyName)
	}
	return folder.Refusef("%s (here) and %s (there) hold different studies: %w", here, there, conflict)
}

// mergeIn adds the results of another folder for good, and credits those who computed them.
func (d *lockedDir) mergeIn(source string, log hclog.Logger) error {
	before := d.count
	held, err := d.absorb(source, log)
	if err != nil {
		return err
	}
	if m, err := folder.ReadManifest(source); err == nil && held > 0 {
		d.manifest.CoreSeconds += m.CoreSeconds * float64(d.count-before) / float64(held)
		for _, host := range m.Hosts {
			d.manifest.Credit(host)
		}
	}
	return d.Sync()
}

// absorb adds the results of another folder, and returns how many that holds.
func (s *store) absorb(source string, log hclog.Logger) (held int, err error) {
	j, err := openJournal(source)
	if err != nil {
		return 0, err
	}
	defer j.Close()
	_, damage, err := scan(j, source, func(r journal.Result, _ journal.Place) error {
		held++
		return s.add(r)
	})
	if err != nil {
		return 0, err
	}
	for _, stretch := range damage {
		log.Warn("journal damaged: " + stretch.String() + "; intact results are kept")
	}
	return held, s.Flush()
}

func (s *store) gaps(shards int) (gaps []Gap) {
	missing := map[int]int{}
	for point := range s.places {
		least, _ := s.study.RealizationsAt(point)
		for r := range least {
			if !s.Has(point, r) {
				missing[(r+point)%max(shards, 1)]++
			}
		}
	}
	for _, index := range slices.Sorted(maps.Keys(missing)) {
		gaps = append(gaps, Gap{Shard{index, shards}, missing[index]})
	}
	return gaps
}
