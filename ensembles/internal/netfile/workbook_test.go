package netfile

import (
	"archive/zip"
	"bytes"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

type sheet struct {
	name, corner string
	rows         [][]string
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// workbook returns an xlsx file whose numbers are displayed without decimals.
func workbook(t testing.TB, sheets ...sheet) string {
	t.Helper()
	book := excelize.NewFile()
	rounded := must(book.NewStyle(&excelize.Style{NumFmt: 1}))
	for _, s := range sheets {
		must(book.NewSheet(s.name))
		left, top, err := excelize.CellNameToCoordinates(s.corner)
		for i, row := range s.rows {
			for j, text := range row {
				cell := must(excelize.CoordinatesToCellName(left+j, top+i))
				if number, notNumber := strconv.ParseFloat(text, 64); notNumber == nil && err == nil {
					if err = book.SetCellFloat(s.name, cell, number, -1, 64); err == nil {
						err = book.SetCellStyle(s.name, cell, cell, rounded)
					}
				} else if text != "" && err == nil {
					err = book.SetCellStr(s.name, cell, text)
				}
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return must(book.WriteToBuffer()).String()
}

func replacePart(t testing.TB, archive, name string, change func(string) string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range must(zip.NewReader(strings.NewReader(archive), int64(len(archive)))).File {
		content := string(must(io.ReadAll(must(part.Open()))))
		if part.Name == name {
			content = change(content)
		}
		must(io.WriteString(must(w.Create(part.Name)), content))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var (
	edgeCells = [][]string{{"source", "target", "length"}, {"a", "b", "1.5"}, {"b", "c", "2"}}
	nodeCells = [][]string{{"id", "name", "demand"}, {"a", "say \"A\"\nor not", "1"}, {"b", "B", "2"}, {"c", "C", "3"}}
)

func TestWorkbooks(t *testing.T) {
	both := workbook(t, sheet{"Nodes", "A1", nodeCells}, sheet{"Edges", "A1", edgeCells})
	years := workbook(t, sheet{"2019", "A1", edgeCells[:2]}, sheet{"2020", "A1", edgeCells})
	checkReads(t, []example{
		{name: "an empty first sheet and a margin", edges: workbook(t, sheet{"Roads", "C4", edgeCells}), want: path3},
		{name: "two sheets", edges: both, nodes: both, want: path3 + ` demand[1 2 3] names[say "A" or not|B|C]`},
		{name: "a sheet of remarks", edges: workbook(t, sheet{"Read me", "A1", [][]string{{"Roads"}, {"of 2020"}}}, sheet{"Data", "A1", edgeCells}), want: path3, note: `"Data"`},
		{name: "a chosen sheet", edges: years, opt: Options{EdgesSheet: "2020"}, want: path3},
		{name: "no header", edges: workbook(t, sheet{"Sheet1", "A1", edgeCells[1:]}), opt: Options{Dialect: dialect{Decimal: "comma"}}, want: path3, warning: `first edge is from "a" to "b" with length "1.5"`},
		{name: "a matrix", edges: workbook(t, sheet{"Sheet1", "B2", [][]string{{"", "a", "b", "c"}, {"a", "", "1.5"}, {"b", "", "", "2"}, {"c"}}}), want: path3},
	})
	checkRefusals(t, []example{
		{name: "which sheet", edges: years, want: `"2019", "2020"…--edges-sheet`},
		{name: "no such sheet", edges: years, opt: Options{EdgesSheet: "2021"}, want: `no sheet "2021"…"2019"`},
		{name: "a sheet of text", edges: cleanEdges, opt: Options{EdgesSheet: "2021"}, want: "no workbook…--edges-sheet"},
		{name: "a number as text", edges: workbook(t, sheet{"Roads", "B3", append(edgeCells[:2:2], []string{"b", "c", "1,234"})}),
			want: `edges, sheet "Roads", row 5…"1,234"…text`},
		{name: "cut short", edges: both[:len(both)/2], want: "incomplete workbook"},
	})
}

func TestAWorkbookIsMeasuredBeforeItIsUnpacked(t *testing.T) {
	const most = 100_000
	book := workbook(t, sheet{"Sheet1", "A1", edgeCells})
	for want, rows := range map[string]string{
		"unpacks to more than the limit of 100000 bytes": strings.Repeat(" ", most),
		"limit of 100000 bytes as text":                  strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 10),
	} {
		large := replacePart(t, book, "xl/worksheets/sheet1.xml", func(xml string) string {
			return strings.Replace(xml, "</sheetData>", rows+"</sheetData>", 1)
		})
		_, err := readWithin(limits{MaxNodes, MaxEdges, most}, source("edges", large), Source{}, Options{})
		checkMessage(t, want, err, want)
	}
}
