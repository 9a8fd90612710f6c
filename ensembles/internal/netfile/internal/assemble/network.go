// Package assemble gathers a network from the reader of any format, and joins it
// with a table of nodes.
package assemble

// Network is an undirected network with the node values that its files give.
type Network struct {
	// IDs are in the order of the nodes file, else the order in which the
	// format declares them, else the order of first appearance.
	IDs []string
	// Names is nil unless the files give names that differ from the ids. A node
	// without one has an empty name.
	Names []string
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
	// Format names the format of the edges file. LengthSource names where the
	// lengths came from, and is empty if there are none.
	Format, LengthSource string
	// Measure is Euclidean or GreatCircle if the lengths are from positions.
	Measure string
	// Shortest and Longest are the places of the extreme lengths, for messages.
	Shortest, Longest string
	// Components includes the Isolated nodes. Loops were dropped, and Merged
	// edges repeated or reversed an earlier one.
	Components, Isolated, Loops, Merged int
	// Notes are short sentences on what was read. Warnings are about guesses, and about
	// what may not be as the user means it.
	Notes, Warnings []string
}
