package tabulate

import (
	"fmt"
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// scaling fits the mean largest gap to a power of N, over the rows of the
// summary that differ in n alone. With one value of n there is no table.
type scaling struct {
	study  *study.Study
	series []*series
	byKey  map[string]*series
}

type series struct {
	bin      bin
	legs     []study.Leg
	leg      int
	measures []stats.Measure
}

func (t *scaling) add(p *point, cell int, b *bin, leg int, gap stats.Sample) {
	if len(p.study.Axis(model.N).Values) < 2 {
		return
	}
	if t.study == nil {
		t.study, t.byKey = p.study, map[string]*series{}
	}
	others := slices.Clone(p.Values)
	others.Set(model.N, math.NaN())
	key := fmt.Sprint(others, cell)
	if t.byKey[key] == nil {
		t.byKey[key] = &series{bin: *b, legs: p.Legs, leg: leg}
		t.series = append(t.series, t.byKey[key])
	}
	if s := t.byKey[key]; gap.Mean > 0 {
		s.measures = append(s.measures, stats.Measure{X: float64(p.agents), Y: gap.Mean, Error: gap.SEM})
	}
}

func (t *scaling) write(out *Output) {
	if t.study == nil {
		return
	}
	l := labels{t.study, slices.DeleteFunc(slices.Clone(t.study.Columns), func(p *model.Param) bool { return p == model.N }), true}
	rows := out.Table("scaling", l.columns(), LegColumns, Columns(table.Int, "sizes n_min n_max"), Columns(table.Float, "exponent exponent_sem prefactor chi2_per_dof"))
	for _, s := range t.series {
		if n := len(s.measures); n >= 2 {
			fit := stats.FitPowerLaw(s.measures)
			AddLeg(l.add(rows, &s.bin), s.legs, s.leg).Ints(n, int(s.measures[0].X), int(s.measures[n-1].X)).
				Floats(fit.Exponent, fit.Error, fit.Prefactor, fit.ChiSquare).End()
		}
	}
}
