package chart

import (
	"bytes"
	"image/color"
	"image/png"
	"math"
	"slices"
	"testing"
)

func joined(a, b, c Text) Text { return Join(" ", a, b, c) }

func TestNumbers(t *testing.T) {
	for want, got := range map[Text]Text{
		"0": Number(0, 3), "−0.25": Number(-0.25, 3), "0.333": Number(1.0/3, 3), "10^{−4}": Number(0.000099999, 3),
		"3.16×10^{−6}": Number(math.Sqrt(1e-11), 3), "25600": Number(25600, 9), "∞": Number(math.Inf(1), 3),
		"8.7×10^{−5} 4.3×10^{−5} 0.042": joined(Range(8.71e-5, 4.39e-5, 0.0411)),
		"−0.045 −0.081 −0.0099":         joined(Range(-0.04512, -0.0801, -0.0099)), "1230 1100 1410": joined(Range(1234, 1100, 1400.5)),
		"−0.5 −0.5 −0.5": joined(Range(-0.50001, -0.50001, -0.50001)),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestPlainTextHasNoMarkup(t *testing.T) {
	const name = `*a*_{b}^{c}\<i>\`
	if got := Plain(name).String(); got != name {
		t.Errorf("%q reads back as %q", name, got)
	}
	if got := ("*C*_{1} " + Plain("<b>*")).HTML(); got != "<i>C</i><sub>1</sub> &lt;b&gt;*" {
		t.Errorf("the HTML is %s", got)
	}
}

func TestLogarithmicAxisShowsZero(t *testing.T) {
	a := Span("", true, 0, 1e-4, 1e-2, 1)
	if zero, least := a.Place(0), a.Place(1e-4); !(0 < zero && zero < breakAt && breakAt < least) || math.Abs(a.Place(1e-2)-(least+1)/2) > 1e-12 {
		t.Errorf("0, 1e-4 and 1e-2 lie at %v, %v and %v", zero, least, a.Place(1e-2))
	}
	got := labels(a.fitted(200, false))
	if want := []Text{"0", "10^{−4}", "10^{−3}", "10^{−2}", "10^{−1}", "10^{0}"}; !slices.Equal(got, want) {
		t.Errorf("the labels are %v, want %v", got, want)
	}
}

func labels(ticks []Tick) (all []Text) {
	for _, tick := range ticks {
		if tick.Label != "" {
			all = append(all, tick.Label)
		}
	}
	return all
}

func TestTilesMeetHalfWayOnAnAxisWithRoundTicks(t *testing.T) {
	for _, c := range []struct {
		values []float64
		edges  [][2]float64
		labels []Text
	}{
		{[]float64{0.55, 1.05, 2.05}, [][2]float64{{0.3, 0.8}, {0.8, 1.55}, {1.55, 2.55}}, []Text{"0.5", "1", "1.5", "2", "2.5"}},
		{[]float64{0, 0.04, 4}, [][2]float64{{0, 0}, {0.004, 0.4}, {0.4, 40}}, nil},
		{[]float64{0, 0.04, 0.4, 4}, nil, []Text{"0", "10^{−1}", "10^{0}", "10^{1}"}},
	} {
		a, edges := Tiles("", NeedsLog(c.values), c.values)
		same := func(a, b [2]float64) bool { return math.Abs(a[0]-b[0])+math.Abs(a[1]-b[1]) < 1e-9 }
		if c.edges != nil && !slices.EqualFunc(edges, c.edges, same) || c.labels != nil && !slices.Equal(labels(a.fitted(200, false)), c.labels) {
			t.Errorf("%v have the tiles %v and the labels %v", c.values, edges, labels(a.fitted(200, false)))
		}
	}
}

func TestEveryRowOfPanelsIsFull(t *testing.T) {
	for _, bare := range []bool{false, true} {
		for count := 1; count <= 7; count++ {
			f := &Figure{Bare: bare, Aspect: 0.8}
			for range count {
				f.Panels = append(f.Panels, &Panel{X: Fraction("x"), Y: Fraction("y")})
			}
			l := f.arranged()
			for i, p := range l.panels {
				endsRow := i+1 == count || l.panels[i+1].Min.Y != p.Min.Y
				if endsRow && l.size.X-p.Max.X > 10 || p.Min.Y < 0 || p.Max.Y > l.size.Y {
					t.Errorf("panel %d of %d lies at %v in %v", i, count, p, l.size)
				}
				if bare && math.Abs(float64(p.Size().Y/p.Size().X)-0.8) > 1e-9 {
					t.Errorf("map %d of %d is distorted to %v", i, count, p.Size())
				}
			}
		}
	}
}

func TestLocateFindsADotInThePicture(t *testing.T) {
	for _, dense := range []bool{false, true} {
		dot := Dot{XY: XY{30, 0.8}, Color: Distinct[1], Radius: 0.005}
		f := &Figure{Panels: []*Panel{{X: Span("x", true, 1, 1000), Y: Fraction("y"), Layers: []Layer{Dots{dot}}, Dense: dense}}}
		data, err := f.Encode(PNG)
		if err != nil {
			t.Fatal(err)
		}
		picture, err := png.Decode(bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		at, size := f.Locate(dot.XY), picture.Bounds().Size()
		if got := color.NRGBAModel.Convert(picture.At(int(at.X*float64(size.X)), int(at.Y*float64(size.Y)))); got != dot.Color {
			t.Errorf("dense %v: the pixel is %v, want %v", dense, got, dot.Color)
		}
	}
}

func TestAFigureOfSeveralPicturesHasTheSameBytesEachTime(t *testing.T) {
	f := new(Figure)
	for i := range 4 {
		dot := Dot{XY: XY{0.5, 0.5}, Color: Distinct[i], Radius: 0.1}
		f.Panels = append(f.Panels, &Panel{X: Fraction("x"), Y: Fraction("y"), Layers: []Layer{Dots{dot}}, Dense: true})
	}
	var first []byte
	for range 12 {
		data, err := f.Encode(PDF)
		if first == nil {
			first = data
		}
		if err != nil || !bytes.Equal(data, first) {
			t.Fatalf("the bytes differ, or the error is %v", err)
		}
	}
}
