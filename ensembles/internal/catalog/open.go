package catalog

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// Source is where files come from.
type Source struct {
	Read func(path string) ([]byte, error)
	// OnDisk says that the paths are those of this machine's files.
	OnDisk bool
}

// Open reads a user's table or a stored index. It opens no network's file.
func Open(path string, from Source, reading Reading) (*Catalog, error) {
	data, err := from.Read(path)
	if err != nil {
		return nil, err
	}
	c := &Catalog{reading: reading, files: files{Source: from}}
	if isIndex(data) {
		err = c.decodeIndex(path, data)
	} else {
		err = c.readTable(netfile.Source{Name: path, Data: data})
	}
	if err != nil {
		return nil, err
	}
	c.group()
	return c, nil
}

// NoteGenerator sets Generated if the generator's mark lies beside the table that was opened, or in the folder of
// results whose index that was.
func (c *Catalog) NoteGenerator(path string) {
	dir := filepath.Dir(path)
	if c.Stored {
		dir = filepath.Join(dir, "..", "..", "networks")
	}
	c.Generated = c.Generated || c.files.OnDisk && exists(filepath.Join(dir, "generator.json"))
}

func (c *Catalog) readTable(src netfile.Source) error {
	t, err := netfile.ReadCatalog(src, c.reading.Options, MaxRows)
	if err != nil {
		return err
	}
	c.Notes = t.Notes
	for i, place := range t.Places {
		dir := filepath.Dir(src.Name)
		c.rows = append(c.rows, &Row{Edges: c.listed(dir, t.Edges[i]), Nodes: c.listed(dir, t.Nodes[i]), place: place})
	}
	for _, p := range t.Params {
		if err := c.addColumn(src.Name, p); err != nil {
			return err
		}
	}
	return nil
}

// listed returns the file that a table in dir names.
func (c *Catalog) listed(dir, name string) File {
	if name == "" {
		return File{}
	}
	f := File{Name: name, path: name}
	if !filepath.IsAbs(name) {
		f.path = filepath.Join(dir, name)
	}
	if c.files.OnDisk && strings.Contains(name, `\`) && !exists(f.path) {
		f.path = filepath.Join(dir, strings.ReplaceAll(name, `\`, "/")) // the table was written on Windows
	}
	return f
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (c *Catalog) addColumn(table string, p netfile.Parameter) error {
	col := column{p.Name, text}
	if p.Whole {
		col.Type = whole
	} else if p.Numbers != nil {
		col.Type = decimal
	}
	if strings.EqualFold(p.Name, model.N.Name) {
		col.Name = model.N.Name
		if p.Numbers == nil {
			return fmt.Errorf("%s: the column n is for the number of nodes; give this one another name", table)
		}
	}
	for i, row := range c.rows {
		value := p.Texts[i]
		if p.Numbers != nil && math.IsNaN(p.Numbers[i]) {
			value = ""
		} else if p.Numbers != nil {
			value = model.Number(p.Numbers[i])
		}
		if strings.ContainsFunc(p.Name+value, unicode.IsControl) {
			return fmt.Errorf("%s: the column %q holds a line break or another control character; remove it", row.place, p.Name)
		}
		row.Values = append(row.Values, value)
	}
	c.columns = append(c.columns, col)
	return nil
}

// OpenFolder returns the files of a folder as one group, in the order of their names.
func OpenFolder(dir string, from Source, reading Reading) (*Catalog, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	c := &Catalog{reading: reading, files: files{Source: from}}
	var names []string
	for _, entry := range entries {
		switch info, err := os.Stat(filepath.Join(dir, entry.Name())); {
		case isClutter(entry.Name()):
		case err == nil && info.IsDir(), companion.MatchString(entry.Name()):
			c.Notes = append(c.Notes, fmt.Sprintf("%s: passed over %q.", dir, entry.Name()))
		default:
			names = append(names, entry.Name())
		}
	}
	if len(names) == 0 || len(names) > MaxRows {
		return nil, fmt.Errorf("the folder %s holds %d files, and must hold from 1 to %d networks", dir, len(names), MaxRows)
	}
	slices.SortFunc(names, compareNames)
	for _, name := range names {
		if err := checkIsNetwork(dir, name); err != nil {
			return nil, err
		}
		c.rows = append(c.rows, &Row{Edges: File{Name: strings.ToValidUTF8(name, "_"), path: filepath.Join(dir, name)}})
	}
	c.Notes = c.Notes[:min(len(c.Notes), maxNotes)]
	c.group()
	return c, nil
}

// companion matches the files that describe or make networks. Almost any text would pass
// for a list of edges.
var companion = regexp.MustCompile(
	`(?i)^(readme|licen[cs]e|notice|notes|sha256sums)(\.|$)|\.(md|py|ipynb|r|jl|sh|log|ya?ml|pdf|png|svg)$`)

// isClutter recognises the files that systems and editors leave in folders.
func isClutter(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || strings.HasSuffix(name, "~") ||
		strings.EqualFold(name, "Thumbs.db") || strings.EqualFold(name, "desktop.ini")
}

// checkIsNetwork refuses a file whose name shows that it is a catalog, or the nodes of
// another file. Its columns might pass for edges.
func checkIsNetwork(dir, name string) error {
	path := filepath.Join(dir, name)
	if strings.HasPrefix(strings.ToLower(name), "catalog.") {
		return fmt.Errorf("%s seems to be a catalog; pass it as --catalog, or move it out of the folder", path)
	}
	for _, pair := range [][2]string{{"nodes", "edges"}, {"nodes", "links"}, {"-nodes", ""}, {"_nodes", ""}, {".nodes", ""}} {
		if other := strings.Replace(name, pair[0], pair[1], 1); other != name && exists(filepath.Join(dir, other)) {
			return fmt.Errorf("%s seems to hold the nodes of %s, but each file of a folder must be a network; "+
				"list such pairs in a catalog, with the columns edges and nodes", path, other)
		}
	}
	return nil
}

// ShareNodes gives a table of nodes to every network that has none of its own.
func (c *Catalog) ShareNodes(path string) {
	for _, row := range c.rows {
		if row.Nodes.Name == "" {
			row.Nodes, row.Digest = File{Name: strings.ToValidUTF8(filepath.Base(path), "_"), path: path}, 0
		}
	}
}
