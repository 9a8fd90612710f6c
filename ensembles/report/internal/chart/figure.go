// Package chart draws figures of panels at a journal's column widths, as SVG,
// PDF and PNG. It knows nothing of the model.
//
// Canvases, clipping, lines, markers and the colour scale are gonum/plot's. Axes and
// layout are not, because a plot.Plot has no broken axis and no frame, and its linear
// ticks need not be round: from 0.1 to 9.7 they are 1, 5 and 9.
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
	var file fileCanvas
	switch format {
	case SVG:
		file = newSVG(l.size)
	case PDF:
		file = newPDF(l.size)
	case PNG:
		file = newPNG(l.size)
	}
	for i, p := range f.Panels {
		area, title := &draw.Canvas{Canvas: file, Rectangle: l.panels[i]}, p.Title
		p.drawLayers(area)
		if len(f.Panels) > 1 {
			title = "(" + Text(rune('a'+i)) + ") " + title
		}
		size := smallSize * min(1, (area.Size().X+l.gutter)/title.width())
		write(file, title, size, vg.Point{X: area.Min.X, Y: area.Max.Y + 4.5}, draw.XLeft)
		if f.Bare {
			area.StrokeLines(draw.LineStyle{Color: Grey, Width: 0.4}, corners(area.Rectangle))
		} else {
			p.drawAxes(area, l.tickWidth)
		}
	}
	if f.Bar != nil {
		drawBar(&draw.Canvas{Canvas: file, Rectangle: l.bar}, *f.Bar)
	}
	page := &draw.Canvas{Canvas: file}
	for i, key := range f.Legend {
		at := l.keys[i].Add(vg.Point{Y: 2.7})
		if key.Width > 0 {
			page.StrokeLines(key.line(), []vg.Point{at, at.Add(vg.Point{X: swatch})})
		}
		page.DrawGlyphNoClip(key.glyph(), at.Add(vg.Point{X: swatch / 2}))
		write(file, key.Label, smallSize, l.keys[i].Add(vg.Point{X: swatch + 3}), draw.XLeft)
	}
	return file.encode()
}

// Narrow reports whether the figure takes one column of a journal, and not two.
func (f *Figure) Narrow() bool { return f.arranged().size.X == narrow }

// Locate returns where a point of the first panel lies, as shares of the figure
// from its top left. One beyond the axes lies on their edge.
func (f *Figure) Locate(p XY) XY {
	l, panel := f.arranged(), f.Panels[0]
	area := draw.Canvas{Rectangle: l.panels[0]}
	x, y := area.X(min(max(panel.X.Place(p.X), 0), 1)), area.Y(min(max(panel.Y.Place(p.Y), 0), 1))
	return XY{float64(x / l.size.X), float64(1 - y/l.size.Y)}
}

func (p *Panel) drawLayers(area *draw.Canvas) {
	paint := func(area *draw.Canvas) {
		for _, layer := range p.Layers {
			layer.draw(frame{area, p.X, p.Y})
		}
	}
	if !p.Dense {
		paint(area)
		return
	}
	p.once.Do(func() {
		raster := newPNG(area.Size())
		paint(&draw.Canvas{Canvas: raster, Rectangle: vg.Rectangle{Max: area.Size()}})
		p.picture = raster.picture
	})
	area.DrawImage(area.Rectangle, p.picture)
}

func (p *Panel) drawAxes(area *draw.Canvas, tickWidth vg.Length) {
	c := corners(area.Rectangle)
	across, up := p.X.fitted(area.Size().X, false), p.Y.fitted(area.Size().Y, true)
	p.X.drawEdge(area, across, c[0], c[1], vg.Point{Y: 1})
	p.X.drawEdge(area, across, c[3], c[2], vg.Point{Y: -1})
	p.Y.drawEdge(area, up, c[0], c[3], vg.Point{X: 1})
	p.Y.drawEdge(area, up, c[1], c[2], vg.Point{X: -1})
	for _, t := range across {
		write(area, t.Label, smallSize, vg.Point{X: area.X(p.X.Place(t.At)), Y: area.Min.Y - 11}, draw.XCenter)
	}
	for _, t := range up {
		write(area, t.Label, smallSize, vg.Point{X: area.Min.X - 3, Y: area.Y(p.Y.Place(t.At)) - 2.8}, draw.XRight)
	}
	write(area, p.X.Label, labelSize, vg.Point{X: area.X(0.5), Y: area.Min.Y - 23}, draw.XCenter)
	writeUpwards(area, p.Y.Label, vg.Point{X: area.Min.X - tickWidth - 8, Y: area.Y(0.5)})
}

func drawBar(area *draw.Canvas, a Axis) {
	const steps = 64
	for i := range steps {
		rest := vg.Rectangle{Min: vg.Point{X: area.Min.X, Y: area.Y(float64(i) / steps)}, Max: area.Max}
		area.FillPolygon(Shade((float64(i)+0.5)/steps), corners(rest))
	}
	c, ticks := corners(area.Rectangle), a.fitted(area.Size().Y, true)
	area.StrokeLines(hairline, []vg.Point{c[1], c[0], c[3], c[2]})
	a.drawEdge(area, ticks, c[1], c[2], vg.Point{X: -1})
	for _, t := range ticks {
		write(area, t.Label, smallSize, vg.Point{X: area.Max.X + 3, Y: area.Y(a.Place(t.At)) - 2.8}, draw.XLeft)
	}
	writeUpwards(area, a.Label, vg.Point{X: area.Max.X + widest(ticks) + 14, Y: area.Y(0.5)})
}
