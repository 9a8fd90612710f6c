// Package netfile reads networks from the files that researchers have.
//
// It works out how a file was saved, warns of each guess, and returns its choices, so that
// they need never be made again. Where two readings remain it stops, and names the flags.
// Each of its internal packages has one job, and knows only those before it:
//
//	textfile  bytes to text
//	tabular   text to a table
//	columns   which column means what
//	assemble  nodes, edges and their values to a network
//	formats   one file a format
//	version1  the choices by which older studies were computed
package netfile

import (
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// The limits on one network.
const (
	// MaxBytes is the size of the largest file, also after gunzip.
	MaxBytes = textfile.MaxBytes
	// MaxNodes is the largest number of nodes.
	MaxNodes = 20_000_000
	// MaxEdges is the largest number of edges, loops and repeats included.
	MaxEdges = 100_000_000
)

// Source is the content of a file, gzipped or not. Name appears in messages
// and is a hint of the format.
type Source struct {
	Name string
	Data []byte
}

// Network is an undirected network with the node values that its files give.
type Network = assemble.Network

// Summary says what was read.
type Summary = assemble.Summary

// Choices is what a reader has decided beyond the flags. What is zero in it is still open. Folders
// of results store it, so its JSON must keep its meaning.
type Choices struct {
	Edges  Place `json:"edges,omitzero"`
	Nodes  Place `json:"nodes,omitzero"`
	Matrix bool  `json:"matrix,omitempty"` // the file of edges is one
	assemble.ChosenColumns
	AsWritten bool `json:"as_written,omitempty"` // as in textfile.File
}

// Place says how a file is cut into a table.
type Place struct {
	Delimiter string `json:"delimiter,omitempty"` // as for the flag
	tabular.Layout
}

// Reading is a network with the choices that give it.
type Reading struct {
	*Network
	Choices Choices
	// Plain is set if the files leave so little open that no release reads another network from them.
	Plain bool

	columns int // of the table of edges
}

// Read reads a network from a file of edges and, unless nil, a table of nodes.
// Without edges, it triangulates the positions in that table.
func Read(edges, nodes *Source, opt Options) (Reading, error) {
	return read(opt, statedLimits, func(r *reader) (*Network, error) { return r.network(edges, nodes) })
}

// ReadEdges reads edges between the nodes of an existing network. As in Read, loops
// are dropped and repeats merged. The result has only Edges, Lengths and a Summary.
func ReadEdges(src Source, of *Network, opt Options) (Reading, error) {
	return read(opt, statedLimits, func(r *reader) (*Network, error) {
		b, err := r.edges(src, true)
		if err != nil {
			return nil, err
		}
		return b.JoinNetwork(of)
	})
}

// Finder returns a function that finds the index of one of some distinct ids, as all readers do.
func Finder(ids []string) func(id string) (node int32, found bool) { return assemble.Finder(ids) }

// DecodeText turns a text file into UTF-8 with \n line ends. A byte-order mark
// overrides encoding, and an empty encoding means detect.
func DecodeText(src Source, encoding string) ([]byte, error) {
	text, _, err := textfile.Decode(src.Name, src.Data, encoding)
	return text, err
}
