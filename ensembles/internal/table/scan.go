package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/arrio"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
)

// Scan reads a table, whoever wrote it. It calls header once and then row for
// each row, with a slice that it reuses, and stops at their first error. Every
// CSV column, and every column of a type that this package does not write, is
// Text.
func Scan(data []byte, format Format, header func(Schema) error, row func([]Value) error) error {
	return ScanFile(bytes.NewReader(data), format, header, row)
}

// ScanFile is like Scan, and holds only a part of the file in memory at a time.
func ScanFile(data ipc.ReadAtSeeker, format Format, header func(Schema) error, row func([]Value) error) (err error) {
	if format == CSV {
		return scanCSV(data, header, row)
	}
	defer func() {
		if r := recover(); r != nil { // Arrow panics on some damaged files
			err = fmt.Errorf("damaged %s file: %v", format, r)
		}
	}()
	schema, records, err := open(data, format)
	if err != nil {
		return fmt.Errorf("damaged %s file: %w", format, err)
	}
	if err := header(schema); err != nil {
		return err
	}
	cells := make([]Value, len(schema.Columns))
	for {
		record, err := records.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("damaged %s file: %w", format, err)
		}
		for r := range int(record.NumRows()) {
			for c, column := range record.Columns() {
				cells[c] = cell(column, r)
			}
			if err := row(cells); err != nil {
				return err
			}
		}
	}
}

// Convert writes a table in another format.
func Convert(w io.Writer, to Format, data ipc.ReadAtSeeker, from Format) error {
	var out *Writer
	err := ScanFile(data, from, func(s Schema) (err error) {
		out, err = NewWriter(w, to, s)
		return err
	}, func(cells []Value) error {
		out.Row(cells...)
		return nil
	})
	if err != nil {
		return err
	}
	return out.Close()
}

func open(data ipc.ReadAtSeeker, format Format) (Schema, arrio.Reader, error) {
	if format == Arrow {
		r, err := ipc.NewFileReader(data)
		if err != nil {
			return Schema{}, nil, err
		}
		notes := r.Schema().Metadata()
		return describe(r.Schema(), notes.Keys(), notes.Values()), r, nil
	}
	f, err := file.NewParquetReader(data)
	if err != nil {
		return Schema{}, nil, err
	}
	reader, err := pqarrow.NewFileReader(f, pqarrow.ArrowReadProperties{BatchSize: BatchRows}, memory.DefaultAllocator)
	if err != nil {
		return Schema{}, nil, err
	}
	r, err := reader.GetRecordReader(context.Background(), nil, nil)
	if err != nil {
		return Schema{}, nil, err
	}
	notes := f.MetaData().KeyValueMetadata()
	schema := describe(r.Schema(), notes.Keys(), notes.Values())
	schema.CreatedBy = f.MetaData().GetCreatedBy()
	return schema, r, nil
}

func describe(s *arrow.Schema, keys, values []string) Schema {
	var schema Schema
	for _, f := range s.Fields() {
		schema.Columns = append(schema.Columns, Column{f.Name, kindOf(f.Type)})
	}
	for i, key := range keys {
		schema.Notes = append(schema.Notes, Note{key, values[i]})
	}
	return schema
}

func kindOf(t arrow.DataType) Kind {
	switch t.ID() {
	case arrow.INT64, arrow.INT32:
		return Int
	case arrow.FLOAT64, arrow.FLOAT32:
		return Float
	}
	return Text
}

func cell(column arrow.Array, row int) Value {
	if column.IsNull(row) {
		return Value{}
	}
	switch c := column.(type) {
	case *array.Int64:
		return IntValue(c.Value(row))
	case *array.Int32:
		return IntValue(c.Value(row))
	case *array.Float64:
		return FloatValue(c.Value(row))
	case *array.Float32:
		// By way of its shortest decimal, so that 0.1 stays 0.1.
		f, _ := strconv.ParseFloat(strconv.FormatFloat(float64(c.Value(row)), 'g', -1, 32), 64)
		return FloatValue(f)
	}
	return TextValue(strings.Clone(column.ValueStr(row)))
}
