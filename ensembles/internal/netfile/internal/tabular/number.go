package tabular

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/netfile/internal/textfile"
)

// ParseNumber reads a finite decimal number with the given decimal sign. Its
// whole part may be grouped in threes.
func ParseNumber(text string, decimal byte) (float64, bool) {
	if strings.ContainsAny(text, "xX_") {
		return 0, false // Go's own notations
	}
	if decimal == '.' {
		if v, err := strconv.ParseFloat(text, 64); err == nil {
			return v, !math.IsNaN(v) && !math.IsInf(v, 0)
		}
	}
	text = strings.Replace(text, "−", "-", 1)
	whole, fraction, pointed := strings.Cut(text, string(rune(decimal)))
	if strings.ContainsAny(whole, groupSigns) {
		var ok bool
		if whole, ok = ungroup(whole); !ok {
			return 0, false
		}
	}
	if pointed {
		whole += "." + fraction
	}
	v, err := strconv.ParseFloat(whole, 64)
	return v, err == nil && !math.IsNaN(v) && !math.IsInf(v, 0)
}

const groupSigns = ".,'’ \u00a0\u202f\u2009"

// ungroup turns 1,234,567 into 1234567.
func ungroup(whole string) (string, bool) {
	digits := strings.TrimLeft(whole, "+-")
	at := strings.IndexAny(digits, groupSigns)
	if at < 1 || at > 3 || digits[0] == '0' {
		return "", false
	}
	sign := string([]rune(digits[at:min(len(digits), at+3)])[0])
	for group := range strings.SplitSeq(digits[at+len(sign):], sign) {
		if len(group) != 3 || strings.Trim(group, "0123456789") != "" {
			return "", false
		}
	}
	return strings.ReplaceAll(whole, sign, ""), true
}

// IsNumber reports whether text is a number with either decimal sign.
func IsNumber(text string) bool {
	_, point := ParseNumber(text, '.')
	_, comma := ParseNumber(text, ',')
	return point || comma
}

// IsMissing recognises the usual ways to write that there is no number.
func IsMissing(text string) bool {
	switch strings.ToLower(text) {
	case "", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?", ".", `\n`, "inf", "-inf":
		return true
	}
	return false
}

// Number reads a cell in one of the Numeric columns. fix says what the user can
// do about a cell that holds no number.
func (t *Table) Number(r *Row, column int, fix string) (float64, error) {
	text := r.Cell(column)
	if t.PlainNumbers && strings.Contains(text, ",") {
		return 0, t.Errorf(r.Line, "%s in %s is text and not a number; %s", textfile.Quote(text), t.Title(column), fix)
	}
	if t.decimal == 0 && t.Delimiter != 0 && strings.ContainsAny(text, ".,") && IsNumber(text) {
		if err := t.findDecimal(r.Line, text); err != nil {
			return 0, err
		}
	}
	decimal := t.decimal
	if decimal == 0 {
		decimal = '.'
	}
	if v, ok := ParseNumber(text, decimal); ok {
		return v, nil
	}
	switch {
	case text == "":
		return 0, t.Errorf(r.Line, "no value in %s; %s", t.Title(column), fix)
	case IsNumber(text) && t.Delimiter != 0:
		return 0, t.Errorf(r.Line, "%s in %s does not fit the file's decimal sign %q (see --decimal); %s",
			textfile.Quote(text), t.Title(column), decimal, fix)
	}
	return 0, t.Errorf(r.Line, "%s in %s is not a finite number; %s", textfile.Quote(text), t.Title(column), fix)
}

// ErrDecimal marks a number that cannot be read without --decimal.
var ErrDecimal = errors.New("pass --decimal point or --decimal comma")

// findDecimal takes the decimal sign from the first number that can be read
// only one way. text, at line, is the number that raised the question.
func (t *Table) findDecimal(line int, text string) error {
	commas := false
	err := t.Each(func(r *Row) error {
		for _, column := range t.Numeric {
			cell := r.Cell(column)
			_, point := ParseNumber(cell, '.')
			_, comma := ParseNumber(cell, ',')
			switch {
			case point && !comma:
				t.decimal = '.'
				return ErrEnough
			case comma && !point:
				t.decimal = ','
				return ErrEnough
			case comma && !commas && strings.Contains(cell, ","):
				commas, line, text = true, r.Line, cell
			}
		}
		return nil
	})
	switch {
	case errors.Is(err, ErrEnough):
		return nil
	case err != nil:
		return err
	case !commas && t.Delimiter != ';':
		t.decimal = '.'
		return nil
	}
	return t.Errorf(line, "%s has either three decimals or a thousands separator; %w", textfile.Quote(text), ErrDecimal)
}
