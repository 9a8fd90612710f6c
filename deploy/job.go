package deploy

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	// recordName is the file in a folder that says which jobs were last submitted for it.
	recordName, recordVersion = "slurm.json", 1
	// answerTime is how long Job waits for Slurm.
	answerTime = 15 * time.Second
)

// record is the content of that file.
type record struct {
	FormatVersion int      `json:"format_version"`
	Name          string   `json:"name"`
	IDs           []string `json:"ids"`
	Cluster       string   `json:"cluster,omitempty"`
}

// endStates are those in which a job has left the queue for good.
var endStates = strings.Fields("boot_fail cancelled completed deadline failed node_fail out_of_memory preempted revoked timeout")

// Job is what Slurm says of a job.
type Job struct {
	ID string
	// State is Slurm's, in lower case. It is "gone" if Slurm no longer knows the job.
	State    string
	Reason   string // for that state, if Slurm gives one
	Restarts int
	InQueue  bool // it has yet to end
}

func (q *Queued) store() error {
	data, _ := json.Marshal(record{recordVersion, jobName(q.slurm.Dir), q.IDs, q.cluster}) // these types cannot fail
	return os.WriteFile(filepath.Join(q.slurm.Dir, recordName), append(data, '\n'), 0o666)
}

// Submitted returns the jobs that were last released for a folder, given as for Slurm.Dir. It
// returns nil if there are none, or if the folder is a copy of the one that they were for.
func Submitted(dir string) (*Queued, error) {
	path := filepath.Join(dir, recordName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var r record
	notAnID := func(id string) bool { return queuedLine.FindString(id) != id || id == "" }
	switch err := json.Unmarshal(data, &r); {
	case r.FormatVersion > recordVersion:
		return nil, fmt.Errorf("%s has format version %d and this hyperc reads up to %d; a newer one may", path, r.FormatVersion, recordVersion)
	case err != nil || len(r.IDs) == 0 || slices.ContainsFunc(r.IDs, notAnID):
		return nil, fmt.Errorf("%s is not as hyperc wrote it; rename or move it", path)
	case r.Name != jobName(dir):
		return nil, nil
	}
	return &Queued{IDs: r.IDs, slurm: &Slurm{Dir: dir}, cluster: r.Cluster}, nil
}

// Job asks Slurm about the jobs. Of an array and its merge it returns the one that says the
// most: a running one, else another in the queue, else one that has not completed.
func (q *Queued) Job(ctx context.Context) (Job, error) {
	ctx, cancel := context.WithTimeout(ctx, answerTime)
	defer cancel()
	jobs, err := q.known(ctx)
	if err != nil {
		return Job{}, err
	} else if len(jobs) == 0 {
		jobs = q.accounted(ctx)
	}
	if len(jobs) == 0 {
		return Job{ID: q.IDs[0], State: "gone"}, nil
	}
	rank := func(j Job) []int {
		telling := []bool{j.State == "running", j.InQueue, j.State != "completed", true}
		return []int{slices.Index(telling, true), slices.Index(q.IDs, j.ID), -j.Restarts}
	}
	return slices.MinFunc(jobs, func(a, b Job) int { return slices.Compare(rank(a), rank(b)) }), nil
}

// known returns the jobs that Slurm's controller has. It forgets them some minutes after their end.
func (q *Queued) known(ctx context.Context) (jobs []Job, err error) {
	output, err := q.call(ctx, "squeue", "--all", "--noheader", "--states=all", "--name="+jobName(q.slurm.Dir),
		"--Format=ArrayJobID:30,State:30,RestartCnt:30,Reason:200")
	for line := range strings.Lines(output) {
		if fields := strings.Fields(line); len(fields) >= 3 && slices.Contains(q.IDs, fields[0]) {
			job := newJob(fields[0], fields[1])
			job.Restarts, _ = strconv.Atoi(fields[2])
			if reason := strings.Join(fields[3:], " "); reason != "None" {
				job.Reason = reason
			}
			jobs = append(jobs, job)
		}
	}
	return jobs, err
}

// accounted returns the ended jobs that the cluster's accounting has, if it keeps any.
func (q *Queued) accounted(ctx context.Context) (jobs []Job) {
	output, _ := q.call(ctx, "sacct", "--allocations", "--noheader", "--parsable2", "--format=JobID,JobName,State", "--jobs="+strings.Join(q.IDs, ","))
	for line := range strings.Lines(output) {
		if fields := strings.Split(strings.TrimSpace(line), "|"); len(fields) == 3 && fields[1] == jobName(q.slurm.Dir) {
			id, _, _ := strings.Cut(fields[0], "_")    // as in 7_3, a shard of an array
			state, _, _ := strings.Cut(fields[2], " ") // as in CANCELLED by 1000
			if job := newJob(id, state); !job.InQueue {
				jobs = append(jobs, job)
			}
		}
	}
	return jobs
}

func newJob(id, state string) Job {
	state = strings.ToLower(state)
	return Job{ID: id, State: state, InQueue: !slices.Contains(endStates, state)}
}

// Cancel ends those of the jobs that are in the queue, and returns once they have left it.
func (q *Queued) Cancel(ctx context.Context) error {
	jobs, err := q.known(ctx)
	if err != nil {
		return err
	}
	// The merge goes first, since the end of its array would start it.
	for _, id := range slices.Backward(q.IDs) {
		if slices.ContainsFunc(jobs, func(j Job) bool { return j.ID == id && j.InQueue }) {
			if _, err := q.call(ctx, "scancel", id); err != nil {
				return err
			}
		}
	}
	return q.Wait(ctx)
}
