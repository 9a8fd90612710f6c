package catalog

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
)

// indexVersion is the version of the index's format. Version 2 has brought Generated, Pairing and the rows' Places,
// and an index without those is written as version 1.
const indexVersion = 2

// index is a catalog as a folder of results stores it, in JSON. The copy of each file
// lies beside it, with the checksum for its name.
type index struct {
	Version   int      `json:"hyperc_catalog"`
	Reading   string   `json:"reading"`
	Columns   []column `json:"parameters"`
	Networks  []*Row   `json:"networks"`
	Generated bool     `json:"generated,omitempty"`
	Pairing   pairing  `json:"pairing,omitzero"`
}

func isIndex(data []byte) bool { return bytes.HasPrefix(data, []byte(`{"hyperc_catalog":`)) }

// Index returns the inspected catalog as a file that Open reads. Catalogs that list
// the same files give the same bytes, wherever they lie.
func (c *Catalog) Index() []byte {
	stored := index{indexVersion, c.reading.Key, c.columns, c.rows, c.Generated, c.pairing}
	if !c.Generated && c.pairing == (pairing{}) {
		stored.Version = 1
	}
	data, _ := json.Marshal(stored) // only NaN could fail
	return append(data, '\n')
}

func (c *Catalog) decodeIndex(path string, data []byte) error {
	var stored index
	err := json.Unmarshal(data, &stored)
	if stored.Version > indexVersion {
		return fmt.Errorf("%s has format version %d and this hyperc reads up to %d; a newer one may", path, stored.Version, indexVersion)
	}
	if err == nil {
		err = stored.check()
	}
	if err != nil {
		return fmt.Errorf("%s is damaged: %w; give the catalog anew", path, err)
	}
	c.inspectedBy, c.columns, c.rows = stored.Reading, stored.Columns, stored.Networks
	c.Stored, c.Generated, c.pairing = true, stored.Generated, stored.Pairing
	for _, row := range c.rows {
		for _, f := range row.files() {
			f.path, f.stored = filepath.Join(filepath.Dir(path), f.SHA256), true
		}
	}
	return nil
}

func (x *index) check() error {
	if len(x.Networks) == 0 || len(x.Networks) > MaxRows {
		return fmt.Errorf("it lists %d networks", len(x.Networks))
	}
	for i, col := range x.Columns {
		repeated := slices.ContainsFunc(x.Columns[:i], func(other column) bool { return other.Name == col.Name })
		if repeated || col.Name == model.N.Name && col.Type == text {
			return fmt.Errorf("the parameter %q is not valid", col.Name)
		}
	}
	for i, row := range x.Networks {
		if err := x.checkRow(row); err != nil {
			return fmt.Errorf("network %d %w", i, err)
		}
	}
	return nil
}

func (x *index) checkRow(row *Row) error {
	if row == nil || row.Edges.Name == "" || len(row.Values) != len(x.Columns) ||
		row.Outline.Nodes < 1 || row.Outline.Nodes > netfile.MaxNodes || row.Outline.Edges < 0 {
		return errors.New("is incomplete")
	}
	for _, f := range row.files() {
		if !isChecksum(f.SHA256) {
			return errors.New("has no checksum")
		}
	}
	for i, value := range row.Values {
		number, err := strconv.ParseFloat(value, 64)
		if value != "" && x.Columns[i].Type != text && (err != nil || math.IsInf(number, 0) || model.Number(number) != value) {
			return fmt.Errorf("has %q for a number", value)
		}
	}
	return nil
}
