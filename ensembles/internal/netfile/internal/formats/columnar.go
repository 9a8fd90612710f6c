package formats

import (
	"errors"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// columnar is a Parquet or Arrow file.
type columnar struct {
	file  *textfile.File
	form  table.Format
	names []string
}

func openColumnar(f *textfile.File) (Grid, error) {
	c := &columnar{file: f, form: table.Parquet}
	if f.Kind == textfile.Arrow {
		c.form = table.Arrow
	}
	err := table.Scan(f.Binary, c.form, func(schema table.Schema) error {
		for _, column := range schema.Columns {
			c.names = append(c.names, column.Name)
		}
		return tabular.ErrEnough
	}, nil)
	if !errors.Is(err, tabular.ErrEnough) {
		return nil, c.damaged(err)
	}
	return c, nil
}

func (c *columnar) damaged(err error) error {
	return c.file.Errorf(0, "%w; write or copy it again", err)
}

func (c *columnar) each(visit func(*tabular.Row) error) error {
	var r tabular.Row
	var refusal error
	err := table.Scan(c.file.Binary, c.form, func(table.Schema) error { return nil }, func(values []table.Value) error {
		r.Cells = r.Cells[:0]
		for _, v := range values {
			r.Cells = append(r.Cells, strings.TrimSpace(v.String()))
		}
		r.Line++
		refusal = visit(&r)
		return refusal
	})
	if err != nil && refusal == nil {
		return c.damaged(err)
	}
	return err
}

func (c *columnar) Table(tabular.Layout) (*tabular.Table, error) {
	return &tabular.Table{File: c.file, Each: c.each, Names: c.names, Headed: true, Evident: true, Layout: tabular.Layout{Width: len(c.names)}}, nil
}

// Lines has the names as its first row. The index of a pandas frame, which is
// stored last, comes first.
func (c *columnar) Lines() *tabular.Table {
	last := len(c.names) - 1
	indexed := last > 0 && c.names[last] == "__index_level_0__"
	return &tabular.Table{File: c.file, Each: func(visit func(*tabular.Row) error) error {
		var line tabular.Row
		pass := func(r *tabular.Row) error {
			line.Line, line.Cells = r.Line, append(line.Cells[:0], r.Cells...)
			if indexed {
				copy(line.Cells[1:], r.Cells)
				line.Cells[0] = strings.TrimPrefix(r.Cells[last], c.names[last])
			}
			return visit(&line)
		}
		if last < 0 {
			return nil
		} else if err := pass(&tabular.Row{Cells: c.names}); err != nil {
			return err
		}
		return c.each(pass)
	}}
}
