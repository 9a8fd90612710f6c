package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Suggest returns a question such as "; did you mean X?" for the candidate that a mistyped word stands for, or nothing
// if none is close. format writes the candidate. Case, and the difference between - and _, do not count.
func Suggest(format, word string, candidates []string) string {
	plain := func(s string) string { return strings.ReplaceAll(strings.ToLower(s[:min(len(s), 200)]), "-", "_") }
	word = plain(word)
	best, least := "", math.Inf(1)
	for _, candidate := range candidates {
		if slips := slipsBetween(word, plain(candidate)); slips < least {
			best, least = candidate, slips
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + fmt.Sprintf(format, best) + "?"
}

// slipsBetween counts the slips of typing that turn one word into another. It is infinite if they are not close: that
// takes at most one slip in three letters, or in two if they begin alike, or a word that is cut short or drawn out.
func slipsBetween(a, b string) float64 {
	edits := levenshtein.ComputeDistance(a, b)
	if edits == 2 && slices.Equal(slices.Sorted(slices.Values([]byte(a))), slices.Sorted(slices.Values([]byte(b)))) {
		edits = 1 // two letters are swapped
	}
	switch beginAlike := min(len(a), len(b)) >= 3 && a[:3] == b[:3]; {
	case beginAlike && (strings.HasPrefix(a, b) || strings.HasPrefix(b, a)):
		return min(float64(edits), 1.5)
	case 3*edits <= max(len(a), len(b)), beginAlike && 2*edits <= max(len(a), len(b)):
		return float64(edits)
	}
	return math.Inf(1)
}
