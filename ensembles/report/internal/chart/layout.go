package chart

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"
)

// The widths of one column of a journal and of two, and the parts of a legend.
const (
	narrow, wide      vg.Length = 246, 510
	swatch, keyHeight vg.Length = 16, 12
)

// layout is where the parts of a figure go.
type layout struct {
	size      vg.Point
	panels    []vg.Rectangle
	gutter    vg.Length // to the right of a panel
	tickWidth vg.Length // of the widest label on a vertical axis
	bar       vg.Rectangle
	keys      []vg.Point
}

// flat is the aspect below which a single map takes both columns.
const flat = 0.7

func width(columns int, stretched bool) vg.Length {
	if columns == 1 && !stretched {
		return narrow
	}
	return wide
}

// MapWidth returns about how many points wide a panel of a Bare figure is.
func MapWidth(columns int, aspect float64) float64 {
	return width(columns, aspect < flat).Points() / float64(columns)
}

func (f *Figure) arranged() *layout {
	f.once.Do(func() { f.layout.arrange(f) })
	return &f.layout
}

func (l *layout) arrange(f *Figure) {
	n, columns := len(f.Panels), f.Columns
	if columns == 0 {
		if columns = 3; n == 4 {
			columns = 2
		}
	}
	columns = min(columns, n)
	l.size.X = width(columns, f.Wide || f.Bare && f.Aspect < flat)
	left, below, above, barWidth := vg.Length(3), vg.Length(4), vg.Length(7), vg.Length(0)
	if l.gutter = 3; !f.Bare {
		for _, p := range f.Panels {
			l.tickWidth = max(l.tickWidth, widest(p.Y.ticks(6)))
			l.gutter = max(l.gutter, 8, min(widest(p.X.ticks(6))/2, 18))
		}
		left, below = l.tickWidth+18, 29
	}
	if n > 1 || f.Panels[0].Title != "" {
		above = 15
	}
	if f.Bar != nil {
		barWidth = widest(f.Bar.ticks(6)) + 28
	}
	cell := vg.Point{X: (l.size.X - barWidth) / vg.Length(columns)}
	size := vg.Point{X: cell.X - left - l.gutter}
	size.Y = cmp.Or(vg.Length(f.Height), size.X*vg.Length(cmp.Or(f.Aspect, 0.5+0.11*float64(max(columns, 2)))))
	cell.Y = size.Y + below + above
	l.size.Y = l.arrangeKeys(f.Legend) + cell.Y*vg.Length((n+columns-1)/columns)
	for i := range n {
		corner := vg.Point{X: cell.X*vg.Length(i%columns) + left, Y: l.size.Y - cell.Y*vg.Length(i/columns+1) + below}
		l.panels = append(l.panels, vg.Rectangle{Min: corner, Max: corner.Add(size)})
	}
	l.bar = vg.Rectangle{Min: vg.Point{X: l.size.X - barWidth, Y: l.panels[0].Min.Y}, Max: vg.Point{X: l.size.X - barWidth + 8, Y: l.panels[0].Max.Y}}
}

// arrangeKeys sets the legend in as few rows as fit, in aligned columns, and
// returns its height.
func (l *layout) arrangeKeys(keys []Key) vg.Length {
	for rows := 1; rows <= len(keys); rows++ {
		var width vg.Length
		l.keys = nil
		for column := range slices.Chunk(keys, rows) {
			var longest vg.Length
			for row, key := range column {
				l.keys = append(l.keys, vg.Point{X: width, Y: keyHeight*vg.Length(rows-1-row) + 5})
				longest = max(longest, key.Label.width())
			}
			width += swatch + longest + 11
		}
		if width <= l.size.X || rows == len(keys) {
			for i := range l.keys {
				l.keys[i].X += max(l.size.X-width, 0)/2 + 4
			}
			return keyHeight*vg.Length(rows) + 3
		}
	}
	return 0
}
