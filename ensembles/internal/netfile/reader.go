package netfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/formats"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// limits bounds one read.
type limits struct{ nodes, edges, workbookBytes int }

var statedLimits = limits{MaxNodes, MaxEdges, formats.MaxWorkbookBytes}

// reader takes the files of one network through the internal packages.
type reader struct {
	opt     Options // whose Choices it completes
	repeats bool    // the choices were made before, so all questions are answered
	most    limits

	files   []*textfile.File
	stem    string // that the names of the ends share, in a table of edges
	columns int    // of that table
	unusual bool   // it has met something that another release may read differently
}

func read(opt Options, most limits, network func(*reader) (*Network, error)) (Reading, error) {
	opt, err := opt.checked()
	if err != nil {
		return Reading{}, err
	}
	r := reader{opt: opt, repeats: opt.Choices.Edges != Place{} || opt.Choices.Nodes != Place{}, most: most, unusual: opt.hasNewFlags()}
	net, err := network(&r)
	if err != nil && len(r.files) > 0 {
		// A wrong guess may be the cause.
		if i := slices.IndexFunc(r.files[0].Warnings, func(w string) bool { return strings.Contains(w, ": guessed ") }); i >= 0 {
			err = fmt.Errorf("%w. Before that, in %s", err, r.files[0].Warnings[i])
		}
	}
	plain := !r.unusual && !slices.ContainsFunc(r.files, func(f *textfile.File) bool { return f.Interpreted })
	return Reading{net, r.opt.Choices, plain, r.columns}, err
}

func (r *reader) network(edges, nodes *Source) (*Network, error) {
	if edges == nil {
		return r.points(*nodes)
	}
	b, err := r.edges(*edges, nodes != nil)
	if err != nil {
		return nil, err
	}
	if nodes != nil {
		t, err := r.nodeTable(*nodes)
		if err != nil {
			return nil, err
		} else if err := b.Join(t, r.stem); err != nil {
			return nil, err
		}
		id, _ := columns.ID.Pick(t, r.opt.Columns.ID)
		r.unusual = r.unusual || !t.Evident || r.opt.Choices.ID != max(id, 0)+1 ||
			t.Headed && !columns.ID.In(t.Names...) && !columns.NamedIn(t.Names, r.opt.Columns.ID)
	}
	return b.Finish(r.files...)
}

func (r *reader) points(src Source) (*Network, error) {
	r.unusual = true
	t, err := r.nodeTable(src)
	if err != nil {
		return nil, err
	}
	b := r.newBuilder(t.File, false)
	b.SetFormat("points to triangulate")
	if err := b.AddPoints(t); err != nil {
		return nil, err
	}
	return b.Finish(r.files...)
}

func (r *reader) newBuilder(f *textfile.File, joined bool) *assemble.Builder {
	return assemble.NewBuilder(f, assemble.Options{
		Columns: r.opt.Columns, Measure: r.opt.Lengths, MinLength: r.opt.MinLength, Joined: joined,
		HeaderKnown: r.opt.Header != "" || r.repeats, Chosen: &r.opt.Choices.ChosenColumns,
		MaxNodes: r.most.nodes, MaxEdges: r.most.edges,
	})
}

// open decodes a file and finds its format. choice is the value of --input-format.
func (r *reader) open(src Source, choice string, sheet formats.Sheet) (*textfile.File, *formats.Format, error) {
	f, err := textfile.Open(src.Name, src.Data, r.opt.Encoding)
	if err != nil {
		return nil, nil, err
	}
	format, err := formats.Detect(f, choice)
	if err != nil {
		return nil, nil, err
	}
	f.AsWritten, r.files, r.unusual = r.opt.Choices.AsWritten, append(r.files, f), r.unusual || !format.InVersion1
	return f, format, formats.LoadSheet(f, sheet, r.most.workbookBytes)
}

var (
	edgeSheets = strings.Fields("edges edge edgelist links lines arcs matrix distances")
	nodeSheets = strings.Fields("nodes node nodelist vertices buses points towns cities stations stops")
)

// edges reads a file of edges in any format. joined says that something else gives the nodes.
func (r *reader) edges(src Source, joined bool) (*assemble.Builder, error) {
	flags := r.opt.Columns
	f, format, err := r.open(src, r.opt.Format, formats.Sheet{Flag: "--edges-sheet", Choice: r.opt.EdgesSheet, Usual: edgeSheets})
	if err != nil {
		return nil, err
	}
	b := r.newBuilder(f, joined)
	if format.Read != nil {
		b.SetFormat(format.Name)
		return b, format.Read(b)
	}
	chosen := &r.opt.Choices
	sure := format == formats.Matrix || chosen.Matrix
	mayBeMatrix := sure || !r.repeats && r.opt.Format != formats.Table.Choice && flags.Source+flags.Target == ""
	grid, err := r.grid(f, columns.EdgeSubject(flags), &chosen.Edges)
	if err != nil {
		return nil, err
	}
	if mayBeMatrix {
		if chosen.Matrix, err = formats.ReadMatrix(b, grid.Lines(), r.opt.Header, sure); chosen.Matrix {
			r.unusual = true
			return b, err
		}
	}
	t, err := chosen.Edges.table(grid)
	if err != nil {
		return nil, err
	}
	b.SetFormat(formats.GridName(t))
	if err := t.SpreadDicts(); err != nil {
		return nil, err
	}
	r.columns = t.Width
	ends, err := b.Ends(t)
	if err != nil {
		return nil, err
	}
	byFlags := flags.Source != "" && flags.Target != "" && (!t.Headed || columns.NamedIn(t.Names, flags.Source))
	r.stem, r.unusual = columns.Stem(t, ends), r.unusual || !t.Evident || !byFlags && !columns.ArePlain(t, ends)
	return b, b.AddEdgeTable(t, ends)
}

func (r *reader) nodeTable(src Source) (*tabular.Table, error) {
	f, format, err := r.open(src, "", formats.Sheet{Flag: "--nodes-sheet", Choice: r.opt.NodesSheet, Usual: nodeSheets})
	if err != nil {
		return nil, err
	}
	if t, err := formats.NodeTable(f, format, r.opt.Lengths == assemble.GreatCircle); t != nil || err != nil {
		return t, err
	}
	grid, err := r.grid(f, columns.NodeSubject(r.opt.Columns), &r.opt.Choices.Nodes)
	if err != nil {
		return nil, err
	}
	return r.opt.Choices.Nodes.table(grid)
}

// grid opens a file of rows and columns, and records its delimiter in place.
func (r *reader) grid(f *textfile.File, about tabular.Subject, place *Place) (formats.Grid, error) {
	dialect := r.opt.Dialect
	dialect.Delimiter = cmp.Or(place.Delimiter, dialect.Delimiter)
	grid, err := formats.OpenGrid(f, about, dialect)
	if err == nil {
		place.Delimiter = tabular.DelimiterName(grid.Lines().Delimiter)
	}
	return grid, err
}

// table returns the table at p, or finds it and records where it is.
func (p *Place) table(grid formats.Grid) (*tabular.Table, error) {
	t, err := grid.Table(p.Layout)
	if err == nil {
		p.Layout = t.Layout
	}
	return t, err
}

// openTable opens a table that is no network, such as a state or a catalog. sheets are
// its usual names in a workbook, and form says what it must be like.
func openTable(src Source, opt Options, about tabular.Subject, sheets []string, form string) (*tabular.Table, error) {
	r := reader{opt: opt, most: statedLimits}
	f, format, err := r.open(src, "", formats.Sheet{Usual: sheets})
	if err != nil {
		return nil, err
	} else if format.Read != nil {
		return nil, f.Errorf(0, "is %s, but %s", format.Name, form)
	}
	grid, err := formats.OpenGrid(f, about, opt.Dialect)
	if err != nil {
		return nil, err
	}
	return grid.Table(tabular.Layout{})
}
