package ensembles

import (
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"
)

// checkGolden holds the studies of a file to their hashes, and returns the file. A line is a hash and a study.
func checkGolden(t *testing.T, name string, hashed func(*Study) any) string {
	golden, err := os.ReadFile("testdata/" + name)
	check(t, err)
	for line := range strings.Lines(string(golden)) {
		want, words, _ := strings.Cut(strings.TrimSpace(line), " ")
		if got := fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(nil, hashed(load(t, words+" realizations=2"))))); got != want {
			t.Errorf("got\n%s %s", got, words)
		}
	}
	return string(golden)
}

// A changed ID leaves the physics alone, but stored results are then no longer found under it.
func TestPointsKeepTheirIDs(t *testing.T) {
	checkGolden(t, "golden-ids.txt", func(s *Study) any { return s.ID(0) })
}

// A line changes only to correct a wrong result: a seed must keep giving the same realization.
func TestSeedsKeepTheirRealizations(t *testing.T) {
	golden := checkGolden(t, "golden-records.txt", func(s *Study) any { return compute(t, s) })
	for _, key := range Keys() {
		for _, choice := range key.Choices {
			if choice != "file" && choice != "given" && choice != "up" && !strings.Contains(golden, key.Name+"="+choice) {
				t.Errorf("golden-records.txt has no line with %s=%s", key.Name, choice)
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
