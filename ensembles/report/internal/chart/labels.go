package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const nameSize = 0.75 * smallSize

// Label is a small text beside a Dot of this radius.
type Label struct {
	XY
	Text   Text
	Radius float64
}

// Labels puts each label at the first corner of its dot where it lies within the panel and covers
// no earlier label and no dot's centre. One that has no such corner is left out.
type Labels []Label

func (all Labels) draw(f frame) {
	var taken []vg.Rectangle
	for _, l := range all { // a name on top of another dot would be taken for that one's
		taken = append(taken, vg.Rectangle{Min: f.at(l.XY), Max: f.at(l.XY)})
	}
	for _, l := range all {
		_, width := l.Text.set(nameSize)
		dot, offset := f.at(l.XY), 0.75*vg.Length(l.Radius)*f.area.Size().X+0.5
		if box, ok := freeCorner(dot, offset, vg.Point{X: width, Y: 0.9 * nameSize}, f.area.Rectangle, taken); ok {
			write(f.area, l.Text, nameSize, box.Min, draw.XLeft)
			taken = append(taken, box)
		}
	}
}

// freeCorner finds a box of this size within area, diagonally off a dot, that overlaps none of those taken.
func freeCorner(dot vg.Point, offset vg.Length, size vg.Point, area vg.Rectangle, taken []vg.Rectangle) (vg.Rectangle, bool) {
	for _, y := range []vg.Length{dot.Y + offset, dot.Y - offset - size.Y} {
		for _, x := range []vg.Length{dot.X + offset, dot.X - offset - size.X} {
			box := vg.Rectangle{Min: vg.Point{X: x, Y: y}, Max: vg.Point{X: x + size.X, Y: y + size.Y}}
			inside := box.Min.X >= area.Min.X && box.Max.X <= area.Max.X && box.Min.Y >= area.Min.Y && box.Max.Y <= area.Max.Y
			overlaps := func(other vg.Rectangle) bool {
				return box.Min.X < other.Max.X && other.Min.X < box.Max.X && box.Min.Y < other.Max.Y && other.Min.Y < box.Max.Y
			}
			if inside && !slices.ContainsFunc(taken, overlaps) {
				return box, true
			}
		}
	}
	return vg.Rectangle{}, false
}
