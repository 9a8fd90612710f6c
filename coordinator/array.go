package coordinator

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/hashicorp/go-hclog"

	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// shardsName is the folder that holds the shards of a job array, as deploy.Slurm lays them out.
const shardsName = "shards"

// arrayShard is a folder in which one task of a job array computes. Until the folder above
// it is complete, the results of its shards count as its own.
type arrayShard struct {
	dir      string
	manifest *folder.Manifest
}

// arrayShards returns the shards that may have results which the folder with the manifest m lacks.
func arrayShards(dir string, m *folder.Manifest) (shards []arrayShard) {
	if m.Complete {
		return nil
	}
	entries, _ := os.ReadDir(filepath.Join(dir, shardsName))
	for _, entry := range entries {
		shard := filepath.Join(dir, shardsName, entry.Name())
		if own, err := folder.ReadManifest(shard); err == nil && exists(shard, folder.JournalName) {
			shards = append(shards, arrayShard{shard, own})
		}
	}
	return shards
}

// ShardsBegun reports whether a shard of a folder's job array has run since its manifest m was written.
func ShardsBegun(dir string, m *folder.Manifest) bool {
	begun, _ := shardProgress(arrayShards(dir, m), m)
	return begun
}

func shardProgress(shards []arrayShard, m *folder.Manifest) (begun bool, done int) {
	for _, shard := range shards {
		begun, done = begun || shard.manifest.Updated.After(m.Updated), done+shard.manifest.Done
	}
	return begun, done
}

// shardsOf returns the folders of those shards whose results a study asks for. It may have grown since they ran.
func shardsOf(study *ensembles.Study, shards []arrayShard, log hclog.Logger) (dirs []string) {
	for _, shard := range shards {
		h, err := headerOf(shard.dir)
		if err == nil {
			err = study.Extends([]byte(h.Study), h.Inputs)
		}
		if err != nil {
			log.Warn("the tables leave out a shard", "folder", shard.dir, "reason", err)
		} else {
			dirs = append(dirs, shard.dir)
		}
	}
	return dirs
}

// recoverArray does the merge that a job array has not come to.
func recoverArray(ctx context.Context, dir string, m *folder.Manifest, shards []arrayShard, log hclog.Logger) error {
	study, err := studyOf(dir)
	if err != nil {
		return err
	}
	state := folder.Interrupted
	if begun, _ := shardProgress(shards, m); m.State == folder.Submitted && !begun {
		state = folder.Submitted // so that the scheduler can still tell why the job never began
	}
	sources := shardsOf(study, shards, log)
	if holdDoubtful(append(slices.Clip(sources), dir), study, dir) {
		return refuseDoubtful(dir)
	}
	_, _, err = merge(ctx, study, sources, 0, Config{Dir: dir, Format: m.Format, Log: log}, state)
	return err
}

// tabulateTogether writes the tables of what a folder and its shards hold, by way of a temporary journal.
func tabulateTogether(study *ensembles.Study, dir string, shards []string, to string) (*ensembles.Tables, error) {
	scratch, err := os.MkdirTemp(to, ".shards-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	if err := os.Mkdir(filepath.Join(scratch, folder.JournalName), 0o777); err != nil {
		return nil, err
	}
	s, err := openStore(scratch, study)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	if err := s.Begin(nil); err != nil {
		return nil, err
	}
	for _, source := range append(slices.Clip(shards), dir) {
		if _, err := s.absorb(source, orSilence(nil)); err != nil {
			return nil, err
		}
	}
	tables, err := study.WriteTables(folder.Dir{Path: to}, "", s)
	if err == nil {
		tables.Superseded = s.doubtful(dir)
	}
	return tables, err
}
