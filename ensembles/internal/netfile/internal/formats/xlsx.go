package formats

import (
	"archive/zip"
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// MaxWorkbookBytes is the most that a workbook may hold when it is unpacked, and
// the most that its sheet may take as text.
const MaxWorkbookBytes = 500_000_000

// Sheet says which sheet of a workbook is wanted.
type Sheet struct {
	Flag, Choice string   // both empty if no flag can name it
	Usual        []string // its names, as columns.Key returns them
}

func (s Sheet) advice() string {
	if s.Flag == "" {
		return "save the sheet in a file of its own"
	}
	return "name the sheet with " + s.Flag
}

// LoadSheet puts a sheet of a workbook in f.Text, with tabs between its cells and
// a line for each row. Cells have their stored values, not their displayed ones.
func LoadSheet(f *textfile.File, want Sheet, mostBytes int) (err error) {
	if f.Kind != textfile.Workbook {
		if want.Choice != "" {
			return f.Errorf(0, "is no workbook, so it has no sheet for %s; leave that out", want.Flag)
		}
		return nil
	}
	if err := checkArchive(f, mostBytes); err != nil {
		return err
	}
	defer func() {
		if cause := recover(); cause != nil { // the library trusts some indices in the file
			err = f.Errorf(0, "damaged workbook (%v); save it again", cause)
		}
	}()
	// With equal limits, the library writes no temporary files.
	limit := int64(mostBytes)
	book, err := excelize.OpenReader(bytes.NewReader(f.Binary), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return damagedWorkbook(f, err)
	}
	defer book.Close()
	name, err := chooseSheet(f, book, want)
	if err != nil {
		return err
	}
	f.Name += ", sheet " + textfile.Quote(name)
	if hasUncomputedFormula(book) {
		f.Notef("the workbook has formulas without a stored result, which count as empty; saving it in a spreadsheet program stores them.")
	}
	f.Text, err = sheetText(f, book, name, mostBytes)
	return err
}

func damagedWorkbook(f *textfile.File, err error) error {
	return f.Errorf(0, "damaged or incomplete workbook (%w); save or copy it again", err)
}

// checkArchive refuses other zip files, and too large a workbook before any of it
// is unpacked. Package zip holds each part to the size that it declares.
func checkArchive(f *textfile.File, mostBytes int) error {
	archive, err := zip.NewReader(bytes.NewReader(f.Binary), int64(len(f.Binary)))
	if err != nil {
		return damagedWorkbook(f, err)
	}
	size, isWorkbook := 0.0, false
	for _, part := range archive.File {
		size += float64(part.UncompressedSize64)
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	switch {
	case !isWorkbook:
		return f.Errorf(0, "is a zip archive but no xlsx workbook; unpack it, or save an ods or xlsb sheet as xlsx or CSV")
	case size > float64(mostBytes):
		return f.Errorf(0, "unpacks to more than the limit of %d bytes for a workbook; save the sheet as CSV", mostBytes)
	}
	return nil
}

// chooseSheet returns the chosen sheet, else the only visible one that is not
// empty, else the only one with a usual name, else the only one with several columns.
func chooseSheet(f *textfile.File, book *excelize.File, want Sheet) (string, error) {
	sheets := book.GetSheetList()
	if want.Choice != "" {
		if at := columns.Named(sheets, want.Choice); at != columns.Absent {
			return sheets[at], nil
		}
		return "", f.Errorf(0, "has no sheet %s for %s; its sheets are %s", textfile.Quote(want.Choice), want.Flag, textfile.List(sheets))
	}
	const mostSheets = 100
	var tables []string
	if len(sheets) <= mostSheets {
		sheets = slices.DeleteFunc(sheets, func(name string) bool {
			visible, _ := book.GetSheetVisible(name)
			width := widthAtTop(book, name)
			if visible && width > 1 {
				tables = append(tables, name)
			}
			return !visible || width == 0
		})
	}
	usual := slices.DeleteFunc(slices.Clone(sheets), func(name string) bool { return !slices.Contains(want.Usual, columns.Key(name)) })
	switch {
	case len(sheets) == 0:
		return "", f.Errorf(0, "has no visible sheet with cells; %s", want.advice())
	case len(sheets) == 1:
		return sheets[0], nil
	case len(usual) == 1, len(usual) == 0 && len(tables) == 1:
		usual = append(usual, tables...)
		f.Notef("took the sheet %s of %s; for another, %s.", textfile.Quote(usual[0]), textfile.List(sheets), want.advice())
		return usual[0], nil
	}
	return "", f.Errorf(0, "has the sheets %s; %s", textfile.List(sheets), want.advice())
}

var rawValues = excelize.Options{RawCellValue: true}

// widthAtTop returns the most cells that are filled in one of a sheet's first rows
// that have any.
func widthAtTop(book *excelize.File, sheet string) (width int) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return 0
	}
	defer rows.Close()
	for left := 30; left > 0 && rows.Next(); {
		cells, err := rows.Columns(rawValues)
		if err != nil {
			return max(width, 1) // reading the sheet reports it
		}
		if filled := len(slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })); filled > 0 {
			width = max(width, filled)
			left--
		}
	}
	return width
}

var uncomputedFormula = regexp.MustCompile(`</f>(<v></v>|<v ?/>)?</c>`)

func hasUncomputedFormula(book *excelize.File) (found bool) {
	for name, content := range book.Pkg.Range {
		path, _ := name.(string)
		part, _ := content.([]byte)
		found = found || strings.HasPrefix(path, "xl/worksheets/") && uncomputedFormula.Match(part)
	}
	return found
}

var oneLine = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ", `"`, `""`)

func sheetText(f *textfile.File, book *excelize.File, sheet string, mostBytes int) (string, error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return "", damagedWorkbook(f, err)
	}
	defer rows.Close()
	var text strings.Builder
	for line := 1; rows.Next(); line++ {
		cells, err := rows.Columns(rawValues)
		if err != nil {
			return "", damagedWorkbook(f, err)
		}
		for _, cell := range cells {
			if strings.ContainsAny(cell, "\t\n\r\"") {
				cell = `"` + oneLine.Replace(cell) + `"`
			}
			if text.Len()+len(cell) > mostBytes {
				return "", f.Errorf(line, "takes more than the limit of %d bytes as text; clear what stands beside the table", mostBytes)
			}
			text.WriteString(cell)
			text.WriteByte('\t')
		}
		text.WriteByte('\n')
	}
	if err := rows.Error(); err != nil {
		return "", damagedWorkbook(f, err)
	}
	return withoutMargin(text.String()), nil
}

// withoutMargin drops the empty columns to the left of a table.
func withoutMargin(text string) string {
	margin := len(text)
	for line := range strings.Lines(text) {
		if cells := strings.TrimLeft(line, "\t"); cells != "\n" {
			margin = min(margin, len(line)-len(cells))
		}
	}
	if margin == 0 {
		return text
	}
	var out strings.Builder
	for line := range strings.Lines(text) {
		out.WriteString(line[min(margin, len(line)-1):])
	}
	return out.String()
}
