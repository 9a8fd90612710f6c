package formats

import (
	"bytes"
	"encoding/json"
	"iter"
	"strings"
)

// jsonMembers yields the keys and values of a valid JSON object, in their order.
func jsonMembers(object json.RawMessage) iter.Seq2[string, json.RawMessage] {
	return func(yield func(string, json.RawMessage) bool) {
		decoder := json.NewDecoder(bytes.NewReader(object))
		_, err := decoder.Token()
		for err == nil && decoder.More() {
			token, _ := decoder.Token()
			key, _ := token.(string)
			var value json.RawMessage
			if err = decoder.Decode(&value); err == nil && !yield(key, value) {
				return
			}
		}
	}
}

// jsonText returns a valid JSON value as a cell. A list, which NetworkX writes for
// a tuple, is kept without its blanks. An object stands for its id, as the ends of
// D3's links do after a simulation.
func jsonText(value json.RawMessage) string {
	switch value[0] {
	case 'n':
		return ""
	case '"':
		var text string
		_ = json.Unmarshal(value, &text) // it is valid
		return strings.TrimSpace(text)
	case '{':
		index := ""
		for key, member := range jsonMembers(value) {
			if key == "id" && member[0] != '{' {
				return jsonText(member)
			} else if key == "index" {
				index = string(member)
			}
		}
		return index
	case '[':
		var compact bytes.Buffer
		_ = json.Compact(&compact, value) // it is valid
		return compact.String()
	}
	return string(value)
}

// withoutNaN replaces by null the NaN and Infinity that Python writes, and that JSON
// does not have.
func withoutNaN(text string) string {
	if !strings.Contains(text, "NaN") && !strings.Contains(text, "Infinity") {
		return text
	}
	var out strings.Builder
	copied, inString := 0, false
	for at := 0; at < len(text); at++ {
		switch c := text[at]; {
		case c == '"':
			inString = !inString
		case inString && c == '\\':
			at++
		case !inString && (c == 'N' || c == 'I' || c == '-'):
			for _, word := range [...]string{"NaN", "Infinity", "-Infinity"} {
				if at >= copied && strings.HasPrefix(text[at:], word) {
					out.WriteString(text[copied:at] + "null")
					copied = at + len(word)
				}
			}
		}
	}
	return out.String() + text[copied:]
}
