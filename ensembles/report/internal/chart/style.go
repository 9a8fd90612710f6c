package chart

import (
	"image/color"
	"math"
	"sync"

	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// RGB returns the colour 0xRRGGBB.
func RGB(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// The neutral colours.
var (
	Black = RGB(0x000000)
	Grey  = RGB(0x666666)
	White = RGB(0xffffff)
)

// Distinct is Okabe and Ito's colours, which colour-blind readers tell apart,
// without the yellow that is faint on white.
var Distinct = []color.NRGBA{RGB(0x0072b2), RGB(0xd55e00), RGB(0x009e73), RGB(0xe69f00), RGB(0xcc79a7), RGB(0x56b4e9)}

// shades follows viridis, whose brightness rises throughout.
var shades = sync.OnceValue(func() (all [256]color.NRGBA) {
	ramp, _ := moreland.NewLuminance([]color.Color{RGB(0x440154), RGB(0x3b528b), RGB(0x21918c), RGB(0x5ec962), RGB(0xfde725)})
	ramp.SetMax(1)
	for i := range all {
		c, _ := ramp.At(float64(i) / 255) // in range
		all[i], _ = color.NRGBAModel.Convert(c).(color.NRGBA)
	}
	return all
})

// Shade returns the colour of a share from 0 to 1, and light grey for NaN.
func Shade(share float64) color.NRGBA {
	if math.IsNaN(share) {
		return RGB(0xdddddd)
	}
	return shades()[int(math.Round(255*min(max(share, 0), 1)))]
}

// Faint returns c with an opacity from 0 to 1.
func Faint(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

// Pale returns c mixed with a share of white.
func Pale(c color.NRGBA, share float64) color.NRGBA {
	for _, channel := range []*uint8{&c.R, &c.G, &c.B} {
		*channel += uint8(share * float64(255-*channel))
	}
	return c
}

// Marker is the shape of a data point, or nil for none.
type Marker = draw.GlyphDrawer

// The markers.
var (
	Circle         Marker = draw.CircleGlyph{}
	Ring           Marker = draw.RingGlyph{}
	HollowSquare   Marker = draw.SquareGlyph{}
	HollowTriangle Marker = draw.TriangleGlyph{}
	Diamond        Marker = diamond{}
)

// Nth returns a marker for each index, so that series differ in print too.
func Nth(i int) Marker {
	markers := []Marker{Circle, draw.BoxGlyph{}, draw.PyramidGlyph{}, Ring, HollowSquare, HollowTriangle}
	return markers[i%len(markers)]
}

// diamond has a black edge, so that it shows on its own colour.
type diamond struct{}

func (diamond) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	across, up := vg.Point{X: style.Radius}, vg.Point{Y: style.Radius}
	outline := []vg.Point{at.Add(up), at.Add(across), at.Sub(up), at.Sub(across), at.Add(up)}
	c.FillPolygon(style.Color, outline)
	c.StrokeLines(hairline, outline)
}

// Style is how a series looks. With no Width it has no line.
type Style struct {
	Color  color.NRGBA
	Width  vg.Length
	Dashes []vg.Length
	Marker Marker
	Large  bool // the marker shows from behind another
}

// Dashed is the pattern of a dashed line.
var Dashed = []vg.Length{4, 2}

var hairline = draw.LineStyle{Color: Black, Width: 0.6}

func (s Style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.Color, Width: s.Width, Dashes: s.Dashes}
}

func (s Style) glyph() draw.GlyphStyle {
	glyph := draw.GlyphStyle{Color: s.Color, Radius: 2.2, Shape: s.Marker}
	if s.Large {
		glyph.Radius = 3.6
	}
	return glyph
}
