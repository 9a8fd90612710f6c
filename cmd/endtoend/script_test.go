package endtoend

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/hyperc/hyperc/cmd/cli"
	"github.com/hyperc/hyperc/engine/testdata/effort"
)

// format1 holds folders of results that earlier releases have written.
const format1 = "../hyperc/testdata/format1"

// TestMain puts the program on the PATH as hyperc, and as faulty.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"hyperc": cli.Main, "faulty": faultyMain})
}

func TestScripts(t *testing.T) {
	fixtures, err := filepath.Abs(format1)
	check(t, err)
	long := effort.Long(t)
	testscript.Run(t, testscript.Params{
		Dir:   filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error { env.Setenv("FIXTURES", fixtures); return nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "same": same, "samebut": sameBut, "damage": damage, "copytree": copyTree,
		},
		Condition: func(name string) (bool, error) {
			if name == "long" {
				return long, nil
			}
			if name != "tmpfs" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			err := exec.Command("unshare", "--map-root-user", "--mount", "mount", "-t", "tmpfs", "none", t.TempDir()).Run()
			if os.Getenv("HYPERC_CI") != "" {
				return true, err
			}
			return err == nil, nil
		},
	})
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// exits STATUS PROGRAM ARG... runs a program and checks its exit status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	err, status := ts.Exec(args[1], args[2:]...), 0
	if exit := new(exec.ExitError); errors.As(err, &exit) {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d", status)
	}
}

// same DIR DIR checks that two folders have the same tables, byte for byte.
func same(ts *testscript.TestScript, negated bool, args []string) {
	if err := sameTables(ts.MkAbs(args[0]), ts.MkAbs(args[1])); !negated {
		ts.Check(err)
	} else if err == nil {
		ts.Fatalf("the tables are the same")
	}
}

// samebut PATTERN DIR DIR checks that two folders have the same tables, apart from the columns whose names match.
func sameBut(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(sameCells(ts.MkAbs(args[1]), ts.MkAbs(args[2]), args[0]))
}

func sameTables(a, b string) error {
	names := tableNames(a)
	if other := tableNames(b); len(names) == 0 || !slices.Equal(names, other) {
		return fmt.Errorf("one folder has %v and the other %v", names, other)
	}
	for _, name := range names {
		x, errX := os.ReadFile(filepath.Join(a, name))
		y, errY := os.ReadFile(filepath.Join(b, name))
		if !bytes.Equal(x, y) || errX != nil || errY != nil {
			return errors.Join(fmt.Errorf("%s differs", name), errX, errY)
		}
	}
	return nil
}

func tableNames(dir string) (names []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if slices.Contains([]string{".parquet", ".arrow", ".csv"}, filepath.Ext(entry.Name())) {
			names = append(names, entry.Name())
		}
	}
	return names
}

// damage cut|zero FILE PERCENT cuts a file there, or zeroes 4 KiB from there.
func damage(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[1]))
	percent, err := strconv.Atoi(args[2])
	ts.Check(err)
	if at := len(data) * percent / 100; args[0] == "cut" {
		data = data[:at]
	} else {
		clear(data[at:min(at+4096, len(data))])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), data, 0o600))
}

// copytree FROM TO copies a folder.
func copyTree(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
}
