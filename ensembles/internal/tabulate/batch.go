package tabulate

import (
	"fmt"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
)

// A batch ends with so many records, or once they have so many bytes.
const batchRecords, batchBytes = 1024, 1 << 18

// realization is a record, with its place in its point.
type realization struct {
	record.Record
	index, bin int
	values     model.Values

	data []byte
	err  error // of reading or decoding data
}

// read passes the first count realizations of a point to the builders. It takes them in batches, which are decoded on all
// cores, and which the builders then go through side by side.
func (p *point) read(index, count int, records Records, builders []tableBuilder) error {
	p.moveTo(index)
	for _, b := range builders {
		b.begin(p)
	}
	shape := p.study.Shape(index)
	for next := 0; next < count; {
		var batch []realization
		batch, next = p.readBatch(records, index, next, count)
		inParallel(len(batch), len(batch), func(i int) {
			if r := &batch[i]; r.err == nil {
				r.err = r.Decode(r.data, shape)
			}
		})
		for i := range batch {
			if r := &batch[i]; r.err != nil {
				return recordError(index, r.index, r.err)
			}
			p.enter(&batch[i])
		}
		inParallel(len(builders), len(builders), func(b int) {
			for i := range batch {
				builders[b].add(p, &batch[i])
			}
		})
	}
	inParallel(len(builders), len(builders), func(b int) { builders[b].end(p) })
	return nil
}

// readBatch reads a point's records from next on and below count, and returns where the next batch starts.
func (p *point) readBatch(records Records, index, next, count int) ([]realization, int) {
	p.limitKeptMemory()
	held, size := 0, 0
	for ; next < count && held < batchRecords && size < batchBytes; next++ {
		if !records.Has(index, next) {
			continue
		}
		if held == len(p.batch) {
			p.batch = append(p.batch, realization{})
		}
		r := &p.batch[held]
		data, err := records.Read(index, next)
		r.index, r.data, r.err = next, append(r.data[:0], data...), err
		held, size = held+1, size+len(data)
	}
	return p.batch[:held], next
}

// limitKeptMemory lets go of the last batches once they hold much, since each place in a batch keeps the memory of
// the largest record that it has had.
func (p *point) limitKeptMemory() {
	kept := 0
	for i := range p.batch {
		kept += cap(p.batch[i].data)
	}
	if kept > 4*batchBytes {
		p.batch = nil
	}
}

func recordError(point, realization int, err error) error {
	return fmt.Errorf("realization %d of point %d: %w", realization, point, err)
}
