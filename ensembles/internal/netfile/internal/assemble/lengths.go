package assemble

import (
	"fmt"
	"math"
	"slices"

	"github.com/hyperc/hyperc/engine/portable"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// The values of --lengths.
const (
	Euclidean   = "euclidean"
	GreatCircle = "great-circle"
)

// LengthFix is the advice on a length that cannot be read.
const LengthFix = "correct it, or pass --length-column with another column, or none for lengths of 1"

// The range of the numbers that the engine takes.
const (
	leastLength = 1e-100
	mostValue   = 1e100
)

// extreme is the shortest or the longest length so far.
type extreme struct {
	length float64
	file   *textfile.File
	line   int
}

// SetLengthSource names where the lengths of the edges come from. Without a
// source, they are all 1.
func (b *Builder) SetLengthSource(source string) {
	if b.net.Summary.LengthSource = source; source == "" {
		b.net.Lengths, b.lengthened = nil, 0
	}
}

// checkLength returns the length that an edge gets, which is at least MinLength.
func (b *Builder) checkLength(line int, ends [2]int32, length float64) (float64, error) {
	if length >= 0 && length < b.MinLength {
		length = b.MinLength
		b.lengthened++
	}
	if length < leastLength || length > mostValue {
		return 0, b.refuseLength(line, ends, length)
	}
	if length < b.shortest.length || b.shortest.file == nil {
		b.shortest = extreme{length, b.File, line}
	}
	if length > b.longest.length {
		b.longest = extreme{length, b.File, line}
	}
	return length, nil
}

func (b *Builder) refuseLength(line int, ends [2]int32, length float64) error {
	rule, fix := "lie between 1e-100 and 1e100", LengthFix
	// Advice that gives the pair a length would be wrong where the value marks a missing link.
	if length <= 0 {
		rule, fix = "be positive", "if it means that there is no edge, remove its row, or write 0 for it in a matrix; if it is an edge, "+fix
	}
	if b.net.Summary.Measure != "" {
		fix = "correct their positions"
	}
	if length >= 0 && length < leastLength {
		fix += ", or pass --min-length to lengthen such edges"
	}
	ids := b.offers()[0].ids.ids
	return b.File.Errorf(line, "the length from %s to %s is %v, but must %s; %s",
		textfile.Quote(ids[ends[0]]), textfile.Quote(ids[ends[1]]), length, rule, fix)
}

// finishLengths takes the lengths from positions if that is asked for, and sums them up.
func (b *Builder) finishLengths() error {
	summary := &b.net.Summary
	switch {
	case b.Measure != "" && summary.LengthSource == "":
		if err := b.measureEdges(); err != nil {
			return err
		}
	case summary.LengthSource == "" && b.MinLength > 1:
		summary.LengthSource, b.net.Lengths = "--min-length", slices.Repeat([]float64{b.MinLength}, len(b.net.Edges))
	}
	if b.lengthened > 0 {
		b.File.Notef("edges shorter than --min-length (%d) have the length %v.", b.lengthened, b.MinLength)
	}
	if b.net.Lengths != nil && b.shortest.file != nil {
		summary.Shortest, summary.Longest = b.shortest.file.Place(b.shortest.line), b.longest.file.Place(b.longest.line)
	}
	return nil
}

func (b *Builder) measureEdges() error {
	if err := b.checkPositions(); err != nil {
		return err
	}
	net, distance := &b.net, euclidean
	if b.Measure == GreatCircle {
		distance = greatCircle
	}
	net.Summary.Measure, net.Summary.LengthSource = b.Measure, fmt.Sprintf("positions (%s)", b.Measure)
	net.Lengths = make([]float64, len(net.Edges))
	for e, ends := range net.Edges {
		u, v := ends[0], ends[1]
		length, err := b.checkLength(int(b.lines[max(u, v)]), ends, distance(net.X[u], net.Y[u], net.X[v], net.Y[v]))
		if err != nil {
			return err
		}
		net.Lengths[e] = length
	}
	return nil
}

// checkPositions refuses positions that Measure cannot use.
func (b *Builder) checkPositions() error {
	net := &b.net
	if net.X == nil {
		return b.File.Errorf(0, "has no positions to take lengths from; they are the columns x and y, or lon and lat, "+
			"of the table of nodes (--nodes), and --x-column and --y-column name others")
	}
	if b.Measure == Euclidean {
		if net.Geographic {
			b.File.Notef("lengths are in degrees, as on a flat map; --lengths great-circle gives kilometres.")
		}
		return nil
	}
	for i := range net.X {
		if !onEarth(net.X[i], net.Y[i]) {
			return b.File.Errorf(int(b.lines[i]), "%v and %v are no longitude and latitude in degrees; "+
				"correct them, or pass --lengths euclidean", net.X[i], net.Y[i])
		}
	}
	if !net.Geographic {
		b.File.Notef("took x as the longitude and y as the latitude.")
	}
	net.Geographic = true
	return nil
}

func onEarth(lon, lat float64) bool { return math.Abs(lon) <= 360 && math.Abs(lat) <= 90 }

// Workers compute these lengths for themselves, so they must have the same bits on
// every processor. As in package portable, each product that feeds a sum is rounded.

func euclidean(x1, y1, x2, y2 float64) float64 {
	dx, dy := x2-x1, y2-y1
	return math.Sqrt(float64(dx*dx) + float64(dy*dy))
}

// earthRadius is the Earth's mean radius in kilometres.
const earthRadius = 6371.0088

// greatCircle returns the kilometres between two places, by the haversine formula.
func greatCircle(lon1, lat1, lon2, lat2 float64) float64 {
	_, north := portable.Turn((lat2 - lat1) / 720)
	_, east := portable.Turn((lon2 - lon1) / 720)
	cos1, _ := portable.Turn(lat1 / 360)
	cos2, _ := portable.Turn(lat2 / 360)
	h := min(1, float64(north*north)+float64(cos1*cos2*east*east))
	return 4 * earthRadius * arctan(math.Sqrt(h)/(1+math.Sqrt(1-h))) // the tangent is that of a quarter of the angle
}

// arctan takes a tangent from 0 to 1. It halves the angle until a short series suffices.
func arctan(t float64) float64 {
	const halvings = 3
	for range halvings {
		t /= 1 + math.Sqrt(1+float64(t*t))
	}
	sum := 0.0
	for k := 17.0; k > 0; k -= 2 {
		sum = 1/k - float64(t*t*sum)
	}
	return (1 << halvings) * t * sum
}
