package table

import (
	"fmt"
	"io"
	"sync/atomic"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
	"golang.org/x/sync/errgroup"
)

// BatchRows is the length of a Parquet row group and of an Arrow record batch.
const BatchRows = 1 << 16

// Writer streams the rows of one table. It keeps its first error for Close.
type Writer struct {
	sink    sink
	columns []Column
	encoder encoder
}

type encoder interface {
	row(cells []Value) error
	close() error
}

// NewWriter starts a table on w.
func NewWriter(w io.Writer, format Format, schema Schema) (*Writer, error) {
	t := &Writer{sink: sink{w: w}, columns: schema.Columns}
	var err error
	if format == CSV {
		t.encoder, err = newCSVEncoder(&t.sink, schema.Columns)
	} else {
		t.encoder, err = newBatchEncoder(&t.sink, format, schema)
	}
	return t, err
}

// Row appends a row, which must match the schema. It does not keep cells.
func (t *Writer) Row(cells ...Value) {
	if t.sink.failure() != nil {
		return
	}
	if len(cells) != len(t.columns) {
		t.sink.fail(fmt.Errorf("row of %d cells in a table of %d columns", len(cells), len(t.columns)))
		return
	}
	for i := range cells {
		if kind := cells[i].kind; kind != 0 && kind != t.columns[i].Kind {
			t.sink.fail(fmt.Errorf("cell of the wrong type in column %s", t.columns[i].Name))
			return
		}
	}
	t.sink.fail(t.encoder.row(cells))
}

// Close ends the table. The output is whole only if it returns nil.
func (t *Writer) Close() error {
	t.sink.fail(t.encoder.close())
	return t.sink.failure()
}

// sink remembers the first write error and hides it from the encoder. Arrow
// v15's Parquet writer drops some errors and panics on others. A batch may be written
// while rows are added, so err is atomic.
type sink struct {
	w      io.Writer
	offset int64
	err    atomic.Pointer[error]
}

func (s *sink) fail(err error) {
	if err != nil {
		s.err.CompareAndSwap(nil, new(err))
	}
}

func (s *sink) failure() error {
	if err := s.err.Load(); err != nil {
		return *err
	}
	return nil
}

func (s *sink) Write(p []byte) (int, error) {
	if s.failure() == nil {
		_, err := s.w.Write(p)
		s.fail(err)
	}
	s.offset += int64(len(p))
	return len(p), nil
}

// Seek tells the IPC writer its position, which is all that it asks.
func (s *sink) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, fmt.Errorf("table output cannot seek")
	}
	return s.offset, nil
}

// batchEncoder gathers rows into Arrow records for either binary format. It writes each record while it gathers the next.
type batchEncoder struct {
	builder *array.RecordBuilder
	rows    int
	writing errgroup.Group
	out     interface {
		Write(arrow.Record) error
		Close() error
	}
}

func newBatchEncoder(out *sink, format Format, schema Schema) (*batchEncoder, error) {
	s := arrowSchema(schema)
	e := &batchEncoder{builder: array.NewRecordBuilder(memory.DefaultAllocator, s)}
	var err error
	switch format {
	case Parquet:
		e.out, err = pqarrow.NewFileWriter(s, out, parquet.NewWriterProperties(
			parquet.WithDictionaryDefault(false), // dictionaries make the bytes vary between writes
			parquet.WithRootRepetition(parquet.Repetitions.Required),
			parquet.WithCompression(compress.Codecs.Snappy),
		), pqarrow.DefaultWriterProps())
	case Arrow:
		// Uncompressed, because the JavaScript reader knows no zstd.
		e.out, err = ipc.NewFileWriter(out, ipc.WithSchema(s))
	default:
		err = fmt.Errorf("unknown table format %q", format)
	}
	return e, err
}

func arrowSchema(schema Schema) *arrow.Schema {
	types := [...]arrow.DataType{
		Int:   arrow.PrimitiveTypes.Int64,
		Float: arrow.PrimitiveTypes.Float64,
		Text:  arrow.BinaryTypes.String,
	}
	var fields []arrow.Field
	for _, c := range schema.Columns {
		fields = append(fields, arrow.Field{Name: c.Name, Type: types[c.Kind], Nullable: true})
	}
	var keys, values []string
	for _, n := range schema.Notes {
		keys, values = append(keys, n.Key), append(values, n.Value)
	}
	notes := arrow.NewMetadata(keys, values)
	return arrow.NewSchema(fields, &notes)
}

func (e *batchEncoder) row(cells []Value) error {
	for i, field := range e.builder.Fields() {
		switch v := &cells[i]; v.kind {
		case Int:
			field.(*array.Int64Builder).Append(int64(v.bits))
		case Float:
			field.(*array.Float64Builder).Append(v.Float())
		case Text:
			field.(*array.StringBuilder).Append(v.text)
		default:
			field.AppendNull()
		}
	}
	if e.rows++; e.rows == BatchRows {
		return e.flush()
	}
	return nil
}

func (e *batchEncoder) flush() error {
	e.rows = 0
	if err := e.writing.Wait(); err != nil {
		return err
	}
	record := e.builder.NewRecord()
	e.writing.Go(func() error {
		defer record.Release()
		return e.out.Write(record)
	})
	return nil
}

func (e *batchEncoder) close() error {
	defer e.builder.Release()
	if e.rows > 0 {
		if err := e.flush(); err != nil {
			return err
		}
	}
	if err := e.writing.Wait(); err != nil {
		return err
	}
	return e.out.Close()
}
