//go:build unix

package endtoend

import (
	"encoding/base64"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hyperc/hyperc/engine/testdata/effort"
	"github.com/hyperc/hyperc/proto/join"
)

// These tests hold every command to one rule: it removes or replaces only what hyperc has written, and only while it owns the folder.

func TestARunStopsWhenItsFolderIsRemoved(t *testing.T) {
	for _, removed := range []string{"out", "out/*"} {
		p := inNewFolder(t)
		boss, hand := begun(t, p.dir, lasting)
		boss.signal(syscall.SIGSTOP)
		names, _ := filepath.Glob(p.path(removed))
		for _, name := range names {
			check(t, os.RemoveAll(name))
		}
		const other = "run --n 30 --k 2 --realizations 2 -o "
		p.computes(other + "out")
		before := snapshot(p)
		boss.signal(syscall.SIGCONT)
		hand.signal(syscall.SIGCONT)
		boss.expect(1, "removed or replaced")
		if after := snapshot(p); !maps.Equal(before, after) {
			t.Errorf("after removing %s, the first run has changed the second's folder: %v", removed, slices.Sorted(maps.Keys(after)))
		}
	}
}

func TestARunWithoutWorkersStopsTooAndLeavesNoFolder(t *testing.T) {
	p := inNewFolder(t)
	boss := start(t, p.dir, "coordinator --listen 127.0.0.1:0 --patience 20s -o out "+lasting)
	boss.await("listening")
	check(t, os.Rename(p.path("out"), p.path("moved")))
	if boss.expect(1, "removed or replaced"); p.has("out") {
		t.Error("the folder is there again")
	}
}

// snapshot returns the content of every file in the folder out.
func snapshot(p program) map[string]string {
	files := map[string]string{}
	check(p.T, fs.WalkDir(os.DirFS(p.dir), "out", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = p.read(name)
		}
		return err
	}))
	return files
}

func TestASecondTraceLeavesTheUsersTables(t *testing.T) {
	p := inNewFolder(t)
	p.exits(0, "trace --network lattice --n 4 --states 1 --no-report -o one")
	mine := map[string]string{
		"one/edges.csv": "source,target\na,b\n", "one/nodes.csv": "id,b,demand\na,0,1\nb,1,1\n", "one/states.csv": "agent,supplier\na,a\nb,a\n",
	}
	for name, content := range mine {
		p.write(name, content)
	}
	const second = "trace --edges one/edges.csv --nodes one/nodes.csv --start one/states.csv --start-p-t 1 --no-report -o one"
	p.exits(0, second)
	p.exits(2, second+" --format csv", "nodes.csv, edges.csv", "rename or move")
	for name, content := range mine {
		if p.read(name) != content {
			t.Errorf("%s has changed", name)
		}
	}
	if p.has("one/states.parquet") {
		t.Error("the first trace's states have stayed")
	}
}

func TestAUsersTableIsNeitherReplacedNorTakenForAFormat(t *testing.T) {
	p := inNewFolder(t)
	const run = "run --n 30 --k 2 --no-report -o out --realizations "
	p.exits(0, run+"2")
	p.write("out/realizations.csv", "mine\n")
	p.exits(0, run+"3")
	if p.has("out/curves.csv") || p.read("out/realizations.csv") != "mine\n" {
		t.Fatal("the user's file was taken for a wish for CSV")
	}
	check(t, os.Remove(p.path("out/realizations.csv")))
	p.exits(0, run+"3 --format csv")
	edited := p.read("out/summary.csv") + "a remark\n"
	p.write("out/summary.csv", edited)
	before := snapshot(p)
	p.exits(2, run+"4", "summary.csv is not as hyperc wrote it")
	if !maps.Equal(before, snapshot(p)) {
		t.Error("a refusal has changed the folder")
	}
	check(t, os.Rename(p.path("out/summary.csv"), p.path("out/remarks.csv")))
	if p.exits(0, run+"4"); p.rows("out/summary.csv")[0]["count"] != "4" {
		t.Error("the table is not written anew")
	}
}

func TestAnEditedStudyIsKept(t *testing.T) {
	p := inNewFolder(t)
	p.computes("run --n 30 --k 2 --realizations 2 -o out")
	stored := p.read("out/study.yaml")
	larger := strings.Replace(stored, "realizations: 2", "realizations: 3", 1)
	p.write("out/study.yaml", "# for the referee\n"+larger)
	p.exits(2, "run -o out", "give it as the STUDY")
	p.exits(2, "report out", "study.yaml is not as hyperc wrote it")
	check(t, os.Rename(p.path("out/study.yaml"), p.path("out/mine.yaml")))
	p.exits(2, "run -o out", "hyperc tables out")
	if p.exits(0, "tables out"); p.read("out/study.yaml") != stored {
		t.Error("the study has not come back from the journal")
	}
	p.computes("run out/mine.yaml -o out", "left=1")
	// An edit that hyperc would write just so loses nothing.
	p.write("out/study.yaml", strings.Replace(larger, "realizations: 3", "realizations: 4", 1))
	p.computes("run -o out", "left=1")
}

func TestAFileThatComesDuringARunLosesNothing(t *testing.T) {
	p := inNewFolder(t)
	boss, hand := begun(t, p.dir, lasting)
	p.write("out/summary.parquet", "mine")
	hand.signal(syscall.SIGCONT)
	boss.expect(1, "the results are in the journal", "summary.parquet is not as hyperc wrote it")
	p.exits(0, "report out")
	if p.read("out/summary.parquet") != "mine" || !strings.Contains(p.read("out/report.html"), "200 of 200") {
		t.Fatal("the user's file has changed, or the report lacks results")
	}
	check(t, os.Remove(p.path("out/summary.parquet")))
	p.exits(0, "tables out")
	undisturbed(t, p.dir, lasting)
}

func TestASubmissionLeavesTheUsersFiles(t *testing.T) {
	p := withSchedulers(t)
	const submit = "submit kubernetes --n 30 -o out --image "
	p.exits(0, submit+"first")
	p.exits(0, submit+"second --namespace other")
	check(t, os.CopyFS(p.path("copy"), os.DirFS(p.path("out"))))
	p.exits(0, "submit kubernetes copy -o copy --image first")
	p.write("copy/kubernetes-shell.yaml", strings.Replace(p.read("copy/kubernetes-shell.yaml"), "claimName: hyperc-", "claimName: hyperc-other-", 1))
	p.exits(2, "submit kubernetes copy -o copy --image first", "kubernetes-shell.yaml is not as hyperc wrote it")
	for name, line := range map[string]string{"kubernetes-shell.yaml": submit + "first", "slurm.json": "submit slurm --n 30 -o out"} {
		p.write("out/"+name, "mine")
		for _, line := range []string{line, submit + "first"} {
			if p.exits(2, line, name+" is not as hyperc wrote it"); p.read("out/"+name) != "mine" {
				t.Errorf("%s has changed %s", line, name)
			}
		}
		check(t, os.Remove(p.path("out/"+name)))
	}
}

// withSchedulers returns a program whose Slurm and Kubernetes take jobs that never start.
func withSchedulers(t *testing.T) program {
	p := inNewFolder(t)
	for _, name := range []string{"sbatch", "squeue", "scontrol", "scancel", "sacct", "kubectl"} {
		p.write("bin/"+name, "#!/bin/sh\ncat >/dev/null\ncase $0 in *sbatch) echo 7; esac\n")
		check(t, os.Chmod(p.path("bin/"+name), 0o755))
	}
	t.Setenv("PATH", p.path("bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	return p
}

func TestATableThatNoLongerAppliesIsRemoved(t *testing.T) {
	p := inNewFolder(t)
	p.write("path.csv", "source,target\na,b\nb,c\n")
	p.write("ring.csv", "source,target\na,b\nb,c\nc,a\n")
	p.write("catalog.csv", "edges\npath.csv\n")
	if p.computes("run --catalog catalog.csv -o out"); !p.has("out/wins.csv") {
		t.Fatal("one network has no table wins")
	}
	p.write("catalog.csv", "edges\npath.csv\nring.csv\n")
	if p.computes("run --catalog catalog.csv -o out"); p.has("out/wins.csv") {
		t.Error("wins has stayed")
	}
}

// holdReport starts a report, and freezes it while it makes its tables from the journal.
func holdReport(p program) *process {
	temporary := p.TempDir()
	p.Setenv("TMPDIR", temporary)
	reporter := start(p.T, p.dir, "report out")
	eventually(p.T, func() bool {
		begun, _ := filepath.Glob(filepath.Join(temporary, "hyperc-report-*", "*"))
		return len(begun) > 0
	})
	reporter.signal(syscall.SIGSTOP)
	return reporter
}

func TestAReportThatIsBegunDuringARunDoesNotReplaceTheFinalOne(t *testing.T) {
	p := inNewFolder(t)
	boss, hand := begun(t, p.dir, lasting)
	reporter := holdReport(p)
	hand.signal(syscall.SIGCONT)
	boss.expect(0)
	p.exits(0, "report out")
	reporter.signal(syscall.SIGCONT)
	reporter.expect(0)
	if page := p.read("out/report.html"); strings.Contains(page, "unfinished") || !strings.Contains(page, "200 of 200") {
		t.Error("the report is that of the unfinished run")
	}
}

// Under refine the total grows, and the manifest of a live run may be two seconds behind its journal.
func TestAReportCountsNoMoreThanItsTotal(t *testing.T) {
	p := inNewFolder(t)
	p.computes("run --network complete --n 12 --b uniform --a 0.1,4 --refine 2 --sweep down --realizations 5 -o out")
	host, _ := os.Hostname()
	p.write("out/journal/owner.json", fmt.Sprintf(`{"host": %q, "pid": %d}`, host, os.Getpid()))
	p.write("out/manifest.json", fmt.Sprintf(`{"format_version": 1, "kind": "run", "state": "running", "points": 2, "done": 9, "total": 10, "updated": %q}`,
		time.Now().Format(time.RFC3339)))
	if p.exits(0, "report out"); !strings.Contains(p.read("out/report.html"), "4 points, with 20 of 20 realizations") {
		t.Error(regexp.MustCompile(`A run of .*`).FindString(p.read("out/report.html")))
	}
}

func TestAFinishedFolderHoldsNoSecretAndItsReportNoHost(t *testing.T) {
	p := inNewFolder(t)
	boss, hand := begun(t, p.dir, lasting)
	live, err := join.Read(p.path("out/join.json"))
	check(t, err)
	boss.kill()
	hand.kill()
	p.write("out/manifest.json", strings.Replace(p.read("out/manifest.json"), `"hosts": [`, `"hosts": ["a-private-host",`, 1))
	p.exits(0, "run -o out") // which does not listen
	for name, content := range snapshot(p) {
		if strings.Contains(content, base64.StdEncoding.EncodeToString(live.Secret)) || strings.Contains(content, live.Addresses[0]) {
			t.Errorf("%s holds the secret or the address", name)
		}
	}
	if !strings.Contains(p.read("out/manifest.json"), "a-private-host") || strings.Contains(p.read("out/report.html"), "a-private-host") {
		t.Error("the report names a host, or the manifest does not")
	}
}

// TestNoCommandChangesAUsersFile drops files into folders between commands, also in the place of hyperc's own.
func TestNoCommandChangesAUsersFile(t *testing.T) {
	var names []string
	for table := range strings.FieldsSeq("realizations summary curves wins boundary scaling effects nodes edges states events") {
		names = append(names, table+".csv", table+".parquet", table+".arrow")
	}
	names = append(names, strings.Fields(`study.yaml report.html manifest.json written.json join.json slurm.json kubernetes-shell.yaml notes.txt .notes.draft-1
		figures/curves.png figures/curves.svg figures/mine.pdf inputs/edges/ring.csv inputs/choices.json journal/notes.txt superseded/summary.parquet`)...)
	for seed := range uint64(effort.Rounds(t, 2, 8)) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			p, random := withSchedulers(t), rand.New(rand.NewPCG(seed, 0))
			pick := func(from ...string) string { return from[random.IntN(len(from))] }
			p.write("ring.csv", "source,target\na,b\nb,c\nc,a\n")
			check(t, os.CopyFS(p.path("old"), os.DirFS(filepath.Join(samples, "start"))))
			mine, succeeded := map[string]string{}, map[string]int{}
			const rounds = 6
			for round := 1; round <= rounds; round++ {
				study := fmt.Sprint("--edges ring.csv --p-t 1 --ranks 1 --a ", "1,2,3,4,5,6"[:2*round-1], " --realizations ", round)
				output := pick("", " --format csv", " --format arrow") + pick(" --no-report", " --no-report", "")
				for _, line := range []string{
					"run " + study + output + " -o run", "run run --no-report --listen 127.0.0.1:0 -o run", "tables run", "status run", "report " + pick("run", "trace", "old"),
					"submit slurm " + study + " -o job", "cancel job", "submit kubernetes " + study + " --image hyperc -o pods",
					"merge run --no-report -o merged", "tables run -o " + pick("copy", "job"),
					"trace --edges ring.csv --realization " + fmt.Sprint(round) + pick("", " --states 1") + output + " -o trace", "run --no-report -o old",
				} {
					if dir := pick("run", "run", "trace", "job", "pods", "merged", "old"); p.has(dir) {
						name := filepath.Join(dir, pick(names...))
						mine[name] = fmt.Sprintln(pick("mine", "id,b,demand", "{}"), random.Int())
						p.write(name, mine[name])
					}
					for range 5 {
						status, said := p.try(line)
						for name, content := range mine {
							if !p.has(name) || p.read(name) != content {
								t.Fatalf("%s has changed %s:\n%s", line, name, said)
							}
						}
						if status == 0 {
							succeeded[strings.Fields(line)[0]]++
							break
						}
						// The user takes away what is in the way, so that the commands go on to write.
						maps.DeleteFunc(mine, func(name, _ string) bool {
							return strings.Contains(said, filepath.Base(name)) && os.Remove(p.path(name)) == nil
						})
					}
				}
			}
			if len(succeeded) != 8 || len(mine) < 5 {
				t.Errorf("these commands have succeeded: %v; %d files are left", succeeded, len(mine))
			}
		})
	}
}
