package record

import (
	"encoding/binary"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/hyperc/hyperc/ensembles/parts"
)

// This file holds what a record says about a network from a catalog.

// Digest tells the networks of a catalog apart by their content.
type Digest uint64

const digestSize = 8

// Label is how the tables write a node.
type Label struct {
	Node     int
	ID, Name string
}

// AppendNetwork begins the record of a network from a catalog.
func AppendNetwork(dst []byte, digest Digest, agents int) []byte {
	return binary.AppendUvarint(binary.LittleEndian.AppendUint64(dst, uint64(digest)), uint64(agents))
}

// AppendLabels ends such a record.
func AppendLabels(dst []byte, labels []Label) []byte {
	dst = binary.AppendUvarint(dst, uint64(len(labels)))
	for _, l := range labels {
		dst = binary.AppendUvarint(dst, uint64(l.Node))
		dst = append(binary.AppendUvarint(dst, uint64(len(l.ID))), l.ID...)
		dst = append(binary.AppendUvarint(dst, uint64(len(l.Name))), l.Name...)
	}
	return dst
}

// NetworkOf returns the digest with which such a record begins, or 0 if it is too short.
func NetworkOf(data []byte) Digest {
	if len(data) < digestSize {
		return 0
	}
	return Digest(binary.LittleEndian.Uint64(data))
}

// network passes over the digest, and returns the number of nodes.
func (in *reader) network(most int) int {
	if in.require(len(in.data) >= digestSize) {
		in.data = in.data[digestSize:]
	}
	agents := in.count(most)
	in.require(agents > 0)
	return agents
}

func (in *reader) text() string {
	size := in.count(len(in.data))
	if !in.require(size <= len(in.data) && utf8.Valid(in.data[:size])) {
		return ""
	}
	text := string(in.data[:size])
	in.data = in.data[size:]
	return text
}

// decodeLabels reads the labels, and requires one for each node that a statistic names.
func (r *Record) decodeLabels(in *reader, shape Shape) {
	count := in.count(max(shape.Legs*len(shape.Statistics), shape.Agents))
	in.require(!shape.Nodes || count == shape.Agents)
	for range count {
		r.Labels = append(r.Labels, Label{Node: in.count(shape.Agents - 1), ID: in.text(), Name: in.text()})
	}
	for _, leg := range r.Legs {
		for i, node := range leg.values[shape.Ranks:] {
			if shape.Statistics[i].Unit == parts.Node && !math.IsNaN(node) {
				in.require(slices.ContainsFunc(r.Labels, func(l Label) bool { return l.Node == int(node) }))
			}
		}
	}
}
