//go:build unix

package endtoend

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"testing"

	"github.com/hyperc/hyperc/engine/testdata/effort"
)

// buildExtension builds the manual's example as a module of its own, outside this one.
func buildExtension(t *testing.T) (program string) {
	root, err := filepath.Abs(filepath.Join("..", ".."))
	check(t, err)
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(filepath.Join(root, "docs", "extension"))))
	// With paths trimmed just as for this test, the build cache holds all the dependencies.
	info, _ := debug.ReadBuildInfo()
	trim := fmt.Sprint("-trimpath=", slices.Contains(info.Settings, debug.BuildSetting{Key: "-trimpath", Value: "true"}))
	for _, args := range [][]string{{"work", "init", ".", root}, {"build", "-buildvcs=false", trim, "-o", "myhyperc", "."}} {
		cmd := exec.Command("go", args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOFLAGS=", "GOWORK=")
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", cmd, err, output)
		}
	}
	return filepath.Join(dir, "myhyperc")
}

// csvRow is a row of a table by column name.
type csvRow map[string]string

func (r csvRow) number(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func readCSV(t *testing.T, path ...string) (rows []csvRow) {
	file, err := os.Open(filepath.Join(path...))
	check(t, err)
	defer file.Close()
	lines, err := csv.NewReader(file).ReadAll()
	check(t, err)
	for _, line := range lines[1:] {
		row := csvRow{}
		for i, name := range lines[0] {
			row[name] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestAnotherModuleAddsParts(t *testing.T) {
	effort.OnlyLong(t)
	if testing.Short() {
		t.Skip("it builds a program")
	}
	const study = " --network hub-ring --n 300 --spokes 0.02,0.2 --price root --observe p_t_half --realizations 6 --format csv"
	mine, dir := buildExtension(t), t.TempDir()
	startProgram(t, mine, dir, "run --help").expect(0, "hub-ring: a ring", "--spokes", "root: b − a·√S", "p_t_half: the p_T")
	startProgram(t, mine, dir, "run --network hub-ring --n 2 -o bad").expect(2, "--n: a ring needs three nodes")

	boss := startProgram(t, mine, dir, "coordinator --listen 127.0.0.1:0 -o out"+study)
	start(t, dir, "worker out").expect(1, "refuses this worker: the study needs network/hub-ring@0")
	startProgram(t, mine, dir, "worker out").expect(0)
	boss.expect(0, "worker refused", "p_t_half", "report.html")
	startProgram(t, mine, dir, "run --no-report -o calm"+study).expect(0)
	check(t, sameTables(filepath.Join(dir, "calm"), filepath.Join(dir, "out")))
	start(t, dir, "run out -o other").expect(2, "needs network/hub-ring@0, which this program lacks")

	// The trace of a realization shows each part at work.
	startProgram(t, mine, dir, "trace out --spokes 0.2 --realization 5 --states 0 --certify --format csv --no-report -o one").expect(0)
	for _, edge := range readCSV(t, dir, "one", "edges.csv") {
		if from, to := int(edge.number("source")), int(edge.number("target")); from != 0 && to != (from+1)%300 {
			t.Errorf("%v is neither on the ring nor a spoke", edge)
		}
	}
	state := readCSV(t, dir, "one", "states.csv")[0]
	b := readCSV(t, dir, "one", "nodes.csv")[int(state.number("supplier"))].number("b")
	if math.Abs(state.number("cost")-(b-1)) > 1e-12 {
		t.Errorf("with b = %v, the cluster of all agents pays %v", b, state["cost"])
	}
	var passed []string
	for _, cascade := range readCSV(t, dir, "one", "cascades.csv") {
		if leg := int(cascade.number("leg")); leg == len(passed) && (cascade.number("c1") > 0.5) == (leg == 0) {
			passed = append(passed, cascade["p_t"])
		}
	}
	rows := readCSV(t, dir, "out", "realizations.csv")
	if last := rows[len(rows)-2:]; len(passed) != 2 || last[0]["p_t_half"] != passed[0] || last[1]["p_t_half"] != passed[1] {
		t.Errorf("the cascades pass one half at %v, and the run has %v", passed, last)
	}

	// A study without the parts is the same as ever, and any worker serves it.
	boss = startProgram(t, mine, dir, "coordinator --listen 127.0.0.1:0 --no-report -o plain --n 100 --realizations 3")
	start(t, dir, "worker plain").expect(0)
	boss.expect(0)
	start(t, dir, "run --no-report -o ours --n 100 --realizations 3").expect(0)
	check(t, sameTables(filepath.Join(dir, "plain"), filepath.Join(dir, "ours")))
}
