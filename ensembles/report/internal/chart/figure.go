// Package chart draws figures of panels at a journal's column widths, as SVG,
// PDF and PNG. It knows nothing of the model.
package chart

import (
	"image"
	"sync"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Figure is panels in a grid. Its legend stands below them and hides no data.
type Figure struct {
	Name    string // of its files
	Caption Text
	Panels  []*Panel
	Legend  []Key
	Bar     *Axis   // the values that Shade stands for, if any
	Columns int     // or 0, to choose by the number of panels
	Aspect  float64 // a panel's height over its width, or 0 for the usual
	Height  float64 // of a panel in points, in place of Aspect
	Wide    bool    // a single column of panels takes two of a journal
	Bare    bool    // the panels are maps, with no ticks

	once   sync.Once
	layout layout
}

// Panel is one pair of axes.
type Panel struct {
	Title  Text
	X, Y   Axis
	Layers []Layer
	Dense  bool // too much for vectors: SVG and PDF hold the layers as pixels

	once    sync.Once
	picture image.Image
}

// Add puts layers on top of the others.
func (p *Panel) Add(layers ...Layer) { p.Layers = append(p.Layers, layers...) }

// Key is an entry of a legend.
type Key struct {
	Label Text
	Style
}

// Format is a kind of file, and its extension.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PDF Format = "pdf"
	PNG Format = "png"
)

// Formats lists the formats, the slowest first.
var Formats = []Format{PNG, PDF, SVG}

// Encode draws the figure. It is safe for concurrent use.
func (f *Figure) Encode(format Format) ([]byte, error) {
	l := f.arranged()
	var s surface
	switch format {
	case SVG:
		s = newSVG(l.size)
	case PDF:
		s = newPDF(l.size)
	case PNG:
		s = newRaster(l.size)
	}
	for i, p := range f.Panels {
		area, title := l.panels[i], p.Title
		p.drawLayers(s, area)
		if len(f.Panels) > 1 {
			title = "(" + Text(rune('a'+i)) + ") " + title
		}
		size := smallSize * min(1, (area.Size().X+l.gutter)/title.width())
		write(s, title, size, vg.Point{X: area.Min.X, Y: area.Max.Y + 4.5}, start, false)
		if f.Bare {
			s.stroke(Style{Color: Grey, Width: 0.4}, corners(area))
		} else {
			p.drawAxes(s, area, l.tickWidth)
		}
	}
	if f.Bar != nil {
		drawBar(s, *f.Bar, l.bar)
	}
	for i, key := range f.Legend {
		at := l.keys[i].Add(vg.Point{Y: 2.7})
		if key.Width > 0 {
			s.stroke(key.Style, []vg.Point{at, at.Add(vg.Point{X: swatch})})
		}
		key.mark(s, at.Add(vg.Point{X: swatch / 2}))
		write(s, key.Label, smallSize, l.keys[i].Add(vg.Point{X: swatch + 3}), start, false)
	}
	return s.encode()
}

// Width returns the figure's width in points.
func (f *Figure) Width() float64 { return f.arranged().size.X.Points() }

// Locate returns where a point of the first panel lies, as shares of the figure
// from its top left. One beyond the axes lies on their edge.
func (f *Figure) Locate(p XY) XY {
	l, panel := f.arranged(), f.Panels[0]
	area := draw.Canvas{Rectangle: l.panels[0]}
	x, y := area.X(min(max(panel.X.Place(p.X), 0), 1)), area.Y(min(max(panel.Y.Place(p.Y), 0), 1))
	return XY{float64(x / l.size.X), float64(1 - y/l.size.Y)}
}

func (p *Panel) drawLayers(s surface, area vg.Rectangle) {
	paint := func(s surface, area vg.Rectangle) {
		for _, layer := range p.Layers {
			layer.draw(frame{s, draw.Canvas{Rectangle: area}, p.X, p.Y})
		}
	}
	if !p.Dense {
		paint(s, area)
		return
	}
	p.once.Do(func() {
		raster := newRaster(area.Size())
		paint(raster, vg.Rectangle{Max: area.Size()})
		p.picture = raster.picture
	})
	s.paste(area, p.picture)
}

func (p *Panel) drawAxes(s surface, area vg.Rectangle, tickWidth vg.Length) {
	c, box := corners(area), draw.Canvas{Rectangle: area}
	across, up := p.X.fitted(area.Size().X, false), p.Y.fitted(area.Size().Y, true)
	p.X.rule(s, across, c[0], c[1], vg.Point{Y: 1})
	p.X.rule(s, across, c[3], c[2], vg.Point{Y: -1})
	p.Y.rule(s, up, c[0], c[3], vg.Point{X: 1})
	p.Y.rule(s, up, c[1], c[2], vg.Point{X: -1})
	for _, t := range across {
		write(s, t.Label, smallSize, vg.Point{X: box.X(p.X.Place(t.At)), Y: area.Min.Y - 11}, middle, false)
	}
	for _, t := range up {
		write(s, t.Label, smallSize, vg.Point{X: area.Min.X - 3, Y: box.Y(p.Y.Place(t.At)) - 2.8}, end, false)
	}
	write(s, p.X.Label, labelSize, vg.Point{X: box.X(0.5), Y: area.Min.Y - 23}, middle, false)
	write(s, p.Y.Label, labelSize, vg.Point{X: area.Min.X - tickWidth - 8, Y: box.Y(0.5)}, middle, true)
}

func drawBar(s surface, a Axis, area vg.Rectangle) {
	const steps = 64
	box, ticks := draw.Canvas{Rectangle: area}, a.fitted(area.Size().Y, true)
	for i := range steps {
		s.fill(Shade((float64(i)+0.5)/steps), corners(vg.Rectangle{Min: vg.Point{X: area.Min.X, Y: box.Y(float64(i) / steps)}, Max: area.Max}))
	}
	c := corners(area)
	s.stroke(hairline, []vg.Point{c[1], c[0], c[3], c[2]})
	a.rule(s, ticks, c[1], c[2], vg.Point{X: -1})
	for _, t := range ticks {
		write(s, t.Label, smallSize, vg.Point{X: area.Max.X + 3, Y: box.Y(a.Place(t.At)) - 2.8}, start, false)
	}
	write(s, a.Label, labelSize, vg.Point{X: area.Max.X + widest(ticks) + 14, Y: box.Y(0.5)}, middle, true)
}
