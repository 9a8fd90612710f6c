package chart

import (
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// The sizes of type, in points.
const (
	labelSize vg.Length = 9
	smallSize vg.Length = 8
)

// typeface is one style of the figures' font.
type typeface struct {
	name  string // of its style, in CSS
	style xfont.Style
	file  []byte
	font  *sfnt.Font
}

var typefaces = sync.OnceValue(func() [2]*typeface {
	faces := [2]*typeface{
		{name: "normal", style: xfont.StyleNormal, file: liberationsansregular.TTF},
		{name: "italic", style: xfont.StyleItalic, file: liberationsansitalic.TTF},
	}
	for _, t := range faces {
		t.font, _ = sfnt.Parse(t.file) // it is compiled in
	}
	return faces
})

// word is text that is ready to be drawn.
type word struct {
	*typeface
	text    string
	size    vg.Length
	at      vg.Point // the start of its baseline
	upwards bool
}

func (w word) face() font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Style: w.style, Size: w.size}, Face: w.font}
}

// covered returns the text with a stand-in for each letter that the font lacks.
// PDF also has no codes beyond 16 bits.
func (w word) covered(standIn rune) string {
	var buffer sfnt.Buffer
	return strings.Map(func(r rune) rune {
		if glyph, err := w.font.GlyphIndex(&buffer, r); err != nil || glyph == 0 || r > 0xffff {
			return standIn
		}
		return r
	}, w.text)
}

// set lays t out along a baseline from the origin.
func (t Text) set(size vg.Length) (words []word, width vg.Length) {
	for _, r := range t.runs() {
		w := word{typeface: typefaces()[0], text: r.text, size: size, at: vg.Point{X: width}}
		if r.italic {
			w.typeface = typefaces()[1]
		}
		if r.level != 0 {
			w.size, w.at.Y = 0.72*size, size*[...]vg.Length{-0.2, 0, 0.4}[r.level+1]
		}
		face := w.face()
		width += face.Width(w.covered('—')) // as wide as what a viewer's own fonts may put there
		// Some SVG viewers drop a leading space.
		w.text = strings.TrimLeft(r.text, " ")
		w.at.X += face.Width(r.text[:len(r.text)-len(w.text)])
		words = append(words, w)
	}
	return words, width
}

// width returns the width of t in small type.
func (t Text) width() vg.Length {
	_, width := t.set(smallSize)
	return width
}

// anchor says which share of a text comes before its point.
type anchor vg.Length

const (
	start  anchor = 0
	middle anchor = 0.5
	end    anchor = 1
)

func write(s surface, t Text, size vg.Length, at vg.Point, a anchor, upwards bool) {
	words, width := t.set(size)
	for _, w := range words {
		if w.at.X -= vg.Length(a) * width; upwards {
			w.at = vg.Point{X: -w.at.Y, Y: w.at.X}
		}
		w.at, w.upwards = w.at.Add(at), upwards
		s.write(w)
	}
}
