package netfile

import (
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/formats"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/version1"
)

// limits bounds one read.
type limits struct{ nodes, edges, workbookBytes int }

var statedLimits = limits{MaxNodes, MaxEdges, formats.MaxWorkbookBytes}

// reader takes the files of one network through the internal packages.
type reader struct {
	opt      Options
	most     limits
	version1 bool // it makes the choices of that version

	stem string // that the names of the ends share, in a table of edges

	// What it has met: something that version 1 could not read, and a choice that
	// version 1 made differently.
	isNew, choseAnew bool
}

func (r *reader) network(edges, nodes *Source) (*Network, error) {
	if edges == nil {
		return r.points(*nodes)
	}
	b, err := r.edges(*edges, nodes != nil)
	if err != nil {
		return nil, err
	}
	edgesFile := b.File
	if nodes == nil {
		return b.Finish(edgesFile)
	}
	t, err := r.nodeTable(*nodes)
	if err != nil {
		return nil, err
	}
	id, err := r.findID(t, b.IDSets())
	if err != nil {
		return nil, err
	}
	if err := b.Join(t, id); err != nil {
		return nil, err
	}
	return b.Finish(edgesFile, t.File)
}

func (r *reader) points(src Source) (*Network, error) {
	r.isNew = true
	t, err := r.nodeTable(src)
	if err != nil {
		return nil, err
	}
	b := r.newBuilder(t.File, false)
	b.SetFormat("points to triangulate")
	if err := b.AddPoints(t); err != nil {
		return nil, err
	}
	return b.Finish(t.File)
}

func (r *reader) newBuilder(f *textfile.File, joined bool) *assemble.Builder {
	return assemble.NewBuilder(f, assemble.Options{
		Columns: r.opt.Columns, Measure: r.opt.Lengths, MinLength: r.opt.MinLength, Joined: joined,
		HeaderKnown: r.opt.Header != "" || r.version1, MaxNodes: r.most.nodes, MaxEdges: r.most.edges,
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
	r.isNew = r.isNew || !format.InVersion1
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
	about, former := columns.EdgeSubject(flags), version1.EdgeSubject(flags)
	grid, err := r.grid(f, about, former)
	if err != nil {
		return nil, err
	}
	sure, open := format == formats.Matrix, r.opt.Format != formats.Table.Choice && flags.Source+flags.Target == ""
	if sure || open && !r.version1 {
		if found, err := formats.ReadMatrix(b, grid.Lines(), r.opt.Header, sure); found {
			r.choseAnew = true
			return b, err
		}
	}
	t, err := r.table(grid, former)
	if err != nil {
		return nil, err
	}
	b.SetFormat(formats.GridName(t))
	if err := t.SpreadDicts(); err != nil {
		return nil, err
	}
	ends, err := r.findEnds(t)
	if err != nil {
		return nil, err
	}
	r.stem = columns.Stem(t, ends)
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
	about, former := columns.NodeSubject(r.opt.Columns), version1.NodeSubject(r.opt.Columns)
	grid, err := r.grid(f, about, former)
	if err != nil {
		return nil, err
	}
	return r.table(grid, former)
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
	return grid.Table()
}

// The choices follow: of the delimiter, the header, the ends and the ids. Each is made
// by today's rule and compared with that of version 1, or is made by that alone.

func (r *reader) grid(f *textfile.File, about, former tabular.Subject) (formats.Grid, error) {
	if r.version1 {
		about = former
	}
	return formats.OpenGrid(f, about, r.opt.Dialect)
}

func (r *reader) table(grid formats.Grid, former tabular.Subject) (*tabular.Table, error) {
	t, err := grid.Table()
	if err != nil || r.version1 || t.Kind != textfile.Text {
		return t, err
	}
	text, _ := tabular.Split(&textfile.File{Text: t.File.Text}, former, r.opt.Dialect) // its guess never fails
	old, err := text.Table()
	r.choseAnew = r.choseAnew || err != nil || old.Layout != t.Layout
	return t, nil
}

func (r *reader) findEnds(t *tabular.Table) (columns.Ends, error) {
	old, errOld := version1.FindEnds(t, r.opt.Columns)
	if r.version1 {
		return old, errOld
	}
	ends, err := columns.FindEnds(t, r.opt.Columns)
	r.choseAnew = r.choseAnew || errOld != nil || ends != old
	return ends, err
}

func (r *reader) findID(t *tabular.Table, sets []columns.IDSet) (columns.Match, error) {
	old, errOld := version1.FindID(t, r.opt.Columns)
	if r.version1 && errOld == nil {
		return columns.MatchColumn(t, old, sets)
	}
	id, err := columns.FindID(t, r.opt.Columns, sets, r.stem)
	r.choseAnew = r.choseAnew || errOld != nil || id.Column != old
	return id, err
}
