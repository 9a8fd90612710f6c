package folder

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"time"
)

// formatVersion is the version of the folder's layout and of its manifest. Version 2 has brought
// written.json, and tables with the corrections of release 0.4.0.
const formatVersion = 2

// Release is the version of hyperc.
const Release = "0.4.0"

// Version returns the version of this program, with its commit if known.
func Version() string {
	commit, modified := "unknown", ""
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == "vcs.revision" {
				commit = s.Value[:min(len(s.Value), 12)]
			} else if s.Key == "vcs.modified" && s.Value == "true" {
				modified = ", modified"
			}
		}
	}
	return fmt.Sprintf("%s (commit %s%s, %s, %s/%s)", Release, commit, modified, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// Kind says which command a folder belongs to.
type Kind string

// The kinds of folder.
const (
	Run   Kind = "run"
	Trace Kind = "trace"
)

// State says how far a run has come.
type State string

// The states of a run.
const (
	Submitted   State = "submitted"
	Running     State = "running"
	Finished    State = "finished" // nothing is left to try; see Manifest.Complete
	Interrupted State = "interrupted"
	Failed      State = "failed"
	// Only the scheduler knows of these, so no stored manifest has them.
	Requeued  State = "requeued"  // its job waits to start again
	Cancelled State = "cancelled" // its job was, before it took up the run
)

// Manifest is the provenance and progress of a folder. It holds everything that
// may differ between two runs of one study.
type Manifest struct {
	FormatVersion int    `json:"format_version"`
	Version       string `json:"version"`
	Kind          Kind   `json:"kind"`
	State         State  `json:"state"`
	Error         string `json:"error,omitempty"`
	// Complete says that the tables hold the whole study.
	Complete bool `json:"complete"`
	// TablesBehind says that there may be results which the tables lack.
	TablesBehind bool   `json:"tables_behind,omitempty"`
	Shard        string `json:"shard,omitempty"`
	// Format is the one that the latest run was asked to write its tables in, if any.
	Format string `json:"format,omitempty"`
	// Realization is the one that a trace shows.
	Realization *int `json:"realization,omitempty"`

	Points int `json:"points"`
	Total  int `json:"total"` // realizations; it can grow under a precision target and under refine
	Done   int `json:"done"`
	Failed int `json:"failed"`
	// MissedTarget counts the points that have ended short of target_sem, and
	// MissedTargetAt gives the flags that pick each of the first hundred out of the study.
	MissedTarget   int      `json:"missed_target,omitempty"`
	MissedTargetAt []string `json:"missed_target_at,omitempty"`

	Started     time.Time `json:"started"`
	Updated     time.Time `json:"updated"`
	SecondsLeft float64   `json:"seconds_left,omitempty"`
	CoreSeconds float64   `json:"core_seconds"`

	Inputs   []Input   `json:"inputs"`
	Hosts    []string  `json:"hosts"`
	Workers  []Worker  `json:"workers"`
	Failures []Failure `json:"failures"` // the first hundred
	// Lost is the last hundred workers that fell silent without taking leave.
	Lost []LostWorker `json:"lost_workers,omitempty"`
	// Job is what `hyperc status` has learnt from the scheduler. It is never stored.
	Job *Job `json:"job,omitempty"`
	// Superseded counts the realizations that an earlier release may have computed wrongly, for a report that shows them.
	Superseded int `json:"-"`
}

// Job is the folder's last job on Slurm.
type Job struct {
	ID string `json:"id"`
	// State is Slurm's, in lower case. It is "gone" if Slurm no longer knows the job, and "unknown" if it does not answer.
	State    string `json:"state"`
	Reason   string `json:"reason,omitempty"`
	Restarts int    `json:"restarts"`
	InQueue  bool   `json:"in_queue"` // it has yet to end, or its state is unknown
}

// Input is a file that the study reads, and the place of its copy in the folder.
type Input struct {
	Key    string `json:"key"`
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// Worker is a process that computes realizations.
type Worker struct {
	Host  string `json:"host"`
	Cores int    `json:"cores"`
	Done  int    `json:"done"`
}

// LostWorker is a worker that was killed, frozen or cut off.
type LostWorker struct {
	Host string `json:"host"`
	Held string `json:"held,omitempty"` // its realizations, in words
}

// Failure is a realization that was set aside.
type Failure struct {
	Realization int    `json:"realization"`
	Point       string `json:"point,omitempty"` // the flags that pick it out of the study
	// Count is set if the point was too large for every worker. It says how many of its
	// realizations were set aside together, and Realization is the first of them.
	Count   int      `json:"count,omitempty"`
	Error   string   `json:"error"`
	Host    string   `json:"host,omitempty"`  // of the last attempt
	Stack   string   `json:"stack,omitempty"` // of a panic or a crash
	Command []string `json:"command"`         // the words of one that reproduces it
}

// Subject names the realizations, as in "realization 3 at --n 100".
func (f Failure) Subject() string {
	subject := fmt.Sprint("realization ", f.Realization)
	if f.Count > 1 {
		subject = fmt.Sprint(f.Count, " realizations")
	}
	if f.Point != "" {
		subject += " at " + f.Point
	}
	return subject
}

// Cores returns the cores of all workers.
func (m *Manifest) Cores() (cores int) {
	for _, w := range m.Workers {
		cores += w.Cores
	}
	return cores
}

// Credit adds a host to those that have taken part. Copies of m keep their list.
func (m *Manifest) Credit(host string) {
	if i, found := slices.BinarySearch(m.Hosts, host); !found {
		m.Hosts = slices.Insert(slices.Clip(m.Hosts), i, host)
	}
}

// ReadManifest reads the manifest of dir.
func ReadManifest(dir string) (*Manifest, error) {
	path := filepath.Join(dir, ManifestName)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	m := new(Manifest)
	if err := json.Unmarshal(data, m); err != nil || m.FormatVersion < 1 || m.FormatVersion <= formatVersion && m.Kind != Run && m.Kind != Trace {
		return nil, inTheWay(dir, []string{ManifestName})
	}
	if m.FormatVersion > formatVersion {
		return nil, Refusef("%s has format version %d and this hyperc reads up to %d; use version %s", path, m.FormatVersion, formatVersion, m.Version)
	}
	return m, nil
}

// Outdated reports whether the folder's tables are those of a release that today's corrects.
func (m *Manifest) Outdated() bool { return m.FormatVersion == 1 }

// Write stamps the manifest with the version and the time, and stores it in dir.
func (m *Manifest) Write(dir Dir) error {
	if _, err := ReadManifest(dir.Path); errors.As(err, new(Refusal)) {
		return err
	}
	m.FormatVersion, m.Version, m.Updated = formatVersion, Version(), time.Now().UTC()
	return dir.WriteFile(ManifestName, m.JSON(), 0o666)
}

// JSON returns the manifest as it is stored. Empty lists are [] and not null.
func (m Manifest) JSON() []byte {
	m.Inputs, m.Hosts = append([]Input{}, m.Inputs...), append([]string{}, m.Hosts...)
	m.Workers, m.Failures = append([]Worker{}, m.Workers...), append([]Failure{}, m.Failures...)
	data, _ := json.MarshalIndent(m, "", "  ") // it holds no NaN, the one thing that could fail
	return append(data, '\n')
}
