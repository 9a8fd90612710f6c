package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/hyperc/hyperc/ensembles/folder"
)

// console is standard error. While a bar is shown, lines go above it.
type console struct {
	file *os.File
	mu   sync.Mutex
	to   io.Writer
}

func newConsole(file *os.File) *console { return &console{file: file, to: file} }

func (c *console) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.to.Write(p)
}

func (c *console) divert(to io.Writer) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.to = to
}

// event is a line of --log-json that does not come from the log, in the same form.
type event struct {
	Level    string    `json:"@level"` // progress, estimate, or fatal for the error that ends a command
	Message  string    `json:"@message,omitempty"`
	Done     *int      `json:"done,omitempty"`
	Total    *int      `json:"total,omitempty"`
	Estimate *estimate `json:"estimate,omitempty"`
}

func (c *console) emit(e event) { _ = json.NewEncoder(c).Encode(e) }

func (c *console) emitProgress(m folder.Manifest) {
	c.emit(event{Level: "progress", Done: &m.Done, Total: &m.Total})
}

// meter shows progress: as a bar on a terminal, and otherwise as lines that
// come ever more rarely.
type meter struct {
	console *console
	log     hclog.Logger

	began    time.Time
	doneThen int
	nextLine time.Duration

	bars *mpb.Progress
	bar  *mpb.Bar
	text atomic.Pointer[string]
}

const firstLine, longestGap = 5 * time.Second, 5 * time.Minute

func newMeter(c *console, log hclog.Logger) *meter {
	return &meter{console: c, log: log, nextLine: firstLine}
}

func (p *meter) show(m folder.Manifest) {
	first := p.began.IsZero()
	if first {
		p.began, p.doneThen = time.Now(), m.Done
	}
	elapsed := time.Since(p.began)
	text := fmt.Sprintf("%d/%d realizations", m.Done, m.Total)
	if rate := float64(m.Done-p.doneThen) / elapsed.Seconds(); len(m.Workers) == 0 && m.Done+m.Failed < m.Total {
		text += ", no worker is connected"
	} else if rate > 0 {
		text += fmt.Sprintf(", %.1f/s on %s, %s left", rate, amount(m.Cores(), "core"), clock(time.Duration(m.SecondsLeft*float64(time.Second))))
	}
	p.text.Store(&text)
	if first && p.log.IsInfo() && term.IsTerminal(int(p.console.file.Fd())) {
		p.bars = mpb.New(mpb.WithOutput(p.console.file), mpb.WithWidth(24))
		p.bar = p.bars.AddBar(0, mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return *p.text.Load() })))
		p.console.divert(p.bars)
	}
	if p.bar != nil {
		p.bar.SetTotal(int64(m.Total), false)
		p.bar.SetCurrent(int64(m.Done))
	} else if elapsed > p.nextLine {
		p.log.Info(text)
		p.nextLine += min(p.nextLine, longestGap)
	}
}

func (p *meter) stop() {
	if p.bar != nil {
		p.console.divert(p.console.file)
		p.bar.Abort(false)
		p.bars.Wait()
	}
}

func clock(d time.Duration) string { return d.Round(time.Second).String() }
