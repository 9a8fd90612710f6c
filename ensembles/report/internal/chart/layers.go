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
	surface
	area draw.Canvas
	x, y Axis
}

func (f frame) at(p XY) vg.Point {
	return vg.Point{X: f.area.X(f.x.Place(p.X)), Y: f.area.Y(f.y.Place(p.Y))}
}

// trace places points. It leaves out those too close to the last to be seen, and
// starts anew after a NaN and across the break of an axis.
func (f frame) trace(points []XY) (lines [][]vg.Point) {
	var line []vg.Point
	var last XY
	for i, p := range points {
		gap := math.IsNaN(p.X + p.Y)
		if len(line) > 0 && (gap || f.x.Zero && (p.X == 0) != (last.X == 0) || f.y.Zero && (p.Y == 0) != (last.Y == 0)) {
			lines, line = append(lines, line), nil
		}
		if last = p; gap {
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
	var bars [][]vg.Point
	for i, bar := range l.Bars {
		if x := l.Points[i].X; bar[0] < bar[1] {
			low, high, serif := f.at(XY{x, bar[0]}), f.at(XY{x, bar[1]}), vg.Point{X: 1.3}
			bars = append(bars, []vg.Point{low, high}, []vg.Point{low.Sub(serif), low.Add(serif)}, []vg.Point{high.Sub(serif), high.Add(serif)})
		}
	}
	f.stroke(Style{Color: l.Color, Width: 0.5}, f.area.ClipLinesXY(bars...)...)
	lines := f.trace(l.Points)
	if l.Width > 0 {
		f.stroke(l.Style, f.area.ClipLinesXY(lines...)...)
	}
	l.mark(f, slices.DeleteFunc(slices.Concat(lines...), func(at vg.Point) bool { return !f.area.Contains(at) })...)
}

// Area is a filled polygon.
type Area struct {
	Color   color.NRGBA
	Outline []XY
}

func (l Area) draw(f frame) {
	if outline := slices.Concat(f.trace(l.Outline)...); len(outline) > 2 {
		f.fill(l.Color, f.area.ClipPolygonXY(outline))
	}
}

// Box is a filled rectangle.
type Box struct {
	Color    color.NRGBA
	Min, Max XY
}

func (l Box) draw(f frame) {
	overlap := vg.Point{X: 0.3, Y: 0.3} // or seams would show between neighbours
	f.fill(l.Color, f.area.ClipPolygonXY(corners(vg.Rectangle{Min: f.at(l.Min), Max: f.at(l.Max).Add(overlap)})))
}

// Dot is a disc, or a shape with a black edge, with a radius in points.
type Dot struct {
	XY
	Color  color.NRGBA
	Radius float64
	Shape  Marker
}

// Dots is a layer of dots, the last on top.
type Dots []Dot

func (l Dots) draw(f frame) {
	for _, d := range l {
		at := f.at(d.XY)
		if !f.area.Contains(at) {
			continue
		}
		if raster, ok := f.surface.(pngSurface); ok && d.Shape == None {
			raster.disc(d.Color, at, vg.Length(d.Radius))
			continue
		}
		outline := max(d.Shape, Circle).outline(at, vg.Length(d.Radius))
		if f.fill(d.Color, outline); d.Shape != None {
			f.stroke(hairline, outline)
		}
	}
}

// Links is straight lines that are not joined.
type Links struct {
	Style
	Ends [][2]XY
}

func (l Links) draw(f frame) {
	lines := make([][]vg.Point, len(l.Ends))
	for i, ends := range l.Ends {
		lines[i] = []vg.Point{f.at(ends[0]), f.at(ends[1])}
	}
	f.stroke(l.Style, f.area.ClipLinesXY(lines...)...)
}
