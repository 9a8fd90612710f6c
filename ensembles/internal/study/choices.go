package study

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// A folder keeps the choices with which its files were read, so that no worker and no later
// release makes them again.
const (
	choicesPath    = folder.InputsName + "/choices.json"
	choicesVersion = 1
)

// storedChoices is the content of that file. Its keys are network, remove_edges and add_edges.
type storedChoices struct {
	Version int                    `json:"hyperc_choices"`
	Files   map[string]fileChoices `json:"files"`
}

// fileChoices is how the files of one network or edit were read.
type fileChoices struct {
	netfile.Choices
	// For is a checksum of the files and of the keys that say how to read them. The choices hold for no others.
	For string `json:"for"`
	// Digest is that of the network. It is part of the points' IDs, unless Plain is set,
	// which says that the first release reads the files so.
	Digest []byte `json:"digest"`
	Plain  bool   `json:"plain,omitempty"`
	// Outdated is set if an older release has made the choices, and today's would not.
	Outdated bool `json:"outdated,omitempty"`
}

// editKeys name the files of edges beside the network's, in the order in which their digests enter the IDs.
var editKeys = []string{"remove_edges", "add_edges"}

// networkFiles is the files of a network or of an edit, with the way to read them.
type networkFiles struct {
	key          string
	edges, nodes *netfile.Source // one may be nil
	options      netfile.Options
	read         func(netfile.Options) (netfile.Reading, error)
}

func (f networkFiles) readWith(c netfile.Choices) (netfile.Reading, error) {
	f.options.Choices = c
	return f.read(f.options)
}

// isAboutReading reports whether a key gives the network's files, or says how to read them.
func isAboutReading(key *setting) bool {
	return key.kind == recorded && (slices.Contains(networkKeys, key.name) || slices.Contains(key.needs, "catalog"))
}

// checksumFor returns the For of the files of a key, which are among the inputs.
func (s *Study) checksumFor(name string) string {
	var text []byte
	for _, key := range settings {
		if value := s.recordedValue(&key, s.Inputs); value != "" && (key.name == name || isAboutReading(&key)) {
			text = fmt.Appendf(text, "%s=%s;", key.name, value)
		}
	}
	return catalog.Checksum(text)[:16]
}

// readFiles reads some files with the choices that are stored for them, or else by the rules, and records how.
func (s *Study) readFiles(files networkFiles) (*netfile.Network, error) {
	purpose := s.checksumFor(files.key)
	chosen, stored := s.stored.choices[files.key]
	if stored = stored && chosen.For == purpose; !stored {
		chosen = fileChoices{}
	}
	if s.stored.search != nil {
		chosen = s.stored.search.current(files)
	}
	net, err := files.readWith(chosen.Choices)
	if err != nil {
		return nil, err
	}
	name, digest := filepath.Base(cmp.Or(files.edges, files.nodes).Name), netfile.Digest(net.Network)
	if stored && !slices.Equal(chosen.Digest, digest[:]) {
		return nil, fmt.Errorf("%s gives another network than when the study was stored; use the hyperc that stored it", name)
	} else if chosen.Outdated {
		s.Warnings = append(s.Warnings, fmt.Sprintf("This study keeps the reading of %s by an older hyperc, which may have been "+
			"wrong%s. For today's reading, give the files anew with --edges and --nodes, and choose another folder.", name, firstEdge(net.Network)))
	}
	plain := chosen.Plain || net.Plain && chosen.Choices == netfile.Choices{}
	s.choices[files.key] = fileChoices{net.Choices, purpose, digest[:], plain, chosen.Outdated}
	s.Warnings = append(s.Warnings, net.Summary.Warnings...)
	return net.Network, nil
}

func firstEdge(net *netfile.Network) string {
	if len(net.Edges) == 0 || net.IDs == nil {
		return ""
	}
	return fmt.Sprintf(": its first edge is from %.60q to %.60q", net.IDs[net.Edges[0][0]], net.IDs[net.Edges[0][1]])
}

// digests returns what the points' IDs take from the way in which the files were read.
func (s *Study) digests() (all []byte) {
	for _, key := range slices.Concat([]string{"network"}, editKeys) {
		if chosen := s.choices[key]; !chosen.Plain {
			all = append(all, chosen.Digest...)
		}
	}
	return all
}

// Stored lists the inputs, and the file of choices if there are any.
func (s *Study) Stored() []Input {
	if len(s.choices) == 0 {
		return s.Inputs
	}
	data, _ := json.MarshalIndent(storedChoices{choicesVersion, s.choices}, "", "  ") // nothing in it can fail
	return append(slices.Clip(s.Inputs), Input{folder.Input{Key: "choices", Path: choicesPath, SHA256: catalog.Checksum(data)}, data})
}

// readChoices returns the stored choices of a study whose paths start at dir, or nil if it has none.
func readChoices(dir string, from catalog.Source) (map[string]fileChoices, error) {
	path := (&entry{dir: dir}).path(choicesPath)
	data, _ := from.Read(path) // older releases store none
	if len(data) == 0 {
		return nil, nil
	}
	var stored storedChoices
	if err := json.Unmarshal(data, &stored); stored.Version > choicesVersion {
		return nil, fmt.Errorf("%s has format version %d and this hyperc reads up to %d; a newer one may", path, stored.Version, choicesVersion)
	} else if err != nil {
		return nil, fmt.Errorf("%s is damaged: %w; remove it, and the choices are found from the results", path, err)
	}
	return stored.Files, nil
}

// withFilesOf returns s with the files of another study and the keys that say how to read them, if they give the
// same network and edits. So a folder goes on after its files are saved anew, or a flag confirms a guess.
func (s *Study) withFilesOf(other *Study) *Study {
	t := *s
	sameFiles := slices.EqualFunc(s.Inputs, other.Inputs, func(a, b Input) bool { return a.SHA256 == b.SHA256 })
	sameNetwork := func(a, b fileChoices) bool { return slices.Equal(a.Digest, b.Digest) }
	if t.readsOtherwise = !maps.EqualFunc(s.choices, other.choices, sameNetwork); t.readsOtherwise {
		return &t
	} else if !sameFiles && (s.Start != "" || other.Start != "" || s.File != nil && !slices.Equal(s.File.Names, other.File.Names)) {
		return s
	}
	t.choices, t.given = maps.Clone(other.choices), maps.Clone(s.given)
	for key, chosen := range t.choices {
		chosen.Outdated = chosen.Outdated && s.choices[key].Outdated
		t.choices[key] = chosen
	}
	t.Edges, t.Nodes, t.RemoveEdges, t.AddEdges = other.Edges, other.Nodes, other.RemoveEdges, other.AddEdges
	t.Reading, t.MinLength = other.Reading, other.MinLength
	t.given["edges"], t.given["nodes"] = other.given["edges"], other.given["nodes"]
	if sameFiles {
		t.Reading.Columns.Name = s.Reading.Columns.Name
	}
	t.Inputs, t.Start = other.Inputs, other.Start
	return t.expandedOr(s)
}
