package journal

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/hyperc/hyperc/ensembles/folder"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// content is what a scan finds.
type content struct {
	header  []byte
	results []Result
	places  []Place
	damage  []Damage
}

func open(t testing.TB, dir string) (*Journal, content, error) {
	t.Helper()
	j, err := Open(dir)
	check(t, err)
	t.Cleanup(j.Close)
	var c content
	c.header, c.damage, err = j.Scan(func(r Result, p Place) error {
		r.Record = slices.Clone(r.Record)
		c.results, c.places = append(c.results, r), append(c.places, p)
		return nil
	})
	return j, c, err
}

func scanBytes(t testing.TB, dir string, data []byte) (content, error) {
	t.Helper()
	check(t, os.WriteFile(filepath.Join(dir, segmentName(1)), data, 0o666))
	j, c, err := open(t, dir)
	defer func() { j.Close() }() // it is open even if the scan has failed
	for i, p := range c.places {
		if r, err := j.Read(p); err != nil || !same(r, c.results[i]) {
			t.Fatalf("result %d reads back as %v, %v", i, r, err)
		}
	}
	return c, err
}

func same(a, b Result) bool {
	return a.Point == b.Point && a.Realization == b.Realization && bytes.Equal(a.Record, b.Record)
}

// sample returns a segment, its results and where each ends. Their records are
// full of the magic bytes.
func sample(count, size int) (data []byte, results []Result, ends []int) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range count {
		r := Result{random.Uint64(), i, bytes.Repeat([]byte(magic+"x"), 1+random.IntN(size/4))}
		data = appendResult(data, r)
		results, ends = append(results, r), append(ends, len(data))
	}
	return data, results, ends
}

func TestFrameFormat(t *testing.T) {
	rest := []byte{1, 2, 14, 0, 0, 0, 8, 7, 6, 5, 4, 3, 2, 1, 9, 0, 0, 0, 'h', 'i'}
	want := append(binary.LittleEndian.AppendUint32([]byte{0xC7, 0x48, 0x4A}, crc32.Checksum(rest, crc32.MakeTable(0x82F63B78))), rest...)
	if got := appendResult(nil, Result{0x0102030405060708, 9, []byte("hi")}); !bytes.Equal(got, want) {
		t.Errorf("% x", got)
	}
}

func TestACutAtAnyByteKeepsTheResultsBeforeIt(t *testing.T) {
	data, results, ends := sample(8, 40)
	dir := t.TempDir()
	for cut := range len(data) + 1 {
		kept, clean := slices.BinarySearch(ends, cut)
		if clean {
			kept++
		}
		c, err := scanBytes(t, dir, data[:cut])
		if check(t, err); !slices.EqualFunc(c.results, results[:kept], same) || (len(c.damage) == 0) != (clean || cut == 0) || len(c.damage) > 0 && !c.damage[0].Tail {
			t.Fatalf("cut at %d: %d results, want %d; damage %v", cut, len(c.results), kept, c.damage)
		}
	}
}

func TestDamageCostsOnlyTheResultsThatItTouches(t *testing.T) {
	data, results, ends := sample(300, 20000) // several windows of the scanner
	dir, random := t.TempDir(), rand.New(rand.NewPCG(2, 2))
	for round := range 30 {
		spoilt, length := slices.Clone(data), []int{1, 4096, 1_200_000}[round%3]
		from := []int{0, len(data) - length, random.IntN(len(data) - length)}[min(round/3, 2)]
		if clear(spoilt[from:][:length]); length == 1 {
			spoilt[from] = data[from] ^ 0x10
		}
		var want []Result
		for i, start := range append([]int{0}, ends[:len(ends)-1]...) {
			if bytes.Equal(data[start:ends[i]], spoilt[start:ends[i]]) {
				want = append(want, results[i])
			}
		}
		c, err := scanBytes(t, dir, spoilt)
		if check(t, err); !slices.EqualFunc(c.results, want, same) || len(c.damage) != 1 {
			t.Fatalf("%d bytes from %d: %d results, want %d; damage %v", length, from, len(c.results), len(want), c.damage)
		}
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	frame := appendFrame(nil, kindHeader, nil, []byte("{}"))
	frame[atVersion]++
	binary.LittleEndian.PutUint32(frame[atSum:], crc32.Checksum(frame[atVersion:], castagnoli))
	if _, err := scanBytes(t, t.TempDir(), frame); !errors.Is(err, ErrNewer) {
		t.Error(err)
	}
}

func TestSegmentsAreJoinedAndEmptyOnesRemoved(t *testing.T) {
	dir := t.TempDir()
	_, results, _ := sample(30, 50000)
	for i := range 2 * len(results) {
		j, c, err := open(t, dir)
		check(t, err)
		check(t, j.Begin([]byte{byte(i)}))
		if j.Crowded() {
			check(t, j.Compact([][]Place{c.places}))
		}
		if i%2 == 1 {
			c.places = append(c.places, j.Append(results[i/2]))
		}
		check(t, errors.Join(j.Flush(), j.Sync()))
		for x, p := range c.places {
			if r, err := j.Read(p); err != nil || !same(r, results[x]) {
				t.Fatalf("start %d, result %d: %v", i, x, err)
			}
		}
		if numbers, _ := list(dir); len(numbers) > manySegments+1 || len(c.results) != i/2 || i > 0 && c.header[0] != byte(i-1) {
			t.Fatalf("start %d: segments %v, %d results, header %v", i, numbers, len(c.results), c.header)
		}
		j.Close()
	}
}

func TestOfTwoWritersOnlyTheLaterGoesOn(t *testing.T) {
	dir := t.TempDir()
	first, _, _ := open(t, dir)
	rival, _, _ := open(t, dir)
	check(t, first.Begin(nil))
	if err := rival.Begin(nil); !errors.Is(err, ErrSuperseded) {
		t.Errorf("two writers began one segment: %v", err)
	}
	check(t, first.Owned())
	later, _, _ := open(t, dir)
	check(t, later.Begin(nil))
	if !errors.Is(first.Owned(), ErrSuperseded) || later.Owned() != nil {
		t.Errorf("the first has %v and the later %v", first.Owned(), later.Owned())
	}
}

func TestLock(t *testing.T) {
	defer func(d time.Duration) { silence = d }(silence)
	dir, watched := t.TempDir(), 0
	// stranger is the beat of an owner on another node, whose file lock does not reach here.
	stranger := func(beat string) {
		check(t, os.WriteFile(filepath.Join(dir, "next"), []byte(`{"host":"elsewhere","pid":7,"beat":`+beat+`}`), 0o666))
		check(t, os.Rename(filepath.Join(dir, "next"), filepath.Join(dir, ownerName)))
	}
	acquire := func(meanwhile func()) (*Lock, error) {
		return Acquire(context.Background(), dir, func(string, time.Duration) { watched++; meanwhile() })
	}
	silence = 200 * time.Millisecond

	first, err := acquire(nil)
	check(t, err)
	if _, err := acquire(nil); !errors.As(err, new(Busy)) || Abandoned(dir) {
		t.Errorf("beside a live owner: %v", err)
	}
	check(t, first.file.Close()) // as SIGKILL does, leaving the owner's file
	second, err := acquire(nil)
	check(t, err)
	if second.Release(); !Abandoned(dir) {
		t.Error("a released journal has an owner")
	}

	stranger("1")
	if _, err := acquire(func() { stranger("2") }); err == nil || err.Error() != "another coordinator is writing it (process 7 on elsewhere)" {
		t.Errorf("beside a live stranger: %v", err)
	}
	third, err := acquire(func() {})
	if check(t, err); watched != 2 {
		t.Errorf("watched %d times", watched)
	}
	third.Release()
}

func TestALockThatADeadHostHasLeftIsReplaced(t *testing.T) {
	defer func(d time.Duration) { silence = d }(silence)
	silence = 100 * time.Millisecond
	dir := t.TempDir()
	left, err := Acquire(t.Context(), dir, nil) // as a file server keeps it
	check(t, err)
	defer left.Release()
	stranger := func(beat string) {
		check(t, folder.WriteFile(filepath.Join(dir, ownerName), []byte(`{"host":"elsewhere","pid":7,"beat":`+beat+`}`), 0o666))
	}
	stranger("1")
	if _, err := Acquire(t.Context(), dir, func(string, time.Duration) { stranger("2") }); !errors.As(err, new(Busy)) {
		t.Errorf("beside a holder that beats: %v", err)
	}
	next, err := Acquire(t.Context(), dir, func(string, time.Duration) {})
	check(t, err)
	defer next.Release()
	if _, err := Acquire(t.Context(), dir, nil); !errors.As(err, new(Busy)) || next.FileLockErr != nil {
		t.Errorf("beside the successor: %v, %v", err, next.FileLockErr)
	}
}

func TestTheLockFileIsOpenForWritingAsNFSDemands(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it reads /proc")
	}
	dir, err := filepath.EvalSymlinks(t.TempDir())
	check(t, err)
	l, err := Acquire(t.Context(), dir, nil)
	check(t, err)
	defer l.Release()
	descriptors, _ := filepath.Glob("/proc/self/fd/*")
	if !slices.ContainsFunc(descriptors, func(link string) bool {
		target, _ := os.Readlink(link)
		info, err := os.Lstat(link) // its mode tells how the file is open
		return err == nil && target == filepath.Join(dir, folder.LockName) && info.Mode()&0o200 != 0
	}) {
		t.Error("no descriptor can write it")
	}
}

func TestALockThatDoesNotEngageSaysWhy(t *testing.T) {
	dir := t.TempDir()
	check(t, os.Mkdir(filepath.Join(dir, folder.LockName), 0o777))
	l, err := Acquire(t.Context(), dir, nil)
	check(t, err)
	if l.Release(); l.FileLockErr == nil {
		t.Error("a folder was locked for writing")
	}
}

// FuzzScan puts any bytes between two results. Both must survive, and all bytes
// must be accounted for.
func FuzzScan(f *testing.F) {
	data, results, ends := sample(2, 20)
	f.Add([]byte(magic))
	f.Add(data[:ends[0]-1])
	f.Add(appendFrame(nil, kindResult, nil, nil))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, between []byte) {
		c, err := scanBytes(t, dir, slices.Concat(data[:ends[0]], between, data[ends[0]:]))
		if errors.Is(err, ErrNewer) {
			return
		}
		if check(t, err); len(c.results) < 2 || !same(c.results[0], results[0]) || !same(c.results[len(c.results)-1], results[1]) {
			t.Fatalf("results %v", c.results)
		}
		seen := 0
		for _, p := range c.places {
			seen += int(p.length)
		}
		for _, d := range c.damage {
			seen += int(d.Length)
		}
		if c.header == nil && seen != len(data)+len(between) {
			t.Fatalf("%d bytes of %d are accounted for", seen, len(data)+len(between))
		}
	})
}
