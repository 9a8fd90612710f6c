package tabulate

import (
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/hyperc/hyperc/engine/portable"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

var limitsTable = Definition{
	Name: "limits", compare: writeLimits, statistics: []string{"max_gap"}, columns: limitsColumns,
	applies: func(s *study.Study) bool { return s.LineLength(model.N) >= stats.LimitSizes },
	Page: &Page{
		Title: "Limits", Caption: "Fits of a limit plus a falling power of N",
		Columns: []string{"quantity", "verdict", "limit", "exponent", "chi2_per_dof"},
	},
}

var limitsColumns = slices.Concat(Columns(table.Text, "quantity"), rangeColumns, Columns(table.Text, "verdict"), Columns(table.Float,
	"limit limit_ci_low limit_ci_high exponent exponent_ci_low exponent_ci_high prefactor chi2_per_dof"))

// LimitRow is a row of the table limits.
type LimitRow struct {
	Values   model.Values // that its cells have in common
	Quantity string
	Verdict  stats.Verdict
	stats.Limit

	common *bin
	first  gridCell
	series sizeSeries
	// highest is a crossing's High under the slowest exponent, also where the table leaves that end open.
	highest float64
}

func writeLimits(w *writer) {
	t := w.startByLine(model.N, limitsColumns)
	for _, l := range w.grid.limits() {
		l.series.addRange(t.rowOf(l.common, l.first).Add(table.TextValue(l.Quantity))).Add(table.TextValue(string(l.Verdict))).
			Floats(l.Value, l.Low, l.High, l.Exponent, l.ExponentLow, l.ExponentHigh, l.Prefactor, l.ChiSquare).End()
	}
}

// Limits returns the rows of the table limits, for a study that has it, and writes no table.
func Limits(s *study.Study, records Records) ([]LimitRow, error) {
	wants, err := AllWanted(s, records)
	if err != nil {
		return nil, err
	}
	w := newWriter(s, &Output{dir: os.TempDir()}, nil)
	defer w.close()
	if err := w.read(wants, records, []tableBuilder{w.grid}); err != nil {
		return nil, err
	}
	return w.grid.limits(), w.err()
}

// limits extrapolates the mean largest gap and the crossing to infinite N.
func (g *grid) limits() (rows []LimitRow) {
	var crossings []LimitRow
	byLine, along := map[string]LimitRow{}, g.study.Along()
	if along != nil && along != model.N {
		for _, bySize := range g.crossingsBySize() {
			row := crossingLimit(along, bySize)
			crossings, byLine[g.acrossSizes(row.Values, row.first)] = append(crossings, row), row
		}
	}
	for _, l := range g.sizeLines() {
		if len(l) < stats.LimitSizes {
			continue
		}
		row := g.gapLimit(l)
		if len(crossings) > 0 {
			others := slices.Clone(row.Values)
			others.Set(along, math.NaN())
			row.allowFor(byLine[g.acrossSizes(others, row.first)], row.Values.Of(along))
		}
		rows = append(rows, row)
	}
	return append(rows, crossings...)
}

// allowFor opens the limit of a gap that is measured at a place which a moving crossing may yet pass. The gap would
// then pass the level, however constant it is at these sizes.
func (row *LimitRow) allowFor(crossing LimitRow, place float64) {
	if !crossing.Trend {
		return
	}
	last := crossing.series[len(crossing.series)-1].Y
	// A gap that is seen to rise, or to level off, is not on its way to 0.
	mayVanish := !row.Trend || !row.rises() && math.IsNaN(row.ExponentHigh)
	var refuted stats.Verdict
	switch {
	case !crossing.rises() && 0 < place && place <= last && !(place <= crossing.Low):
		row.High, refuted = 1, stats.Vanishes
	case crossing.rises() && last <= place && place <= crossing.highest && mayVanish:
		row.Low, refuted = 0, stats.Stays
	default:
		return
	}
	if row.Value, row.Prefactor = math.NaN(), math.NaN(); row.Verdict == refuted {
		row.Verdict = stats.Undecided
	}
}

func (row *LimitRow) rises() bool { return row.series[len(row.series)-1].Y > row.series[0].Y }

// acrossSizes returns a text that is equal for the lines along the boundary that differ only in n. It is given
// the values that the cells of one have in common, and any of those cells.
func (g *grid) acrossSizes(common model.Values, c gridCell) string {
	return fmt.Sprint(g.study.LineKey(common, model.N), c.leg, c.legs[c.leg].Direction)
}

func newLimitRow(quantity string, cells line, along *model.Param) LimitRow {
	common := cells.common(along)
	return LimitRow{Values: common.middle, Quantity: quantity, Verdict: stats.Undecided, Limit: stats.UnknownLimit, common: common, first: cells[0]}
}

func (g *grid) gapLimit(l line) LimitRow {
	row := newLimitRow("max_gap_mean", l, model.N)
	for _, c := range l {
		gap := c.networks.Describe(g.sample(c, 0))
		if !c.random {
			gap.SEM = 0
		}
		row.series = append(row.series, stats.Measure{X: c.middle.Of(model.N), Y: gap.Mean, Error: gap.SEM})
	}
	row.Limit = stats.FitLimit(row.series, 0, 1)
	row.Verdict = row.OfGap(row.series)
	return row
}

// crossingsBySize groups the crossings whose lines differ only in n, if there are enough for a limit.
func (g *grid) crossingsBySize() (groups [][]crossing) {
	places := map[string]int{}
	for _, c := range g.crossings() {
		first := c.line[0]
		if !first.middle.Has(model.N) {
			continue
		}
		key := g.acrossSizes(c.line.common(g.study.Along()).middle, first)
		if _, known := places[key]; !known {
			places[key], groups = len(groups), append(groups, nil)
		}
		groups[places[key]] = append(groups[places[key]], c)
	}
	for _, group := range groups {
		slices.SortFunc(group, func(a, b crossing) int { return a.line[0].middle.Int(model.N) - b.line[0].middle.Int(model.N) })
	}
	return slices.DeleteFunc(groups, func(group []crossing) bool { return len(group) < stats.LimitSizes })
}

// crossingLimit fits the sizes whose crossing is resolved. One in a step from 0 is not, since it
// may lie any number of decades below that step's end.
func crossingLimit(along *model.Param, bySize []crossing) LimitRow {
	var cells line
	var series sizeSeries
	var last crossing
	from, to := math.Inf(-1), math.Inf(1) // what the grid's bounds of all sizes have in common
	for _, c := range bySize {
		cells = append(cells, c.line...)
		if c.Found && c.Low != 0 {
			// The bounds of the interpolation count as three standard errors to either side.
			ofGrid := (c.High - c.Low) / 6
			if c.Low > 0 {
				ofGrid = c.At * portable.Log(c.High/c.Low) / 6
			}
			err := math.Sqrt(float64(c.deviation*c.deviation) + float64(ofGrid*ofGrid))
			if !c.line[0].random {
				err = 0 // what scatters is the discreteness of the network, which only the residuals show
			}
			from, to = max(from, c.Low), min(to, c.High)
			series, last = append(series, stats.Measure{X: c.line[0].middle.Of(model.N), Y: c.At, Error: err}), c
		}
	}
	row := newLimitRow("crossing", cells, along)
	if row.series = series; len(series) < stats.LimitSizes {
		return row
	}
	least := 0.0
	if along.Min < 0 || cells[0].middle.Of(along) < 0 { // a user's parameter may be any number
		least = math.Inf(-1)
	}
	row.Limit = stats.FitLimit(series, least, math.Inf(1))
	// The grid's error need not average out, since all sizes may cross in the same step.
	row.Low, row.High = max(row.Low-(last.At-last.Low), least), row.High+(last.High-last.At)
	row.highest = row.High
	row.Verdict = row.OfCrossing(series)
	// No trend is a finding only if the grid could have shown one. Exact crossings that differ do change, if irregularly.
	unresolved := from < to && !stats.IsSettled(last.At, row.Low, row.High)
	if row.Verdict == stats.NoTrend && (unresolved || from > to && !last.line[0].random) {
		row.Verdict, row.Value = stats.Undecided, math.NaN()
	}
	return row
}
