package endtoend

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// samples holds folders that release 0.3.0 has written. They are never regenerated.
const samples = "../hyperc/testdata/9cf83d1"

// sample copies one to out and to released.
func sample(t *testing.T, name string) program {
	p := inNewFolder(t)
	for _, to := range []string{"out", "released"} {
		check(t, os.CopyFS(p.path(to), os.DirFS(filepath.Join(samples, name))))
		check(t, os.RemoveAll(p.path(to+"/journal/owner.json"))) // or a run would first watch that host for ten seconds
	}
	return p
}

func TestEverySampleOpensAndKeepsItsTables(t *testing.T) {
	entries, err := os.ReadDir(samples)
	check(t, err)
	for _, entry := range entries {
		t.Run(entry.Name(), func(t *testing.T) {
			t.Parallel()
			p := sample(t, entry.Name())
			said := p.exits(0, "status out")
			if p.exits(0, "report out"); entry.Name() == "killed" {
				return
			}
			page := p.read("out/report.html")
			if !strings.Contains(said, " complete\n") || strings.Contains(page, "unfinished") || !strings.Contains(page, "n earlier hyperc") {
				t.Errorf("the status is %s, and the report ends in %s", said, page[len(page)-3000:])
			}
			check(t, sameTables(p.path("out"), p.path("released")))
		})
	}
}

func TestSamplesGiveTheirTablesAgainAndGrow(t *testing.T) {
	// Each has the columns that today's release corrects.
	for name, corrected := range map[string]string{
		"scenarios": "difference_ci", "shock": "difference_ci", "points": "exponent_ci", "guessed-cp1250": "^$", "guessed-float-ids": "^$",
		"guessed-similarity-matrix": "^$", "guessed-switch-ports": "^$", "guessed-travel-time": "^$", "guessed-weight-strength": "^$",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := sample(t, name)
			p.exits(0, "tables out", "written from its journal")
			check(t, sameCells(p.path("out"), p.path("released"), corrected))
			p.computes("run released -o anew")
			check(t, sameTables(p.path("out"), p.path("anew")))
			p.computes("run out --realizations 6 -o out", "resuming")
			p.computes("run anew --realizations 6 -o larger")
			check(t, sameTables(p.path("out"), p.path("larger")))
		})
	}
}

func TestSamplesAreCorrected(t *testing.T) {
	for name, test := range map[string]func(p program){
		"no-loop": func(p program) {
			p.exits(0, "tables out")
			p.exits(0, "run released --no-report -o anew")
			check(p.T, sameTables(p.path("out"), p.path("anew")))
			p.computes("run -o out", "left=0")
			if widths := column(p.rows("out/realizations.csv", "direction=up"), "loop_width"); fmt.Sprint(widths) != "[0.0 0.0 0.0]" {
				p.Errorf("the widths are %v", widths)
			} else if strings.Contains(p.read("out/join.json"), "secret") {
				p.Error("the secret has stayed")
			}
		},
		"catalog": func(p program) {
			p.exits(0, "tables out")
			p.computes("run released --realizations 3 -o once")
			got, want := p.rows("out/summary.csv")[0].number("max_gap_sem"), p.rows("once/summary.csv")[0].number("max_gap_sem")
			if p.has("out/wins.csv") || !(math.Abs(got-want) < 1e-12) {
				p.Errorf("wins has stayed, or the error is %v and not %v", got, want)
			}
		},
		"refine": func(p program) {
			p.exits(0, "tables out")
			check(p.T, sameTables(p.path("out"), p.path("released")))
			p.exits(0, "status out", " complete\n")
			p.computes("run -o out", "resuming")
			p.computes("run released -o anew")
			check(p.T, sameTables(p.path("out"), p.path("anew")))
		},
		"start": func(p program) {
			if p.exits(0, "report out"); !strings.Contains(p.read("out/report.html"), "computed 3 of these realizations wrongly") {
				p.Error("the report shows the earlier results without a word")
			}
			p.computes("run -o out", "wrongly")
			if got := p.rows("out/summary.csv", "leg=0")[0].number("max_c1_mean"); got != 1./9 || !p.has("out/superseded/summary.parquet") {
				p.Errorf("max_c1 is %v, or the earlier tables are gone", got)
			}
		},
		"paired": func(p program) {
			p.exits(0, "tables out -o now", "wrongly", "realizations=6")
			p.exits(2, "tables out", "which a run there replaces")
			p.exits(2, "merge out -o merged", "may have computed wrongly")
			p.computes("run -o out", "resuming: done=6 left=6")
			p.computes("merge out -o merged")
			want := column(p.rows("released/realizations.csv", "order=forward"), "winner")
			for _, order := range []string{"forward", "backward"} {
				if got := column(p.rows("out/realizations.csv", "order="+order), "winner"); !slices.Equal(got, want) {
					p.Errorf("%s has the winners %v, want %v", order, got, want)
				}
			}
		},
		"generator": func(p program) {
			p.exits(2, "run out --realizations 3 -o out", "with that generator again")
			p.exits(2, "trace out --group m=1 --realization 2 -o one", "realizations 0 to 1")
			p.computes("run -o out", "left=0")
			check(p.T, sameTables(p.path("out"), p.path("released")))
			p.computes("run out --a 1,2 -o copy")
			p.exits(2, "run copy --realizations 3 -o copy", "with that generator again")
			p.write("copy/more.yaml", p.read("copy/study.yaml")+"realizations: 3\n")
			p.exits(2, "run copy/more.yaml -o more", "with that generator again")
			p.computes("run out --catalog out/networks/catalog.csv --realizations 4 -o out", "resuming")
			p.computes("run -o out", "left=0")
		},
		"redrawn": func(p program) {
			p.exits(2, "tables out", "may have computed wrongly")
			p.exits(2, "merge out -o merged", "may have computed wrongly")
			p.exits(0, "tables out -o now", "may have computed some of these realizations wrongly")
			if p.exits(0, "report out"); !strings.Contains(p.read("out/report.html"), "may understate the effect") {
				p.Error("the report does not say that edges were missing")
			}
			p.exits(2, "run -o out", "fixed_network")
		},
		"points": func(p program) {
			p.write("out/study.yaml", strings.Replace(p.read("out/study.yaml"), "realizations: 3", "realizations: 3 # my note", 1))
			p.exits(2, "run -o out", "study.yaml is not as hyperc wrote it")
			// After a slow copy, no table is known to be unedited. None is left to go stale either.
			earlier := time.Now().Add(-time.Hour)
			check(p.T, os.Chtimes(p.path("released/manifest.json"), earlier, earlier))
			p.exits(2, "run released --realizations 4 -o released", "realizations.csv, summary.csv")
		},
		"killed": func(p program) {
			p.computes("run -o out", "resuming: done=34 left=66")
			p.computes("run released -o anew")
			check(p.T, sameTables(p.path("out"), p.path("anew")))
		},
		"trace": func(p program) {
			p.write("out/nodes.csv", "id,b,demand\n0,1,1\n")
			p.exits(0, "trace out --states 0.5 --no-report -o out")
			check(p.T, os.Remove(p.path("out/nodes.csv")))
			check(p.T, sameTables(p.path("out"), p.path("released")))
			p.exits(0, "trace out --start released/states.parquet --start-p-t 0.5 --no-report -o onward")
		},
		"trace-csv": func(p program) {
			p.exits(0, "trace out --a 2 --no-report -o out")
			if p.read("out/events.csv") == p.read("released/events.csv") {
				p.Error("the trace is not replaced")
			}
			// Only its age tells of an edit to a table of then.
			later := time.Now().Add(time.Hour)
			check(p.T, os.Chtimes(p.path("released/nodes.csv"), later, later))
			p.exits(0, "report released")
			p.exits(2, "trace released -o released", "nodes.csv is not as hyperc wrote it")
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(sample(t, name))
		})
	}
}

func TestAnEditedStudyOfASampleIsTheUsers(t *testing.T) {
	for name, command := range map[string]string{"no-loop": "run", "catalog": "run", "killed": "run", "generator": "run", "trace": "trace"} {
		p := sample(t, name)
		edited := strings.Replace(p.read("out/study.yaml"), "\nseed: ", "\nseed: 1", 1)
		p.write("out/study.yaml", edited)
		if p.exits(2, command+" released -o out", "study.yaml is not as hyperc wrote it"); p.read("out/study.yaml") != edited {
			t.Errorf("%s: the edit is lost", name)
		}
	}
	p := sample(t, "generator")
	p.write("out/study.yaml", strings.Replace(p.read("out/study.yaml"), "\nseed: ", "\nrealizations: 9\nseed: ", 1))
	p.exits(2, "run out -o more", "with that generator again")
}

// The segment that holds the sample's study goes before study.yaml is replaced, if it has no results or is damaged.
func TestASampleGrowsAfterItsJournalIsRewritten(t *testing.T) {
	p := sample(t, "points")
	p.write("out/journal/000001.seg", p.read("out/journal/000001.seg")+"a torn frame")
	p.computes("run out --realizations 4 -o out", "journal damaged")
}

func TestAUsersExportsFromASampleStay(t *testing.T) {
	p := sample(t, "no-loop")
	p.computes("run released -o text")
	mine := map[string]string{}
	for _, name := range []string{"realizations.csv", "summary.csv"} {
		mine["out/"+name] = strings.ReplaceAll(p.read("text/"+name), "\n", ",mine\n")
		p.write("out/"+name, mine["out/"+name])
	}
	if p.exits(0, "run --no-report -o out"); p.has("out/curves.csv") {
		t.Error("the exports were taken for a wish for CSV")
	}
	for name, content := range mine {
		if p.read(name) != content {
			t.Errorf("%s has changed", name)
		}
	}
}

func TestTheReportOfASampleGoesWithItsTablesUnlessItIsNewer(t *testing.T) {
	for age, stays := range map[time.Duration]bool{0: false, time.Hour: true} {
		p := sample(t, "catalog")
		p.write("out/report.html", "<title>out · hyperc run</title>")
		written := time.Now().Add(age)
		check(t, os.Chtimes(p.path("out/report.html"), written, written))
		if p.exits(0, "tables out"); p.has("out/report.html") != stays {
			t.Errorf("a report that is %v newer than the manifest: stays = %v", age, !stays)
		}
	}
}

// The first report enters the checksums of a sample's files, and from then on those decide.
func TestAReportRefusesASampleThatIsEditedAfterTheFirst(t *testing.T) {
	for name, edit := range map[string][2]string{"nodes.csv": {"\n", "\r\n"}, "study.yaml": {"\nseed: ", "\nseed: 1"}} {
		p := sample(t, "trace-csv")
		p.exits(0, "report out")
		p.write("out/"+name, strings.Replace(p.read("out/"+name), edit[0], edit[1], 1))
		later := time.Now().Add(time.Hour)
		check(t, os.Chtimes(p.path("out/"+name), later, later))
		p.exits(2, "report out", name+" is not as hyperc wrote it")
	}
}
