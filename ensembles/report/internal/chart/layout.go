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

func (f *Figure) arranged() *layout {
	f.once.Do(func() { f.layout.arrange(f) })
	return &f.layout
}

// columns returns how many panels share a full row.
func (f *Figure) columns() int {
	columns := cmp.Or(f.Columns, 3)
	if f.Columns == 0 && len(f.Panels) == 4 {
		columns = 2
	}
	return min(columns, len(f.Panels))
}

// arrange fills every row: where the last has fewer panels, they are wider.
func (l *layout) arrange(f *Figure) {
	columns := f.columns()
	l.size.X, l.gutter = wide, 3
	if columns == 1 && !f.Wide && (!f.Bare || f.Aspect >= flat) {
		l.size.X = narrow
	}
	left, below, above, barWidth := vg.Length(3), vg.Length(4), vg.Length(7), vg.Length(0)
	if !f.Bare {
		for _, p := range f.Panels {
			l.tickWidth = max(l.tickWidth, widest(p.Y.ticks(6)))
			l.gutter = max(l.gutter, 8, min(widest(p.X.ticks(6))/2, 18))
		}
		left, below = l.tickWidth+18, 29
	}
	if len(f.Panels) > 1 || f.Panels[0].Title != "" {
		above = 15
	}
	if f.Bar != nil {
		barWidth = widest(f.Bar.ticks(6)) + 28
	}
	cellWidth := func(panels int) vg.Length { return (l.size.X - barWidth) / vg.Length(panels) }
	aspect := vg.Length(cmp.Or(f.Aspect, 0.5+0.11*float64(max(columns, 2))))
	usualHeight := cmp.Or(vg.Length(f.Height), aspect*(cellWidth(columns)-left-l.gutter))

	l.size.Y = l.arrangeKeys(f.Legend)
	l.panels = make([]vg.Rectangle, len(f.Panels))
	for _, row := range slices.Backward(slices.Collect(slices.Chunk(l.panels, columns))) {
		size := vg.Point{X: cellWidth(len(row)) - left - l.gutter, Y: usualHeight}
		if f.Bare {
			size.Y = aspect * size.X
		}
		for i := range row {
			corner := vg.Point{X: cellWidth(len(row))*vg.Length(i) + left, Y: l.size.Y + below}
			row[i] = vg.Rectangle{Min: corner, Max: corner.Add(size)}
		}
		l.size.Y += below + size.Y + above
	}
	l.bar = l.panels[0]
	l.bar.Min.X, l.bar.Max.X = l.size.X-barWidth, l.size.X-barWidth+8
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
