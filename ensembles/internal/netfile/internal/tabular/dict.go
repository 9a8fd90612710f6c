package tabular

import (
	"slices"
	"strings"
)

// isDict reports whether s is a Python dict with text keys, as NetworkX writes
// after the two ends of an edge.
func isDict(s string) bool {
	if !strings.HasPrefix(s, "{") {
		return false
	}
	s = strings.TrimSpace(s)
	return s == "{}" || strings.HasSuffix(s, "}") && (s[1] == '\'' || s[1] == '"')
}

// dictEntries calls entry for each key of a dict, with its value as text.
func dictEntries(dict string, entry func(key, value string)) {
	dict = strings.TrimSpace(dict)
	var key string
	var inQuote byte
	depth, start := 0, 1
	for i := 1; i < len(dict); i++ {
		switch c := dict[i]; {
		case inQuote != 0 && c == '\\':
			i++
		case inQuote != 0:
			if c == inQuote {
				inQuote = 0
			}
		case c == '\'' || c == '"':
			inQuote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case depth > 0:
			if c == ')' || c == ']' || c == '}' {
				depth--
			}
		case c == ':':
			key, start = literal(dict[start:i]), i+1
		case c == ',' || c == '}':
			if key != "" {
				entry(key, literal(dict[start:i]))
			}
			key, start = "", i+1
		}
	}
}

// literal strips the quotes from a Python value, or the np.float64(...) that
// NumPy puts around it.
func literal(s string) string {
	s = strings.TrimSpace(s)
	if _, inner, ok := strings.Cut(s, "("); ok && strings.HasPrefix(s, "np.") {
		s = strings.TrimSuffix(inner, ")")
	}
	return strings.Trim(s, `'"`)
}

// SpreadDicts turns the keys of the dicts in the third column of an edge list, if
// it has any, into columns of their own.
func (t *Table) SpreadDicts() error {
	if t.Headed && t.Width > 3 || !slices.ContainsFunc(t.Sample, func(r Row) bool { return r.dict }) {
		return nil
	}
	t.dicts = true
	packed := t.Each
	keys := Records{Names: []string{"source", "target"}}
	err := packed(func(r *Row) error {
		if r.dict {
			dictEntries(r.Cell(2), func(key, _ string) { keys.Column(key) })
		}
		if len(r.Cells) > 2 && (!r.dict || len(r.Cells) > 3) {
			return t.Errorf(r.Line, "expected two ids and a {dict}; quote ids that hold the delimiter")
		}
		return keys.CheckWidth(t.File, r.Line)
	})
	t.Names, t.Headed, t.Width, t.Sample, t.Unsure = keys.Names, true, len(keys.Names), nil, false
	t.Each = func(visit func(*Row) error) error {
		cells := make([]string, len(keys.Names))
		var spread Row
		return packed(func(r *Row) error {
			clear(cells)
			cells[0], cells[1] = r.Cell(0), r.Cell(1)
			dictEntries(r.Cell(2), func(key, value string) {
				// A row that begins like a comment has added no keys.
				if column := slices.Index(t.Names[2:], key); column >= 0 {
					cells[2+column] = value
				}
			})
			spread = Row{Cells: cells, Line: r.Line}
			return visit(&spread)
		})
	}
	return err
}
