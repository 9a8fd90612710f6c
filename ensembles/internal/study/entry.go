package study

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"
)

// entry is a key as the user gave it, in a file or as a flag.
type entry struct {
	key   string
	where string // for messages, such as "scan.yaml:3: q_rew" or "--q-rew"
	dir   string // where its relative paths start
	flag  bool

	scalar string // the value, unless it is a YAML list or mapping
	items  []item
	nested bool      // a flag has lists within its list
	rows   []textRow // of a key that takes a table
}

// item is a plain value, or a form such as logspace with its arguments.
type item struct {
	text string
	args []string
}

func (e *entry) errorf(format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	written := e.key + e.scalar
	for _, it := range e.items {
		written += it.text + strings.Join(it.args, "")
	}
	if cause := pastedFault(written); cause != "" {
		return fmt.Errorf("%s: %s (%w)", e.where, cause, err)
	}
	return fmt.Errorf("%s: %w", e.where, err)
}

// FlagName returns the flag of a key, with its dashes.
func FlagName(key string) string { return "--" + strings.ReplaceAll(key, "_", "-") }

func flagEntry(key, value string) entry {
	e := entry{key: key, where: FlagName(key), flag: true, scalar: value}
	e.nested = strings.Contains(strings.TrimPrefix(value, "["), "[")
	for text := range strings.SplitSeq(value, ",") {
		e.items = append(e.items, splitItem(strings.Trim(text, "[] ")))
	}
	return e
}

func splitItem(text string) item {
	parts := strings.Split(text, ":")
	return item{strings.TrimSpace(parts[0]), parts[1:]}
}

// yamlEntries reads the keys of a study file.
func yamlEntries(name, dir string, text []byte) ([]entry, error) {
	var document, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	err := decoder.Decode(&document)
	if err == nil {
		if err = decoder.Decode(&second); err == nil && second.Content[0].Tag != "!!null" {
			return nil, fmt.Errorf("%s:%d: a second study begins here; a file holds one", name, second.Line)
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, cmp.Or(findPastedFault(name, text),
			fmt.Errorf("%s is not valid YAML: %s; a study is lines of \"key: value\"", name, strings.TrimPrefix(err.Error(), "yaml: ")))
	}
	if len(document.Content) == 0 || document.Content[0].Tag == "!!null" {
		return nil, fmt.Errorf("%s holds no keys; `hyperc presets quickstart` prints a study to start from", name)
	}
	root := document.Content[0]
	if err := checkAliases(name, root); err != nil {
		return nil, err
	}
	if root.Kind != yaml.MappingNode {
		return nil, cmp.Or(findPastedFault(name, text), fmt.Errorf(
			"%s:%d: a study is lines of \"key: value\", with a space after the colon; a network file goes in --edges", name, root.Line))
	}
	var entries []entry
	lines := map[string]int{}
	for i := 0; i < len(root.Content); i += 2 {
		key, value := root.Content[i], resolve(root.Content[i+1])
		e := entry{key: key.Value, where: fmt.Sprintf("%s:%d: %s", name, key.Line, key.Value), dir: dir}
		if line := lines[e.key]; line > 0 {
			return nil, e.errorf("already given on line %d", line)
		}
		lines[e.key] = key.Line
		if err := e.read(name, value); err != nil {
			return nil, e.errorf("%w", err)
		}
		entries = append(entries, e)
	}
	return entries, nil
}

// checkAliases refuses YAML that would pass the limit on its size if its aliases were written out.
func checkAliases(name string, root *yaml.Node) error {
	size := 0
	for ahead := []*yaml.Node{root}; len(ahead) > 0; {
		n := resolve(ahead[len(ahead)-1])
		if size += len(n.Value) + len(n.Content); size > maxStudySize {
			return fmt.Errorf("%s: with its aliases written out, it is larger than the limit of %d MiB", name, maxStudySize>>20)
		}
		ahead = append(ahead[:len(ahead)-1], n.Content...)
	}
	return nil
}

func resolve(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

// path returns the place of a file that the entry names, which may be relative to the study's own.
func (e *entry) path(name string) string {
	if e != nil && e.dir != "" && !filepath.IsAbs(name) {
		return filepath.Join(e.dir, name)
	}
	return name
}

func (e *entry) read(file string, value *yaml.Node) (err error) {
	if key, takesRows := tableKeys[e.key]; takesRows && value.Kind != yaml.ScalarNode {
		e.rows, err = key.yamlRows(file, value)
		return err
	}
	nodes := []*yaml.Node{value}
	switch value.Kind {
	case yaml.SequenceNode:
		nodes = value.Content
	case yaml.ScalarNode:
		e.scalar = value.Value
	}
	for _, n := range nodes {
		switch n = resolve(n); {
		case n.Kind == yaml.ScalarNode:
			e.items = append(e.items, splitItem(n.Value))
		case n.Kind == yaml.MappingNode && len(n.Content) == 2 && len(resolve(n.Content[1]).Content) > 0:
			it := item{text: n.Content[0].Value}
			for _, arg := range resolve(n.Content[1]).Content {
				it.args = append(it.args, resolve(arg).Value)
			}
			e.items = append(e.items, it)
		default:
			return errors.New("expected a value, a list, or a form such as {linspace: [0, 1, 11]}")
		}
	}
	return nil
}
