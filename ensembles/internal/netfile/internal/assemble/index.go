package assemble

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// index numbers ids in the order in which they are added. An accent matches
// whether it is part of its letter or, as macOS writes it, follows it.
type index struct {
	ids    []string
	byText textIndex
	// byNumber holds 1 + the index of ids that are small whole numbers. Most
	// large files have such ids, and an array is several times faster than the map.
	byNumber []int32
}

func indexOf(ids []string) index {
	var x index
	for _, id := range ids {
		x.add(id)
	}
	return x
}

func (x *index) find(id string) (int32, bool) {
	n := wholeNumber(id)
	if n >= 0 && n < len(x.byNumber) && x.byNumber[n] > 0 {
		return x.byNumber[n] - 1, true
	}
	i, ok := x.byText.find(norm.NFC.String(id))
	if ok {
		x.remember(n, i)
	}
	return i, ok
}

// add appends an id, copied so that it does not keep its file in memory.
func (x *index) add(id string) int32 {
	id = strings.Clone(id)
	i := int32(len(x.ids))
	x.ids = append(x.ids, id)
	if !x.remember(wholeNumber(id), i) {
		x.byText.add(norm.NFC.String(id), i)
	}
	return i
}

// remember enters i in byNumber, unless that would leave it mostly empty.
func (x *index) remember(n int, i int32) bool {
	if n < 0 || n > 1<<16+16*len(x.ids) {
		return false
	}
	if n >= len(x.byNumber) {
		x.byNumber = append(x.byNumber, make([]int32, n+1-len(x.byNumber))...)
	}
	x.byNumber[n] = i + 1
	return true
}

// wholeNumber returns the number below 10⁹ that id spells with no sign and no
// leading zero, or -1.
func wholeNumber(id string) int {
	if id == "" || len(id) > 9 || id[0] == '0' && len(id) > 1 {
		return -1
	}
	n := 0
	for i := range len(id) {
		if id[i] < '0' || id[i] > '9' {
			return -1
		}
		n = 10*n + int(id[i]-'0')
	}
	return n
}

// textIndex maps text to an index. It keeps short keys within the map, which
// spares a cache miss at each look-up in a large file.
type textIndex struct {
	short map[shortKey]int32
	long  map[string]int32
}

// shortKey holds the bytes of a key, and their count in its last place.
type shortKey [12]byte

func shorten(text string) (k shortKey, ok bool) {
	k[len(k)-1] = byte(copy(k[:], text))
	return k, len(text) < len(k)
}

func (t *textIndex) find(text string) (i int32, found bool) {
	if k, ok := shorten(text); ok {
		i, found = t.short[k]
	} else {
		i, found = t.long[text]
	}
	return i, found
}

func (t *textIndex) add(text string, i int32) {
	if t.short == nil {
		t.short, t.long = map[shortKey]int32{}, map[string]int32{}
	}
	if k, ok := shorten(text); ok {
		t.short[k] = i
	} else {
		t.long[text] = i
	}
}
