package compute

import (
	"bytes"
	"io"
	"regexp"
	"strings"
	"sync"
	"time"
)

const (
	// keptReport is how many bytes are kept of the runtime's report of a crash. The stack
	// of the goroutine at fault comes first.
	keptReport = 6 << 10
	// dying is how long a process may take from the first line of that report to its end.
	dying = 2 * time.Second
)

// reportStart matches the first line of such a report.
var reportStart = regexp.MustCompile(`^(fatal error: |panic: |runtime(/cgo)?: |SIG[A-Z]+: |unexpected fault address)`)

// childOutput is all that a child prints, which it passes on in whole lines. It leaves out what
// comes before the greeting, since the parent has printed the same at its own start.
//
// The runtime's report of a crash can take hundreds of lines. So from a line that looks like the
// start of one, the output is held back. If the child lives on, that was no report and is passed on.
type childOutput struct {
	to io.Writer

	mu      sync.Mutex
	greeted bool
	line    []byte // that has not ended yet
	held    []byte
}

func (w *childOutput) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for piece := range bytes.Lines(p) {
		if w.line = append(w.line, piece...); bytes.HasSuffix(piece, []byte("\n")) || len(w.line) >= keptReport {
			w.take(w.line)
			w.line = w.line[:0]
		}
	}
	return len(p), nil
}

func (w *childOutput) take(line []byte) {
	switch {
	case !w.greeted && bytes.HasSuffix(line, []byte(greeting)):
		w.greeted, w.held = true, nil
	case len(w.held) > 0:
		w.held = append(w.held, line...)
	case reportStart.Match(line):
		w.held = append(w.held, line...)
		time.AfterFunc(dying, w.flush)
	case w.greeted:
		_, _ = w.to.Write(line)
	}
}

// flush passes on what is held back.
func (w *childOutput) flush() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.greeted && len(w.held)+len(w.line) > 0 {
		_, _ = w.to.Write(append(w.held, w.line...))
		w.held, w.line = nil, nil
	}
}

// report returns the start of what is held back, for a child that has ended.
func (w *childOutput) report() string {
	w.mu.Lock()
	defer w.mu.Unlock()
	report := strings.ToValidUTF8(string(w.held[:min(len(w.held), keptReport)]), "?")
	w.held = nil
	return report
}
