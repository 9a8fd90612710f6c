package table

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

var schema = Schema{
	Columns: []Column{{"i", Int}, {"x", Float}, {"s", Text}},
	Notes:   []Note{{"study", "a: 1"}},
}

var rows = [][]Value{
	{IntValue(-3), FloatValue(0.1), TextValue("=1+1")},
	{{}, FloatValue(math.NaN()), TextValue("'=x")},
	{IntValue(7), FloatValue(1e-7), TextValue("a,\"b\"\nc")},
	{IntValue(0), FloatValue(2), {}},
	{IntValue(0), FloatValue(2), TextValue("-5")},
}

func write(w io.Writer, format Format, rows [][]Value) error {
	t, err := NewWriter(w, format, schema)
	if err != nil {
		return err
	}
	for _, row := range rows {
		t.Row(row...)
	}
	return t.Close()
}

func encode(t *testing.T, format Format, rows [][]Value) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b, format, rows); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestRoundTrip(t *testing.T) {
	for _, format := range Formats {
		for _, want := range [][][]Value{rows, nil} {
			var got [][]Value
			err := Scan(encode(t, format, want), format, func(s Schema) error {
				if format != CSV && (!slices.Equal(s.Columns, schema.Columns) || !slices.Contains(s.Notes, schema.Notes[0])) {
					t.Errorf("%s: schema %v", format, s)
				}
				return nil
			}, func(row []Value) error {
				got = append(got, slices.Clone(row))
				return nil
			})
			same := func(a, b Value) bool { return a == b || format == CSV && a.Float() == b.Float() }
			if err != nil || !slices.EqualFunc(got, want, func(a, b []Value) bool { return slices.EqualFunc(a, b, same) }) {
				t.Errorf("%s: read %v, %v; want %v", format, got, err, want)
			}
		}
	}
}

func TestCSVKeepsTextFromSpreadsheets(t *testing.T) {
	got := string(encode(t, CSV, rows))
	for _, want := range []string{"-3,0.1,'=1+1\n", ",,''=x\n", "0,2.0,-5\n"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

func TestSameRowsSameBytes(t *testing.T) {
	var many [][]Value
	for i := range BatchRows + 100 {
		many = append(many, []Value{IntValue(i % 977), FloatValue(float64(i%5003) / 7), TextValue("down")})
	}
	first := encode(t, Parquet, many)
	for range 5 {
		if !bytes.Equal(first, encode(t, Parquet, many)) {
			t.Fatal("two writes of the same rows differ")
		}
	}
}

var errFull = errors.New("disk full")

type fullDisk struct{ room int }

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return len(p) + d.room, errFull
	}
	return len(p), nil
}

func TestFailureAtEachByteIsReported(t *testing.T) {
	for _, format := range Formats {
		for room := range len(encode(t, format, rows)) {
			if err := write(&fullDisk{room}, format, rows); !errors.Is(err, errFull) {
				t.Fatalf("%s with room for %d bytes: %v", format, room, err)
			}
		}
	}
}

func TestRowMustMatchSchema(t *testing.T) {
	for _, row := range [][]Value{{IntValue(1)}, {FloatValue(1), FloatValue(1), {}}} {
		if write(io.Discard, Parquet, [][]Value{row}) == nil {
			t.Errorf("row %v was accepted", row)
		}
	}
}
