package netfile

import (
	"slices"
	"strconv"
	"strings"
)

// edgeColumns says where an edge table keeps what.
type edgeColumns struct{ source, target, length int }

func readEdgeTable(b *builder, f *file, opt Options) error {
	s, err := openSheet(f, subject{ids: 2, heads: func(cells []string) bool {
		source, _ := findEnds(cells)
		_, err := strconv.Atoi(opt.SourceColumn)
		return source != absent && !slices.ContainsFunc(cells, isNumber) || err != nil && named(cells, opt.SourceColumn) != absent
	}}, opt)
	if err != nil {
		return err
	}
	if s.delimiter == ' ' {
		b.net.Summary.Format = "whitespace-separated text"
	} else if s.delimiter != 0 {
		b.net.Summary.Format = delimiterName(s.delimiter) + "-separated text"
	}
	if (!s.headed || s.width <= 3) && slices.ContainsFunc(s.sample, func(r row) bool { return r.dict }) {
		if err := spreadDicts(s); err != nil {
			return err
		}
	}
	if opt.SourceColumn == "" && isMatrix(s) {
		return s.errorf(0, "looks like an adjacency matrix, which hyperc does not read; write one row for each edge, "+
			"or pass --source-column and --target-column if that is what it has")
	}
	var c edgeColumns
	if c.source, c.target, err = s.pickEnds(opt); err != nil {
		return err
	}
	if c.length, err = s.pickLength(c, opt); err != nil {
		return err
	}
	var marked []row
	err = b.addEdges(s, c, func(r *row, id string) (int32, error) {
		if r.marked && id == r.cells[0] && len(marked) < sampleRows {
			marked = append(marked, row{cells: []string{id}, line: r.line})
		}
		return b.node(s.file, r.line, id)
	})
	if err == nil {
		err = checkMarked(s, &b.nodes, marked)
	}
	if err == nil && opt.Header == "" {
		err = checkHeader(s, c, &b.nodes)
	}
	if err == nil && opt.Header == "" && b.closedBy == "" {
		err = checkFirstEdge(s, b)
	}
	return err
}

// addEdges adds the rows of s, with node to look up their ends.
func (b *builder) addEdges(s *sheet, c edgeColumns, node func(r *row, id string) (int32, error)) error {
	if c.length != absent {
		s.numeric = []int{c.length}
		b.net.Summary.LengthColumn = s.name(c.length)
	}
	if s.delimiter != 0 {
		b.reserve(min(strings.Count(s.text, "\n")+1, len(s.text)/len("a b\n")))
	}
	return s.each(func(r *row) error {
		var ends [2]int32
		for i, column := range [2]int{c.source, c.target} {
			id, err := s.id(r, column)
			if err == nil {
				ends[i], err = node(r, id)
			}
			if err != nil {
				return err
			}
		}
		// A loop needs no length, but a row of units such as "-,-,km" is no loop.
		length := 1.0
		if c.length != absent && (ends[0] != ends[1] || r.cell(c.source) == "-") {
			var err error
			if length, err = s.number(r, c.length); err != nil {
				return withFix(err, lengthFix)
			}
		}
		return b.edge(s.file, r.line, ends, length)
	})
}

func (s *sheet) pickEnds(opt Options) (source, target int, err error) {
	source, target = findEnds(s.names)
	if err := s.checkUnique(source, "--source-column"); err != nil && opt.SourceColumn == "" {
		return 0, 0, err
	}
	if err := s.checkUnique(target, "--target-column"); err != nil && opt.TargetColumn == "" {
		return 0, 0, err
	}
	if source == absent && (opt.SourceColumn == "" || opt.TargetColumn == "") {
		if s.describesNodes() {
			return 0, 0, s.errorf(0, "looks like a table of nodes, which goes to --nodes; if it holds edges, pass --source-column and --target-column (%s)", s.listColumns())
		}
		source, target = s.leadingEnds(opt)
	}
	if opt.SourceColumn != "" {
		source, err = s.pick(role{flag: "--source-column"}, opt.SourceColumn)
	}
	if opt.TargetColumn != "" && err == nil {
		target, err = s.pick(role{flag: "--target-column"}, opt.TargetColumn)
	}
	switch {
	case err != nil:
	case s.width < 2:
		err = s.errorf(0, "has one column, but an edge needs a source and a target; if there are more, pass --delimiter")
	case source == absent || target == absent || source == target:
		err = s.errorf(0, "cannot tell which two columns hold the ends of an edge; pass --source-column and --target-column (%s)", s.listColumns())
	}
	return source, target, err
}

// describesNodes reports whether the header names an id and a node's value.
func (s *sheet) describesNodes() bool {
	has := func(r role) bool { return r.find(s.names) != absent }
	return has(idRole) && (has(bRole) || has(demandRole) || has(latRole) || has(xRole))
}

// leadingEnds takes the first two columns as the ends if little else can be.
func (s *sheet) leadingEnds(opt Options) (source, target int) {
	length := named(s.names, opt.LengthColumn)
	if length == absent {
		length = lengthRole.find(s.names)
	}
	var free []int
	for c := range s.width {
		if c != length && (s.width == 2 || !s.isRowLabel(c)) {
			free = append(free, c)
		}
	}
	if !s.headed && s.width >= 2 {
		return 0, 1
	}
	if len(free) < 2 || len(free) > 3 || len(free) == 3 && (length != absent || !numbersIn(s.sample, free[2])) {
		return absent, absent
	}
	s.notef("took %s and %s as the ends of each edge; --source-column and --target-column pick others.", s.title(free[0]), s.title(free[1]))
	return free[0], free[1]
}

func (s *sheet) pickLength(c edgeColumns, opt Options) (int, error) {
	length, err := s.pick(lengthRole, opt.LengthColumn, c.source, c.target)
	switch {
	case err != nil:
		return absent, err
	case length == c.source || length == c.target:
		return absent, s.errorf(0, "%s cannot be both an end and the length; change --length-column", s.title(length))
	case opt.LengthColumn != "":
		return length, nil
	case !s.headed && s.width > 2:
		return s.unnamedLength(c)
	}
	others := s.unusedNumbers(c.source, c.target, length)
	switch {
	case len(others) == 0:
	case length == absent:
		s.notef("every edge has length 1; --length-column can pick one of %s.", list(others))
	default:
		s.notef("lengths are from %s; --length-column can pick one of %s.", s.title(length), list(others))
	}
	return length, nil
}

// unnamedLength takes the third column of a headless table, unless it may well
// be something else.
func (s *sheet) unnamedLength(c edgeColumns) (int, error) {
	konect := strings.HasPrefix(s.text, "% sym") || strings.HasPrefix(s.text, "% asym")
	const fix = "pass --length-column with a position or none"
	line := s.sample[0].line
	if c.source+c.target != 1 || s.width > 3 && !konect && slices.ContainsFunc(s.sample[0].cells[3:], isNumber) {
		return absent, s.errorf(line, "%d columns and no header to tell them apart; %s, and --source-column and --target-column unless the ends come first", s.width, fix)
	}
	if !slices.ContainsFunc(s.sample, func(r row) bool { return isNumber(r.cell(2)) }) {
		return absent, s.errorf(line, "column 3 holds no lengths; quote ids that hold a %s, pass --header yes if this line names the columns, or %s", delimiterName(s.delimiter), fix)
	}
	if !slices.ContainsFunc(s.sample, func(r row) bool {
		seconds, err := strconv.ParseInt(r.cell(2), 10, 64)
		return err != nil || seconds < 5e8 || seconds > 3e9
	}) {
		return absent, s.errorf(line, "column 3 looks like timestamps rather than lengths; %s", fix)
	}
	return 2, nil
}
