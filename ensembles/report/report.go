// Package report draws the figures of a folder of results and writes its
// report.html.
package report

import (
	"errors"

	"github.com/hyperc/hyperc/ensembles/folder"
)

// Write writes dir's figures and report from the tables in another folder, or
// the same.
func Write(dir, tables string, m *folder.Manifest) error { return errors.New("not written") }
