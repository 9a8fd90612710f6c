package netfile

import "strings"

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

// spreadDicts turns the keys of the dicts in a sheet's third column into
// columns of their own.
func spreadDicts(s *sheet) error {
	s.dicts = true
	packed := s.each
	keys := records{names: []string{"source", "target"}}
	err := packed(func(r *row) error {
		if r.dict {
			dictEntries(r.cell(2), func(key, _ string) { keys.column(key) })
		}
		if len(r.cells) > 2 && (!r.dict || len(r.cells) > 3) {
			return s.errorf(r.line, "expected two ids and a {dict}; quote ids that hold the delimiter")
		}
		return keys.checkWidth(s.file, r.line)
	})
	s.names, s.headed, s.width, s.sample = keys.names, true, len(keys.names), nil
	s.each = func(visit func(*row) error) error {
		cells := make([]string, len(keys.names))
		var spread row
		return packed(func(r *row) error {
			clear(cells)
			cells[0], cells[1] = r.cell(0), r.cell(1)
			dictEntries(r.cell(2), func(key, value string) { cells[keys.column(key)] = value })
			spread = row{cells: cells, line: r.line}
			return visit(&spread)
		})
	}
	return err
}
