package chart

import (
	"image/color"
	"math"
	"sync"

	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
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

// Marker is the shape of a data point.
type Marker uint8

// The markers.
const (
	None Marker = iota
	Circle
	Square
	Triangle
	Diamond
	Wedge
	Pentagon
)

// Nth returns a marker for each index, so that series differ in print too.
func Nth(i int) Marker { return Circle + Marker(i%int(Pentagon)) }

func (m Marker) outline(at vg.Point, radius vg.Length) []vg.Point {
	shape := [...]struct {
		sides       int
		turn, scale float64
	}{Circle: {14, 0, 1}, Square: {4, 0.5, 1.25}, Triangle: {3, 0, 1.35}, Diamond: {4, 0, 1.25}, Wedge: {3, 0.5, 1.35}, Pentagon: {5, 0, 1.15}}[m]
	points := make([]vg.Point, shape.sides+1)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + shape.turn) / float64(shape.sides))
		points[i] = at.Add(vg.Point{X: vg.Length(sin), Y: vg.Length(cos)}.Scale(radius * vg.Length(shape.scale)))
	}
	return points
}

// Style is how a series looks. With no Width it has no line.
type Style struct {
	Color  color.NRGBA
	Width  vg.Length
	Dashes []vg.Length
	Marker Marker
	Hollow bool
	Large  bool // the marker shows from behind another
}

// Dashed is the pattern of a dashed line.
var Dashed = []vg.Length{4, 2}

var hairline = Style{Color: Black, Width: 0.6}

func (style Style) mark(s surface, points ...vg.Point) {
	if style.Marker == None {
		return
	}
	radius := vg.Length(1.9)
	if style.Large {
		radius = 3.4
	}
	var outlines [][]vg.Point
	for _, at := range points {
		outlines = append(outlines, style.Marker.outline(at, radius))
	}
	if style.Hollow {
		s.fill(White, outlines...)
	} else {
		s.fill(style.Color, outlines...)
	}
	s.stroke(Style{Color: style.Color, Width: 0.6}, outlines...)
}
