package formats

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// xmlWalker follows the elements of GraphML or GEXF.
type xmlWalker struct {
	*attributed
	open []string // the elements around the present token
	text []byte   // within the latest element that is not ignored
}

// element is an opening tag.
type element struct {
	xml.StartElement
	path string // the names of its parent and itself, as in "graph/node"
	line int
}

func (e element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// ignored stands in a path for an element that is out of its place, such as a
// drawing program's own.
const ignored = "ignored"

// walk calls start for each opening tag, which reports whether it knows the element,
// and end with the path and the text of each known one.
func (w *xmlWalker) walk(start func(element) (known bool, err error), end func(path, text string)) error {
	text := strings.TrimLeft(w.Text, " \t\n")
	above := strings.Count(w.Text[:len(w.Text)-len(text)], "\n")
	d := xml.NewDecoder(strings.NewReader(text))
	d.Entity = xml.HTMLEntity
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		line, _ := d.InputPos()
		line += above
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return w.Errorf(syntax.Line+above, "damaged or incomplete XML (%s); export the file again", syntax.Msg)
		} else if err != nil {
			return w.Errorf(line, "%w; export the file again", err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			err = w.enter(element{t, w.parent() + "/" + t.Name.Local, line}, start)
		case xml.CharData:
			if w.parent() != ignored {
				w.text = append(w.text, t...)
			}
		case xml.EndElement:
			name := w.parent()
			if w.open = w.open[:len(w.open)-1]; name != ignored {
				end(w.parent()+"/"+name, strings.TrimSpace(string(w.text)))
				w.text = w.text[:0]
			}
		}
		if err = cmp.Or(err, w.check(line)); err != nil {
			return err
		}
	}
}

func (w *xmlWalker) enter(e element, start func(element) (bool, error)) error {
	if len(w.open) == mostDepth {
		return w.Errorf(e.line, "elements are nested more than %d deep; export the file again", mostDepth)
	}
	known, err := start(e)
	if known {
		w.open, w.text = append(w.open, e.Name.Local), w.text[:0]
	} else {
		w.open = append(w.open, ignored)
	}
	return err
}

func (w *xmlWalker) parent() string {
	if len(w.open) == 0 {
		return ""
	}
	return w.open[len(w.open)-1]
}

func (w *xmlWalker) beginEdge(e element) {
	w.edges.Begin(e.line)
	w.edges.Set(0, e.attribute("source"))
	w.edges.Set(1, e.attribute("target"))
}

func (w *xmlWalker) refuseNesting(e element) error {
	return w.Errorf(e.line, "hyperc does not read nested graphs; ungroup the nodes and export again")
}
