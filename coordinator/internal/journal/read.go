package journal

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const (
	blockSize    = 16 << 10
	cachedBlocks = 1 << 10
)

// Journal is the open segments of one folder. Sync may be called from many
// goroutines, beside one that uses the rest.
type Journal struct {
	dir      string
	segments []segment
	last     int // the highest number of a segment
	cache    map[block][]byte
	frame    []byte
	writer
}

type segment struct {
	*os.File
	results int
}

type block struct{ segment, index int64 }

// Place is where a result lies. The zero Place is none.
type Place struct {
	at     int64 // the segment's index, shifted, plus the offset
	length uint32
	Sum    uint32 // of the Result
}

const offsetBits = 48

func place(segment int, offset int64, frame []byte) Place {
	return Place{int64(segment)<<offsetBits | offset, uint32(len(frame)), parseResult(frame).Sum()}
}

func segmentName(number int) string { return fmt.Sprintf("%06d.seg", number) }

// list returns the numbers of the segments, in order.
func list(dir string) (numbers []int, err error) {
	files, err := os.ReadDir(dir)
	for _, f := range files {
		if n, err := strconv.Atoi(strings.TrimSuffix(f.Name(), ".seg")); err == nil && n > 0 && f.Name() == segmentName(n) {
			numbers = append(numbers, n)
		}
	}
	slices.Sort(numbers)
	return numbers, err
}

// Open opens a journal for reading. It takes no lock and changes nothing.
func Open(dir string) (*Journal, error) {
	numbers, err := list(dir)
	if err != nil {
		return nil, err
	}
	j := &Journal{dir: dir, cache: map[block][]byte{}}
	for _, j.last = range numbers {
		f, err := os.Open(filepath.Join(dir, segmentName(j.last)))
		if errors.Is(err, fs.ErrNotExist) {
			continue // its results have just moved to a later one
		} else if err != nil {
			j.Close()
			return nil, err
		}
		j.segments = append(j.segments, segment{File: f})
	}
	return j, nil
}

// Close closes the segments. What was not synced may be lost.
func (j *Journal) Close() {
	for _, s := range j.segments {
		_ = s.Close()
	}
}

// Scan calls visit for each intact result, with a record that is valid until it
// returns. It returns the last header, or nil, and the damage that it has met.
func (j *Journal) Scan(visit func(Result, Place) error) (header []byte, damage []Damage, err error) {
	for i := range j.segments {
		s := &j.segments[i]
		info, err := s.Stat()
		if err != nil {
			return nil, nil, err
		}
		in := scanner{file: s, size: info.Size()}
		for offset := int64(0); offset < in.size; {
			frame, start, err := in.next(offset)
			if start > offset {
				damage = append(damage, Damage{s.Name(), offset, start - offset, frame == nil})
			}
			switch offset = start + int64(len(frame)); {
			case frame == nil:
			case frame[atVersion] == version && frame[atKind] == kindHeader:
				header = slices.Clone(frame[atPayload:])
			case frame[atVersion] == version && frame[atKind] == kindResult && len(frame) >= atPayload+keySize:
				s.results++
				err = visit(parseResult(frame), place(i, start, frame))
			default:
				err = fmt.Errorf("cannot read %s: %w", s.Name(), ErrNewer)
			}
			if err != nil {
				return nil, nil, err
			}
		}
	}
	return header, damage, nil
}

// Read returns the result at a place. Its record is valid until the next call.
func (j *Journal) Read(p Place) (Result, error) {
	index, start := p.at>>offsetBits, p.at&(1<<offsetBits-1)
	s, end := j.segments[index], start+int64(p.length)
	j.frame = j.frame[:0]
	for offset := start; offset < end; offset = start + int64(len(j.frame)) {
		b := block{index, offset / blockSize}
		data, needed := j.cache[b], min(end-b.index*blockSize, blockSize)
		if int64(len(data)) < needed {
			data = j.spareBlock()
			n, err := s.ReadAt(data, b.index*blockSize)
			if err != nil && !errors.Is(err, io.EOF) {
				return Result{}, err
			} else if int64(n) < needed {
				break
			}
			j.cache[b] = data[:n]
		}
		j.frame = append(j.frame, data[offset%blockSize:needed]...)
	}
	if len(j.frame) != int(p.length) || !intact(j.frame) {
		return Result{}, fmt.Errorf("%s has been damaged at byte %d since it was opened; the same command recomputes what is lost", s.Name(), start)
	}
	return parseResult(j.frame), nil
}

func (j *Journal) spareBlock() []byte {
	if len(j.cache) >= cachedBlocks {
		for b, data := range j.cache { // any one
			delete(j.cache, b)
			return data[:blockSize]
		}
	}
	return make([]byte, blockSize)
}
