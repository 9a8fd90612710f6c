package coordinator

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/hyperc/hyperc/coordinator/internal/journal"
	"github.com/hyperc/hyperc/coordinator/internal/lease"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
)

// The failures that the manifest lists, and those that are logged too.
const listedFailures, loggedFailures = 100, 5

// run joins the lease table to the journal and the clock.
type run struct {
	cfg   Config
	study *ensembles.Study
	began time.Time
	over  chan struct{} // closed once the run is finished or has failed

	mu      sync.Mutex
	locked  *lockedDir
	table   *lease.Table
	news    chan struct{} // closed and replaced when there is work or an end
	ended   bool
	closed  bool // the store takes no more results
	failure error
	// progress holds the hosts and failures so far, and the core-seconds of the
	// coordinators before.
	progress folder.Manifest
}

func newRun(locked *lockedDir, cfg Config) (*run, error) {
	r := &run{
		cfg: cfg, study: locked.study, locked: locked, began: time.Now(), progress: locked.manifest,
		over: make(chan struct{}), news: make(chan struct{}),
		// Workers may still hold leases of the coordinators before.
		table: lease.New(locked.study.Points(), cfg.LeaseTimeout, uint64(locked.Number())<<40),
	}
	for point := range r.study.Points() {
		if err := r.want(point); err != nil {
			return nil, err
		}
	}
	if r.table.Done > 0 {
		cfg.Log.Info("resuming", "done", r.table.Done, "left", r.table.Total-r.table.Done)
	}
	r.notify()
	return r, nil
}

func (r *run) now() time.Duration { return time.Since(r.began) }

// want tells the table how many realizations a point needs.
func (r *run) want(point int) error {
	wanted, err := r.study.Wanted(r.locked.store, point)
	r.table.Want(point, r.cfg.Shard.share(point, wanted), func(slot int) bool {
		return r.locked.Has(point, r.cfg.Shard.realization(point, slot))
	})
	return err
}

// notify wakes those who wait, if there is anything for them.
func (r *run) notify() {
	if !r.ended && (r.table.Finished() || r.failure != nil) {
		r.ended = true
		close(r.over)
	}
	if r.ended || r.table.Available() {
		close(r.news)
		r.news = make(chan struct{})
	}
}

func (r *run) finished() bool { return r.table.Finished() && r.failure == nil }

func (r *run) fail(err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.failure == nil {
		r.failure = err
	}
	r.notify()
}

func (r *run) tick() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, w := range r.table.Tick(r.now()) {
		r.cfg.Log.Warn("worker lost; its realizations go to others", "host", w.Host)
	}
	r.notify()
}

// record stores checked results, waits until they are on disk, and only then
// counts them.
func (r *run) record(point int, report *pb.ReportRequest) error {
	if err := r.append(report); err != nil {
		return err
	}
	if err := r.locked.Sync(); err != nil {
		return err
	}
	outcomes := make([]lease.Outcome, 0, len(report.Results))
	for _, result := range report.Results {
		if slot, ours := r.cfg.Shard.slot(point, int(result.Realization)); ours {
			outcomes = append(outcomes, lease.Outcome{Slot: slot, Failed: result.Error != ""})
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed {
		return errClosed
	}
	defer r.notify()
	whole := r.table.Whole(point)
	for _, slot := range r.table.Report(report.Worker, report.Lease, point, outcomes, time.Duration(min(report.Nanos, 1<<55))) {
		realization := r.cfg.Shard.realization(point, slot)
		i := slices.IndexFunc(report.Results, func(x *pb.Result) bool { return int(x.Realization) == realization })
		r.setAside(point, realization, report.Results[i].Error)
	}
	if !whole && r.table.Whole(point) {
		return r.want(point)
	}
	return nil
}

func (r *run) append(report *pb.ReportRequest) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed {
		return errClosed
	}
	var disagreement error
	for _, result := range report.Results {
		if result.Error == "" && disagreement == nil {
			disagreement = r.locked.add(journal.Result{Point: report.Point, Realization: int(result.Realization), Record: result.Record})
		}
	}
	if err := r.locked.Flush(); err != nil {
		return err
	}
	return disagreement
}

func (r *run) setAside(point, realization int, reason string) {
	failures := &r.progress.Failures
	if len(*failures) == listedFailures {
		return
	}
	command := slices.Concat([]string{"hyperc", "trace", r.cfg.Dir + "/" + folder.StudyName}, r.study.Select(point),
		[]string{"--realization", strconv.Itoa(realization), "-o", "failed-trace"})
	f := folder.Failure{Realization: realization, Error: reason, Command: command}
	if *failures = append(*failures, f); len(*failures) <= loggedFailures {
		r.cfg.Log.Error("set aside "+describe(r.study, point, realization), "error", f.Error)
	}
}

func describe(study *ensembles.Study, point, realization int) string {
	if flags := study.Select(point); len(flags) > 0 {
		return fmt.Sprintf("realization %d at %s", realization, strings.Join(flags, " "))
	}
	return fmt.Sprint("realization ", realization)
}

// snapshot returns the manifest as of now.
func (r *run) snapshot() *folder.Manifest {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.manifest()
}

func (r *run) manifest() *folder.Manifest {
	m, t := r.progress, r.table
	m.State, m.Total, m.Done, m.Failed = folder.Running, t.Total, t.Done, t.Aside
	m.SecondsLeft, m.CoreSeconds = t.Left().Seconds(), m.CoreSeconds+t.Busy.Seconds()
	for _, w := range t.Workers() {
		m.Workers = append(m.Workers, folder.Worker{Host: w.Host, Cores: w.Cores, Done: w.Done})
	}
	return &m
}

// close hands the store and the manifest back to the lockedDir, and returns how
// the run has ended.
func (r *run) close() (folder.State, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.closed, r.locked.manifest = true, *r.manifest()
	r.locked.manifest.Workers = nil
	if err := r.locked.Sync(); r.failure == nil {
		r.failure = err
	}
	if r.finished() {
		return folder.Finished, nil
	} else if r.failure != nil {
		return folder.Interrupted, r.failure
	}
	// The store may hold results that were still on their way to the table.
	m := &r.locked.manifest
	if m.Done, m.Total, r.failure = r.locked.tally(r.cfg.Shard); r.failure == nil && m.Done == m.Total {
		return folder.Finished, nil
	}
	return folder.Interrupted, r.failure
}
