package study

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// Input is a file that a study reads.
type Input struct {
	folder.Input
	Data []byte
}

// readFile reads a file or a pipe of at most limit bytes.
func readFile(name string, limit int64) ([]byte, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	var data bytes.Buffer
	info, err := f.Stat()
	if err == nil && info.Size() <= limit {
		data.Grow(int(info.Size()) + bytes.MinRead)
		_, err = data.ReadFrom(io.LimitReader(f, limit+1))
	}
	if err == nil && max(info.Size(), int64(data.Len())) > limit {
		err = fmt.Errorf("%s is larger than the limit of %d bytes", name, limit)
	}
	return data.Bytes(), err
}

// input reads the file of a key, if it is given, and points the key to its
// place in a folder of results.
func (s *Study) input(key string, name *string, read func(string) ([]byte, error)) (*netfile.Source, error) {
	if *name == "" {
		return nil, nil
	}
	src := &netfile.Source{Name: s.given[key].path(*name)}
	var err error
	if src.Data, err = read(src.Name); err != nil {
		return nil, s.errorf(key, "%w", err)
	}
	*name = path.Join(folder.InputsName, key, strings.ToValidUTF8(filepath.Base(*name), "_"))
	s.Inputs = append(s.Inputs, Input{folder.Input{Key: key, Path: *name, SHA256: catalog.Checksum(src.Data)}, src.Data})
	return src, nil
}

func (s *Study) readNetwork(from catalog.Source) error {
	if s.Catalog != nil {
		return s.inspectCatalog()
	}
	edges, err := s.input("edges", &s.Edges, from.Read)
	if err != nil {
		return err
	}
	nodes, err := s.input("nodes", &s.Nodes, from.Read)
	if err != nil || edges == nil && nodes == nil {
		return err
	}
	net, err := s.readFiles(networkFiles{"network", edges, nodes, s.options(), func(o netfile.Options) (netfile.Reading, error) {
		return netfile.Read(edges, nodes, o)
	}})
	if err == nil && edges != nil && from.OnDisk {
		err = s.checkIsNoCatalog(edges, net.IDs)
	}
	if err != nil {
		return err
	}
	name := cmp.Or(edges, nodes).Name
	s.File = model.NewNetworkData(net, s.ScaleDemand)
	s.File.Triangulated = edges == nil
	found, lengths := net.Summary, "all lengths 1"
	if found.LengthSource != "" {
		lengths = "lengths from " + found.LengthSource
	}
	s.Notes = append(s.Notes, fmt.Sprintf(
		"read %s as %s: %s, %s, %s (%s); %s; %s dropped, %s merged",
		name, found.Format, amount(len(net.IDs), "node"), amount(len(net.Edges), "edge"), amount(found.Components, "component"),
		amount(found.Isolated, "isolated node"), lengths, amount(found.Loops, "loop"), amount(found.Merged, "repeated or reversed edge")))
	s.Notes = append(s.Notes, found.Notes...)
	return nil
}

// options returns the settings for reading the network's files.
func (s *Study) options() netfile.Options {
	options := s.Reading
	if !math.IsNaN(s.MinLength) {
		options.MinLength = s.MinLength
	}
	return options
}

func amount(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// readProtocol reads the files that name nodes of the network.
func (s *Study) readProtocol(read func(string) ([]byte, error)) error {
	var ids []string
	for _, key := range settings {
		if key.path == nil || slices.Contains(networkKeys, key.name) {
			continue
		}
		src, err := s.input(key.name, key.path(&s.Settings), read)
		if src != nil && ids == nil {
			ids, err = s.commonIDs(key.name)
		}
		if err == nil && src != nil {
			err = s.readAbout(key.name, *src, ids)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Study) readAbout(key string, src netfile.Source, ids []string) error {
	if key == "start" {
		suppliers, err := netfile.ReadState(src, ids, s.StartPT, s.StartLeg)
		for _, k := range suppliers {
			s.StartState = append(s.StartState, int(k))
		}
		if err == nil {
			s.origin = s.findOrigin(src, ids, suppliers)
		}
		return err
	}
	all, of := s.options(), &netfile.Network{IDs: ids}
	options := netfile.Options{Encoding: all.Encoding, Dialect: all.Dialect, MinLength: all.MinLength}
	if options.Columns.Unavailable = true; key == "remove_edges" {
		options.Columns.Length = "none"
	} else if data := s.Points[0].Values.Data(s.File); data != nil {
		of.X, of.Y, of.Summary = data.Graph.X, data.Graph.Y, data.Summary
	}
	edit, err := s.readFiles(networkFiles{key, &src, nil, options, func(o netfile.Options) (netfile.Reading, error) {
		return netfile.ReadEdges(src, of, o)
	}})
	if err == nil {
		s.Edit = append(s.Edit, editChanges(key, edit)...)
	}
	return err
}

// commonIDs returns the nodes' ids, which must be the same at all points.
func (s *Study) commonIDs(key string) ([]string, error) {
	first := s.Points[0].Values
	if slices.ContainsFunc(s.Points, func(p Point) bool {
		return p.Values.Of(model.N) != first.Of(model.N) || p.Values.Data(s.File) != first.Data(s.File)
	}) {
		return nil, s.errorf(key, "needs the same nodes at every point, so one value of n")
	}
	if data := first.Data(s.File); data != nil {
		return data.IDs, nil
	}
	return indexIDs(first.Int(model.N)), nil
}

// indexIDs returns the ids of a generated network.
func indexIDs(n int) []string {
	ids := make([]string, n)
	for i := range ids {
		ids[i] = strconv.Itoa(i)
	}
	return ids
}
