package netfile

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// numbered is what Pajek and Matrix Market share: lines of words, a declared
// count of nodes, and edges between nodes numbered from 1.
type numbered struct {
	*file
	*builder
	count   int
	indices []int32 // by number, less 1
}

// eachLine visits the lines that are not blank or comments.
func (n *numbered) eachLine(visit func(*row) error) error {
	var r row
	line := 0
	for text := range strings.Lines(n.text) {
		line++
		words := splitter{rest: text, delimiter: ' '}
		more, err := words.next(&r)
		if r.line = line; !more || r.marked {
			continue
		}
		if err != nil {
			return n.errorf(line, "%w", err)
		}
		if err := visit(&r); err != nil {
			return err
		}
	}
	return nil
}

// parseCount reads a declared count. One beyond int is beyond the limits too.
func parseCount(text string) (int, bool) {
	count, err := strconv.ParseUint(text, 10, 31)
	if errors.Is(err, strconv.ErrRange) {
		return math.MaxInt32, true
	}
	return int(count), err == nil
}

// position returns the number in text, less 1.
func (n *numbered) position(line int, text string) (int, error) {
	number, err := strconv.Atoi(text)
	if err != nil || number < 1 || number > n.count {
		return 0, n.errorf(line, "%s is not a node; the file declares the numbers 1 to %d", quote(text), n.count)
	}
	return number - 1, nil
}

// declare adds the nodes, under their labels or, if those are nil, their numbers.
func (n *numbered) declare(line int, labels []string) (err error) {
	n.indices = make([]int32, n.count)
	for i := 0; i < n.count && err == nil; i++ {
		id := strconv.Itoa(i + 1)
		if labels != nil {
			id = labels[i]
		}
		n.indices[i], err = n.node(n.file, line, id)
	}
	return err
}

// link adds an edge, with length 1 if its value is empty.
func (n *numbered) link(line int, source, target, value string) error {
	var ends [2]int32
	for i, text := range [2]string{source, target} {
		at, err := n.position(line, text)
		if err != nil {
			return err
		}
		ends[i] = n.indices[at]
	}
	length := 1.0
	if value != "" && ends[0] != ends[1] {
		var ok bool
		if length, ok = parseNumber(value, '.'); !ok || strings.Contains(value, ",") {
			return n.errorf(line, "the length %s is not a finite number with a decimal point; %s", quote(value), lengthFix)
		}
	}
	return n.edge(n.file, line, ends, length)
}

// wantsValues reports whether the third word of an edge is to be its length.
func (n *numbered) wantsValues(choice string) (bool, error) {
	if choice == "" || choice == "3" || key(choice) == "value" || key(choice) == "weight" {
		return true, nil
	}
	if isNone(choice) {
		return false, nil
	}
	return false, n.errorf(0, "%s has no column %s; --length-column can be value or none", n.format, quote(choice))
}
