package study

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// CatalogDir is where a folder of results keeps the index of its catalog, and the
// copies of the networks' files.
const CatalogDir = folder.InputsName + "/catalog"

// openCatalog reads the table of catalog, or lists the folder of edges. Only under paired does it
// open the networks' files.
func (s *Study) openCatalog(from catalog.Source) (err error) {
	key, reading := "catalog", catalog.Reading{Options: s.options(), ScaleDemand: s.ScaleDemand, Key: s.readingKey()}
	switch edges := s.given["edges"].path(s.Edges); {
	case s.CatalogFile != "":
		name := s.given[key].path(s.CatalogFile)
		if from.OnDisk && isFolder(name) {
			return s.errorf(key, "%s is a folder, and a catalog is a table; a folder of networks goes to --edges", name)
		}
		if s.Catalog, err = catalog.Open(name, from, reading); err == nil && !s.stored.asStored {
			s.Catalog.NoteGenerator(name)
		}
	case from.OnDisk && isFolder(edges):
		key = "edges"
		s.Catalog, err = catalog.OpenFolder(edges, from, reading)
	default:
		return nil
	}
	if err != nil {
		return s.errorf(key, "%w", err)
	}
	if s.Nodes != "" {
		s.Catalog.ShareNodes(s.given["nodes"].path(s.Nodes))
	}
	if err := s.pairCatalog(); err != nil {
		return err
	}
	if s.Group != "" {
		if err := s.Catalog.Keep(s.Group); err != nil {
			return s.errorf("group", "%w", err)
		}
	}
	s.Edges, s.Nodes = "", ""
	s.countRows()
	if err := s.addCatalogAxes(); err != nil {
		return s.errorf(key, "%w", err)
	}
	return s.checkCatalogKeys()
}

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// readingKey returns the settings that say how to read a network's files.
func (s *Study) readingKey() string {
	var text strings.Builder
	for _, key := range settings {
		if value := key.yaml(&s.Settings); value != "" && slices.Contains(key.needs, "catalog") {
			text.WriteString(key.name + "=" + value + ";")
		}
	}
	return text.String()
}

// countRows lets each group have as many realizations as rows, unless another count is
// given. The count is then left open, so that it grows with the catalog.
func (s *Study) countRows() {
	otherCount := func(g *catalog.Group) bool { return len(g.Rows) != s.Realizations }
	if s.given["realizations"] == nil || !slices.ContainsFunc(s.Catalog.Groups, otherCount) {
		s.leaveCountOpen()
	}
}

// mostRows returns the size of the largest group, or 0 without a catalog.
func (s *Study) mostRows() (most int) {
	for _, p := range s.Points {
		most = max(most, p.rows())
	}
	return most
}

// addCatalogAxes gives each of the user's parameters an axis with its values.
func (s *Study) addCatalogAxes() error {
	for i, p := range s.Catalog.Params {
		axis := Axis{Param: p}
		for _, g := range s.Catalog.Groups {
			axis.Values = append(axis.Values, g.Values[i])
		}
		slices.Sort(axis.Values)
		axis.Values = slices.CompactFunc(axis.Values, same)
		if p == model.N {
			*s.Axis(p) = axis
			continue
		}
		if strings.EqualFold(p.Name, "node") {
			return errors.New(`the column of the nodes' files is called "nodes", and a parameter cannot be called "node"`)
		} else if s.hasColumn(p.Name) {
			return fmt.Errorf("%q cannot name a parameter of a catalog, because the tables have such a column; "+
				"rename it, such as to %q", p.Name, "network_"+p.Name)
		}
		s.Axes = append(s.Axes, axis)
	}
	return nil
}

// checkCatalogKeys refuses the keys that are about one network.
func (s *Study) checkCatalogKeys() error {
	if len(s.Axis(model.Network).Values) > 1 {
		return s.errorf("network", "a catalog cannot share a study with other networks; give those a folder of their own")
	}
	if s.FixedNetwork {
		return s.errorf("fixed_network", "does not go with a catalog; give the one network as --edges FILE")
	}
	for _, key := range []string{"start", "remove_edges", "add_edges", "scenarios"} {
		if s.given[key] != nil {
			return s.errorf(key, "names the nodes of one network, and so does not go with a catalog")
		}
	}
	return nil
}

// inspectCatalog checks every network, and makes the index the study's input. Its name
// follows its content, so a growing catalog never replaces one that a journal refers to.
func (s *Study) inspectCatalog() error {
	c := s.Catalog
	if err := c.Inspect(); err != nil {
		return err
	}
	index := c.Index()
	sum := catalog.Checksum(index)
	s.CatalogFile = path.Join(CatalogDir, sum[:16]+".json")
	s.Inputs = []Input{{folder.Input{Key: "catalog", Path: s.CatalogFile, SHA256: sum}, index}}

	least, most := math.MaxInt, 0
	for _, g := range c.Groups {
		for _, row := range g.Rows {
			least, most = min(least, row.Outline.Nodes), max(most, row.Outline.Nodes)
		}
	}
	sizes := amount(most, "node")
	if least < most {
		sizes = fmt.Sprintf("%d to %s", least, sizes)
	}
	s.Notes = append(s.Notes, fmt.Sprintf("the catalog has %s in %s, with %s",
		amount(c.Rows(), "network"), amount(len(c.Groups), "group"), sizes))
	s.Notes, s.Warnings = append(s.Notes, c.Notes...), c.Warnings
	repeats := func(g *catalog.Group) bool { return len(g.Rows) > 1 && len(g.Rows) < s.Realizations }
	if i := slices.IndexFunc(c.Groups, repeats); i >= 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("networks are used more than once: %d realizations go round the %d rows of a group, "+
			"whose errors count the networks",
			s.Realizations, len(c.Groups[i].Rows)))
	}
	return nil
}

// pairCatalog lets paired go by id. That takes all groups, so that picking one changes none of its realizations.
func (s *Study) pairCatalog() error {
	if !s.Paired {
		s.Catalog.Unpair()
	}
	if !s.Paired || s.stored.asStored {
		return nil
	} else if err := s.Catalog.Inspect(); err != nil {
		return err
	}
	return s.Catalog.Pair(s.has(model.LengthSpread) || s.has(model.RemoveFraction))
}

// checkIsNoCatalog refuses a file of edges that has a column edges, and whose first nodes
// are files beside it.
func (s *Study) checkIsNoCatalog(edges *netfile.Source, ids []string) error {
	top := bytes.ToLower(edges.Data[:min(len(edges.Data), 1024)])
	isFile := func(id string) bool {
		info, err := os.Stat(filepath.Join(filepath.Dir(edges.Name), id))
		return filepath.Ext(id) != "" && err == nil && info.Mode().IsRegular()
	}
	if s.Reading.Columns.Source == "" && bytes.Contains(top, []byte("edges")) && slices.ContainsFunc(ids[:min(len(ids), 4)], isFile) {
		return s.errorf("edges", "%s lists files, so it seems to be a catalog; pass it as --catalog, "+
			"or name its ends with --source-column and --target-column", edges.Name)
	}
	return nil
}

// Network returns the data of a realization's network, or nil if that is generated.
func (s *Study) Network(point, realization int) (*model.NetworkData, error) {
	p := &s.Points[point]
	if p.Group != nil {
		return s.Catalog.Network(p.Group.Row(realization))
	}
	return p.Values.Data(s.File), nil
}
