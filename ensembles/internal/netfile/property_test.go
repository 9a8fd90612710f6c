package netfile

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var rounds = flag.Int("rounds", 2000, "random files in the property test")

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
	for _, kind := range s.Perm(11)[:s.IntN(5)] {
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
		}
	}
	return columns
}

// write shuffles the columns, and writes them in a random dialect.
func (s *scribe) write(columns []column) string {
	s.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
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
		text += strings.Join(cells, delimiter) + end
	}
	return text
}

// files returns the texts of the network, and its lengths and demand by id.
func (s *scribe) files() (edges, nodes string, lengths map[[2]string]float64, demand map[string]float64) {
	names := pick(s, [2]string{"source", "target"}, [2]string{"From_ID", "To_ID"}, [2]string{"bus0", "bus1"}, [2]string{"iso_o", "iso_d"},
		[2]string{s.oddName(), s.oddName()}, [2]string{s.oddName(), s.oddName()})
	_, err := strconv.Atoi(s.ids[0])
	rows, numeric := len(s.edges), err == nil
	columns := s.extras(rows, true)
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
	edges, demand = s.write(columns), map[string]float64{}
	if s.IntN(2) == 0 {
		return edges, "", lengths, demand
	}
	return edges, s.write(append(s.extras(len(s.ids), false),
		fill(pick(s, "id", "code", s.oddName()), len(s.ids), numeric, func(row int) string { return s.ids[row] }),
		fill("demand", len(s.ids), true, func(row int) string {
			demand[s.ids[row]] = float64(1 + s.IntN(len(s.ids)))
			return fmt.Sprint(demand[s.ids[row]])
		}),
	)), lengths, demand
}

func TestRandomTablesAreReadRightlyOrAskedAbout(t *testing.T) {
	asked := 0
	for seed := range *rounds {
		s := &scribe{Rand: rand.New(rand.NewPCG(uint64(seed), 12))}
		s.draw()
		edges, nodes, lengths, demand := s.files()
		net, err := readTexts(edges, nodes, Options{})
		show := fmt.Sprintf("seed %d:\n%.300s\n%.300s\n", seed, edges, nodes)
		if err != nil {
			questions := []string{"--source-column", "--target-column", "the ids may be in", "the cells may be", "--header yes"}
			if asked++; !slices.ContainsFunc(questions, func(q string) bool { return strings.Contains(err.Error(), q) }) {
				t.Errorf("%srefused with no question: %v", show, err)
			}
			continue
		}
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
		if len(net.IDs) != len(s.ids) || !maps.Equal(gotLengths, lengths) || !maps.Equal(gotDemand, demand) {
			t.Errorf("%smisread as %.200s\n%q", show, describe(net), net.Summary.Notes)
		}
	}
	// Asking about everything would never misread either.
	if t.Logf("asked about %d of %d", asked, *rounds); 5*asked > *rounds {
		t.Errorf("asked about %d of %d files", asked, *rounds)
	}
}
