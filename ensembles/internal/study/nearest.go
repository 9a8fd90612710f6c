package study

import "strings"

// Nearest returns the candidate that takes the fewest edits to reach from word,
// ignoring case and the difference between - and _.
func Nearest(word string, candidates []string) string {
	plain := func(s string) string { return strings.ReplaceAll(strings.ToLower(s), "-", "_") }
	word = plain(word[:min(len(word), 100)])
	best, least := "", 1<<30
	for _, c := range candidates {
		d := 2 * edits(word, plain(c))
		if len(word) >= 3 && len(c) >= 3 && (strings.HasPrefix(plain(c), word) || strings.HasPrefix(word, plain(c))) {
			d = min(d, 3) // cut short or drawn out
		}
		if d < least {
			best, least = c, d
		}
	}
	return best
}

// edits returns the Levenshtein distance.
func edits(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
