package study

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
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
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// Input is a file that a study reads.
type Input struct {
	folder.Input
	Data []byte
}

// Edits are the changes of the network at edit_p_t.
type Edits struct {
	Removed, Added [][2]int32
	AddedLengths   []float64 // or empty, for the network's one length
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
	src := &netfile.Source{Name: *name}
	if dir := s.given[key].dir; dir != "" && !filepath.IsAbs(*name) {
		src.Name = filepath.Join(dir, *name)
	}
	var err error
	if src.Data, err = read(src.Name); err != nil {
		return nil, s.errorf(key, "%w", err)
	}
	sum := sha256.Sum256(src.Data)
	*name = path.Join(folder.InputsName, key, strings.ToValidUTF8(filepath.Base(*name), "_"))
	s.Inputs = append(s.Inputs, Input{folder.Input{Key: key, Path: *name, SHA256: hex.EncodeToString(sum[:])}, src.Data})
	return src, nil
}

func (s *Study) readNetwork(read func(string) ([]byte, error)) error {
	edges, err := s.input("edges", &s.Edges, read)
	if edges == nil {
		return err
	}
	nodes, err := s.input("nodes", &s.Nodes, read)
	if err != nil {
		return err
	}
	net, err := netfile.Read(*edges, nodes, s.Reading)
	if err != nil {
		return err
	}
	s.File = model.NewAtlas(net, s.ScaleDemand)
	found, lengths := net.Summary, "all lengths 1"
	if found.LengthColumn != "" {
		lengths = "lengths from " + found.LengthColumn
	}
	s.Notes = append(s.Notes, fmt.Sprintf(
		"read %s as %s: %s, %s, %s (%s); %s; %s dropped, %s merged",
		edges.Name, found.Format, amount(len(net.IDs), "node"), amount(len(net.Edges), "edge"), amount(found.Components, "component"),
		amount(found.Isolated, "isolated node"), lengths, amount(found.Loops, "loop"), amount(found.Merged, "repeated or reversed edge")))
	s.Notes = append(s.Notes, found.Notes...)
	return nil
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
		if key.path == nil || key.name == "edges" || key.name == "nodes" {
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

func (s *Study) readAbout(key string, src netfile.Source, ids []string) (err error) {
	r := s.Reading
	options := netfile.Options{Encoding: r.Encoding, Delimiter: r.Delimiter, Decimal: r.Decimal, Header: r.Header}
	switch key {
	case "remove_edges":
		options.LengthColumn = "none"
		s.Removed, _, err = netfile.ReadEdges(src, ids, options)
	case "add_edges":
		s.Added, s.AddedLengths, err = netfile.ReadEdges(src, ids, options)
	default:
		leg := -1
		if !math.IsNaN(s.StartLeg) {
			leg = int(s.StartLeg)
		}
		var suppliers []int32
		suppliers, err = netfile.ReadState(src, ids, s.StartPT, leg)
		for _, k := range suppliers {
			s.StartState = append(s.StartState, int(k))
		}
	}
	return err
}

// commonIDs returns the nodes' ids, which must be the same at all points.
func (s *Study) commonIDs(key string) ([]string, error) {
	first := s.Points[0].Values
	if slices.ContainsFunc(s.Points, func(p Point) bool {
		return p.Values.Of(model.N) != first.Of(model.N) || p.Values.Atlas(s.File) != first.Atlas(s.File)
	}) {
		return nil, s.errorf(key, "needs the same nodes at every point, so one value of n")
	}
	if atlas := first.Atlas(s.File); atlas != nil {
		return atlas.IDs, nil
	}
	ids := make([]string, first.Int(model.N))
	for i := range ids {
		ids[i] = strconv.Itoa(i)
	}
	return ids, nil
}
