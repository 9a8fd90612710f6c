package tabulate

import (
	"encoding/binary"
	"math"
	"path/filepath"

	"github.com/hyperc/hyperc/ensembles/folder"
)

// heldValues is how many numbers a spillingLists keeps in memory.
var heldValues = 1 << 21

// spillingLists is lists of numbers that move to a temporary file when they grow too
// many for memory. It keeps its first error in err, and loses numbers from then on.
//
// The file is a sequence of chunks, each the place of the list's previous chunk and
// then some of its numbers. So the memory does not grow with the number of chunks.
type spillingLists struct {
	dir   string
	lists []spillingList
	held  int
	err   error

	file  *folder.Draft // or nil, until it is needed
	size  int64
	chunk []byte
	whole []float64
}

type spillingList struct {
	recent  []float64
	spilled int
	last    chunkPlace
}

type chunkPlace struct {
	offset int64
	values int
}

const chunkHeader, valueSize = 16, 8

// reset starts so many empty lists.
func (s *spillingLists) reset(lists int) {
	s.close()
	s.lists, s.held = renew(s.lists, lists), 0
}

// extend adds so many empty lists.
func (s *spillingLists) extend(lists int) { s.lists = append(s.lists, make([]spillingList, lists)...) }

func (s *spillingLists) close() {
	if s.file != nil {
		s.file.Discard()
		s.file, s.size = nil, 0
	}
}

func (s *spillingLists) add(list int, x float64) {
	l := &s.lists[list]
	l.recent = append(l.recent, x)
	s.held++
	if s.held >= heldValues {
		s.spill()
	}
}

func (s *spillingLists) spill() {
	if s.file == nil && s.err == nil {
		// The system's folder for temporary files is often in memory itself.
		s.file, s.err = folder.Create(filepath.Join(s.dir, "summary"), 0o600)
	}
	for i := range s.lists {
		l := &s.lists[i]
		if len(l.recent) > 0 && s.err == nil {
			s.writeChunk(l)
		}
		l.recent = nil
	}
	s.held = 0
}

func (s *spillingLists) writeChunk(l *spillingList) {
	s.chunk = binary.LittleEndian.AppendUint64(s.chunk[:0], uint64(l.last.offset))
	s.chunk = binary.LittleEndian.AppendUint64(s.chunk, uint64(l.last.values))
	for _, x := range l.recent {
		s.chunk = binary.LittleEndian.AppendUint64(s.chunk, math.Float64bits(x))
	}
	_, s.err = s.file.Write(s.chunk)
	l.last, l.spilled = chunkPlace{s.size, len(l.recent)}, l.spilled+len(l.recent)
	s.size += int64(len(s.chunk))
}

// get returns a list in the order of its making. The caller may change the slice,
// which is valid until the next call.
func (s *spillingLists) get(list int) []float64 {
	l := &s.lists[list]
	if l.spilled == 0 {
		return l.recent
	}
	s.whole = renew(s.whole, l.spilled+len(l.recent))
	copy(s.whole[l.spilled:], l.recent)
	for end, at := l.spilled, l.last; end > 0 && s.err == nil; {
		s.chunk = renew(s.chunk, chunkHeader+valueSize*at.values)
		_, s.err = s.file.ReadAt(s.chunk, at.offset)
		end -= at.values
		for i := range at.values {
			s.whole[end+i] = math.Float64frombits(binary.LittleEndian.Uint64(s.chunk[chunkHeader+valueSize*i:]))
		}
		at = chunkPlace{int64(binary.LittleEndian.Uint64(s.chunk)), int(binary.LittleEndian.Uint64(s.chunk[8:]))}
	}
	return s.whole
}
