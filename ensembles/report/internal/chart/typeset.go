package chart

import (
	"math"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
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

func (t *typeface) face(size vg.Length) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Style: t.style, Size: size}, Face: t.font}
}

func typefaceOf(face font.Face) *typeface {
	if face.Font.Style == xfont.StyleItalic {
		return typefaces()[1]
	}
	return typefaces()[0]
}

// covered returns a text with a stand-in for each letter that the font lacks.
// PDF also has no codes beyond 16 bits.
func (t *typeface) covered(text string, standIn rune) string {
	var buffer sfnt.Buffer
	return strings.Map(func(r rune) rune {
		if glyph, err := t.font.GlyphIndex(&buffer, r); err != nil || glyph == 0 || r > 0xffff {
			return standIn
		}
		return r
	}, text)
}

// word is text that is ready to be drawn.
type word struct {
	face font.Face
	text string
	at   vg.Point // the start of its baseline
}

// set lays t out along a baseline from the origin.
func (t Text) set(size vg.Length) (words []word, width vg.Length) {
	for _, r := range t.runs() {
		typeface, scale := typefaces()[0], vg.Length(1)
		if r.italic {
			typeface = typefaces()[1]
		}
		if r.level != 0 {
			scale = 0.72
		}
		w := word{face: typeface.face(scale * size), at: vg.Point{X: width, Y: size * [...]vg.Length{-0.2, 0, 0.4}[r.level+1]}}
		width += w.face.Width(typeface.covered(r.text, '—')) // as wide as what a viewer's own fonts may put there
		// Some SVG viewers drop a leading space.
		w.text = strings.TrimLeft(r.text, " ")
		w.at.X += w.face.Width(r.text[:len(r.text)-len(w.text)])
		words = append(words, w)
	}
	return words, width
}

// width returns the width of t in small type.
func (t Text) width() vg.Length {
	_, width := t.set(smallSize)
	return width
}

// write draws a text whose baseline passes through a point.
func write(c vg.Canvas, t Text, size vg.Length, at vg.Point, align draw.XAlignment) {
	words, width := t.set(size)
	at.X += vg.Length(align) * width
	c.SetColor(Black)
	for _, w := range words {
		c.FillString(w.face, w.at.Add(at), w.text)
	}
}

// writeUpwards draws the label of a vertical axis, centred on a point.
func writeUpwards(c vg.Canvas, t Text, at vg.Point) {
	c.Push()
	defer c.Pop()
	c.Translate(at)
	c.Rotate(math.Pi / 2)
	write(c, t, labelSize, vg.Point{}, draw.XCenter)
}
