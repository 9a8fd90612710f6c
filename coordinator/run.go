package coordinator

import (
	"slices"
	"sync"
	"time"

	"github.com/hyperc/hyperc/coordinator/internal/journal"
	"github.com/hyperc/hyperc/coordinator/internal/lease"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	pb "github.com/hyperc/hyperc/proto/hyperc/v1"
)

// run joins the lease table to the journal and the clock.
//
// Heartbeats need mu, so its holder never reads, writes or logs: a slow disk would
// make healthy workers seem silent. Whoever needs both locks takes disk first.
type run struct {
	cfg   Config
	study *ensembles.Study
	began time.Time
	over  chan struct{} // closed once the run is finished or has failed

	disk   sync.Mutex
	locked *lockedDir

	mu     sync.Mutex
	table  *lease.Table
	news   chan struct{} // closed and replaced when there is work
	ticked chan struct{} // closed and replaced at each tick
	// judging counts the points that are whole, but may yet want more realizations.
	judging int
	ended   bool
	closed  bool // the store takes no more results; it is set under both locks
	failure error
	// progress holds the hosts, failures and lost workers so far, and the core-seconds
	// of the coordinators before.
	progress folder.Manifest
}

func newRun(locked *lockedDir, cfg Config) (*run, error) {
	r := &run{
		cfg: cfg, study: locked.study, locked: locked, began: time.Now(), progress: locked.manifest,
		over: make(chan struct{}), news: make(chan struct{}), ticked: make(chan struct{}),
		// Workers may still hold leases of the coordinators before.
		table: lease.New(locked.study.Points(), cfg.LeaseTimeout, uint64(locked.Number())<<40),
	}
	for point := range r.study.Points() {
		r.table.Estimate(point, r.study.MemoryAt(point))
	}
	wants, err := r.study.AllWanted(locked.store)
	if err != nil {
		return nil, err
	}
	r.want(wants)
	if r.table.Done > 0 {
		cfg.Log.Info("resuming", "done", r.table.Done, "left", r.table.Total-r.table.Done)
	}
	r.notify()
	return r, nil
}

func (r *run) now() time.Duration { return time.Since(r.began) }

// want tells the table how many realizations points need. It needs both locks.
func (r *run) want(wants []ensembles.Want) {
	for _, w := range wants {
		r.table.Want(w.Point, r.cfg.Shard.share(w.Point, w.Count), func(slot int) bool {
			return r.locked.Has(w.Point, r.cfg.Shard.realization(w.Point, slot))
		})
	}
}

// notify wakes those who wait, if there is anything for them.
func (r *run) notify() {
	if !r.ended && (r.finished() || r.failure != nil) {
		r.ended = true
		close(r.over)
	}
	if r.table.Available() {
		close(r.news)
		r.news = make(chan struct{})
	}
}

func (r *run) finished() bool { return r.table.Finished() && r.judging == 0 && r.failure == nil }

func (r *run) fail(err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.failure == nil {
		r.failure = err
	}
	r.notify()
}

// tick lets time pass, and ends a run that nobody takes further.
func (r *run) tick() {
	r.mu.Lock()
	lost := r.noteLosses(r.table.Tick(r.now()))
	idle := r.table.Idle(r.now())
	var failures []folder.Failure
	if r.cfg.Listen == "" || idle > r.cfg.LeaseTimeout { // else a larger worker may be on its way
		failures = r.noteOversized(r.table.SetAsideOversized())
	}
	deserted := r.cfg.Patience > 0 && idle > r.cfg.Patience && !r.table.Finished()
	close(r.ticked)
	r.ticked = make(chan struct{})
	r.notify()
	r.mu.Unlock()

	for _, w := range lost {
		r.cfg.Log.Warn("worker lost; its realizations go to others", "host", w.Host, "held", w.Held)
	}
	r.logFailures(failures)
	if deserted {
		r.fail(r.giveUp())
	}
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
	failures, madeWhole, err := r.count(point, report)
	r.logFailures(failures)
	if madeWhole {
		r.judge(point)
	}
	return err
}

func (r *run) append(report *pb.ReportRequest) error {
	r.disk.Lock()
	defer r.disk.Unlock()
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

// count enters a report in the table, and returns the failures to log. If the report has
// made its point whole, the caller must judge that.
func (r *run) count(point int, report *pb.ReportRequest) (failures []folder.Failure, madeWhole bool, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed {
		return nil, false, errClosed
	}
	defer r.notify()
	outcomes := make([]lease.Outcome, 0, len(report.Results))
	for _, result := range report.Results {
		excused := result.OutOfMemory && r.table.Overrun(report.Worker, report.Lease)
		if slot, ours := r.cfg.Shard.slot(point, int(result.Realization)); ours && !excused {
			outcomes = append(outcomes, lease.Outcome{Slot: slot, Failed: result.Error != ""})
		}
	}
	wasWhole := r.table.Whole(point)
	for _, slot := range r.table.Report(report.Worker, report.Lease, point, outcomes, time.Duration(min(report.Nanos, 1<<55))) {
		f := folder.Failure{Realization: r.cfg.Shard.realization(point, slot), Host: r.table.Host(report.Worker)}
		i := slices.IndexFunc(report.Results, func(x *pb.Result) bool { return int(x.Realization) == f.Realization })
		f.Error, f.Stack = report.Results[i].Error, report.Results[i].Stack
		failures = append(failures, r.noteFailure(point, f)...)
	}
	madeWhole = !wasWhole && r.table.Whole(point)
	if madeWhole {
		r.judging++
	}
	return failures, madeWhole, nil
}

// judge finds out whether a point that is whole wants more, or lets refine choose another. That
// takes reading all its records under a precision target, and those of its line under refine.
func (r *run) judge(point int) {
	r.disk.Lock()
	defer r.disk.Unlock()
	if r.closed {
		return
	}
	wants, err := r.study.WantedWith(r.locked.store, point)
	if err != nil {
		r.fail(err)
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.want(wants)
	r.judging--
	r.notify()
}

// snapshot returns the manifest as of now.
func (r *run) snapshot() *folder.Manifest {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.manifest()
}

func (r *run) manifest() *folder.Manifest {
	m, t := r.progress, r.table
	m.State, m.Total, m.Done, m.Failed = folder.Running, t.Total, t.Done, m.Failed+t.Aside
	m.SecondsLeft, m.CoreSeconds = t.Left().Seconds(), m.CoreSeconds+t.Busy.Seconds()
	for _, w := range t.Workers() {
		m.Workers = append(m.Workers, folder.Worker{Host: w.Host, Cores: w.Cores, Done: w.Done})
	}
	return &m
}

// close hands the store and the manifest back to the lockedDir, and returns how
// the run has ended.
func (r *run) close() (folder.State, error) {
	r.disk.Lock()
	defer r.disk.Unlock()
	if err := r.locked.Sync(); err != nil {
		r.fail(err)
	}
	r.mu.Lock()
	r.closed, r.locked.manifest = true, *r.manifest()
	finished, failure := r.finished(), r.failure
	r.mu.Unlock()

	m := &r.locked.manifest
	m.Workers = nil
	if finished {
		return folder.Finished, nil
	} else if failure != nil {
		return folder.Interrupted, failure
	}
	// The store may hold results that were still on their way to the table.
	var err error
	if m.Done, m.Total, err = r.locked.tally(r.cfg.Shard); err == nil && m.Done == m.Total {
		return folder.Finished, nil
	}
	return folder.Interrupted, err
}
