package ensembles

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hyperc/hyperc/engine/testdata/effort"
	"github.com/hyperc/hyperc/ensembles/folder"
)

// files writes files, given as pairs of name and content, into a new folder.
func files(t *testing.T, pairs ...string) string {
	dir := t.TempDir()
	for pair := range slices.Chunk(pairs, 2) {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, pair[0])), 0o777))
		check(t, os.WriteFile(filepath.Join(dir, pair[0]), []byte(pair[1]), 0o666))
	}
	return dir
}

// ring returns the edges of a ring whose nodes are prefix0, prefix1, ….
func ring(prefix string, n int) string {
	text := "source,target\n"
	for i := range n {
		text += fmt.Sprintf("%s%d,%[1]s%[3]d\n", prefix, i, (i+1)%n)
	}
	return text
}

func TestACatalogOfTracesGivesTheStatisticsOfTheirRun(t *testing.T) {
	effort.OnlyLong(t)
	for _, c := range []struct{ study, scan, values, rest string }{
		{"n=256 a=0.7", "q_rew", "0.01,0.3", "a=0.7"},
		{"network=planar a=2 demand=lognormal", "n", "60,90", "a=2"},
		{"network=barabasi-albert n=100 slope_spread=0.5 price=power", "k", "2,4", "price=power"},
	} {
		listing := "edges,nodes," + c.scan + "\n"
		for r := range 4 {
			for value := range strings.SplitSeq(c.values, ",") {
				dir := traced(t, c.study+" "+c.scan+"="+value, TraceOptions{Realization: r})
				listing += fmt.Sprintf("%s,%s,%s\n", filepath.Join(dir, "edges.parquet"), filepath.Join(dir, "nodes.parquet"), value)
			}
		}
		own := tabulated(t, "catalog="+write(t, "catalog.csv", listing)+" "+c.rest)
		builtIn := tabulated(t, c.study+" realizations=4 "+c.scan+"="+c.values)
		for _, name := range []string{"realizations", "summary", "curves", "cascade_sizes"} {
			got, want := read(t, own, name), read(t, builtIn, name)
			if len(got) != len(want) {
				t.Fatalf("%s: %s has %d rows, want %d", c.study, name, len(got), len(want))
			}
			for i := range got {
				for column, cell := range want[i] {
					described := slices.Contains([]string{"network", "b", "demand", "demand_sigma", "slope_spread"}, column)
					if !described && (column != "k" || c.scan == "k") && got[i].text(column) != cell.String() {
						t.Fatalf("%s: %s, row %d, %s is %v, want %v", c.study, name, i, column, got[i].text(column), cell)
					}
				}
			}
		}
	}
}

func TestRowsFormGroupsAndRealizationsGoRound(t *testing.T) {
	dir := files(t, "a.csv", ring("a", 5), "b.csv", ring("b", 6), "c.csv", ring("c", 7),
		"catalog.csv", ",edges,kind,shift\n0,a.csv,town 10,-1.5\n1,b.csv,town 9,\n2,c.csv,town 10,-1.5\n")
	study := "sweep=down catalog=" + filepath.Join(dir, "catalog.csv")
	describe := func(words string) (rows []string) {
		for _, r := range read(t, tabulated(t, words), "realizations") {
			if r.text("winner")[:1] != r.text("edges")[:1] {
				t.Errorf("%s has no node %s", r.text("edges"), r.text("winner"))
			}
			rows = append(rows, strings.Join([]string{r.text("kind"), r.text("shift"), r.text("a"), r.text("edges"), r.text("n")}, "|"))
		}
		return rows
	}
	for words, want := range map[string][]string{
		" a=1,2": {
			"town 9||1|b.csv|6", "town 9||2|b.csv|6", "town 10|-1.5|1|a.csv|5", "town 10|-1.5|1|c.csv|7",
			"town 10|-1.5|2|a.csv|5", "town 10|-1.5|2|c.csv|7",
		},
		" group=shift=-1.50 realizations=3": {"town 10|-1.5|1|a.csv|5", "town 10|-1.5|1|c.csv|7", "town 10|-1.5|1|a.csv|5"},
		" group=shift= realizations=2":      {"town 9||1|b.csv|6", "town 9||1|b.csv|6"},
	} {
		if got := describe(study + words); !slices.Equal(got, want) {
			t.Errorf("%s: %q", words, got)
		}
	}

	// Only the group of one network has wins, and its b is drawn anew each time.
	wins := read(t, tabulated(t, study+" realizations=60"), "wins")
	if len(wins) != 6 || slices.ContainsFunc(wins, func(r row) bool { return r.text("node")[0] != 'b' }) {
		t.Errorf("wins: %v", wins)
	}

	s := load(t, study+" a=1,2")
	for point := range s.Points() {
		flags := []Flag{{"sweep", "down"}, {"catalog", filepath.Join(dir, "catalog.csv")}}
		for pair := range slices.Chunk(s.Select(point), 2) {
			flags = append(flags, Flag{pair[0][2:], pair[1]})
		}
		if one, err := Load("", flags...); err != nil || one.Points() != 1 || one.ID(0) != s.ID(point) {
			t.Errorf("%q do not pick point %d: %v", s.Select(point), point, err)
		}
	}
}

func TestNetworksOfDifferentSizesAreAveragedAsFractions(t *testing.T) {
	dir := files(t, "net10.csv", ring("", 30), "net9.csv", ring("", 7), "net11.csv", ring("", 11), ".DS_Store", "\x00")
	study := "sweep=down p_t=0.1 edges=" + dir
	var sizes []float64
	for r, n := range []float64{7, 30, 11} {
		trace := traced(t, study, TraceOptions{Realization: r})
		clusters := map[string]float64{}
		for _, agent := range read(t, trace, "states") {
			clusters[agent.text("supplier")]++
		}
		if sizes = append(sizes, slices.Max(slices.Collect(maps.Values(clusters)))/n); len(read(t, trace, "nodes")) != int(n) {
			t.Errorf("realization %d is not the network of %v nodes", r, n)
		}
	}
	curve := read(t, tabulated(t, study), "curves")[0]
	mean, std := stat.MeanStdDev(sizes, nil)
	if !curve["n"].Null() || !(math.Abs(curve.num("c1_mean")-mean) < 1e-9 && math.Abs(curve.num("c1_std")-std) < 1e-9) || std == 0 {
		t.Errorf("%v, want %v ± %v", curve, mean, std)
	}
}

func TestColumnsAreNumbersOrText(t *testing.T) {
	for listing, want := range map[string]string{
		"edges;x\ne.csv;0,5\ne.csv;-2\ne.csv;NA\n":          `["" "-2" "0.5"]`,
		"edges,x\ne.csv,1.0\ne.csv,1\ne.csv,1e0\n":          `["1"]`,
		"\"edges\",\"x\"\n\"e.csv\",\"\"\n\"e.csv\",\"\"\n": `[""]`,
		"edges,x\ne.csv,007\ne.csv,7\n":                     `["007" "7"]`,
		"edges,x\ne.csv,10\ne.csv,inf\ne.csv,9.0\n":         `["9.0" "10" "inf"]`,
		"edges\tx\ne.csv\té\ne.csv\te\u0301\n":              `["é"]`,
		"edges,x\ne.csv,9007199254740993\ne.csv,1\n":        `["1" "9007199254740993"]`,
	} {
		dir := files(t, "e.csv", ring("", 3), "catalog.csv", listing)
		var got []string
		for _, r := range read(t, tabulated(t, "sweep=down catalog="+filepath.Join(dir, "catalog.csv")), "summary") {
			got = append(got, r.text("x"))
		}
		if fmt.Sprintf("%q", got) != want {
			t.Errorf("%q gives the groups %q", listing, got)
		}
	}
}

func TestAGroupAddedToAStoredStudyKeepsItsOwnValues(t *testing.T) {
	dir := files(t, "e.csv", ring("", 3), "n.csv", "id,b,demand\n0,0.5,1\n1,0.25,2\n2,0.75,3\n",
		"one.csv", "edges,m\ne.csv,1\n", "two.csv", "edges,nodes,m\ne.csv,,1\ne.csv,n.csv,2\n")
	check(t, load(t, "catalog="+filepath.Join(dir, "one.csv")).Store(folder.Dir{Path: dir}))
	grown, err := Load(dir, Flag{"catalog", filepath.Join(dir, "two.csv")})
	if check(t, err); grown.ID(1) != load(t, "b=given demand=given group=m=2 catalog="+filepath.Join(dir, "two.csv")).ID(0) {
		t.Errorf("the new group is computed as\n%s", grown.YAML())
	}
}

func TestOnlyAMissingBIsDrawn(t *testing.T) {
	dir := files(t, "e.csv", ring("", 3), "n.csv", "id,b\n0,0.5\n1,0.25\n2,0.75\n", "catalog.csv", "edges,nodes\ne.csv,n.csv\ne.csv,\n")
	b := func(realization int) float64 {
		return read(t, traced(t, "catalog="+filepath.Join(dir, "catalog.csv"), TraceOptions{Realization: realization}), "nodes")[0].num("b")
	}
	if b(0) != 0.5 || b(2) != 0.5 || b(1) == 0.5 || b(1) == b(3) {
		t.Error(b(0), b(1), b(2), b(3))
	}
}

func TestABadCatalogIsRefusedByItsPlace(t *testing.T) {
	for _, c := range []struct{ catalog, flags, want string }{
		{"edges\ngood.csv\nlost.csv\n", "", "catalog.csv, line 3: stat DIR/lost.csv"},
		{"edges\ngood.csv\nbad.csv\nworse.csv\n", "", "catalog.csv, line 3: DIR/bad.csv, line 3"},
		{"edges\nwide.csv\n", "", "--min-length"},
		{"edges,m\ngood.csv,1\n,2\n", "", "line 3: no file in column \"edges\""},
		{"edges\npairs\n", "", "is a folder"},
		{"edges,m\n", "", "lists no network"},
		{"file,m\ngood.csv,1\n", "", "a table with the column edges"},
		{"edges,m,M\ngood.csv,1,2\n", "", "has column \"M\" twice"},
		{"edges,Seed\ngood.csv,1\n", "", "rename it"},
		{"edges,n\ngood.csv,5\n", "", "n is 5, but DIR/good.csv has 4 nodes"},
		{"edges,m\ngood.csv,1\n", "group=m=2", `no network of the catalog has "m=2"`},
		{"edges,m\ngood.csv,1\n", "group=q=1", "which has m"},
		{"edges\ngood.csv\n", "fixed_network=true", "--fixed-network: does not go with a catalog"},
		{"edges\ngood.csv\n", "network=file,planar", "cannot share a study"},
		{"edges\ngood.csv\n", "edges=DIR/good.csv", "keep one"},
		{"edges\ngood.csv\n", "start=DIR/good.csv start_p_t=1", "--start: names the nodes of one network"},
		{"edges\ngood.csv\n", "b=field", "needs positions"},
		{"", "edges=DIR/pairs", "seems to hold the nodes of 0.csv"},
		{`{"hyperc_catalog":3}`, "", "format version 3"},
		{`{"hyperc_catalog":1,"networks":[{"edges":{"name":"e","sha256":"../e"},"outline":{"nodes":2}}]}`, "", "has no checksum"},
	} {
		dir := files(t, "catalog.csv", c.catalog, "good.csv", ring("", 4), "worse.csv", "",
			"bad.csv", "source,target,length\n0,1,1\n1,2,-1\n", "wide.csv", "source,target,length\n0,1,1e-20\n1,2,1e20\n",
			"pairs/0.csv", ring("", 3), "pairs/0-nodes.csv", "id,b\n0,1\n1,2\n2,0\n")
		var flags []Flag
		if c.catalog != "" {
			flags = append(flags, Flag{"catalog", filepath.Join(dir, "catalog.csv")})
		}
		for word := range strings.FieldsSeq(c.flags) {
			key, value, _ := strings.Cut(word, "=")
			flags = append(flags, Flag{key, strings.ReplaceAll(value, "DIR", dir)})
		}
		_, err := Load("", flags...)
		if err == nil || !strings.Contains(filepath.ToSlash(strings.ReplaceAll(err.Error(), dir, "DIR")), c.want) {
			t.Errorf("%q %s: %v, want %s", c.catalog, c.flags, err, c.want)
		}
	}
}

func TestNoColumnOfOursCanNameAParameter(t *testing.T) {
	dir := files(t, "3.csv", ring("", 3), "4.csv", ring("", 4), "n.csv", "id,name\n0,Ulm\n1,Aue\n2,Hof\n3,Zug\n",
		"catalog.csv", "edges,nodes,n\n3.csv,,3\n4.csv,n.csv,4\n")
	out := tabulated(t, "a=uniform:1:2 bins=2 realizations=8 observe=all catalog="+filepath.Join(dir, "catalog.csv"))
	tables, _ := filepath.Glob(filepath.Join(out, "*.parquet"))
	for _, table := range tables {
		for column := range read(t, out, strings.TrimSuffix(filepath.Base(table), ".parquet"))[0] {
			check(t, os.WriteFile(filepath.Join(dir, "catalog.csv"), []byte("edges,"+column+"\n3.csv,1\n"), 0o666))
			if _, err := Load("", Flag{"catalog", filepath.Join(dir, "catalog.csv")}, Flag{"observe", "all"}); err == nil {
				t.Errorf("a catalog may have the column %s", column)
			}
		}
	}
	if len(tables) < 9 {
		t.Errorf("only %v were written", tables)
	}
}

func TestParseRefusesAFileThatItCannotRead(t *testing.T) {
	for _, yaml := range []string{"edges: e.csv", "catalog: c.csv", "{n: 20, start: s.csv, start_p_t: 1}"} {
		if _, err := Parse([]byte(yaml), nil); err == nil || !strings.Contains(err.Error(), ".csv") {
			t.Errorf("%s: %v", yaml, err)
		}
	}
}
