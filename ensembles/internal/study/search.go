package study

import (
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/catalog"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// Older releases did not store how they read a study's files. In versions 1 and 2 of the study, that follows from
// the first release's rule. In version 3, the choices are those that give the folder's results.

// choiceSearch goes through the combinations of possible choices for the files of a study.
type choiceSearch struct {
	firstRelease bool
	files        []searchedFiles // those met so far, in the order of reading
}

type searchedFiles struct {
	networkFiles
	possible []fileChoices
	at       int
}

// current returns the choices to try for some files.
func (c *choiceSearch) current(files networkFiles) fileChoices {
	i := slices.IndexFunc(c.files, func(f searchedFiles) bool { return f.key == files.key })
	if i < 0 {
		i, c.files = len(c.files), append(c.files, searchedFiles{possible: c.possible(files)})
	}
	c.files[i].networkFiles = files
	return c.files[i].possible[c.files[i].at]
}

func (c *choiceSearch) possible(files networkFiles) []fileChoices {
	possible := []fileChoices{{}} // today's
	if first, ok := netfile.FirstChoices(files.edges, files.nodes, files.options); ok && c.firstRelease {
		possible = slices.Insert(possible, 0, fileChoices{Choices: first, Plain: true})
	} else if ok {
		possible = append(possible, fileChoices{Choices: first, Plain: true})
	}
	if !c.firstRelease {
		for _, second := range netfile.SecondChoices(files.edges, files.options) {
			possible = append(possible, fileChoices{Choices: second})
		}
	}
	return possible
}

// advance goes to the next combination, and reports whether there is one.
func (c *choiceSearch) advance() bool {
	for i := range c.files {
		f := &c.files[i]
		if f.at = (f.at + 1) % len(f.possible); f.at > 0 {
			return true
		}
	}
	return false
}

// findChoices returns the first choices that give the results in a folder. If none do, or there are no
// results, it returns the first that give a study at all, or nil. The points' IDs keep other results apart.
func findChoices(entries []entry, from catalog.Source, results string) map[string]fileChoices {
	search, fits := &choiceSearch{firstRelease: versionOf(entries) != "3"}, func(*Study) bool { return true }
	if !search.firstRelease && results != "" {
		fits = testOfResults(results)
	}
	var found *Study
	succeeded := false
	for more := true; more; more = search.advance() {
		s, err := build(entries, from, storedMeaning{asStored: true, search: search})
		if err == nil && fits(s) {
			found, succeeded = s, true
			break
		} else if err == nil && found == nil {
			found = s
		}
	}
	if found == nil {
		return nil
	}
	for _, files := range search.files {
		chosen := found.choices[files.key]
		// A search that has succeeded stands at the choices that it found.
		isTodays := succeeded && files.possible[files.at].Choices == netfile.Choices{}
		chosen.Outdated = !isTodays && !files.readsTodayAs(chosen.Digest)
		found.choices[files.key] = chosen
	}
	return found.choices
}

// readsTodayAs reports whether today's rules give the network with a digest.
func (f networkFiles) readsTodayAs(digest []byte) bool {
	today, err := f.readWith(netfile.Choices{})
	if err != nil {
		return false
	}
	sum := netfile.Digest(today.Network)
	return slices.Equal(sum[:], digest)
}

// testOfResults returns a test of whether a study has filled a folder. A trace holds its network,
// and a run's journal the IDs of its points.
func testOfResults(dir string) func(*Study) bool {
	ids := journalledIDs(dir)
	if traced := tracedNetwork(dir); traced != nil && len(ids) == 0 {
		return func(s *Study) bool {
			return s.File == nil || slices.Equal(s.File.IDs, traced.IDs) && slices.Equal(s.File.Graph.Edges, traced.Edges) &&
				slices.Equal(s.File.Graph.X, traced.X)
		}
	}
	return func(s *Study) bool {
		return len(ids) == 0 || slices.ContainsFunc(s.Points, func(p Point) bool { return ids[p.ID] })
	}
}

func tracedNetwork(dir string) *netfile.Network {
	for _, suffix := range []string{".parquet", ".arrow", ".csv"} {
		edges, errEdges := disk.Read(filepath.Join(dir, "edges"+suffix))
		nodes, errNodes := disk.Read(filepath.Join(dir, "nodes"+suffix))
		if errEdges == nil && errNodes == nil {
			options := netfile.Options{Format: "table", Choices: netfile.Choices{AsWritten: true}}
			net, _ := netfile.Read(&netfile.Source{Data: edges}, &netfile.Source{Data: nodes}, options)
			return net.Network
		}
	}
	return nil
}

// journalledIDs returns the points' IDs of the first results in a journal of format version 1.
func journalledIDs(dir string) map[uint64]bool {
	const magic, atKind, kindResult, atID = "\xC7HJ", 5, 2, 10 // the offsets count from the end of the magic
	ids := map[uint64]bool{}
	segments, _ := os.ReadDir(filepath.Join(dir, folder.JournalName))
	for _, segment := range segments {
		file, err := os.Open(filepath.Join(dir, folder.JournalName, segment.Name()))
		if err != nil {
			continue
		}
		start, _ := io.ReadAll(io.LimitReader(file, 2*maxStudySize)) // what can be read must do
		file.Close()
		for frame := range bytes.SplitSeq(start, []byte(magic)) {
			if len(frame) >= atID+8 && frame[atKind] == kindResult {
				ids[binary.LittleEndian.Uint64(frame[atID:])] = true
			}
		}
	}
	return ids
}
