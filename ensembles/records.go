package ensembles

import (
	"errors"
	"sync"

	"github.com/hyperc/hyperc/ensembles/internal/realize"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
)

// Realizer computes realizations, each in the memory of the last. It must not
// be shared between goroutines.
type Realizer struct{ realizer realize.Realizer }

// NewRealizer returns a Realizer for the study.
func (s *Study) NewRealizer() *Realizer { return &Realizer{realize.Realizer{Study: s.study}} }

// Realize appends the record of a realization to dst.
func (r *Realizer) Realize(dst []byte, point, realization int) ([]byte, error) {
	return r.realizer.Realize(dst, point, realization)
}

var scratch = sync.Pool{New: func() any { return new(record.Record) }}

// Check returns an error unless data has the form of a record of the point.
func (s *Study) Check(point int, data []byte) error {
	r := scratch.Get().(*record.Record)
	defer scratch.Put(r)
	return r.Decode(data, s.study.Shape(point))
}

// Current reports whether a record is of the network that its realization has in this
// study. Only a catalog that has gained rows, or places for paired, makes that false: the record is then out
// of date, and the realization is to be computed anew. If the record's network has
// left the point's group or has changed, Current fails.
func (s *Study) Current(point, realization int, data []byte) (bool, error) {
	g := s.study.Points[point].Group
	if g == nil {
		return true, nil
	}
	digest := record.NetworkOf(data)
	if !g.Holds(digest) {
		return false, errors.New("its network has changed or left the catalog")
	}
	return digest == g.Row(realization).RecordDigest(), nil
}

// Records is the records at hand.
type Records interface {
	Has(point, realization int) bool
	// Read returns a record that is valid until the next call.
	Read(point, realization int) ([]byte, error)
}

// Want is how many realizations a point needs, as far as the records tell. Under a precision
// target it may need more once all those are there.
type Want struct{ Point, Count int }

// WantedWith returns the wants of a point and of all others whose counts may follow from its
// records. It leaves out the points that refine has not chosen.
func (s *Study) WantedWith(records Records, point int) ([]Want, error) {
	return exportWants(tabulate.Wanted(s.study, records, point))
}

// AllWanted is like WantedWith, for all points in order.
func (s *Study) AllWanted(records Records) ([]Want, error) {
	return exportWants(tabulate.AllWanted(s.study, records))
}

func exportWants(found []tabulate.Want, err error) (wants []Want, _ error) {
	for _, w := range found {
		wants = append(wants, Want{w.Point, w.Count})
	}
	return wants, err
}
