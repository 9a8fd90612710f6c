package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"slices"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// pdfSurface uses fpdf directly. Gonum's vgpdf has only the letters of
// Windows-1252, so no minus sign and no Greek, and it embeds whole fonts.
type pdfSurface struct {
	doc    *fpdf.Fpdf
	height float64
	fonts  map[*typeface]bool
}

func newPDF(size vg.Point) surface {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: size.X.Points(), Ht: size.Y.Points()}})
	// Equal tables give equal bytes.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	return pdfSurface{doc, size.Y.Points(), map[*typeface]bool{}}
}

func (s pdfSurface) point(at vg.Point) (x, y float64) { return at.X.Points(), s.height - at.Y.Points() }

func (s pdfSurface) opacity(alpha uint8) {
	if now, _ := s.doc.GetAlpha(); now != float64(alpha)/255 {
		s.doc.SetAlpha(float64(alpha)/255, "Normal")
	}
}

func (s pdfSurface) paint(lines [][]vg.Point, operator string) {
	p := path(lines, false)
	for _, step := range p {
		if step.Type == vg.MoveComp {
			s.doc.MoveTo(s.point(step.Pos))
		} else {
			s.doc.LineTo(s.point(step.Pos))
		}
	}
	if len(p) > 0 {
		s.doc.DrawPath(operator)
	}
}

func (s pdfSurface) stroke(style Style, lines ...[]vg.Point) {
	var dashes []float64
	for _, d := range style.Dashes {
		dashes = append(dashes, d.Points())
	}
	s.opacity(style.Color.A)
	s.doc.SetDrawColor(int(style.Color.R), int(style.Color.G), int(style.Color.B))
	s.doc.SetLineWidth(style.Width.Points())
	s.doc.SetDashPattern(dashes, 0)
	s.paint(lines, "D")
}

func (s pdfSurface) fill(c color.NRGBA, polygons ...[]vg.Point) {
	s.opacity(c.A)
	s.doc.SetFillColor(int(c.R), int(c.G), int(c.B))
	s.paint(polygons, "F")
}

func (s pdfSurface) write(w word) {
	family := "LiberationSans-" + w.name
	if !s.fonts[w.typeface] {
		s.fonts[w.typeface] = true
		s.doc.AddUTF8FontFromBytes(family, "", slices.Clone(w.file)) // fpdf writes to it
	}
	s.opacity(255)
	s.doc.SetFillColor(0, 0, 0)
	s.doc.SetFont(family, "", w.size.Points())
	x, y := s.point(w.at)
	if w.upwards {
		s.doc.TransformBegin()
		defer s.doc.TransformEnd()
		s.doc.TransformRotate(90, x, y)
	}
	s.doc.Text(x, y, w.covered(missing))
}

func (s pdfSurface) paste(at vg.Rectangle, picture image.Image) {
	var data bytes.Buffer
	s.doc.SetError(png.Encode(&data, picture))
	name, options := fmt.Sprint(at), fpdf.ImageOptions{ImageType: "png"}
	s.opacity(255)
	s.doc.RegisterImageOptionsReader(name, options, &data)
	x, y := s.point(vg.Point{X: at.Min.X, Y: at.Max.Y})
	s.doc.ImageOptions(name, x, y, at.Size().X.Points(), at.Size().Y.Points(), false, options, 0, "")
}

func (s pdfSurface) encode() ([]byte, error) {
	var out bytes.Buffer
	err := s.doc.Output(&out)
	return out.Bytes(), err
}
