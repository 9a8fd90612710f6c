package tabulate

import (
	"math"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// This file holds the two tables of fits to a power of N.

var scalingTable = Definition{Name: "scaling", applies: hasSizes, compare: writeScaling, statistics: []string{"max_gap"}}

var exponentsTable = Definition{
	Name: "exponents", applies: hasSizes, compare: writeExponents,
	statistics: []string{"max_gap", "p_t_max_gap", "c1_after_gap"},
	Page: &Page{
		Title: "Exponents", Caption: "Fits to a power of N, which hold for these sizes only",
		Columns: []string{"quantity", "exponent", "chi2_per_dof"},
	},
}

var rangeColumns = Columns(table.Int, "sizes n_min n_max")

// sizeSeries is the measures of one quantity along a line of n.
type sizeSeries []stats.Measure

// with adds the measure of a cell, unless it has no logarithm.
func (s sizeSeries) with(c gridCell, y, err float64) sizeSeries {
	if !(y > 0) {
		return s
	}
	return append(s, stats.Measure{X: c.middle.Of(model.N), Y: y, Error: err})
}

// addRange adds the cells of rangeColumns to a row.
func (s sizeSeries) addRange(row *Table) *Table {
	if len(s) == 0 {
		return row.Ints(0).Add(table.Value{}, table.Value{})
	}
	return row.Ints(len(s), int(s[0].X), int(s[len(s)-1].X))
}

// writeScaling fits the mean largest gap.
func writeScaling(w *writer) {
	g := w.grid
	t := w.startByLine(model.N, rangeColumns, Columns(table.Float, "exponent exponent_sem prefactor chi2_per_dof"))
	for _, l := range g.sizeLines() {
		var series sizeSeries
		for _, c := range l {
			gap := c.networks.Describe(g.sample(c, 0))
			series = series.with(c, gap.Mean, gap.SEM)
		}
		if len(series) >= 2 {
			fit := stats.FitPowerLaw(series)
			series.addRange(t.row(l)).Floats(fit.Exponent, fit.Error, fit.Prefactor, fit.ChiSquare).End()
		}
	}
}

// fitted lists what the table exponents fits of each statistic, by its suffix in the summary.
var fitted = []struct {
	suffix string
	of     func(stats.Spread) (y, err float64)
	// share is as for stats.PowerLaw.ExponentInterval. A deviation rests on rare values that a sample, and so its
	// resamples, may lack. Its share is what it takes to cover that of the threshold on planar networks.
	share float64
}{
	{"_mean", func(s stats.Spread) (_, _ float64) { return s.Mean, s.MeanError }, 0.95},
	{"_std", func(s stats.Spread) (_, _ float64) { return s.Std, s.StdError }, 0.995},
}

// writeExponents fits the mean and the deviation of each statistic of the grid, and repeats
// each fit, its weights included, for every resample.
func writeExponents(w *writer) {
	g := w.grid
	t := w.startByLine(model.N, Columns(table.Text, "quantity"), rangeColumns,
		Columns(table.Float, "exponent exponent_ci_low exponent_ci_high prefactor chi2_per_dof"))
	lines := g.sizeLines()
	fits := make([][]exponentFit, len(lines)*len(g.columns))
	inParallel(len(fits), mostAtOnce(lines), func(i int) { fits[i] = g.fitExponents(lines[i/len(g.columns)], i%len(g.columns)) })
	for i := range fits {
		for _, f := range fits[i] {
			f.series.addRange(t.row(lines[i/len(g.columns)]).Add(table.TextValue(f.quantity))).
				Floats(f.Exponent, f.low, f.high, f.Prefactor, f.ChiSquare).End()
		}
	}
}

// exponentFit is a row of the table exponents.
type exponentFit struct {
	quantity string
	series   sizeSeries
	stats.PowerLaw
	low, high float64 // the interval of the exponent
}

func (g *grid) fitExponents(l line, column int) (fits []exponentFit) {
	own, resampled := make([]stats.Spread, len(l)), make([][]stats.Spread, len(l))
	for i, c := range l {
		own[i], resampled[i] = g.bootstrap(c, column)
	}
	for _, f := range fitted {
		if series, estimates := fitEach(l, own, resampled, f.of); series != nil {
			fit := stats.FitPowerLaw(series)
			low, high := fit.ExponentInterval(estimates, f.share)
			fits = append(fits, exponentFit{g.columns[column].Name + f.suffix, series, fit, low, high})
		}
	}
	return fits
}

// fitEach returns the series of a quantity, and its fit in each resample, or nothing if
// there are not two sizes to fit. A resample in which one of the sizes has no logarithm has the exponent NaN.
func fitEach(l line, own []stats.Spread, resampled [][]stats.Spread, of func(stats.Spread) (y, err float64)) (sizeSeries, []stats.PowerLaw) {
	var series sizeSeries
	var used []int
	for i, c := range l {
		y, err := of(own[i])
		if longer := series.with(c, y, err); len(longer) > len(series) {
			series, used = longer, append(used, i)
		}
	}
	if len(series) < 2 {
		return nil, nil
	}
	estimates := make([]stats.PowerLaw, stats.Resamples)
	var other sizeSeries
	for r := range estimates {
		other, estimates[r].Exponent = other[:0], math.NaN()
		for _, i := range used {
			y, err := of(resampled[i][r])
			other = other.with(l[i], y, err)
		}
		if len(other) == len(series) {
			estimates[r] = stats.FitPowerLaw(other)
		}
	}
	return series, estimates
}
