package formats

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/assemble"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/columns"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/tabular"
	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// tntpColumns are the columns of a TNTP network whose header does not name them all.
var tntpColumns = strings.Fields("init_node term_node capacity length free_flow_time b power speed toll link_type")

// tntpParser reads the networks of traffic assignment: lines of <METADATA>, comments
// that begin with ~, the last of which names the columns, and a row for each link.
type tntpParser struct {
	numbered
	metadata  map[string]declaration // by name, in capitals
	header    string
	width     int // of the first link
	firstLink int // its line
}

type declaration struct{ line, count int }

var metadataLine = regexp.MustCompile(`(?m)^\s*<([A-Za-z ]+)>[ \t]*(\S*)`)

func hasTNTPMetadata(f *textfile.File) bool {
	return metadataLine.MatchString(f.Text[:min(len(f.Text), 16<<10)])
}

var rowEnd = regexp.MustCompile(`(?m)[ \t]*;[ \t]*$|^[ \t]*~[ \t]*`)

// dropRowEnds makes a plain table of a TNTP file of nodes.
func dropRowEnds(f *textfile.File) {
	lines, width := strings.Split(rowEnd.ReplaceAllString(f.Text, ""), "\n"), 0
	for i, line := range lines {
		words := strings.Fields(line)
		if width = cmp.Or(width, len(words)); len(words) == width && strings.Contains(line, "\t") && f.Interpret() {
			lines[i] = strings.Join(words, "\t") // without the tabs that only pad
		}
	}
	f.Text = strings.Join(lines, "\n")
}

// tabbedCells returns the cells between the tabs of a line, which may be empty.
func tabbedCells(line string) []string {
	cells := strings.Split(strings.TrimSuffix(strings.TrimRight(strings.TrimSpace(line), "; "), "\t"), "\t")
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}

func readTNTP(b *assemble.Builder) error {
	p := tntpParser{numbered: numbered{File: b.File, builder: b}, metadata: map[string]declaration{}}
	if err := p.readHead(); err != nil {
		return err
	}
	t := &tabular.Table{File: p.File, Each: p.eachLink, Names: p.names(), PlainNumbers: true}
	t.Headed, t.Width = true, len(t.Names)
	ends, err := p.findEnds(t)
	if err != nil {
		return err
	}
	if err := p.declareNodes(t, ends); err != nil {
		return err
	}
	if err := b.AddEdgeTable(t, ends); err != nil {
		return err
	}
	if links, ok := p.metadata["NUMBER OF LINKS"]; ok && links.count != b.Records() {
		return p.refuseCount(links.line, links.count, b.Records(), "links")
	}
	if first := p.metadata["FIRST THRU NODE"].count; first > 1 {
		p.Notef("routes may pass through every node, also through the zones below %d.", first)
	}
	return nil
}

// readHead reads what stands above the first link.
func (p *tntpParser) readHead() error {
	line := 0
	for text := range strings.Lines(p.Text) {
		line++
		text = strings.TrimSpace(text)
		switch m := metadataLine.FindStringSubmatch(text); {
		case m != nil:
			if count, ok := parseCount(m[2]); ok {
				p.metadata[strings.ToUpper(m[1])] = declaration{line, count}
			}
		case strings.HasPrefix(text, "Origin"):
			return p.Errorf(line, "is a TNTP table of trips; give the file of the network, whose name ends in _net.tntp")
		case text == "" || strings.ContainsAny(text[:1], "#%<"):
		case text[0] == '~' || !tabular.IsNumber(strings.Fields(text)[0]):
			p.header = strings.Trim(text, "~; \t")
		default:
			p.width, p.firstLink = len(strings.Fields(strings.TrimSuffix(text, ";"))), line
			if cells := len(tabbedCells(text)); cells > p.width && cells == len(p.tabbedNames()) && p.Interpret() {
				p.width = cells
			}
			return nil
		}
	}
	return p.Errorf(0, "has no links below its metadata; copy it again, or pass --input-format if it is not TNTP")
}

func (p *tntpParser) tabbedNames() []string {
	return slices.DeleteFunc(tabbedCells(p.header), func(name string) bool { return name == "" })
}

// names returns the header's names if there is one for each value. They may hold
// spaces if tabs stand between them.
func (p *tntpParser) names() []string {
	for _, names := range [][]string{p.tabbedNames(), strings.Fields(p.header)} {
		isHeader := len(names) == p.width && (columns.Length.In(names...) || len(names) < len(tntpColumns))
		isCut := slices.Contains(columns.Keys(names), "node") // as in "Init node" without tabs
		if isHeader && !isCut && !slices.ContainsFunc(names, tabular.IsNumber) {
			return names
		}
	}
	names := make([]string, p.width)
	copy(names, tntpColumns)
	return names
}

func (p *tntpParser) findEnds(t *tabular.Table) (columns.Ends, error) {
	flags := p.builder.Columns
	if flags.Source == "" && flags.Target == "" && t.Width >= 2 && !columns.NamesEnds(t.Names) {
		return columns.Ends{Source: 0, Target: 1}, nil
	}
	return p.builder.Ends(t)
}

func (p *tntpParser) eachLink(visit func(*tabular.Row) error) error {
	return tabular.EachWordLine(p.File, func(r *tabular.Row) error {
		if r.Line < p.firstLink || r.Cells[0][0] == '~' {
			return nil
		}
		last := len(r.Cells) - 1
		if r.Cells[last] = strings.TrimSuffix(r.Cells[last], ";"); r.Cells[last] == "" {
			r.Cells = r.Cells[:last]
		}
		if len(r.Cells) < p.width {
			if cells := tabbedCells(r.Unsplit); len(cells) == p.width {
				r.Cells = cells
			}
		}
		if len(r.Cells) != p.width {
			return p.Errorf(r.Line, "%d values where the first link has %d; fill in what is missing, or begin a comment with ~",
				len(r.Cells), p.width)
		}
		return visit(r)
	})
}

// declareNodes adds the nodes 1 to n, if the links use no others. Otherwise the
// nodes come in the order of the links.
func (p *tntpParser) declareNodes(t *tabular.Table, ends columns.Ends) error {
	nodes, within := p.metadata["NUMBER OF NODES"], true
	err := t.Each(func(r *tabular.Row) error {
		for _, column := range [2]int{ends.Source, ends.Target} {
			number, ok := parseCount(r.Cells[column])
			if !ok {
				return p.Errorf(r.Line, "%s is not the number of a node; correct it, or begin a comment with ~", textfile.Quote(r.Cells[column]))
			}
			within = within && number >= 1 && number <= nodes.count
		}
		return nil
	})
	if err != nil || !within {
		return err
	}
	return p.declare(nodes.line, nodes.count, 0)
}
