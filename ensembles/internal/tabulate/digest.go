package tabulate

import (
	"fmt"
	"math"
	"slices"
	"strconv"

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
		if p.study.Axis(q).Draw != nil || slices.Contains(scanned, q) {
			put(q.Name, q.Label(b.low, b.middle, b.high))
		}
	}
	if l := p.Legs[leg]; l.Direction == study.Down && l.To == 0 || math.IsInf(l.To, 1) {
		put("direction", string(l.Direction))
	} else {
		put("direction", fmt.Sprintf("%s (p_t %.4g)", l.Direction, l.To))
	}
	put("count", strconv.Itoa(b.count))
	names := []string{"max_gap", "p_t_max_gap", "max_c2", record.Displaced.Name}
	for _, g := range p.study.ObservedGroups {
		names = append(names, g.Statistics[0].Name)
	}
	for _, name := range names {
		if i := record.Named(columns, name); i >= 0 {
			put(name, stats.WithError(samples[i].Mean, samples[i].SEM))
		}
	}
	if len(d.Rows) == 0 {
		d.Rows = append(d.Rows, header)
	}
	d.Rows = append(d.Rows, row)
}
