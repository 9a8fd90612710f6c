package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// XY is a point in the units of the axes. NaN leaves it out.
type XY struct{ X, Y float64 }

// Layer is something that a panel shows.
type Layer interface{ draw(f frame) }

// frame is the area within a panel's axes.
type frame struct {
	area *draw.Canvas
	x, y Axis
}

func (f frame) at(p XY) vg.Point {
	return vg.Point{X: f.area.X(f.x.Place(p.X)), Y: f.area.Y(f.y.Place(p.Y))}
}

func (f frame) stroke(style Style, lines ...[]vg.Point) {
	f.area.StrokeLines(style.line(), f.area.ClipLinesXY(lines...)...)
}

func (f frame) fill(c color.NRGBA, outline []vg.Point) {
	f.area.FillPolygon(c, f.area.ClipPolygonXY(outline))
}

// polylines places points. It leaves out those too close to the last to be seen, and
// starts anew after a NaN and across the break of an axis.
func (f frame) polylines(points []XY) (lines [][]vg.Point) {
	var line []vg.Point
	var last XY
	for i, p := range points {
		gap := math.IsNaN(p.X + p.Y)
		if len(line) > 0 && (gap || f.x.breaksBetween(p.X, last.X) || f.y.breaksBetween(p.Y, last.Y)) {
			lines, line = append(lines, line), nil
		}
		last = p
		if gap {
			continue
		}
		at := f.at(p)
		if n := len(line); n > 0 && i+1 < len(points) {
			if d := at.Sub(line[n-1]); d.Dot(d) < 0.04 {
				continue
			}
		}
		line = append(line, at)
	}
	return append(lines, line)
}

// Series is points joined by a line, marked, or both.
type Series struct {
	Style
	Points []XY
	Bars   [][2]float64 // the lower and upper end of each point's error bar, or empty
}

func (l Series) draw(f frame) {
	for i, bar := range l.Bars {
		if x := l.Points[i].X; bar[0] < bar[1] {
			low, high, serif := f.at(XY{x, bar[0]}), f.at(XY{x, bar[1]}), vg.Point{X: 1.3}
			f.stroke(Style{Color: l.Color, Width: 0.5},
				[]vg.Point{low, high}, []vg.Point{low.Sub(serif), low.Add(serif)}, []vg.Point{high.Sub(serif), high.Add(serif)})
		}
	}
	lines := f.polylines(l.Points)
	if l.Width > 0 {
		f.stroke(l.Style, lines...)
	}
	for _, at := range slices.Concat(lines...) {
		f.area.DrawGlyph(l.glyph(), at)
	}
}

// Area is a filled polygon.
type Area struct {
	Color   color.NRGBA
	Outline []XY
}

// Band returns the area between two curves whose points are in the same order.
func Band(c color.NRGBA, upper, lower []XY) Area {
	back := slices.Clone(lower)
	slices.Reverse(back)
	return Area{c, slices.Concat(upper, back)}
}

func (l Area) draw(f frame) {
	if outline := slices.Concat(f.polylines(l.Outline)...); len(outline) > 2 {
		f.fill(l.Color, outline)
	}
}

// Box is a filled rectangle. A side from 0 to 0 fills the part of an axis before its break.
type Box struct {
	Color    color.NRGBA
	Min, Max XY
}

func (l Box) draw(f frame) {
	const overlap = 0.3 // or seams would show between neighbours
	left, right := f.x.span(l.Min.X, l.Max.X)
	bottom, top := f.y.span(l.Min.Y, l.Max.Y)
	f.fill(l.Color, corners(vg.Rectangle{
		Min: vg.Point{X: f.area.X(left), Y: f.area.Y(bottom)},
		Max: vg.Point{X: f.area.X(right) + overlap, Y: f.area.Y(top) + overlap},
	}))
}

// Dot is a disc, whose radius is a share of the panel's width.
type Dot struct {
	XY
	Color  color.NRGBA
	Radius float64
}

// Dots is a layer of dots, the last on top.
type Dots []Dot

func (l Dots) draw(f frame) {
	raster, isRaster := f.area.Canvas.(pngCanvas)
	for _, d := range l {
		at, radius := f.at(d.XY), vg.Length(d.Radius)*f.area.Size().X
		if isRaster && f.area.Contains(at) {
			raster.disc(d.Color, at, radius)
		} else {
			f.area.DrawGlyph(draw.GlyphStyle{Color: d.Color, Radius: radius, Shape: Circle}, at)
		}
	}
}

// Links is straight lines that are not joined.
type Links struct {
	Style
	Ends [][2]XY
}

func (l Links) draw(f frame) {
	// Each path costs the rasterizer a fixed time, and each line in it a time that grows with their number.
	const linesInPath = 64
	f.area.SetLineStyle(l.line())
	for some := range slices.Chunk(l.Ends, linesInPath) {
		var path vg.Path
		for _, ends := range some {
			for _, line := range f.area.ClipLinesXY([]vg.Point{f.at(ends[0]), f.at(ends[1])}) {
				path.Move(line[0])
				path.Line(line[len(line)-1])
			}
		}
		if len(path) > 0 {
			f.area.Stroke(path)
		}
	}
}
