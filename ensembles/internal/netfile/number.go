package netfile

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// parseNumber reads a finite decimal number with the given decimal sign. Its
// whole part may be grouped in threes.
func parseNumber(text string, decimal byte) (float64, bool) {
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

// isNumber reports whether text is a number with either decimal sign.
func isNumber(text string) bool {
	_, point := parseNumber(text, '.')
	_, comma := parseNumber(text, ',')
	return point || comma
}

// isMissing recognises the usual ways to write that there is no number.
func isMissing(text string) bool {
	switch strings.ToLower(text) {
	case "", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?", ".", `\n`, "inf", "-inf":
		return true
	}
	return false
}

// number reads a cell in one of the numeric columns.
func (s *sheet) number(r *row, column int) (float64, error) {
	text := r.cell(column)
	if s.decimal == 0 && strings.ContainsAny(text, ".,") && isNumber(text) {
		if err := s.findDecimal(r.line, text); err != nil {
			return 0, err
		}
	}
	decimal := s.decimal
	if decimal == 0 {
		decimal = '.'
	}
	if v, ok := parseNumber(text, decimal); ok {
		return v, nil
	}
	switch {
	case text == "":
		return 0, s.errorf(r.line, "no value in %s", s.title(column))
	case isNumber(text) && s.delimiter != 0:
		return 0, s.errorf(r.line, "%s in %s does not fit the file's decimal sign %q (see --decimal)", quote(text), s.title(column), decimal)
	}
	return 0, s.errorf(r.line, "%s in %s is not a finite number", quote(text), s.title(column))
}

// errAmbiguous marks a number that cannot be read without --decimal.
var errAmbiguous = errors.New("pass --decimal point or --decimal comma")

// findDecimal takes the decimal sign from the first number that can be read
// only one way. text, at line, is the number that raised the question.
func (s *sheet) findDecimal(line int, text string) error {
	commas := false
	err := s.each(func(r *row) error {
		for _, column := range s.numeric {
			cell := r.cell(column)
			_, point := parseNumber(cell, '.')
			_, comma := parseNumber(cell, ',')
			switch {
			case point && !comma:
				s.decimal = '.'
				return errEnough
			case comma && !point:
				s.decimal = ','
				return errEnough
			case comma && !commas && strings.Contains(cell, ","):
				commas, line, text = true, r.line, cell
			}
		}
		return nil
	})
	switch {
	case errors.Is(err, errEnough):
		return nil
	case err != nil:
		return err
	case !commas && s.delimiter != ';':
		s.decimal = '.'
		return nil
	}
	return s.errorf(line, "%s has either three decimals or a thousands separator; %w", quote(text), errAmbiguous)
}
