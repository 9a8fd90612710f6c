package tabulate

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/realize"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// staggered has a large record after one small one, then after two, and so on.
type staggered struct{ small, run int }

func (*staggered) Has(int, int) bool { return true }

func (s *staggered) Read(int, int) ([]byte, error) {
	if s.small++; s.small <= s.run {
		return make([]byte, 10), nil
	}
	s.small, s.run = 0, s.run+1
	return make([]byte, batchBytes), nil
}

func TestBatchesOfMixedSizesKeepLittleMemory(t *testing.T) {
	p, records := new(point), new(staggered)
	for next := 0; next < 5000; {
		_, next = p.readBatch(records, 0, next, 5000)
		kept := 0
		for _, r := range p.batch {
			kept += cap(r.data)
		}
		if kept > 8*batchBytes {
			t.Fatalf("%d bytes are kept after %d records", kept, next)
		}
	}
}

func TestTheTablesHaveTheSameBytesOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for text, tables := range map[string]int{
		"{n: [8, 12, 16, 24], k: 2, a: [0.1, 1, 10], realizations: 20, observe: [all, nodes]}": 10,
		"{network: lattice, n: 4, b: uniform, scenarios: each-node, realizations: 1100}":       6,
	} {
		s, err := study.Parse([]byte(text), nil, "")
		if err != nil {
			t.Fatal(err)
		}
		var results [2]*Result
		for i, cores := range []int{1, 7} {
			runtime.GOMAXPROCS(cores)
			results[i], err = Write(s, &computed{realize.Realizer{Study: s}}, t.TempDir(), []table.Format{table.Parquet}, commit)
			if err != nil || len(results[i].Paths) != tables {
				t.Fatalf("%s gives %v and the error %v", text, results[i], err)
			}
		}
		for i, path := range results[0].Paths {
			one, _ := os.ReadFile(path)
			if many, err := os.ReadFile(results[1].Paths[i]); err != nil || !bytes.Equal(one, many) {
				t.Errorf("%s differs for %s", filepath.Base(path), text)
			}
		}
	}
}

func commit(drafts []*folder.Draft) (err error) {
	for _, d := range drafts {
		err = errors.Join(err, d.Commit())
	}
	return err
}
