//go:build unix

package endtoend

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/engine/testdata/effort"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// process is a hyperc that ends with its test at the latest.
type process struct {
	t    *testing.T
	cmd  *exec.Cmd
	log  string
	gone chan struct{}
}

func start(t *testing.T, dir, line string) *process {
	t.Helper()
	return startProgram(t, "hyperc", dir, line)
}

func startProgram(t *testing.T, program, dir, line string) *process {
	t.Helper()
	log, err := os.CreateTemp(dir, "log")
	check(t, err)
	defer log.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 8*time.Minute)
	p := &process{t, exec.CommandContext(ctx, program, strings.Fields(line)...), log.Name(), make(chan struct{})}
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = dir, log, log
	t.Cleanup(cancel)
	check(t, p.cmd.Start())
	go func() {
		_ = p.cmd.Wait()
		close(p.gone)
	}()
	t.Cleanup(p.kill)
	return p
}

func (p *process) signal(s syscall.Signal) { _ = p.cmd.Process.Signal(s) }

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	<-p.gone
}

func (p *process) ended() bool {
	select {
	case <-p.gone:
		return true
	default:
		return false
	}
}

// children returns the ids of its processes, as far as Linux tells.
func (p *process) children() (pids []string) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", p.cmd.Process.Pid))
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		pids = append(pids, strings.Fields(string(text))...)
	}
	return pids
}

func (p *process) output() string {
	text, err := os.ReadFile(p.log)
	check(p.t, err)
	return string(text)
}

// expect waits for the end, and checks the exit status and the output.
func (p *process) expect(status int, phrases ...string) {
	p.t.Helper()
	<-p.gone
	if got := p.cmd.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("%s: exit status %d, want %d\n%s", p.cmd, got, status, p.output())
	}
	for _, phrase := range phrases {
		if !strings.Contains(p.output(), phrase) {
			p.t.Fatalf("%s does not say %q:\n%s", p.cmd, phrase, p.output())
		}
	}
}

func (p *process) await(phrase string) {
	p.t.Helper()
	eventually(p.t, func() bool { return strings.Contains(p.output(), phrase) })
}

func eventually(t *testing.T, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting")
		}
	}
}

func journalSize(out string) (size int64) {
	segments, _ := filepath.Glob(filepath.Join(out, folder.JournalName, "*.seg"))
	for _, segment := range segments {
		if info, err := os.Stat(segment); err == nil {
			size += info.Size()
		}
	}
	return size
}

// begun starts a coordinator with one worker, and freezes that after its first
// results, so that the run cannot end.
func begun(t *testing.T, dir, study string) (boss, hand *process) {
	out := filepath.Join(dir, "out")
	boss = start(t, dir, "coordinator --listen 127.0.0.1:0 --lease-timeout 1s --no-report -o out "+study)
	boss.await("listening")
	empty := journalSize(out)
	hand = start(t, dir, "worker out --cores 1")
	eventually(t, func() bool { return journalSize(out) > empty })
	hand.signal(syscall.SIGSTOP)
	return boss, hand
}

func undisturbed(t *testing.T, dir, study string) {
	t.Helper()
	start(t, dir, "run --workers 3 --no-report -o calm "+study).expect(0)
	check(t, sameTables(filepath.Join(dir, "calm"), filepath.Join(dir, "out")))
}

const lasting = "--n 500 --q-rew 0,0.1 --realizations 100"

func TestASignalLeavesTablesOfWhatIsDone(t *testing.T) {
	effort.OnlyLong(t)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		dir := t.TempDir()
		boss, _ := begun(t, dir, lasting+" --format csv")
		boss.signal(signal)
		time.Sleep(time.Millisecond)
		boss.signal(signal) // as timeout does
		boss.expect(1, "Incomplete tables", "the same command resumes")
		m, err := coordinator.Status(filepath.Join(dir, "out"))
		check(t, err)
		rows, err := os.ReadFile(filepath.Join(dir, "out", "realizations.csv"))
		if check(t, err); m.Complete || m.State != folder.Interrupted || m.Done == 0 || strings.Count(string(rows), "\n") != 1+2*m.Done {
			t.Fatalf("%+v\n%s", m, rows)
		}
		start(t, dir, "report out").expect(0, "report.html")
		start(t, dir, "run -o out --no-report").expect(0, "resuming")
		undisturbed(t, dir, lasting+" --format csv")
	}
}

func TestAKilledRunGetsItsTablesInItsFormat(t *testing.T) {
	dir := t.TempDir()
	boss, _ := begun(t, dir, lasting+" --format csv")
	start(t, dir, "tables out").expect(2, "its run is going on")
	boss.kill()
	start(t, dir, "tables out").expect(0, "written from its journal")
	m, err := folder.ReadManifest(filepath.Join(dir, "out"))
	check(t, err)
	if rows := readCSV(t, dir, "out", "realizations.csv"); m.State != folder.Interrupted || m.Done == 0 || len(rows) != 2*m.Done {
		t.Fatalf("%d rows for %+v", len(rows), m)
	}
	start(t, dir, "run -o out --no-report").expect(0, "resuming")
	undisturbed(t, dir, lasting+" --format csv")
}

func TestARunOutlivesTheReaderOfItsLog(t *testing.T) {
	reader, writer, err := os.Pipe()
	check(t, errors.Join(err, reader.Close()))
	defer writer.Close()
	cmd := exec.CommandContext(t.Context(), "hyperc", strings.Fields("run --n 100 --log-json --no-report -o out")...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = t.TempDir(), writer, writer
	check(t, cmd.Run())
}

func TestTheLastWorkerIsFrozenAndThawed(t *testing.T) {
	dir := t.TempDir()
	boss, hand := begun(t, dir, lasting)
	boss.await("worker lost")
	hand.signal(syscall.SIGCONT)
	boss.expect(0)
	hand.expect(0)
	undisturbed(t, dir, lasting)
}

func TestAWorkerFindsTheNextCoordinator(t *testing.T) {
	effort.OnlyLong(t)
	const study = "--n 500 --q-rew 0,0.1 --target-sem 0.012 --min-realizations 10"
	dir := t.TempDir()
	boss, hand := begun(t, dir, study)
	boss.kill()
	start(t, dir, "status out").expect(0, "interrupted")
	boss = start(t, dir, "coordinator --listen 127.0.0.1:0 --no-report -o out "+study)
	hand.signal(syscall.SIGCONT)
	boss.expect(0, "resuming")
	hand.expect(0)
	undisturbed(t, dir, study)
	start(t, dir, "run --workers 1 --no-report -o alone "+study).expect(0)
	check(t, sameTables(filepath.Join(dir, "alone"), filepath.Join(dir, "out")))
}

func TestPreemptionIsNotTheRealizationsFault(t *testing.T) {
	effort.OnlyLong(t)
	const study = "--n 5000 --realizations 30"
	dir := t.TempDir()
	boss := start(t, dir, "coordinator --listen 127.0.0.1:0 --lease-timeout 500ms --no-report -o out "+study)
	for range 10 {
		hand := start(t, dir, "worker out --cores 2")
		eventually(t, func() bool { return strings.Contains(hand.output(), "joined") || hand.ended() })
		time.Sleep(10 * time.Millisecond)
		hand.kill()
	}
	start(t, dir, "worker out")
	boss.expect(0)
	undisturbed(t, dir, study)
}

func TestAKilledWorkerIsNamedAndLeavesNoProcess(t *testing.T) {
	effort.OnlyLong(t)
	dir := t.TempDir()
	boss := start(t, dir, "coordinator --listen 127.0.0.1:0 --lease-timeout 1s --patience 10s --n 100,500000 --realizations 1 -o out")
	hand := start(t, dir, "worker out --cores 2")
	eventually(t, func() bool {
		m, err := coordinator.Status(filepath.Join(dir, "out"))
		return err == nil && m.Done == 1
	})
	children := hand.children()
	hand.kill()
	boss.await("worker lost")
	time.Sleep(2 * time.Second) // under the race detector, a process lingers for a second as it exits
	for _, pid := range children {
		if stat, err := os.ReadFile("/proc/" + pid + "/stat"); err == nil && !strings.Contains(string(stat), ") Z ") {
			t.Errorf("its child lives on: %s", stat)
		}
	}
	boss.expect(1, "no worker has computed anything for 10s", "and held realization 0 at --n 500000")
	start(t, dir, "status out").expect(0, "1 of 2 done, 0 failed", "lost worker")
}
