package main

import (
	_ "embed"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

//go:embed corrections.tsv
var correctionsTable string

// A kind says what a correction changes. The table's heading explains each.
type kind string

const (
	fixFactbook kind = "factbook"
	fixCode     kind = "code"
	fixMerge    kind = "merge"
	fixID       kind = "id"
	fixName     kind = "name"
	fixPosition kind = "position"
	fixBorder   kind = "border"
	fixNoBorder kind = "no-border"
	fixHarbour  kind = "harbour"
	fixChannel  kind = "channel"
)

// A correction is a row of the model-labelled table.
type correction struct {
	line           int
	kind           kind
	subject, value string
	used           bool
}

// corrections are the table's rows. They record their use, so that a mistyped
// or outdated row is an error.
type corrections []*correction

// parseCorrections reads rows of kind, subject, value and an optional reason.
func parseCorrections(text string) (corrections, error) {
	var rows corrections
	for i, line := range strings.Split(text, "\n") {
		if line == "" || strings.HasPrefix(line, "#") {
			continue
		}
		cells := strings.Split(line, "\t")
		if len(cells) < 3 || len(cells) > 4 {
			return nil, fmt.Errorf("corrections.tsv:%d: want 3 or 4 cells, found %d", i+1, len(cells))
		}
		rows = append(rows, &correction{line: i + 1, kind: kind(cells[0]), subject: cells[1], value: cells[2]})
	}
	return rows, nil
}

// get returns the value of the subject's correction, or else the fallback.
func (c corrections) get(k kind, subject, fallback string) string {
	for _, row := range c {
		if row.kind == k && row.subject == subject {
			row.used = true
			return row.value
		}
	}
	return fallback
}

// has reports whether the table holds exactly this row.
func (c corrections) has(k kind, subject, value string) bool {
	for _, row := range c {
		if row.kind == k && row.subject == subject && row.value == value {
			row.used = true
			return true
		}
	}
	return false
}

// channels returns the waterways to cut into the ocean mesh.
func (c corrections) channels() ([][]point, error) {
	var channels [][]point
	for _, row := range c {
		if row.kind != fixChannel {
			continue
		}
		row.used = true
		var course []point
		for text := range strings.FieldsSeq(row.value) {
			p, err := parsePoint(text)
			if err != nil {
				return nil, fmt.Errorf("corrections.tsv:%d: %w", row.line, err)
			}
			course = append(course, p)
		}
		channels = append(channels, course)
	}
	return channels, nil
}

// checkUsed names the rows that applied to nothing.
func (c corrections) checkUsed() error {
	var errs []error
	for _, row := range c {
		if !row.used {
			errs = append(errs, fmt.Errorf("corrections.tsv:%d: %s %s applies to nothing", row.line, row.kind, row.subject))
		}
	}
	return errors.Join(errs...)
}

// parsePoint reads "lon,lat".
func parsePoint(text string) (point, error) {
	first, second, _ := strings.Cut(text, ",")
	lon, lonErr := strconv.ParseFloat(first, 64)
	lat, latErr := strconv.ParseFloat(second, 64)
	if lonErr != nil || latErr != nil {
		return point{}, fmt.Errorf("%q is not a position of the form lon,lat", text)
	}
	return point{lon, lat}, nil
}
