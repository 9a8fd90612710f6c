package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"slices"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas is a vg.Canvas that uses fpdf directly. Gonum's vgpdf has only the letters
// of Windows-1252, so no minus sign and no Greek, and it embeds whole fonts.
type pdfCanvas struct {
	doc    *fpdf.Fpdf
	height float64
	fonts  map[*typeface]bool
	widths map[int]bool // of its pictures, in pixels
}

func newPDF(size vg.Point) fileCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: size.X.Points(), Ht: size.Y.Points()}})
	// Equal tables give equal bytes.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	return pdfCanvas{doc, size.Y.Points(), map[*typeface]bool{}, map[int]bool{}}
}

// point converts to fpdf's coordinates, which run downwards.
func (c pdfCanvas) point(at vg.Point) (x, y float64) { return at.X.Points(), c.height - at.Y.Points() }

func (c pdfCanvas) Push()                 { c.doc.TransformBegin() }
func (c pdfCanvas) Pop()                  { c.doc.TransformEnd() }
func (c pdfCanvas) Rotate(angle float64)  { c.doc.TransformRotate(angle*180/math.Pi, 0, c.height) }
func (c pdfCanvas) Translate(by vg.Point) { c.doc.TransformTranslate(by.X.Points(), -by.Y.Points()) }
func (c pdfCanvas) Scale(x, y float64)    { c.doc.TransformScale(100*x, 100*y, 0, c.height) }

func (c pdfCanvas) SetLineWidth(width vg.Length) { c.doc.SetLineWidth(width.Points()) }

func (c pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	var dashes []float64
	for _, d := range pattern {
		dashes = append(dashes, d.Points())
	}
	c.doc.SetDashPattern(dashes, offset.Points())
}

func (c pdfCanvas) SetColor(given color.Color) {
	rgba, _ := color.NRGBAModel.Convert(given).(color.NRGBA)
	c.doc.SetAlpha(float64(rgba.A)/255, "Normal")
	c.doc.SetDrawColor(int(rgba.R), int(rgba.G), int(rgba.B))
	c.doc.SetFillColor(int(rgba.R), int(rgba.G), int(rgba.B))
}

func (c pdfCanvas) Stroke(path vg.Path) { c.paint(path, "D") }
func (c pdfCanvas) Fill(path vg.Path)   { c.paint(path, "F") }

func (c pdfCanvas) paint(path vg.Path, operator string) {
	for _, step := range path {
		switch x, y := c.point(step.Pos); step.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.ArcComp:
			radius := step.Radius.Points()
			c.doc.ArcTo(x, y, radius, radius, 0, step.Start*180/math.Pi, (step.Start+step.Angle)*180/math.Pi)
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.SetErrorf("a path has a curve, which no layer draws")
		}
	}
	c.doc.DrawPath(operator)
}

func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	t := typefaceOf(face)
	family := "LiberationSans-" + t.name
	if !c.fonts[t] {
		c.fonts[t] = true
		c.doc.AddUTF8FontFromBytes(family, "", slices.Clone(t.file)) // fpdf writes to it
	}
	c.doc.SetFont(family, "", face.Font.Size.Points())
	x, y := c.point(at)
	c.doc.Text(x, y, t.covered(text, missing))
}

// DrawImage gives each picture a width of its own, by a margin that it clips away. fpdf stores pictures in the
// order of their widths, and those of one width in an order that changes from run to run.
func (c pdfCanvas) DrawImage(at vg.Rectangle, picture image.Image) {
	bounds := picture.Bounds()
	for c.widths[bounds.Dx()] {
		bounds.Max.X++
	}
	c.widths[bounds.Dx()] = true
	wider := image.NewRGBA(bounds)
	draw.Draw(wider, bounds, image.White, image.Point{}, draw.Src)
	draw.Draw(wider, picture.Bounds(), picture, bounds.Min, draw.Src)

	var data bytes.Buffer
	c.doc.SetError(png.Encode(&data, wider))
	name, options := fmt.Sprint(at), fpdf.ImageOptions{ImageType: "png"}
	c.doc.SetAlpha(1, "Normal")
	c.doc.RegisterImageOptionsReader(name, options, &data)
	x, y := c.point(vg.Point{X: at.Min.X, Y: at.Max.Y})
	width, height := at.Size().X.Points(), at.Size().Y.Points()
	c.doc.ClipRect(x, y, width, height, false)
	c.doc.ImageOptions(name, x, y, width*float64(bounds.Dx())/float64(picture.Bounds().Dx()), height, false, options, 0, "")
	c.doc.ClipEnd()
}

func (c pdfCanvas) encode() ([]byte, error) {
	var out bytes.Buffer
	err := c.doc.Output(&out)
	return out.Bytes(), err
}
