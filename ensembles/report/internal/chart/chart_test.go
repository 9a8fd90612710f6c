package chart

import (
	"bytes"
	"image/color"
	"image/png"
	"math"
	"slices"
	"testing"
)

func TestNumbers(t *testing.T) {
	for want, got := range map[Text]Text{
		"0": Number(0, 3), "−0.25": Number(-0.25, 3), "0.333": Number(1.0/3, 3), "10^{−4}": Number(0.000099999, 3),
		"3.16×10^{−6}": Number(math.Sqrt(1e-11), 3), "25600": Number(25600, 9), "∞": Number(math.Inf(1), 3),
		"−0.045 ± 0.036": Measured(-0.04512, 0.0357), "−0.5": Measured(-0.50001, math.NaN()),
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
	var labels []Text
	for _, tick := range a.fitted(200, false) {
		if tick.Label != "" {
			labels = append(labels, tick.Label)
		}
	}
	if want := []Text{"0", "10^{−4}", "10^{−3}", "10^{−2}", "10^{−1}", "10^{0}"}; !slices.Equal(labels, want) {
		t.Errorf("the labels are %v, want %v", labels, want)
	}
}

func TestLocateFindsADotInThePicture(t *testing.T) {
	for _, dense := range []bool{false, true} {
		dot := Dot{XY: XY{30, 0.8}, Color: Distinct[1], Radius: 1}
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
