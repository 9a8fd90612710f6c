package compute

import (
	"bytes"
	"os"
	"regexp"
	"strings"
)

// keptDump is how many bytes are kept of the runtime's report of a crash. The stack
// of the goroutine at fault comes first.
const keptDump = 6 << 10

const outOfMemory = "it ran out of memory"

var (
	// dumpStart matches the first line of such a report.
	dumpStart = regexp.MustCompile(`^(fatal error: |panic: |runtime(/cgo)?: |SIG[A-Z]+: |unexpected fault address)`)
	cause     = regexp.MustCompile(`(?m)^(fatal error|panic): .*$`)
	noMemory  = regexp.MustCompile(`out of memory|cannot allocate memory|pthread_create failed|failed to (reserve|create new OS thread)`)
)

// Crash is the end of a child that nobody has asked for.
type Crash struct {
	Reason, Stack string
	OutOfMemory   bool
}

func (c *Crash) Error() string { return c.Reason }

func newCrash(state *os.ProcessState, dump string) *Crash {
	dump = strings.ToValidUTF8(dump, "?")
	switch {
	case noMemory.MatchString(dump):
		return &Crash{outOfMemory, dump, true}
	case state.String() == "signal: killed":
		return &Crash{"it was killed, as the system does when memory runs out", "", true}
	case cause.MatchString(dump):
		return &Crash{cause.FindString(dump), dump, false}
	}
	return &Crash{state.String(), dump, false}
}

// lastWords is a child's standard error. It passes lines on until the runtime begins
// to report a crash, which can take hundreds of lines, and keeps the start of that.
type lastWords struct {
	line []byte
	dump strings.Builder
}

func (w *lastWords) Write(p []byte) (int, error) {
	for piece := range bytes.Lines(p) {
		w.line = append(w.line, piece...)
		if !bytes.HasSuffix(piece, []byte("\n")) && len(w.line) < keptDump {
			break
		}
		if w.dump.Len() == 0 && !dumpStart.Match(w.line) {
			_, _ = os.Stderr.Write(w.line)
		} else if w.dump.Len() < keptDump {
			w.dump.Write(w.line)
		}
		w.line = w.line[:0]
	}
	return len(p), nil
}
