package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// listTables puts each table that has a place on the page there, or says why the folder lacks it.
func (r *run) listTables(cells []*cell) error {
	for _, d := range tabulate.Definitions {
		name := chart.Plain(d.Name)
		switch {
		case d.Page == nil || !d.Applies(r.study):
		case d.Clash(r.study) != "":
			r.Notes = append(r.Notes, "There is no table "+name+", because the study's "+chart.Plain(d.Clash(r.study))+
				" has the name of one of its columns.")
		case !r.folder.Has(d.Name):
			r.Notes = append(r.Notes, "The folder has no table "+name+". The command hyperc run -o DIR adds it from the stored results.")
		default:
			if err := r.listTable(d, cells); err != nil {
				return err
			}
		}
	}
	return nil
}

// noValue stands in a table of the page for null.
const noValue = "-"

// listTable lists the rows of the legs that figures show.
func (r *run) listTable(d *tabulate.Definition, cells []*cell) error {
	mainLegs := map[int]bool{}
	for _, c := range cells {
		mainLegs[c.mainLeg] = true
	}
	t := content.Table{Name: d.Name, Title: d.Page.Title, Caption: chart.Plain(d.Page.Caption) + ", " + onSweep(cells) + "."}
	all := 0
	err := r.folder.Each(d.Name, func(row tables.Row) {
		if !mainLegs[row.Int("leg")] {
			return
		}
		if all++; all > content.MaxRows {
			return
		}
		header, texts := r.listRow(row, d.Page.Columns, len(mainLegs) > 1)
		if len(t.Rows) == 0 {
			t.Rows = append(t.Rows, header)
		}
		t.Rows = append(t.Rows, texts)
	})
	if all > content.MaxRows {
		r.Notes = append(r.Notes, "The table "+chart.Plain(d.Name)+" shows the first "+chart.Int(content.MaxRows)+" of "+chart.Int(all)+" rows.")
	}
	if all > 0 {
		t.Rows = withoutEmptyColumns(t.Rows, len(r.listed))
		r.Tables = append(r.Tables, t)
	}
	return err
}

func (r *run) listRow(row tables.Row, columns []string, withLeg bool) (header, texts []string) {
	values := r.values(row, r.listed)
	low, high := r.binEnds(row, values)
	for _, p := range r.listed {
		header, texts = append(header, p.Name), append(texts, p.Label(low, values, high))
	}
	if withLeg {
		header, texts = append(header, "leg"), append(texts, row.Text("leg"))
	}
	for _, name := range columns {
		switch x := row.Float(name); {
		case row.Has(name + "_ci_low"):
			header, texts = append(header, name, "its 95% interval"), append(texts, readEstimate(row, name, name).cells()...)
		case row.Cell(name).Null():
			header, texts = append(header, name), append(texts, noValue)
		case math.IsNaN(x):
			header, texts = append(header, name), append(texts, row.Text(name))
		default:
			header, texts = append(header, name), append(texts, chart.Number(x, 3).String())
		}
	}
	return header, texts
}

// binEnds returns the values at the ends of a row's bin.
func (r *run) binEnds(row tables.Row, middle model.Values) (low, high model.Values) {
	low, high = middle, middle
	for _, p := range r.drawn() {
		low, high = slices.Clone(low), slices.Clone(high)
		low.Set(p, row.Float(p.Name+"_low"))
		high.Set(p, row.Float(p.Name+"_high"))
	}
	return low, high
}

// withoutEmptyColumns removes those of the first so many columns that have no value below the header.
func withoutEmptyColumns(rows [][]string, first int) [][]string {
	for column := first - 1; column >= 0; column-- {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[column] != noValue }) {
			for i := range rows {
				rows[i] = slices.Delete(rows[i], column, column+1)
			}
		}
	}
	return rows
}

// cells returns the value and the interval, for two columns of a table.
func (e estimate) cells() []string {
	value, low, high := chart.Range(e.value, e.low, e.high)
	if math.IsNaN(e.value) {
		value = noValue
	}
	switch {
	case e.lacksInterval():
		return []string{value.String(), noValue}
	case math.IsNaN(e.low):
		return []string{value.String(), "up to " + high.String()}
	case math.IsNaN(e.high):
		return []string{value.String(), "from " + low.String()}
	}
	return []string{value.String(), low.String() + " to " + high.String()}
}
