package study

import (
	"strings"
	"testing"
)

func TestPastedStudiesAreRefusedForTheirTrueFault(t *testing.T) {
	for text, want := range map[string]string{
		"```yaml\nn: 100\n```\n":                   "study.yaml:1: this line is a Markdown fence",
		"n: 100\na: 1\n~~~\n":                      "study.yaml:3: this line is a Markdown fence",
		"n:\u00a0100\n":                            "study.yaml:1: this line holds a no-break space",
		"# a\u00a0note\nn: 100\na:\u00a01\nk: 4\n": "study.yaml:3: this line holds a no-break space",
		"n: 100\n\u00a0\u00a0a: 1\n":               "a: holds a no-break space",
		"n: 10\u202f000\n":                         "study.yaml:1: n: holds a no-break space",
		"n: 100\na: {linspace: [0, 1\u200b, 3]}\n": "study.yaml:2: a: holds an invisible character (U+200B)",
		"n: 100 # a\u00a0note\na: [1\n":            "is not valid YAML: line",
	} {
		if _, err := Parse([]byte(text), nil, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", text, err, want)
		}
	}
}
