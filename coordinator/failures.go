package coordinator

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/coordinator/internal/lease"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

const (
	// The failures that the manifest lists, and those that are logged too.
	listedFailures, loggedFailures = 100, 5
	// The lost workers that it lists, and the leases that it names of each.
	listedLosses, namedLeases = 100, 4

	megabyte = 1_000_000
)

func describe(study *ensembles.Study, point, realization int) string {
	return folder.Failure{Realization: realization, Point: strings.Join(study.Select(point), " ")}.Subject()
}

// The methods named note… need r.mu. They return what to log once that is released.

// noteFailure fills in a failure's Point and Command, and lists it if there is room.
func (r *run) noteFailure(point int, f folder.Failure) []folder.Failure {
	listed := len(r.progress.Failures)
	if listed == listedFailures {
		return nil
	}
	flags := r.study.Select(point)
	f.Point = strings.Join(flags, " ")
	f.Command = slices.Concat([]string{"hyperc", "trace", r.cfg.Dir + "/" + folder.StudyName}, flags,
		[]string{"--realization", strconv.Itoa(f.Realization), "-o", "failed-trace"})
	r.progress.Failures = append(r.progress.Failures, f)
	if listed >= loggedFailures {
		return nil
	}
	return []folder.Failure{f}
}

func (r *run) noteOversized(points []lease.Oversized) (failures []folder.Failure) {
	for _, p := range points {
		f := folder.Failure{Realization: r.cfg.Shard.realization(p.Point, p.FirstSlot), Count: p.Slots, Host: p.OverrunOn}
		f.Error = fmt.Sprintf("a realization needs about %d MB of memory, and no worker has more than %d MB for it",
			p.Estimate/megabyte, p.Offered/megabyte)
		if p.Estimate <= p.Offered {
			f.Error = fmt.Sprintf("realizations have kept running out of memory, although %d MB were expected to suffice, "+
				"on workers that offer up to %d MB", p.Estimate/megabyte, p.Offered/megabyte)
		}
		failures = append(failures, r.noteFailure(p.Point, f)...)
	}
	return failures
}

// describeLeases names the realizations of the first few leases.
func (r *run) describeLeases(leases []lease.Lease) string {
	var held []string
	for _, l := range leases[:min(len(leases), namedLeases)] {
		text := describe(r.study, l.Point, r.cfg.Shard.realization(l.Point, l.First))
		if l.Count > 1 {
			text += fmt.Sprintf(" and the next %d", l.Count-1)
		}
		held = append(held, text)
	}
	if len(leases) > namedLeases {
		held = append(held, "and others")
	}
	return strings.Join(held, ", ")
}

func (r *run) noteLosses(workers []lease.Worker) (lost []folder.LostWorker) {
	for _, w := range workers {
		lost = append(lost, folder.LostWorker{Host: w.Host, Held: r.describeLeases(w.Lapsed)})
	}
	r.progress.Lost = append(r.progress.Lost, lost...)
	r.progress.Lost = r.progress.Lost[max(len(r.progress.Lost)-listedLosses, 0):]
	return lost
}

func (r *run) logFailures(failures []folder.Failure) {
	for _, f := range failures {
		r.cfg.Log.Error("set aside "+f.Subject(), "error", f.Error)
	}
}

// giveUp returns why a run without workers ends. If nobody has come to try the failures
// of the coordinator before again, the manifest keeps them.
func (r *run) giveUp() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	reason := fmt.Sprintf("no worker has computed anything for %v, with %d of %d realizations done", r.cfg.Patience, r.table.Done, r.table.Total)
	if r.table.Busy == 0 && len(r.progress.Failures) == 0 {
		r.progress.Failures, r.progress.Failed = r.locked.earlier.Failures, r.locked.earlier.Failed
	}
	workers := r.table.Workers()
	if i := slices.IndexFunc(workers, func(w lease.Worker) bool { return w.Stalled }); i >= 0 {
		reason += ". The processes that are to compute on " + workers[i].Host + " use no CPU time"
		if held := r.describeLeases(r.table.Held(workers[i].ID)); held != "" {
			reason += ", and hold " + held
		}
	} else if lost := r.progress.Lost; len(lost) > 0 {
		last := lost[len(lost)-1]
		reason += ". The last worker to fall silent was on " + last.Host
		if last.Held != "" {
			reason += ", and held " + last.Held
		}
	} else if len(workers) > 0 {
		reason += ". The workers that are left have too little memory for the rest"
	}
	return errors.New(reason + ". The tables hold what is done, and the same command resumes")
}
