package tabular

import (
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// Delimiters are the values of --delimiter, in order of preference: a cell is
// likelier to hold a later one.
var Delimiters = []string{"tab", "semicolon", "comma", "pipe", "space"}

const delimiterChars = "\t;,| "

// DelimiterName returns the value of --delimiter for a character, if it has one.
func DelimiterName(char byte) string {
	if i := strings.IndexByte(delimiterChars, char); i >= 0 {
		return Delimiters[i]
	}
	return ""
}

// findDelimiter returns a splitter at the start of the table in f.
func findDelimiter(f *textfile.File, about Subject, choice string) (start splitter, err error) {
	start = splitter{rest: f.Text, file: f}
	first, rest, _ := strings.Cut(f.Text, "\n")
	hint := strings.Trim(first, `"`)
	if len(hint) >= 5 && strings.EqualFold(hint[:4], "sep=") && DelimiterName(hint[4]) != "" {
		start.rest, start.line, start.delimiter = rest, 1, hint[4] // Excel's convention
	}
	if f.Kind == textfile.Workbook {
		choice = "tab"
	}
	if i := slices.Index(Delimiters, choice); i >= 0 {
		start.delimiter = delimiterChars[i]
	}
	if start.delimiter != 0 {
		return start, nil
	}
	var samples []Sample
	for _, char := range []byte(delimiterChars) {
		samples = append(samples, takeSample(splitter{rest: f.Text, delimiter: char, file: f}))
	}
	if about.Guess != nil {
		start.delimiter = about.Guess(samples, about)
	} else {
		start.delimiter, err = chooseDelimiter(f, samples, about)
	}
	return start, err
}

// chooseDelimiter takes the delimiter with the best evidence, and the earlier one
// of two with the same. It asks if the later one gives more columns.
func chooseDelimiter(f *textfile.File, samples []Sample, about Subject) (byte, error) {
	scores := make([]int, len(samples))
	for i, s := range samples {
		scores[i] = s.evidence(about)
		if scores[i] == declaredAtTop {
			return s.Delimiter, nil
		}
	}
	top, words := slices.Max(scores), samples[len(samples)-1]
	at := slices.Index(scores, top)
	best := samples[at]
	switch {
	case top == declared:
		return best.Delimiter, nil
	case words.OneColumn(about), about.IDs == 1 && words.HasSingleWord() && slices.Max(scores[:len(scores)-1]) == 0:
		return ',', nil // one column of ids, some with spaces
	case top == 0:
		// Quoted cells split at one delimiter only, even if all but the first are empty.
		if i := slices.IndexFunc(samples, func(s Sample) bool { return s.broken == 0 }); i >= 0 && words.broken > 0 {
			return samples[i].Delimiter, nil
		}
		return ' ', nil
	case best.Delimiter == '\t' || best.Delimiter == ' ':
		return best.Delimiter, nil
	}
	for i := at + 1; i < len(samples)-1; i++ {
		if rival := samples[i]; scores[i] == top && rival.cutsFiner(best) {
			one, other := best.Rows[len(best.Rows)-1], rival.Rows[len(rival.Rows)-1]
			return 0, f.Errorf(one.Line, "the cells may be %s, or else %s; pass --delimiter %s or --delimiter %s",
				textfile.List(one.Cells), textfile.List(other.Cells), Delimiters[at], Delimiters[i])
		}
	}
	return best.Delimiter, nil
}

// What speaks for a delimiter. Each kind of evidence outweighs all before it.
const (
	splitsMostRows = 1 << iota
	splitsAllAlike
	splitsFirstRow // so that it can be the header
	linksColumns   // the first two columns share values, as the ends of edges do
	givesNumbers
	declared
	declaredAtTop // with no title above
)

// evidence returns the sum of what speaks for the sample's delimiter.
func (s Sample) evidence(about Subject) int {
	width, split := s.Width()
	if s.Declared(about) && (s.Delimiter != ' ' || !s.hasTitleForHeader(about, width)) {
		return max(declared, when(s.header(about) <= 0, declaredAtTop))
	}
	if split < 0.5 {
		return 0
	}
	first, last := s.Rows[0], s.Rows[len(s.Rows)-1]
	alike := s.broken == 0 && !slices.ContainsFunc(s.Rows[1:], func(r Row) bool { return r.Written != last.Written })
	if s.Delimiter != ' ' {
		return splitsMostRows + when(alike, splitsAllAlike) + when(first.Written > 1 && first.Line <= s.firstBroken(), splitsFirstRow) +
			when(sharesValues(s.Rows), linksColumns)
	}
	// Blanks also stand between the words of a cell, so they have to split every row alike.
	alike = alike && first.Written == last.Written
	body := Sample{Rows: s.Rows[1:]}
	numbers := s.EndsInNumbers() || alike && strings.Contains(last.Cell(2), ",") && body.EndsInNumbers()
	return splitsMostRows + when(alike, splitsFirstRow) + when(numbers, givesNumbers)
}

func when(found bool, evidence int) int {
	if found {
		return evidence
	}
	return 0
}

// hasTitleForHeader reports whether words that seem to name the columns are too
// many or too few for that, as in "Roads from Bern to Basel". R's are one too few.
func (s Sample) hasTitleForHeader(about Subject, width int) bool {
	h := s.header(about)
	return h >= 0 && !s.Rows[0].dict && (len(s.Rows[h].Cells) > width || len(s.Rows[h].Cells) < width-1)
}

// cutsFiner reports whether s has more columns than other, and not merely because
// it cuts numbers at a decimal comma or phrases such as "Paris, Texas".
func (s Sample) cutsFiner(other Sample) bool {
	width, _ := s.Width()
	otherWidth, _ := other.Width()
	char := string(rune(s.Delimiter))
	return width > otherWidth && slices.ContainsFunc(other.Rows[len(other.Rows)-1].Cells, func(cell string) bool {
		return strings.Contains(cell, char) && !strings.Contains(cell, char+" ") && !IsNumber(cell)
	})
}
