package netfile

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/engine/testdata/effort"
)

var rounds = flag.Int("rounds", 0, "random files in the property test, in place of the usual or the long form's number")

// column is a column of a table that is about to be written.
type column struct {
	name    string
	cells   []string
	numeric bool
}

// scribe writes a random network as someone might have.
type scribe struct {
	*rand.Rand
	ids   []string
	edges [][2]int
	// endsLead puts the ends in the first two columns, and bare leaves out the header and all but the lengths.
	endsLead, bare bool
}

func pick[T any](s *scribe, choices ...T) T { return choices[s.IntN(len(choices))] }

func (s *scribe) word(letters int) string {
	word := make([]byte, letters)
	for i := range word {
		word[i] = byte('a' + s.IntN(26))
	}
	return string(word)
}

// oddName is no name that the reader knows.
func (s *scribe) oddName() string {
	return pick(s, "", "Q", "col ", "Größe_") + "z" + s.word(1+s.IntN(6)) + "q"
}

// draw makes a connected network from a random tree and further edges.
func (s *scribe) draw() {
	n, style, first := 6+s.IntN(pick(s, 10, 60, 300)), s.IntN(6), pick(s, 0, 1, 101, 50000)
	name := func(i int) string {
		return [...]string{
			strconv.Itoa(first + i), strconv.Itoa(first + 37*i), fmt.Sprint("n", i), fmt.Sprintf("%s %s", s.word(5), s.word(6)),
			fmt.Sprintf("%c%c%c", 'A'+i/26, 'A'+i%26, 'X'), fmt.Sprintf("St. %s, %s", s.word(7), s.word(2)),
		}[style]
	}
	if s.IntN(3) == 0 {
		s.drawTwoSets(n, name)
		return
	}
	for _, i := range s.Perm(n) {
		s.ids = append(s.ids, name(i))
	}
	joined := map[[2]int]bool{}
	for i := 1; i < n*pick(s, 1, 2, 4); i++ {
		u, v := i, s.IntN(min(i, n))
		if i >= n {
			u = s.IntN(n)
		}
		if u != v && !joined[[2]int{u, v}] {
			joined[[2]int{u, v}], joined[[2]int{v, u}] = true, true
			s.edges = append(s.edges, pick(s, [2]int{u, v}, [2]int{v, u}))
		}
	}
	// A path of three edges puts some nodes in both columns, as the rule expects.
	for i := range 3 {
		s.ids = append(s.ids, name(n+i))
		s.edges = append(s.edges, [2]int{n + i - 1, n + i})
	}
	s.Shuffle(len(s.edges), func(i, j int) { s.edges[i], s.edges[j] = s.edges[j], s.edges[i] })
}

// drawTwoSets links each of n nodes to some of a second set, as shops to depots.
func (s *scribe) drawTwoSets(n int, name func(int) string) {
	depots, most, depot := 2+s.IntN(n/2), pick(s, 1, 2), map[int]int{}
	for i := range n {
		s.ids = append(s.ids, name(i))
	}
	for i := range n {
		for _, d := range s.Perm(depots)[:1+s.IntN(most)] {
			if depot[d] == 0 {
				depot[d], s.ids = len(s.ids), append(s.ids, name(320+d))
			}
			s.edges = append(s.edges, [2]int{i, depot[d]})
		}
	}
}

func fill(name string, rows int, numeric bool, cell func(row int) string) column {
	c := column{name: name, numeric: numeric}
	for row := range rows {
		c.cells = append(c.cells, cell(row))
	}
	return c
}

// extras returns columns that mean nothing to the model, some under misleading names.
func (s *scribe) extras(rows int, decoys bool) (columns []column) {
	number := func(name string, least, span int) column {
		return fill(name, rows, true, func(int) string { return strconv.Itoa(least + s.IntN(span)) })
	}
	for _, kind := range s.Perm(13)[:s.IntN(5)] {
		switch name := s.oddName(); {
		case kind == 0:
			first := s.IntN(2)
			columns = append(columns, fill(pick(s, name, "index", "fid"), rows, true, func(row int) string { return strconv.Itoa(first + row) }))
		case kind == 1:
			columns = append(columns, fill(pick(s, name, "name"), rows, false, func(row int) string { return fmt.Sprint("L", row) }))
		case kind == 2:
			columns = append(columns, number(name, 1, pick(s, 3, 10, 100, 10000)))
		case kind == 3:
			columns = append(columns, fill(name, rows, true, func(int) string { return fmt.Sprintf("%.2f", 100*s.Float64()) }))
		case kind == 4:
			columns = append(columns, fill(name, rows, false, func(int) string { return pick(s, "road", "rail", "sea", "") }))
		case kind == 5:
			between := pick(s, ";", ",", "|", " ")
			columns = append(columns, fill(name, rows, false, func(int) string { return pick(s, "110", "220") + between + pick(s, "380", "50kV") }))
		case kind == 6:
			columns = append(columns, number(pick(s, name, "year"), 2019, pick(s, 1, 3)))
		case kind == 7:
			columns = append(columns, number(name, 0, 2), number(s.oddName(), 0, 2))
		case kind == 8:
			columns = append(columns, fill(name, rows, true, func(row int) string { return strconv.Itoa(1385982020 + 20*(row/3)) }))
		case kind == 9 && decoys:
			names := pick(s, [2]string{"start", "end"}, [2]string{"valid_from", "valid_to"}, [2]string{name, s.oddName()})
			columns = append(columns, number(names[0], 1900, 30), number(names[1], 1910, 30))
		case kind == 10 && decoys:
			columns = append(columns, number("lanes_1", 1, 4), number("lanes_2", 1, 4))
		case kind == 11 && decoys:
			names := pick(s, [2]string{"start_week", "end_week"}, [2]string{"from_zone", "to_zone"}, [2]string{"start", "end"})
			columns = append(columns, number(names[0], 1, 12), number(names[1], 1, 12))
		case kind == 12 && decoys:
			for _, name := range pick(s, []string{"origin_country", "destination_country"}, []string{"city_a", "city_b"}) {
				columns = append(columns, fill(name, rows, false, func(int) string { return pick(s, "Ashland", "Bayland", "Coveland") }))
			}
		}
	}
	return columns
}

// write shuffles all but some leading columns, and writes them in a random dialect.
func (s *scribe) write(columns []column, fixed int, headed bool) string {
	rest := columns[fixed:]
	s.Shuffle(len(rest), func(i, j int) { rest[i], rest[j] = rest[j], rest[i] })
	delimiter, quoteText, end := pick(s, ",", ";", "\t", "|", " ", ", "), s.IntN(3) == 0, pick(s, "\n", "\r\n")
	decimalComma := delimiter == ";" && s.IntN(2) == 0
	text := pick(s, "", "", "\ufeff", "# exported today"+end)
	for row := -1; row < len(columns[0].cells); row++ {
		var cells []string
		for _, c := range columns {
			cell, numeric := c.name, false
			if row >= 0 {
				cell, numeric = c.cells[row], c.numeric
			}
			switch {
			case numeric && decimalComma:
				cell = strings.Replace(cell, ".", ",", 1)
			case !numeric && quoteText || strings.Contains(cell, delimiter[:1]):
				cell = `"` + cell + `"`
			case cell == "" && delimiter == " ":
				cell = "NA"
			}
			cells = append(cells, cell)
		}
		if headed || row >= 0 {
			text += strings.Join(cells, delimiter) + end
		}
	}
	return text
}

// files returns the texts of the network, and its lengths and demand by id.
func (s *scribe) files() (edges, nodes string, lengths map[[2]string]float64, demand map[string]float64) {
	names := pick(s, [2]string{"source", "target"}, [2]string{"From_ID", "To_ID"}, [2]string{"bus0", "bus1"}, [2]string{"iso_o", "iso_d"},
		[2]string{s.oddName(), s.oddName()}, [2]string{s.oddName(), s.oddName()})
	_, err := strconv.Atoi(s.ids[0])
	rows, numeric := len(s.edges), err == nil
	var columns []column
	for end, name := range names {
		columns = append(columns, fill(name, rows, numeric, func(row int) string { return s.ids[s.edges[row][end]] }))
	}
	lengths = map[[2]string]float64{}
	weighted, step := s.IntN(2) == 0, pick(s, 1, 0.25)
	lengthColumn := fill(pick(s, "length", "Distance (km)", "weight"), rows, true, func(row int) string {
		length := 1.0
		if weighted {
			length = step * float64(1+s.IntN(40))
		}
		u, v := s.ids[s.edges[row][0]], s.ids[s.edges[row][1]]
		lengths[[2]string{min(u, v), max(u, v)}] = length
		return fmt.Sprint(length)
	})
	if weighted {
		columns = append(columns, lengthColumn)
	}
	fixed := 0
	if s.endsLead || s.bare {
		fixed = 2
	}
	if !s.bare {
		columns = append(columns, s.extras(rows, true)...)
	}
	edges, demand = s.write(columns, fixed, !s.bare), map[string]float64{}
	if s.IntN(2) == 0 {
		return edges, "", lengths, demand
	}
	return edges, s.write(append(s.extras(len(s.ids), false),
		fill(pick(s, "id", "code", s.oddName()), len(s.ids), numeric, func(row int) string { return s.ids[row] }),
		fill("demand", len(s.ids), true, func(row int) string {
			demand[s.ids[row]] = float64(1 + s.IntN(len(s.ids)))
			return fmt.Sprint(demand[s.ids[row]])
		}),
	), 0, true), lengths, demand
}

// isAsWritten reports whether a network has the given lengths and demand.
func isAsWritten(net *Network, lengths map[[2]string]float64, demand map[string]float64) bool {
	gotLengths, gotDemand := map[[2]string]float64{}, map[string]float64{}
	for e, ends := range net.Edges {
		u, v, length := net.IDs[ends[0]], net.IDs[ends[1]], 1.0
		if net.Lengths != nil {
			length = net.Lengths[e]
		}
		gotLengths[[2]string{min(u, v), max(u, v)}] = length
	}
	for i, d := range net.Demand {
		gotDemand[net.IDs[i]] = d
	}
	return maps.Equal(gotLengths, lengths) && maps.Equal(gotDemand, demand)
}

func newScribe(seed int) *scribe {
	s := &scribe{Rand: rand.New(rand.NewPCG(uint64(seed), 12)), endsLead: seed%2 == 0, bare: seed%10 == 0}
	s.draw()
	return s
}

func TestNoRandomTableIsMisreadInSilence(t *testing.T) {
	var leading, leadingRight, warned, asked int
	files := cmp.Or(*rounds, effort.Rounds(t, 200, 2000))
	if testing.Short() {
		files = max(files/10, min(files, 200)) // the shares below need so many
	}
	for seed := range files {
		s := newScribe(seed)
		edges, nodes, lengths, demand := s.files()
		net, err := readTexts(edges, nodes, Options{})
		show := fmt.Sprintf("seed %d:\n%.300s\n%.300s\n", seed, edges, nodes)
		if s.endsLead {
			leading++
		}
		if err != nil {
			questions := []string{"--source-column", "the cells may be", "--header yes", "--length-column"}
			if asked++; !slices.ContainsFunc(questions, func(q string) bool { return strings.Contains(err.Error(), q) }) {
				t.Errorf("%srefused with no question: %v", show, err)
			}
			continue
		}
		checkChoices(t, edges, nodes, Options{})
		warnings := strings.Join(net.Summary.Warnings, " ")
		switch right := len(net.IDs) == len(s.ids) && isAsWritten(net, lengths, demand); {
		case right && s.endsLead:
			leadingRight++
		case right:
		case strings.Contains(warnings, "the first edge is from"), strings.Contains(warnings, "the first row is the node"):
			warned++
		default:
			t.Errorf("%smisread as %.200s\n%q", show, describe(net), warnings)
		}
	}
	// To ask about every file, or to take any two columns with a warning, would pass so far.
	t.Logf("of %d files, asked about %d and misread %d with a warning", files, asked, warned)
	if 5*asked > files {
		t.Errorf("asked about %d of %d files", asked, files)
	}
	if 10*leadingRight < 9*leading {
		t.Errorf("read %d of the %d files whose ends come first", leadingRight, leading)
	}
}
