// Package journal stores the results of a run so that no crash loses one that
// was acknowledged.
//
// # Format, version 1
//
// A journal is a folder of segments named 000001.seg, 000002.seg and so on. Each
// coordinator creates the next one and appends only to that. So no two processes
// ever write one file, which network file systems do not make safe, and a torn
// tail is never written over.
//
// A segment is a sequence of frames, with numbers in little-endian order:
//
//	3 bytes  C7 48 4A, by which a reader finds the next frame after damage
//	4 bytes  CRC-32C of the rest of the frame
//	1 byte   the format's version
//	1 byte   the kind: 1 for a header, 2 for a result
//	4 bytes  the length of the payload, at most 64 MiB
//	payload
//
// A header describes the study, and the last one counts. A result is the 8
// bytes of a point's ID, the 4 of a realization's index, and its record. There
// is no file header and no frame depends on another, so damage costs only the
// results that it touches. Nothing is mapped into memory.
package journal

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

const (
	magic   = "\xC7HJ"
	version = 1

	kindHeader = 1
	kindResult = 2

	// The offsets in a frame.
	atSum, atVersion, atKind, atLength, atPayload = 3, 7, 8, 9, 13

	keySize    = 12
	maxPayload = 64 << 20
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// ErrNewer says that a journal is in a format that this program does not know.
var ErrNewer = errors.New("it was written by a newer hyperc")

// Result is the record of one realization.
type Result struct {
	Point       uint64
	Realization int
	Record      []byte
}

// Sum returns a checksum in which two records of one realization differ.
func (r Result) Sum() uint32 { return crc32.Checksum(r.Record, castagnoli) }

func appendFrame(dst []byte, kind byte, key, body []byte) []byte {
	start := len(dst)
	dst = append(append(dst, magic...), 0, 0, 0, 0, version, kind)
	dst = append(append(binary.LittleEndian.AppendUint32(dst, uint32(len(key)+len(body))), key...), body...)
	binary.LittleEndian.PutUint32(dst[start+atSum:], crc32.Checksum(dst[start+atVersion:], castagnoli))
	return dst
}

func appendResult(dst []byte, r Result) []byte {
	var key [keySize]byte
	binary.LittleEndian.PutUint64(key[:], r.Point)
	binary.LittleEndian.PutUint32(key[8:], uint32(r.Realization))
	return appendFrame(dst, kindResult, key[:], r.Record)
}

func intact(frame []byte) bool {
	return binary.LittleEndian.Uint32(frame[atSum:]) == crc32.Checksum(frame[atVersion:], castagnoli)
}

func parseResult(frame []byte) Result {
	key := frame[atPayload:]
	return Result{binary.LittleEndian.Uint64(key), int(binary.LittleEndian.Uint32(key[8:])), key[keySize:]}
}

// Damage is a stretch of a segment that holds no intact frame.
type Damage struct {
	Segment        string
	Offset, Length int64
	Tail           bool // it reaches the end, as after a crash or a full disk
}

func (d Damage) String() string {
	if d.Tail {
		return fmt.Sprintf("%s ends in %d damaged or unfinished bytes, from byte %d", d.Segment, d.Length, d.Offset)
	}
	return fmt.Sprintf("%s has %d damaged bytes at byte %d", d.Segment, d.Length, d.Offset)
}

// scanner finds the intact frames of one segment.
type scanner struct {
	file   io.ReaderAt
	size   int64
	window []byte
	start  int64 // of the window
}

// bytes returns at least n bytes from an offset, or fewer at the end.
func (s *scanner) bytes(offset int64, n int) ([]byte, error) {
	if end := min(offset+int64(n), s.size); offset < s.start || end > s.start+int64(len(s.window)) {
		length := min(max(int64(n), 1<<20), s.size-offset)
		s.start, s.window = offset, append(s.window[:0], make([]byte, length)...)
		if _, err := s.file.ReadAt(s.window, offset); err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
	}
	return s.window[offset-s.start:], nil
}

// next returns the first intact frame from an offset on, and where it starts.
// At the end it returns nil and the size.
func (s *scanner) next(offset int64) (frame []byte, start int64, err error) {
	for offset+atPayload <= s.size {
		data, err := s.bytes(offset, atPayload)
		if err != nil {
			return nil, 0, err
		}
		if skip := bytes.Index(data, []byte(magic)); skip < 0 {
			offset += int64(len(data) - len(magic) + 1)
			continue
		} else if skip > 0 {
			offset += int64(skip)
			continue
		}
		if length := int64(binary.LittleEndian.Uint32(data[atLength:])); length <= min(maxPayload, s.size-offset-atPayload) {
			if data, err = s.bytes(offset, atPayload+int(length)); err != nil {
				return nil, 0, err
			}
			if frame := data[:atPayload+length]; intact(frame) {
				return frame, offset, nil
			}
		}
		offset++
	}
	return nil, s.size, nil
}
