package catalog

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/engine/price"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
	"github.com/hyperc/hyperc/ensembles/internal/record"
)

const (
	// maxNotes is how many notes on single files a catalog keeps.
	maxNotes = 5
	// parallelBytes bounds the files that are read at one time, unless one is larger.
	parallelBytes = 32 << 20
	// rereadBytes bounds the files of a stored catalog that are read again for the sake of a warning.
	rereadBytes = 16 << 20
)

// finding is what came of reading a row.
type finding struct {
	err     error
	reading string // its format and the source of its lengths
	summary netfile.Summary
}

// Inspect reads every network that the index does not describe yet. Its error is
// that of the first bad row. A second call does nothing.
func (c *Catalog) Inspect() error {
	if c.files.byChecksum != nil {
		return nil
	} else if err := c.measure(); err != nil {
		return err
	}
	if slices.ContainsFunc(c.rows, c.needsInspection) {
		c.Unpair()
	}
	findings := make([]finding, len(c.rows))
	var failed atomic.Bool
	var group errgroup.Group
	group.SetLimit(c.parallelism())
	for i, row := range c.rows {
		if failed.Load() {
			break
		}
		if c.needsInspection(row) {
			group.Go(func() error {
				findings[i] = c.inspect(row)
				failed.CompareAndSwap(false, findings[i].err != nil)
				return nil
			})
		}
	}
	_ = group.Wait() // the errors are among the findings
	for i, row := range c.rows {
		if err := cmp.Or(findings[i].err, c.checkAgents(row)); err != nil {
			return row.blame(err)
		}
	}
	c.summarize()
	c.noteFindings(findings)
	c.warnOfOlderReading(findings)
	return nil
}

func (c *Catalog) needsInspection(row *Row) bool {
	return row.Digest == 0 || c.inspectedBy != c.reading.Key
}

// warnOfOlderReading holds the first small networks that an index describes without choices to today's reading.
func (c *Catalog) warnOfOlderReading(findings []finding) {
	const mostRows = 20
	var bytes int64
	for i, row := range c.rows[:min(len(c.rows), mostRows)] {
		if bytes += row.Edges.Size + row.Nodes.Size; bytes > rereadBytes || !c.files.OnDisk {
			return
		} else if findings[i].reading != "" || row.Choices != (netfile.Choices{}) {
			continue
		}
		if sources, err := row.sources(c.files.content); err == nil && c.parseAs(row, sources, row.Choices) == nil {
			c.Warnings = append(c.Warnings, fmt.Sprintf("This study keeps the reading of %s by an older hyperc, which may have been "+
				"wrong. For today's reading, give the catalog anew, and choose another folder.", row.Edges.Name))
			return
		}
	}
}

// measure finds the sizes of the user's files, and so a missing one at once.
func (c *Catalog) measure() error {
	for _, row := range c.rows {
		for _, f := range row.networkFiles() {
			if f.stored || !c.files.OnDisk {
				continue
			}
			info, err := os.Stat(f.path)
			if err != nil {
				return row.blame(err)
			} else if !info.Mode().IsRegular() {
				return row.blame(fmt.Errorf("%s is a folder or a pipe, and not a file", f.path))
			}
			f.Size = info.Size()
		}
	}
	return nil
}

func (row *Row) blame(err error) error {
	if row.place == "" {
		return err
	}
	return fmt.Errorf("%s: %w", row.place, err)
}

// parallelism returns how many files to handle at a time.
func (c *Catalog) parallelism() int {
	largest := int64(1)
	for _, row := range c.rows {
		largest = max(largest, row.Edges.Size+row.Nodes.Size)
	}
	return max(1, min(runtime.GOMAXPROCS(0), int(parallelBytes/largest)))
}

func (c *Catalog) inspect(row *Row) finding {
	sources, err := row.sources(func(f *File) ([]byte, error) {
		if f.stored {
			return c.files.content(f)
		}
		content, err := c.files.Read(f.path)
		f.SHA256, f.Size = Checksum(content), int64(len(content))
		return content, err
	})
	if err != nil {
		return finding{err: err}
	}
	net, err := netfile.Read(sources[0], sources[1], c.reading.Options)
	if err != nil {
		return finding{err: err}
	}
	data := model.NewNetworkData(net.Network, c.reading.ScaleDemand)
	row.Outline, row.Digest, row.Choices = data.Outline, digestOf(net.Network), net.Choices
	if net.Plain {
		row.Choices = netfile.Choices{}
	}
	if err := data.CheckTexts(); err != nil {
		return finding{err: fmt.Errorf("%s: %w", row.Edges.title(), err)}
	}
	m := engine.Model{Network: &data.Graph, B: data.B, Demand: data.Demand, Price: price.Linear{}}
	if len(m.B) == 0 {
		m.B = make([]float64, data.Graph.N)
	}
	if err := new(engine.Market).Reset(m, engine.Options{}); err != nil {
		return finding{err: fmt.Errorf("%s: %w", row.Edges.title(), data.Explain(err))}
	}
	found := finding{reading: data.Summary.Format + " with all lengths 1", summary: data.Summary}
	if source := data.Summary.LengthSource; source != "" {
		found.reading = data.Summary.Format + " with lengths from " + source
	}
	return found
}

// checkAgents holds a column n to the network's number of nodes.
func (c *Catalog) checkAgents(row *Row) error {
	i := slices.Index(c.Params, model.N)
	if i < 0 || row.Values[i] == fmt.Sprint(row.Outline.Nodes) {
		return nil
	}
	return fmt.Errorf("n is %s, but %s has %d nodes; list its isolated nodes in a nodes file, or give the column another name",
		cmp.Or(row.Values[i], "empty"), row.Edges.title(), row.Outline.Nodes)
}

// summarize completes the groups, and the list of files.
func (c *Catalog) summarize() {
	c.files.byChecksum = map[string]*File{}
	for _, g := range c.Groups {
		g.Outline, g.digests = g.Rows[0].Outline, map[record.Digest]bool{}
		numbers := map[record.Digest]int32{}
		g.networks = nil
		for _, row := range g.Rows {
			g.Outline, g.digests[row.Digest>>placesBits] = g.Outline.Union(row.Outline), true
			if _, known := numbers[row.Digest]; !known {
				numbers[row.Digest] = int32(len(numbers))
			}
			g.networks, g.distinct = append(g.networks, numbers[row.Digest]), len(numbers)
			for _, f := range row.files() {
				c.files.byChecksum[f.SHA256] = f
			}
		}
	}
}

// noteFindings says how the files were read, in a few lines for any number of them.
func (c *Catalog) noteFindings(findings []finding) {
	var readings, notes, warnings []string
	counts := map[string]int{}
	for _, f := range findings {
		counts[f.reading]++
		if counts[f.reading] == 1 && f.reading != "" {
			readings = append(readings, f.reading)
		}
		notes, warnings = append(notes, f.summary.Notes...), append(warnings, f.summary.Warnings...)
	}
	for _, reading := range readings[:min(len(readings), maxNotes)] {
		c.Notes = append(c.Notes, fmt.Sprintf("read %d of the %d networks as %s", counts[reading], len(c.rows), reading))
	}
	c.Notes, c.Warnings = append(c.Notes, firstRemarks(notes, "notes")...), append(c.Warnings, firstRemarks(warnings, "warnings")...)
	c.noteLack("b, which is then drawn", func(o model.Outline) bool { return o.B })
	c.noteLack("unequal demand", func(o model.Outline) bool { return o.UnequalDemand })
}

// firstRemarks returns a few of the notes or warnings on all files: of those that begin alike, the first.
func firstRemarks(all []string, kind string) (few []string) {
	seen := map[string]bool{}
	for _, text := range all {
		_, remark, _ := strings.Cut(text, ": ") // without the name of its file
		if remark, _, _ = strings.Cut(remark, ","); !seen[remark] && len(few) < maxNotes {
			seen[remark], few = true, append(few, text)
		}
	}
	if more := len(all) - len(few); more > 0 {
		few = append(few, fmt.Sprintf("%d more %s on the files are not shown; --edges FILE shows those on one", more, kind))
	}
	return few
}

// noteLack names the first network that lacks a value which others of its group give.
func (c *Catalog) noteLack(what string, has func(model.Outline) bool) {
	for _, g := range c.Groups {
		if i := slices.IndexFunc(g.Rows, func(row *Row) bool { return !has(row.Outline) }); i >= 0 && has(g.Outline) {
			c.Notes = append(c.Notes, fmt.Sprintf("unlike others of its group, %s gives no %s", g.Rows[i].Edges.Name, what))
			return
		}
	}
}
