package textfile

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"
)

func checkMessage(t *testing.T, name string, err error, want string) {
	t.Helper()
	for part := range strings.SplitSeq(want, "…") {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("%s: error %v lacks %q", name, err, part)
		}
	}
}

func TestGzipIsMeasuredBeforeItIsUnpacked(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(make([]byte, 4000)); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	_, err := unpack(packed.Bytes(), 3999)
	checkMessage(t, "gzip", err, "limit of 3999 bytes")
}

func encoded(t *testing.T, text, name string) string {
	t.Helper()
	enc, err := encodingNamed(name)
	if err == nil {
		text, err = enc.NewEncoder().String(text)
	}
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestDecodeUnicode(t *testing.T) {
	const want = "title: Zürich 東京\nn: 10\n"
	for _, name := range []string{"utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"} {
		for _, mark := range []string{"", byteOrderMark} {
			for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
				saved := encoded(t, mark+strings.ReplaceAll(want, "\n", end), name)
				if got, note, err := Decode("study", []byte(saved), ""); string(got) != want || note != "" || err != nil {
					t.Errorf("%s, mark %q, line end %q: %q, %q, %v", name, mark, end, got, note, err)
				}
			}
		}
	}
}

func TestWesternIsAssumedAndNoted(t *testing.T) {
	const want = "a\nGenève, Côte d’Ivoire, São João, ÉCOLE, 5 €\n"
	got, note, err := Decode("study", []byte(encoded(t, want, "cp1252")), "")
	if string(got) != want || err != nil || !strings.Contains(note, `Windows-1252, which gives "Genève" on line 2`) {
		t.Errorf("%q, %q, %v", got, note, err)
	}
}

func TestOtherCodePagesNeedTheFlag(t *testing.T) {
	for name, want := range map[string]string{
		"windows-1251": "Москва", "windows-1250": "Wrocław", "cp850": "Zürich", "macintosh": "Zürich", "shift_jis": "東京", "gbk": "北京市",
	} {
		data := []byte(encoded(t, want, name))
		_, _, err := Decode("edges", data, "")
		checkMessage(t, name, err, "edges: line 1…--encoding")
		if got, _, err := Decode("edges", data, name); string(got) != want || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestDecodeRefusals(t *testing.T) {
	for _, c := range []struct{ text, encoding, want string }{
		{"Zürich\nZ\xfcrich\n", "", "neither all UTF-8"},
		{"a\nZ\xfcrich\n", "UTF-8", "line 2 is not valid"},
		{"\xff\xfea\x00b", "", "not valid utf-16le"},
		{"a long line of text\n\x00", "", "line 2…zero byte"},
		{"a", "klingon", `unknown encoding "klingon"`},
	} {
		_, _, err := Decode("f", []byte(c.text), c.encoding)
		checkMessage(t, c.text, err, c.want)
	}
}
