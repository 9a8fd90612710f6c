package ensembles

import (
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

// Records is the records at hand.
type Records interface {
	Has(point, realization int) bool
	// Read returns a record that is valid until the next call.
	Read(point, realization int) ([]byte, error)
}

// Wanted returns how many realizations a point needs, as far as the records
// tell. Under a precision target it may return more once all those are there.
func (s *Study) Wanted(records Records, point int) (int, error) {
	return tabulate.Wanted(s.study, records, point)
}
