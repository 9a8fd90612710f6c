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
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// dpi is the resolution of PNG files, and of the dense layers of the others.
const dpi = 240

// fileCanvas is a canvas that becomes a file.
type fileCanvas interface {
	vg.Canvas
	encode() ([]byte, error)
}

type svgCanvas struct {
	*vgsvg.Canvas
	letters map[*typeface][]rune
}

func newSVG(size vg.Point) fileCanvas {
	c := svgCanvas{vgsvg.New(size.X, size.Y), map[*typeface][]rune{}}
	(&draw.Canvas{Canvas: c}).FillPolygon(White, corners(vg.Rectangle{Max: size}))
	return c
}

func (c svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	t := typefaceOf(face)
	c.letters[t] = append(c.letters[t], []rune(t.covered(text, ' '))...)
	c.Canvas.FillString(face, at, text)
}

// encode embeds only the letters in use, where vgsvg would embed a megabyte.
func (c svgCanvas) encode() ([]byte, error) {
	style := []byte("<style>path{stroke-linejoin:round}text{font-family:'Liberation Sans',Arial,sans-serif!important}\n")
	for _, t := range typefaces() {
		if letters := c.letters[t]; len(letters) > 0 {
			slices.Sort(letters)
			cut := fpdf.UTF8CutFont(slices.Clone(t.file), string(slices.Compact(letters)))
			style = fmt.Appendf(style, "@font-face{font-family:'Liberation Sans';font-style:%s;src:url(data:font/ttf;base64,%s)}\n",
				t.name, base64.StdEncoding.EncodeToString(cut))
		}
	}
	var out bytes.Buffer
	_, err := c.WriteTo(&out)
	data := bytes.Replace(out.Bytes(), []byte("<g "), append(style, "</style>\n<g "...), 1)
	return bytes.ReplaceAll(data, []byte(`"data:image/jpg;`), []byte(`"data:image/png;`)), err // vgsvg mislabels them
}

type pngCanvas struct {
	*vgimg.Canvas
	picture *image.RGBA
}

func newPNG(size vg.Point) pngCanvas {
	c := vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(dpi))
	picture, _ := c.Image().(*image.RGBA) // the one kind that vgimg makes
	return pngCanvas{c, picture}
}

// missing stands for a letter that the font lacks, where no viewer can supply it.
const missing = '□'

func (c pngCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.Canvas.FillString(face, at, typefaceOf(face).covered(text, missing))
}

// disc blends pixels itself, because a map has too many dots for the rasterizer.
func (c pngCanvas) disc(fill color.NRGBA, at vg.Point, radius vg.Length) {
	x, y, r := at.X.Dots(dpi), float64(c.picture.Rect.Dy())-at.Y.Dots(dpi), radius.Dots(dpi)
	box := image.Rect(int(x-r-1), int(y-r-1), int(x+r+2), int(y+r+2)).Intersect(c.picture.Rect)
	for row := box.Min.Y; row < box.Max.Y; row++ {
		for column := box.Min.X; column < box.Max.X; column++ {
			dx, dy := float64(column)+0.5-x, float64(row)+0.5-y
			if cover := min(r+0.5-math.Sqrt(dx*dx+dy*dy), 1) * float64(fill.A) / 255; cover > 0 {
				pixel := c.picture.Pix[c.picture.PixOffset(column, row):]
				for i, channel := range [...]uint8{fill.R, fill.G, fill.B} {
					pixel[i] = uint8(float64(pixel[i]) + cover*(float64(channel)-float64(pixel[i])) + 0.5)
				}
			}
		}
	}
}

// DrawImage copies pixels, since the picture has the file's resolution.
func (c pngCanvas) DrawImage(at vg.Rectangle, picture image.Image) {
	corner := image.Pt(int(math.Round(at.Min.X.Dots(dpi))), c.picture.Bounds().Dy()-int(math.Round(at.Max.Y.Dots(dpi))))
	imagedraw.Draw(c.picture, picture.Bounds().Add(corner), picture, image.Point{}, imagedraw.Src)
}

func (c pngCanvas) encode() ([]byte, error) {
	var out bytes.Buffer
	err := png.Encode(&out, c.picture)
	return out.Bytes(), err
}

func corners(r vg.Rectangle) []vg.Point {
	return []vg.Point{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}, r.Min}
}
