// Package netfile reads networks from the files that researchers have: edge
// and node tables as delimited text, Parquet or Arrow, and GraphML, GML, Pajek
// and Matrix Market, any of them gzipped.
//
// It works out how a file was saved and reports what it assumed. Where two
// readings are both likely it stops, and names the flag that settles it.
package netfile

// The limits on one network.
const (
	// MaxBytes is the size of the largest file, also after gunzip.
	MaxBytes = 2_000_000_000
	// MaxNodes is the largest number of nodes.
	MaxNodes = 20_000_000
	// MaxEdges is the largest number of edges, loops and repeats included.
	MaxEdges = 100_000_000
)

// limits bounds the counts of one read.
type limits struct{ nodes, edges int }

var statedLimits = limits{MaxNodes, MaxEdges}

// Source is the content of a file, gzipped or not. Name appears in messages
// and is a hint of the format.
type Source struct {
	Name string
	Data []byte
}

// Network is an undirected network with the node values that its files give.
type Network struct {
	// IDs are in the order of the nodes file, else the order in which the
	// format declares them, else the order of first appearance.
	IDs []string
	// Edges has no loops and no repeats, and is in order of first appearance.
	Edges [][2]int32
	// Lengths is nil if the file gives none, so that all are 1.
	Lengths []float64
	// Each of these is nil if absent. Demand is not negative, has a positive
	// total and is not rescaled. Slope is not negative.
	B, Demand, Slope, X, Y []float64
	// Geographic says that X is longitude and Y latitude.
	Geographic bool
	Summary    Summary
}

// Summary says what was read.
type Summary struct {
	// Format names the format of the edges file. LengthColumn names where its
	// lengths came from, and is empty if it has none.
	Format, LengthColumn string
	// Components includes the Isolated nodes. Loops were dropped, and Merged
	// edges repeated or reversed an earlier one.
	Components, Isolated, Loops, Merged int
	// Notes are short sentences on what was assumed.
	Notes []string
}

// Read reads a network from an edges file and, unless nil, a table of nodes.
func Read(edges Source, nodes *Source, opt Options) (*Network, error) {
	return read(edges, nodes, opt, statedLimits)
}

func read(edges Source, nodes *Source, opt Options, most limits) (*Network, error) {
	opt, err := opt.checked()
	if err != nil {
		return nil, err
	}
	b := newBuilder(most)
	var nodeTable *sheet
	if nodes != nil {
		if nodeTable, err = readNodesFile(b, *nodes, opt); err != nil {
			return nil, err
		}
	}
	f, err := readEdgesFile(b, edges, opt)
	if err != nil {
		return nil, err
	}
	if b.records == 0 && len(b.nodes.ids) == 0 {
		return nil, f.errorf(0, "holds no nodes and no edges")
	}
	if err := opt.checkNodeColumns(&b.net, f); err != nil {
		return nil, err
	}
	noteSpellings(f, &b.nodes)
	net := b.finish()
	net.Summary.Notes = append(f.notes, net.Summary.Notes...)
	if nodeTable != nil {
		if err := checkOuterNodes(nodeTable, net); err != nil {
			return nil, err
		}
		net.Summary.Notes = append(net.Summary.Notes, nodeTable.notes...)
	}
	return net, nil
}

// ReadEdges reads edges between the nodes ids of an existing network. As in
// Read, loops are dropped and repeats merged. lengths is nil if there are none.
func ReadEdges(src Source, ids []string, opt Options) (edges [][2]int32, lengths []float64, err error) {
	if opt, err = opt.checked(); err != nil {
		return nil, nil, err
	}
	b := newBuilder(statedLimits)
	b.nodes, b.closedBy = indexOf(ids), "the network"
	if _, err := readEdgesFile(b, src, opt); err != nil {
		return nil, nil, err
	}
	b.merge()
	return b.net.Edges, b.net.Lengths, nil
}

// readEdgesFile adds the content of an edges file, in any format, to b.
func readEdgesFile(b *builder, src Source, opt Options) (*file, error) {
	f, err := open(src, opt.Encoding, opt.Format)
	if err != nil {
		return nil, err
	}
	b.net.Summary.Format = string(f.format)
	switch f.format {
	case graphML:
		err = readGraphML(b, f, opt)
	case gml:
		err = readGML(b, f, opt)
	case pajek:
		err = readPajek(b, f, opt)
	case matrixMarket:
		err = readMatrixMarket(b, f, opt)
	default:
		err = readEdgeTable(b, f, opt)
	}
	return f, err
}
