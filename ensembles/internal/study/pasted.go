package study

import (
	"fmt"
	"strings"
	"unicode"
)

// pastedFault names a character that comes with text copied from a page or a chat,
// looks like a plain one, and means something else in YAML.
func pastedFault(text string) string {
	for _, r := range text {
		switch {
		case r == '\u00a0' || r == '\u202f' || r == '\u2007':
			return fmt.Sprintf("holds a no-break space (%U); type a plain space in its place", r)
		case r > unicode.MaxASCII && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)):
			return fmt.Sprintf("holds an invisible character (%U); delete it, or type a plain space in its place", r)
		}
	}
	return ""
}

// findPastedFault returns the first such fault or Markdown fence in a study that
// is not valid, or nil.
func findPastedFault(name string, text []byte) error {
	number := 0
	for line := range strings.Lines(string(text)) {
		number++
		line, _, _ = strings.Cut(strings.TrimLeft(line, " \t"), " #")
		if strings.HasPrefix(line, "```") || strings.HasPrefix(line, "~~~") {
			return fmt.Errorf("%s:%d: this line is a Markdown fence; keep only the lines between the two fences", name, number)
		}
		if cause := pastedFault(line); cause != "" && !strings.HasPrefix(line, "#") {
			return fmt.Errorf("%s:%d: this line %s", name, number, cause)
		}
	}
	return nil
}
