package tabulate

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
)

const digestRows = 30

// Digest is the first rows of the summary, in a few columns fit for a terminal.
type Digest struct {
	Rows    [][]string // the first is the header
	Omitted int
}

func (d *Digest) add(p *point, b *bin, leg int, columns []record.Column, samples []stats.Sample) {
	if len(d.Rows) > digestRows {
		d.Omitted++
		return
	}
	var header, row []string
	put := func(name, cell string) { header, row = append(header, name), append(row, cell) }
	scanned := p.study.Scanned()
	for _, q := range p.study.Columns {
		switch {
		case p.study.Axis(q).Draw == nil && !slices.Contains(scanned, q):
		case !b.middle.Has(q):
			put(q.Name, "-")
		case b.low.Of(q) < b.high.Of(q):
			put(q.Name, fmt.Sprintf("%.3g to %.3g", b.low.Of(q), b.high.Of(q)))
		case q.Type == model.Real:
			put(q.Name, fmt.Sprintf("%.4g", b.middle.Of(q)))
		default:
			put(q.Name, q.Text(b.middle.Of(q)))
		}
	}
	if l := p.Legs[leg]; l.Direction == study.Down && l.To == 0 || math.IsInf(l.To, 1) {
		put("direction", string(l.Direction))
	} else {
		put("direction", fmt.Sprintf("%s (p_t %.4g)", l.Direction, l.To))
	}
	put("count", strconv.Itoa(b.count))
	for _, name := range []string{"max_gap", "p_t_max_gap", "max_c2"} {
		if i := record.Named(columns, name); i >= 0 {
			put(name, stats.WithError(samples[i].Mean, samples[i].SEM))
		}
	}
	if len(d.Rows) == 0 {
		d.Rows = append(d.Rows, header)
	}
	d.Rows = append(d.Rows, row)
}
