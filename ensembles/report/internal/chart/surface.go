package chart

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	imagedraw "image/draw"
	"image/png"
	"math"
	"slices"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// dpi is the resolution of PNG files, and of the dense layers of the others.
const dpi = 240

// surface is a file that is being drawn. Its origin is at the bottom left.
type surface interface {
	stroke(style Style, lines ...[]vg.Point)
	fill(c color.NRGBA, polygons ...[]vg.Point)
	write(w word)
	paste(at vg.Rectangle, picture image.Image)
	encode() ([]byte, error)
}

// canvas draws on one of gonum's.
type canvas struct{ vg.Canvas }

func path(lines [][]vg.Point, closed bool) (p vg.Path) {
	for _, line := range lines {
		if len(line) < 2 {
			continue
		}
		p.Move(line[0])
		for _, at := range line[1:] {
			p.Line(at)
		}
		if closed {
			p.Close()
		}
	}
	return p
}

// batch is how many shapes share a path. The rasterizer takes quadratic time in it.
const batch = 64

func (c canvas) stroke(style Style, lines ...[]vg.Point) {
	c.SetColor(style.Color)
	c.SetLineWidth(style.Width)
	c.SetLineDash(style.Dashes, 0)
	for some := range slices.Chunk(lines, batch) {
		c.Stroke(path(some, false))
	}
}

func (c canvas) fill(ink color.NRGBA, polygons ...[]vg.Point) {
	c.SetColor(ink)
	for some := range slices.Chunk(polygons, batch) {
		c.Fill(path(some, true))
	}
}

func (c canvas) write(w word) {
	c.SetColor(Black)
	if w.upwards {
		c.Push()
		defer c.Pop()
		c.Translate(w.at)
		c.Rotate(math.Pi / 2)
		w.at = vg.Point{}
	}
	c.FillString(w.face(), w.at, w.text)
}

type svgSurface struct {
	canvas
	svg     *vgsvg.Canvas
	letters map[*typeface][]rune
}

func newSVG(size vg.Point) surface {
	svg := vgsvg.New(size.X, size.Y)
	s := svgSurface{canvas{svg}, svg, map[*typeface][]rune{}}
	s.fill(White, corners(vg.Rectangle{Max: size}))
	return s
}

func (s svgSurface) write(w word) {
	s.letters[w.typeface] = append(s.letters[w.typeface], []rune(w.covered(' '))...)
	s.canvas.write(w)
}

func (s svgSurface) paste(at vg.Rectangle, picture image.Image) { s.DrawImage(at, picture) }

// encode embeds only the letters in use, where vgsvg would embed a megabyte.
func (s svgSurface) encode() ([]byte, error) {
	style := []byte("<style>path{stroke-linejoin:round}text{font-family:'Liberation Sans',Arial,sans-serif!important}\n")
	for _, t := range typefaces() {
		if letters := s.letters[t]; len(letters) > 0 {
			slices.Sort(letters)
			cut := fpdf.UTF8CutFont(slices.Clone(t.file), string(slices.Compact(letters)))
			style = fmt.Appendf(style, "@font-face{font-family:'Liberation Sans';font-style:%s;src:url(data:font/ttf;base64,%s)}\n", t.name, base64.StdEncoding.EncodeToString(cut))
		}
	}
	var out bytes.Buffer
	_, err := s.svg.WriteTo(&out)
	data := bytes.Replace(out.Bytes(), []byte("<g "), append(style, "</style>\n<g "...), 1)
	return bytes.ReplaceAll(data, []byte(`"data:image/jpg;`), []byte(`"data:image/png;`)), err // vgsvg mislabels them
}

type pngSurface struct {
	canvas
	picture *image.RGBA
}

func newRaster(size vg.Point) pngSurface {
	c := vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(dpi))
	picture, _ := c.Image().(*image.RGBA) // the one kind that vgimg makes
	return pngSurface{canvas{c}, picture}
}

// missing stands for a letter that the font lacks, where no viewer can supply it.
const missing = '□'

func (s pngSurface) write(w word) {
	w.text = w.covered(missing)
	s.canvas.write(w)
}

// disc blends pixels itself, because a map has too many dots for the rasterizer.
func (s pngSurface) disc(c color.NRGBA, at vg.Point, radius vg.Length) {
	x, y, r := at.X.Dots(dpi), float64(s.picture.Rect.Dy())-at.Y.Dots(dpi), radius.Dots(dpi)
	box := image.Rect(int(x-r-1), int(y-r-1), int(x+r+2), int(y+r+2)).Intersect(s.picture.Rect)
	for row := box.Min.Y; row < box.Max.Y; row++ {
		for column := box.Min.X; column < box.Max.X; column++ {
			dx, dy := float64(column)+0.5-x, float64(row)+0.5-y
			if cover := min(r+0.5-math.Sqrt(dx*dx+dy*dy), 1) * float64(c.A) / 255; cover > 0 {
				pixel := s.picture.Pix[s.picture.PixOffset(column, row):]
				for i, ink := range [...]uint8{c.R, c.G, c.B} {
					pixel[i] = uint8(float64(pixel[i]) + cover*(float64(ink)-float64(pixel[i])) + 0.5)
				}
			}
		}
	}
}

// paste copies pixels, since the picture has the file's resolution.
func (s pngSurface) paste(at vg.Rectangle, picture image.Image) {
	corner := image.Pt(int(math.Round(at.Min.X.Dots(dpi))), s.picture.Bounds().Dy()-int(math.Round(at.Max.Y.Dots(dpi))))
	imagedraw.Draw(s.picture, picture.Bounds().Add(corner), picture, image.Point{}, imagedraw.Src)
}

func (s pngSurface) encode() ([]byte, error) {
	var out bytes.Buffer
	err := png.Encode(&out, s.picture)
	return out.Bytes(), err
}

func corners(r vg.Rectangle) []vg.Point {
	return []vg.Point{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}, r.Min}
}
