package assemble

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Options says how to build one network.
type Options struct {
	Columns   columns.Flags
	Measure   string  // Euclidean or GreatCircle for lengths from positions, or empty
	MinLength float64 // or 0
	// Joined is set if a table or an existing network will give the nodes.
	Joined bool
	// HeaderKnown is set if there is no need to ask whether a first row is a header.
	HeaderKnown bool
	// Chosen holds the columns that are decided already, and gets those that the builder decides.
	Chosen *ChosenColumns

	MaxNodes, MaxEdges int
}

// Builder gathers a network. A format adds its nodes, under the keys by which its
// edges refer to them, and its edges.
type Builder struct {
	Options
	File *textfile.File // that declares the nodes; at first the file of edges

	net     Network // has lengths if its summary names a source for them
	nodes   index
	lines   []int32 // by node: where File first has it
	records int     // edges seen, loops and repeats included
	// spellings are the ways to call the nodes, the best first. If there are none,
	// the keys serve.
	spellings []spelling
	// unsureLine is the line of a first edge that may be a header, or 0.
	unsureLine   int
	triangulates bool // the nodes' positions give the edges

	shortest, longest extreme
	lengthened        int // edges that got MinLength
}

// spelling is an id for each node.
type spelling struct {
	ids  *index
	note string // for the log, if this one is taken
}

// NewBuilder returns a builder for the network in f.
func NewBuilder(f *textfile.File, opt Options) *Builder {
	if opt.Measure != "" {
		opt.Columns.Length = "none"
	}
	return &Builder{Options: opt, File: f}
}

// SetFormat names the format for the summary.
func (b *Builder) SetFormat(name string) { b.net.Summary.Format = name }

// Records returns the number of edges so far, loops and repeats included.
func (b *Builder) Records() int { return b.records }

// Node returns the index of the node with a key, and adds it if it is new.
func (b *Builder) Node(line int, key string) (int32, error) {
	if i, ok := b.nodes.find(key); ok {
		return i, nil
	}
	if err := b.CheckCounts(line, len(b.nodes.ids)+1, 0); err != nil {
		return 0, err
	}
	b.lines = append(b.lines, int32(line))
	return b.nodes.add(key), nil
}

// OfferIDs adds a way to call the nodes, unless ids has a gap or a repetition, and
// reports whether it did. nil stands for the keys. The first offer gives the
// network its ids, unless a table of nodes has only a later one.
func (b *Builder) OfferIDs(ids []string, note string) bool {
	offered := &b.nodes
	if ids != nil {
		offered = new(index)
	}
	for _, id := range ids {
		if _, seen := offered.find(id); seen || id == "" {
			return false
		}
		offered.add(id)
	}
	b.spellings = append(b.spellings, spelling{offered, note})
	return true
}

func (b *Builder) offers() []spelling {
	if len(b.spellings) == 0 {
		return []spelling{{ids: &b.nodes}}
	}
	return b.spellings
}

// SetNames gives each node a name.
func (b *Builder) SetNames(names []string) { b.net.Names = names }

// SetPositions gives each node a position in the plane.
func (b *Builder) SetPositions(x, y []float64) {
	if !b.Joined || b.Measure != "" {
		b.net.X, b.net.Y = x, y
	}
}

// CheckCounts refuses counts, found or declared, beyond the limits.
func (b *Builder) CheckCounts(line, nodes, edges int) error {
	switch {
	case nodes > b.MaxNodes:
		return b.File.Errorf(line, "more than the limit of %d nodes; use a part of the network", b.MaxNodes)
	case edges > b.MaxEdges:
		return b.File.Errorf(line, "more than the limit of %d edges; use a part of the network", b.MaxEdges)
	}
	return nil
}

// reserve makes room for some edges, which saves copying as they come.
func (b *Builder) reserve(edges int) {
	edges = min(edges, b.MaxEdges)
	b.net.Edges = make([][2]int32, 0, edges)
	if b.net.Summary.LengthSource != "" {
		b.net.Lengths = make([]float64, 0, edges)
	}
}

// Edge adds an edge, or drops a loop whatever its length.
func (b *Builder) Edge(line int, ends [2]int32, length float64) (err error) {
	b.records++
	if err := b.CheckCounts(line, 0, b.records); err != nil {
		return err
	}
	if ends[0] == ends[1] {
		b.net.Summary.Loops++
		return nil
	}
	b.net.Edges = append(b.net.Edges, ends)
	if b.net.Summary.LengthSource != "" {
		length, err = b.checkLength(line, ends, length)
		b.net.Lengths = append(b.net.Lengths, length)
	}
	return err
}

// Finish returns the network. Its notes are those made on the files, of which the first gives the edges.
func (b *Builder) Finish(files ...*textfile.File) (*Network, error) {
	if len(b.nodes.ids) == 0 {
		return nil, b.File.Errorf(0, "holds no nodes and no edges; check that it is the right file")
	}
	if err := b.checkColumnsAnswered(); err != nil {
		return nil, err
	}
	ids := b.offers()[0]
	if ids.note != "" {
		b.File.Notef("%s", ids.note)
	}
	b.nodes = *ids.ids
	b.merge(files[0])
	if err := b.finishLengths(); err != nil {
		return nil, err
	}
	b.noteOddIDs()
	net := b.net
	if net.IDs = b.nodes.ids; !tellMore(net.Names, net.IDs) {
		net.Names = nil
	}
	net.Summary.Components, net.Summary.Isolated = components(len(net.IDs), net.Edges)
	for _, f := range files {
		net.Summary.Notes = slices.Concat(net.Summary.Notes, f.Notes)
		net.Summary.Warnings = slices.Concat(net.Summary.Warnings, f.Warnings)
	}
	return &net, nil
}

func tellMore(names, ids []string) bool {
	for i, name := range names {
		if name != "" && name != ids[i] {
			return true
		}
	}
	return false
}
