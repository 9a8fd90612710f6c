package chart

import (
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestLabelsKeepApartAndWithinThePanel(t *testing.T) {
	area, size := vg.Rectangle{Max: vg.Point{X: 100, Y: 100}}, vg.Point{X: 20, Y: 5}
	for dot, want := range map[vg.Point][]vg.Point{
		{X: 50, Y: 50}: {{X: 51, Y: 51}, {X: 29, Y: 51}, {X: 51, Y: 44}, {X: 29, Y: 44}},
		{X: 90, Y: 98}: {{X: 69, Y: 92}},
	} {
		var taken []vg.Rectangle
		var got []vg.Point
		for range 6 {
			if box, ok := freeCorner(dot, 1, size, area, taken); ok {
				taken, got = append(taken, box), append(got, box.Min)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("six labels at %v stand at %v, want %v", dot, got, want)
		}
	}
}
