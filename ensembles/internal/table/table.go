// Package table writes and reads flat tables as Parquet, Arrow IPC and CSV.
// It is the only package that imports Arrow.
//
// A table holds signed 64-bit integers, doubles, plain strings and nulls.
// NaN and the infinities are written as null, because Parquet leaves NaN out
// of its minima and maxima and readers then filter rows away wrongly. Equal
// rows give equal bytes.
package table

import (
	"math"
	"strconv"
)

// Format is a file format, and the extension of its files.
type Format string

// The supported formats.
const (
	Parquet Format = "parquet"
	Arrow   Format = "arrow"
	CSV     Format = "csv"
)

// Formats lists the supported formats, the default first.
var Formats = []Format{Parquet, Arrow, CSV}

// Kind is the type of a column.
type Kind uint8

// The column types.
const (
	Int Kind = iota + 1
	Float
	Text
)

// Column names and types a column.
type Column struct {
	Name string
	Kind Kind
}

// Note is one entry of a file's metadata. CSV has no place for notes.
type Note struct{ Key, Value string }

// Schema describes a table.
type Schema struct {
	// CreatedBy names the library that has written a Parquet file. Only Scan sets it.
	CreatedBy string
	Columns   []Column
	Notes     []Note
}

// Value is one cell. The zero Value is null.
type Value struct {
	kind Kind
	bits uint64
	text string
}

// IntValue returns an integer cell.
func IntValue[T ~int | ~int32 | ~int64](v T) Value { return Value{kind: Int, bits: uint64(v)} }

// FloatValue returns a real cell, or null if v is NaN or infinite.
func FloatValue(v float64) Value {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return Value{}
	}
	if v == 0 {
		v = 0 // drops the sign of -0
	}
	return Value{kind: Float, bits: math.Float64bits(v)}
}

// TextValue returns a string cell.
func TextValue(v string) Value { return Value{kind: Text, text: v} }

// Null reports whether the cell is empty.
func (v Value) Null() bool { return v.kind == 0 }

// Float returns the cell as a number, or NaN if it is none.
func (v Value) Float() float64 {
	switch v.kind {
	case Int:
		return float64(int64(v.bits))
	case Float:
		return math.Float64frombits(v.bits)
	case Text:
		if f, err := strconv.ParseFloat(v.text, 64); err == nil {
			return f
		}
	}
	return math.NaN()
}

// String returns the cell as text: empty for null, and for a number the
// shortest form that reads back exactly.
func (v Value) String() string {
	switch v.kind {
	case Int:
		return strconv.FormatInt(int64(v.bits), 10)
	case Float:
		f := v.Float()
		if a := math.Abs(f); a == 0 || a >= 1e-4 && a < 1e16 {
			return strconv.FormatFloat(f, 'f', -1, 64)
		}
		return strconv.FormatFloat(f, 'e', -1, 64)
	}
	return v.text
}
