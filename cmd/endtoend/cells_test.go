package endtoend

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// This file holds what the tests need to call the program, and to read its CSV.

// program runs hyperc in a folder.
type program struct {
	*testing.T
	dir string
}

func inNewFolder(t *testing.T) program { return program{t, t.TempDir()} }

func (p program) path(name string) string { return filepath.Join(p.dir, name) }

// try returns the exit status and the output of a command line.
func (p program) try(line string) (status int, output string) {
	p.Helper()
	cmd := exec.Command("hyperc", strings.Fields(line)...)
	cmd.Dir = p.dir
	text, err := cmd.CombinedOutput()
	if err != nil && !errors.As(err, new(*exec.ExitError)) {
		p.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), string(text)
}

// exits checks a command's exit status and some phrases of its output, and returns that.
func (p program) exits(want int, line string, phrases ...string) string {
	p.Helper()
	status, output := p.try(line)
	if status != want || slices.ContainsFunc(phrases, func(phrase string) bool { return !strings.Contains(output, phrase) }) {
		p.Fatalf("%.300s: exit status %d, want %d with %q:\n%.2000s", line, status, want, phrases, output)
	}
	return output
}

// computes runs a command that is to write CSV and no report.
func (p program) computes(line string, phrases ...string) {
	p.Helper()
	p.exits(0, line+" --format csv --no-report", phrases...)
}

func (p program) write(name, content string) {
	p.Helper()
	check(p.T, os.MkdirAll(filepath.Dir(p.path(name)), 0o777))
	check(p.T, os.WriteFile(p.path(name), []byte(content), 0o666))
}

func (p program) read(name string) string {
	p.Helper()
	data, err := os.ReadFile(p.path(name))
	check(p.T, err)
	return string(data)
}

func (p program) has(name string) bool {
	_, err := os.Stat(p.path(name))
	return err == nil
}

// row is a row of CSV by column.
type row map[string]string

func (r row) number(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func readRows(path string) (rows []row, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	for i := 1; i < len(lines); i++ {
		r := row{}
		for j, name := range lines[0] {
			r[name] = lines[i][j]
		}
		rows = append(rows, r)
	}
	return rows, err
}

// rows returns those of a table that have some cells, given as "column=text". There must be one.
func (p program) rows(name string, cells ...string) []row {
	p.Helper()
	rows, err := readRows(p.path(name))
	check(p.T, err)
	for _, cell := range cells {
		column, text, _ := strings.Cut(cell, "=")
		rows = slices.DeleteFunc(rows, func(r row) bool { return r[column] != text })
	}
	if len(rows) == 0 {
		p.Fatalf("%s has no row with %v", name, cells)
	}
	return rows
}

func column(rows []row, name string) (cells []string) {
	for _, r := range rows {
		cells = append(cells, r[name])
	}
	return cells
}

// sameCells compares the CSV of two folders, apart from the columns whose names match a pattern.
func sameCells(a, b, except string) error {
	names, pattern := tableNames(a), regexp.MustCompile(except)
	if other := tableNames(b); len(names) == 0 || !slices.Equal(names, other) {
		return fmt.Errorf("one folder has %v and the other %v", names, other)
	}
	for _, name := range names {
		x, errX := readRows(filepath.Join(a, name))
		y, errY := readRows(filepath.Join(b, name))
		for _, r := range slices.Concat(x, y) {
			maps.DeleteFunc(r, func(column, _ string) bool { return pattern.MatchString(column) })
		}
		if !slices.EqualFunc(x, y, maps.Equal) || errX != nil || errY != nil {
			return errors.Join(fmt.Errorf("%s differs", name), errX, errY)
		}
	}
	return nil
}
