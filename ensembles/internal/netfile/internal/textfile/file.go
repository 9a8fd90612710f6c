// Package textfile turns the bytes of an input file into text, and words the
// errors and notes that refer to places in it.
package textfile

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
)

// Kind tells text from the binary files that can be read.
type Kind uint8

// The kinds of file.
const (
	Text Kind = iota
	Parquet
	Arrow
	Workbook
)

// File is an input that is unpacked and decoded, with the notes made on it.
type File struct {
	Name   string
	Kind   Kind
	Text   string // UTF-8 with \n line ends
	Binary []byte // the content of a file that is not text
	// Notes say what was read, and Warnings what was guessed or may not be what the user means.
	Notes, Warnings []string
	// AsWritten asks to take at face value what older releases took so: single quotes, a row of
	// types, a word in the corner of a matrix, stored zeros and the tabs of TNTP.
	AsWritten bool
	// Interpreted is set once AsWritten would have made a difference.
	Interpreted bool
}

// Open unpacks data and, if it is text, decodes it. An empty encoding means detect.
func Open(name string, data []byte, encoding string) (*File, error) {
	f := &File{Name: name}
	data, err := unpack(data, MaxBytes)
	if err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	if f.Kind = kindOf(data); f.Kind != Text {
		f.Binary = data
		return f, nil
	}
	for _, b := range foreignBinaries {
		if bytes.HasPrefix(data[min(b.offset, len(data)):], []byte(b.magic)) {
			return nil, f.Errorf(0, "is %s, which hyperc does not read; %s", b.name, b.fix)
		}
	}
	text, note, err := decode(data, encoding)
	if err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	if note != "" {
		f.Warnf("%s", note)
	}
	f.Text = string(text)
	return f, nil
}

func kindOf(data []byte) Kind {
	begins := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch {
	case begins("PAR1\x15"), begins("PAR1") && bytes.HasSuffix(data, []byte("PAR1")):
		return Parquet
	case begins("ARROW1\x00"):
		return Arrow
	case begins("PK\x03\x04"):
		return Workbook
	}
	return Text
}

const (
	exportFix = "export the table as CSV or Parquet"
	unpackFix = "unpack it first"
)

var foreignBinaries = []struct {
	offset           int
	magic, name, fix string
}{
	{0, "\xd0\xcf\x11\xe0", "an xls workbook or one with a password", "save it as xlsx without a password, or as CSV"},
	{4, "1AY&SY", "compressed with bzip2", unpackFix},
	{0, "\xfd7zXZ", "compressed with xz", unpackFix},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd", unpackFix},
	{0, "7z\xbc\xaf", "a 7z archive", unpackFix},
	{257, "ustar\x00", "a tar archive", unpackFix},
	{257, "ustar  \x00", "a tar archive", unpackFix},
	{0, "\xff\xff\xff\xff", "an Arrow stream", "write it as an Arrow IPC file"},
	{0, "\x89HDF", "an HDF5 file", exportFix},
	{0, "MATLAB 5", "a MATLAB file", exportFix},
	{0, "\x93NUMPY", "a NumPy array", exportFix},
	{0, "\x80\x04\x95", "a Python pickle", exportFix},
	{0, "SQLite format 3", "an SQLite database or GeoPackage", exportFix},
	{0, "\x00\x00\x27\x0a", "a shapefile", exportFix},
}

// Place names a line, or the whole file if line is 0.
func (f *File) Place(line int) string {
	switch {
	case line == 0:
		return f.Name
	case f.Kind == Text:
		return fmt.Sprintf("%s, line %d", f.Name, line)
	}
	return fmt.Sprintf("%s, row %d", f.Name, line)
}

// Errorf returns an error at a line, or about the whole file if line is 0.
func (f *File) Errorf(line int, message string, args ...any) error {
	return fmt.Errorf("%s: %w", f.Place(line), fmt.Errorf(message, args...))
}

// Notef records a remark for the log.
func (f *File) Notef(message string, args ...any) {
	f.Notes = append(f.Notes, f.Name+": "+fmt.Sprintf(message, args...))
}

// Warnf records a guess for the log.
func (f *File) Warnf(message string, args ...any) {
	f.Warnings = append(f.Warnings, f.Name+": "+fmt.Sprintf(message, args...))
}

// Interpret is called where a file means something other than it says, and reports whether to follow the meaning.
func (f *File) Interpret() bool {
	f.Interpreted = true
	return !f.AsWritten
}

// Quote shortens and quotes a piece of a file for a message.
func Quote(s string) string {
	const most = 60
	if len(s) > most {
		s = strings.ToValidUTF8(s[:most], "") + "…"
	}
	return strconv.Quote(s)
}

// Listed is the number of names that List shows.
const Listed = 20

// List quotes the first of some names.
func List(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), Listed)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > Listed {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
