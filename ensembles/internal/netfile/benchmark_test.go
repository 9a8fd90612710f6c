package netfile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// listed writes a random network with a mean degree of 8 by templates. The first
// takes the counts, the second a node, and the last two ends and a length.
func listed(head, node, between, edge, tail string) func(int) string {
	return func(edges int) string {
		var text strings.Builder
		rng, nodes := rand.New(rand.NewPCG(5, 6)), edges/4
		text.WriteString(strings.NewReplacer("%n", fmt.Sprint(nodes), "%m", fmt.Sprint(edges)).Replace(head))
		for i := 1; i <= nodes && node != ""; i++ {
			fmt.Fprintf(&text, node, i)
		}
		text.WriteString(between)
		for range edges {
			fmt.Fprintf(&text, edge, 1+rng.IntN(nodes), 1+rng.IntN(nodes), 1+rng.Float64())
		}
		return text.String() + tail
	}
}

func squareMatrix(cells int) string {
	var text strings.Builder
	n := int(math.Sqrt(float64(cells)))
	for i := range n {
		for j := range n {
			fmt.Fprintf(&text, "%.2f ", 1.25*math.Abs(float64(i-j))*float64(1+i+j))
		}
		text.WriteByte('\n')
	}
	return text.String()
}

func longWorkbook(edges int) string {
	book, rng := excelize.NewFile(), rand.New(rand.NewPCG(5, 6))
	sheet := must(book.NewStreamWriter("Sheet1"))
	for i := range edges {
		must(0, sheet.SetRow(fmt.Sprint("A", i+1), []any{rng.IntN(edges / 4), rng.IntN(edges / 4), 1 + rng.Float64()}))
	}
	must(0, sheet.Flush())
	return must(book.WriteToBuffer()).String()
}

// BenchmarkTenfold reads 10⁵ and 10⁶ edges in turns, and reports how many times the
// time and the allocated memory grow.
func BenchmarkTenfold(b *testing.B) {
	for _, format := range []struct {
		name  string
		write func(edges int) string
	}{
		{"numbers", listed("source,target,length\n", "", "", "%d,%d,%.4f\n", "")},
		{"words", listed("p,q,km\n", "", "", "n%d,n%d,%.4f\n", "")},
		{"matrix", squareMatrix},
		{"dimacs", listed("p sp %n %m\n", "", "", "a %d %d %.4f\n", "")},
		{"tntp", listed("<NUMBER OF NODES> %n\n<NUMBER OF LINKS> %m\n", "", "", "%d %d 900 %.4f 1 ;\n", "")},
		{"gexf", listed("<gexf><graph><nodes>", "<node id='%d'/>\n", "</nodes><edges>", "<edge source='%d' target='%d' weight='%.4f'/>\n", "</edges></graph></gexf>")},
		{"json", listed(`{"nodes": [`, `{"id": %d},`, `0], "links": [`, `{"source": %d, "target": %d, "weight": %.4f},`, `{"source": 1, "target": 1}]}`)},
		{"xlsx", longWorkbook},
	} {
		b.Run(format.name, func(b *testing.B) {
			sources := [2]Source{source("edges", format.write(1e5)), source("edges", format.write(1e6))}
			var seconds, bytes [2]float64
			for b.Loop() {
				for i := range sources {
					var before, after runtime.MemStats
					runtime.GC()
					runtime.ReadMemStats(&before)
					start := time.Now()
					must(Read(&sources[i], nil, Options{}))
					seconds[i] += time.Since(start).Seconds()
					runtime.ReadMemStats(&after)
					bytes[i] += float64(after.TotalAlloc - before.TotalAlloc)
				}
			}
			b.ReportMetric(seconds[1]/float64(b.N), "s/million")
			b.ReportMetric(seconds[1]/seconds[0], "×time")
			b.ReportMetric(bytes[1]/bytes[0], "×memory")
		})
	}
}
