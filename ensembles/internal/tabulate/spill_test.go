package tabulate

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/hyperc/hyperc/ensembles/internal/realize"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// computed is Records that are computed when they are read.
type computed struct{ realize.Realizer }

func (*computed) Has(int, int) bool { return true }

func (c *computed) Read(point, realization int) ([]byte, error) {
	return c.Realize(nil, point, realization)
}

func TestSpillingChangesNoByte(t *testing.T) {
	defer func(usual int) { heldValues = usual }(heldValues)
	s, err := study.Parse([]byte("{n: [20, 30], k: 4, a: {uniform: [0, 3]}, bins: 3, realizations: 200}"), nil, "")
	if err != nil {
		t.Fatal(err)
	}
	var want []byte
	for _, heldValues = range []int{1 << 30, 1000, 37, 1} {
		dir := t.TempDir()
		result, err := Write(s, &computed{realize.Realizer{Study: s}}, dir, []table.Format{table.CSV}, commit)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := os.ReadFile(filepath.Join(dir, "summary.csv"))
		if want == nil {
			want = got
		}
		if len(got) == 0 || !bytes.Equal(got, want) {
			t.Errorf("the summary differs with %d values in memory", heldValues)
		}
		if files, _ := os.ReadDir(dir); len(files) != len(result.Paths) {
			t.Errorf("the folder holds %v", files)
		}
	}
}

func TestSpillingListsKeepToTheirMemoryAndReportFailure(t *testing.T) {
	defer func(usual int) { heldValues = usual }(heldValues)
	heldValues = 10
	for dir, fails := range map[string]bool{t.TempDir(): false, filepath.Join(t.TempDir(), "absent"): true} {
		s := spillingLists{dir: dir}
		s.reset(2)
		for i := range 1005 {
			s.add(i%2, float64(i))
		}
		if held := len(s.lists[0].recent) + len(s.lists[1].recent); held != 5 || (s.err != nil) != fails {
			t.Errorf("%d values are in memory; error %v", held, s.err)
		}
		s.close()
	}
}
