package formats

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// numbered is what several formats share: a declared count of nodes, and edges
// between nodes numbered from 1 that may have one value.
type numbered struct {
	*textfile.File
	builder   *assemble.Builder
	count     int
	useValues bool // they are the lengths
}

// newNumbered refuses a choice of length that such a format does not have.
func newNumbered(b *assemble.Builder) (numbered, error) {
	n := numbered{File: b.File, builder: b}
	switch choice := b.Columns.Length; {
	case choice == "" || choice == "3" || columns.Key(choice) == "value" || columns.Key(choice) == "weight":
		n.useValues = true
		b.SetLengthSource("value")
	case !columns.IsNone(choice):
		return n, n.Errorf(0, "has no column %s; in this format, --length-column can be value or none", textfile.Quote(choice))
	}
	return n, nil
}

// dropValues gives every edge the length 1.
func (n *numbered) dropValues() {
	n.useValues = false
	n.builder.SetLengthSource("")
}

// parseCount reads a declared count. One beyond int is beyond the limits too.
func parseCount(text string) (int, bool) {
	count, err := strconv.ParseUint(text, 10, 31)
	if errors.Is(err, strconv.ErrRange) {
		return math.MaxInt32, true
	}
	return int(count), err == nil
}

// declare adds the nodes 1 to count, unless the counts are beyond the limits.
func (n *numbered) declare(line, count, edges int) error {
	n.count = count
	err := n.builder.CheckCounts(line, count, edges)
	for i := 0; i < count && err == nil; i++ {
		_, err = n.builder.Node(line, strconv.Itoa(i+1))
	}
	return err
}

// node returns the index of the node whose number is text.
func (n *numbered) node(line int, text string) (int32, error) {
	number, err := strconv.Atoi(text)
	if err != nil || number < 1 || number > n.count {
		return 0, n.Errorf(line, "%s is not a node; the file declares the numbers 1 to %d, so correct this line or that count",
			textfile.Quote(text), n.count)
	}
	return int32(number - 1), nil
}

// link adds an edge, with length 1 if its value is empty or not used.
func (n *numbered) link(line int, source, target, value string) (err error) {
	var ends [2]int32
	for i, text := range [2]string{source, target} {
		if ends[i], err = n.node(line, text); err != nil {
			return err
		}
	}
	length := 1.0
	if n.useValues && value != "" && ends[0] != ends[1] {
		if length, err = n.number(line, value); err != nil {
			return err
		}
	}
	return n.builder.Edge(line, ends, length)
}

// entry adds a cell of a dense matrix. A zero or a missing one is no edge.
func (n *numbered) entry(line, row, column int, value string) error {
	if row == column || tabular.IsMissing(value) {
		return nil
	}
	length, err := n.number(line, value)
	if err != nil || length == 0 {
		return err
	}
	return n.builder.Edge(line, [2]int32{int32(row), int32(column)}, length)
}

func (n *numbered) number(line int, value string) (float64, error) {
	length, ok := tabular.ParseNumber(value, '.')
	if !ok || strings.Contains(value, ",") {
		return 0, n.Errorf(line, "the length %s is not a finite number with a decimal point; %s", textfile.Quote(value), assemble.LengthFix)
	}
	return length, nil
}

// refuseCount refuses a file that has another number of things than it declares.
func (n *numbered) refuseCount(line, declared, found int, things string) error {
	return n.Errorf(line, "declares %d %s but has %d; copy the file again if it is incomplete, or correct the count",
		declared, things, found)
}
