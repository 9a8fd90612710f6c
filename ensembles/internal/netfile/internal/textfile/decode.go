package textfile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxBytes is the size of the largest file, also after gunzip.
const MaxBytes = 2_000_000_000

// Decode turns a text file into UTF-8 with \n line ends. A byte-order mark
// overrides encoding, and an empty encoding means detect. note says what was
// assumed, if anything. text may share memory with data.
func Decode(name string, data []byte, encoding string) (text []byte, note string, err error) {
	data, err = unpack(data, MaxBytes)
	if err == nil {
		text, note, err = decode(data, encoding)
	}
	if err != nil {
		return nil, "", fmt.Errorf("%s: %w", name, err)
	}
	if note != "" {
		note = name + ": " + note
	}
	return text, note, nil
}

// unpack undoes gzip. It measures the content before it allocates, so that a
// small file cannot exhaust memory.
func unpack(data []byte, most int64) ([]byte, error) {
	tooLarge := fmt.Errorf("holds more than the limit of %d bytes; use a part of the network", most)
	if int64(len(data)) > most {
		return nil, tooLarge
	}
	if !bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return data, nil
	}
	var size int64
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(r, most+1))
	}
	if err != nil {
		return nil, fmt.Errorf("damaged or incomplete gzip file (%w); copy it again", err)
	}
	if size > most {
		return nil, tooLarge
	}
	content := make([]byte, size)
	if err = r.Reset(bytes.NewReader(data)); err == nil {
		_, err = io.ReadFull(r, content)
	}
	return content, err
}

const byteOrderMark = "\ufeff"

// wideEncodings has UTF-32 first, whose little-endian mark begins as UTF-16's.
var wideEncodings = []struct {
	name, mark string
	low        int // where a code unit keeps its lowest byte
	encoding   encoding.Encoding
}{
	{"utf-32le", "\xff\xfe\x00\x00", 0, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"utf-32be", "\x00\x00\xfe\xff", 3, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"utf-16le", "\xff\xfe", 0, utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)},
	{"utf-16be", "\xfe\xff", 1, utf.UTF16(utf.BigEndian, utf.IgnoreBOM)},
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)

func decode(data []byte, name string) (text []byte, note string, err error) {
	if name != "" {
		if _, err := encodingNamed(name); err != nil {
			return nil, "", err
		}
	}
	if marked := markedEncoding(data); marked != "" {
		name = marked
	} else if name == "" {
		name = apparentEncoding(data)
	}
	text = data
	if name != "" && name != "utf-8" {
		enc, err := encodingNamed(name)
		if err == nil {
			text, err = enc.NewDecoder().Bytes(data)
		}
		if err != nil {
			return nil, "", err
		}
	}
	text = tidy(text)
	if at := bytes.IndexByte(text, 0); at >= 0 {
		return nil, "", fmt.Errorf("line %d holds a zero byte, so this is not text; if it is UTF-16, pass --encoding utf-16le", lineAt(text, at))
	}
	if name == "" {
		return decodeWestern(text)
	}
	if name != "utf-8" || !utf8.Valid(text) {
		if at := bytes.IndexRune(text, utf8.RuneError); at >= 0 {
			return nil, "", fmt.Errorf("line %d is not valid %s; save the file again as UTF-8, or name its encoding with --encoding", lineAt(text, at), name)
		}
	}
	return text, "", nil
}

func markedEncoding(data []byte) string {
	for _, w := range wideEncodings {
		if bytes.HasPrefix(data, []byte(w.mark)) {
			return w.name
		}
	}
	if bytes.HasPrefix(data, []byte(byteOrderMark)) {
		return "utf-8"
	}
	return ""
}

// apparentEncoding names the encoding that the bytes show, or none if they are
// in some code page.
func apparentEncoding(data []byte) string {
	head := data[:min(len(data), 4096)]
	for _, w := range wideEncodings {
		size, latin := len(w.mark), 0
		for i := 0; i+size <= len(head); i += size {
			if head[i+w.low] != 0 && bytes.Count(head[i:i+size], []byte{0}) == size-1 {
				latin++
			}
		}
		if latin*size*4 > len(head) && (size == 2 || latin*size*2 > len(head)) {
			return w.name
		}
	}
	if utf8.Valid(data) {
		return "utf-8"
	}
	if m := xmlEncoding.FindSubmatch(head); m != nil && !bytes.HasPrefix(bytes.ToLower(m[1]), []byte("utf")) {
		return string(m[1])
	}
	return ""
}

func encodingNamed(name string) (encoding.Encoding, error) {
	name = strings.ReplaceAll(strings.ToLower(name), "_", "-")
	switch name {
	case "utf-8-sig":
		name = "utf-8"
	case "latin-1":
		name = "latin1"
	case "macroman", "mac-roman":
		name = "macintosh"
	case "cp932":
		name = "shift-jis"
	case "utf-32":
		name = "utf-32le"
	}
	for _, w := range wideEncodings {
		if name == w.name {
			return w.encoding, nil
		}
	}
	if enc, err := htmlindex.Get(name); err == nil {
		return enc, nil
	}
	if enc, err := ianaindex.IANA.Encoding(name); err == nil && enc != nil {
		return enc, nil
	}
	return nil, fmt.Errorf("unknown encoding %q; --encoding takes names such as utf-8, utf-16le, windows-1250, cp850, macintosh and shift-jis", name)
}

// decodeWestern reads data as Windows-1252 unless that gives unlikely words.
func decodeWestern(data []byte) (text []byte, note string, err error) {
	if text, err = charmap.Windows1252.NewDecoder().Bytes(data); err != nil {
		return nil, "", err
	}
	for at := range data {
		if data[at] < utf8.RuneSelf {
			continue
		}
		if _, size := utf8.DecodeRune(data[at:]); size > 1 || !likelyWestern(data, at) {
			return nil, "", fmt.Errorf("line %d: the text is neither all UTF-8 nor likely to be Windows-1252; save it as UTF-8, or name its encoding, "+
				"as in --encoding windows-1250, windows-1251, windows-1252, cp850, macintosh or shift-jis", lineAt(data, at))
		}
	}
	foreign := func(r rune) bool { return r >= utf8.RuneSelf }
	at := bytes.IndexFunc(text, foreign)
	gap := func(r rune) bool { return !foreign(r) && !unicode.IsLetter(r) }
	word := text[bytes.LastIndexFunc(text[:at], gap)+1:]
	if end := bytes.IndexFunc(word, gap); end >= 0 {
		word = word[:end]
	}
	return text, fmt.Sprintf("not UTF-8, so read as Windows-1252, which gives %s on line %d; if that is wrong, pass --encoding.", Quote(string(word)), lineAt(text, at)), nil
}

// likelyWestern judges the byte data[at] by its neighbours. Other code pages
// show as unassigned bytes, long runs beyond ASCII, or signs and capitals within
// a word.
func likelyWestern(data []byte, at int) bool {
	char := func(i int) rune {
		if i < 0 || i >= len(data) {
			return ' '
		}
		return charmap.Windows1252.DecodeByte(data[i])
	}
	run := min(char(at+1), char(at+2), char(at+3)) >= utf8.RuneSelf
	r, before, after := char(at), char(at-1), char(at+1)
	switch {
	case run || r == utf8.RuneError || unicode.IsControl(r):
		return false
	case unicode.IsLetter(r):
		within := unicode.IsLower(before) || unicode.IsLetter(before) && unicode.IsLower(after)
		return !unicode.IsUpper(r) || !within
	}
	return !unicode.IsLetter(before) || !unicode.IsLetter(after) || strings.ContainsRune("’‘´–—·…°\u00a0\u00ad", r)
}

// tidy unifies line ends, and drops byte-order marks, which joined files have
// in the middle too, and the padding that old programs leave at the end.
func tidy(text []byte) []byte {
	for _, r := range [][2]string{{byteOrderMark, ""}, {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}} {
		if bytes.Contains(text, []byte(r[0])) {
			text = bytes.ReplaceAll(text, []byte(r[0]), []byte(r[1]))
		}
	}
	return bytes.TrimRight(text, "\x1a")
}

func lineAt(text []byte, offset int) int { return 1 + bytes.Count(text[:offset], []byte("\n")) }
