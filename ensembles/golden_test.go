package ensembles

import (
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"
)

// Each line of golden.txt holds a hash of a study's point ID and records, and
// the study. A line changes only to correct a wrong result: a seed must keep
// giving the same realization.
func TestSeedsKeepTheirRealizations(t *testing.T) {
	golden, err := os.ReadFile("testdata/golden.txt")
	check(t, err)
	for line := range strings.Lines(string(golden)) {
		want, words, _ := strings.Cut(strings.TrimSpace(line), " ")
		s := load(t, words+" realizations=2")
		records := compute(t, s)
		if got := fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(nil, s.ID(0), records))); got != want {
			t.Errorf("got\n%s %s", got, words)
		}
	}
	for _, key := range Keys() {
		for _, choice := range key.Choices {
			if choice != "file" && choice != "given" && choice != "up" && !strings.Contains(string(golden), key.Name+"="+choice) {
				t.Errorf("golden.txt has no line with %s=%s", key.Name, choice)
			}
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	slow(t)
	checks := 0
	for c := range Verify() {
		if checks++; !c.OK {
			t.Errorf("%s: expected %s, found %s", c.Name, c.Expected, c.Found)
		}
	}
	if checks < 98 {
		t.Errorf("only %d checks", checks)
	}
}
