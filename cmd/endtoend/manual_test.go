package endtoend

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles"
)

func pagePath(name string) string { return filepath.Join("..", "..", "docs", "reference", name+".md") }

func page(t *testing.T, name string) string {
	text, err := os.ReadFile(pagePath(name))
	check(t, err)
	return string(text)
}

func TestHelpLeadsWithWhatEveryoneNeeds(t *testing.T) {
	for _, command := range []string{"run", "trace", "submit slurm"} {
		help, err := exec.Command("hyperc", strings.Fields(command+" --help")...).Output()
		check(t, err)
		_, rest, _ := strings.Cut(string(help), "Keys that")
		for _, flag := range []string{"--n", "--a", "--realizations", "--output", "--b", "--edges", "--encoding", "--log-level"} {
			var found bool
			if _, rest, found = strings.Cut(rest, " "+flag+" "); !found {
				t.Fatalf("%s --help has %s too early, or not at all:\n%s", command, flag, help)
			}
		}
		for _, key := range ensembles.Keys() {
			if n := strings.Count(string(help), "\n      --"+strings.ReplaceAll(key.Name, "_", "-")+" "); n != 1 {
				t.Errorf("%s --help lists %s %d times", command, key.Name, n)
			}
		}
	}
}

func TestTheManualHasEveryColumn(t *testing.T) {
	dir, outputs := t.TempDir(), page(t, "outputs")
	for _, line := range []string{
		"run --n 20,30,40,50 --k 4 --fixed-network --observe all --realizations 3 -o run",
		"run --network world --scenarios [{\"scenario\":\"s\",\"change\":\"isolate_node\",\"node\":\"EGY\"}] --edit-p-t 1 --edit-sweep up --observe nodes --realizations 1 -o shock",
		"trace --network planar --n 20 --slope-spread 0.1 --observe all --states 1 -o trace",
		"trace world-sea --t-s 5 --states 1e-4 -o world",
	} {
		cmd := exec.Command("hyperc", strings.Fields(line+" --format csv --no-report")...)
		cmd.Dir = dir
		check(t, cmd.Run())
	}
	keys := map[string]bool{}
	for _, key := range ensembles.Keys() {
		keys[key.Name] = true
	}
	rank := regexp.MustCompile(`c[2-5]`)
	suffixed := regexp.MustCompile(`^(.+)(_mean|_std|_sem|_median|_q\d\d|_ci_low|_ci_high|_name)$`)
	tables, _ := filepath.Glob(filepath.Join(dir, "*", "*.csv"))
	if len(tables) < 12 {
		t.Fatalf("only %v were written", tables)
	}
	for _, table := range tables {
		data, err := os.ReadFile(table)
		check(t, err)
		columns, err := csv.NewReader(strings.NewReader(string(data))).Read()
		check(t, err)
		documented := func(name string) bool { return keys[name] || strings.Contains(outputs, "`"+name+"`") }
		for _, name := range append(columns, strings.TrimSuffix(filepath.Base(table), ".csv")) {
			name = rank.ReplaceAllString(name, "c1")
			parts := suffixed.FindStringSubmatch(name)
			if whole := documented(name); !whole && (parts == nil || !documented(parts[1]) || !documented(parts[2])) {
				t.Errorf("%s of %s is not in the manual", name, filepath.Base(table))
			}
		}
	}
}
