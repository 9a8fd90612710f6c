package content

import (
	"math"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
)

// Scale is the kind of axis that a quantity takes.
type Scale uint8

// The scales.
const (
	Positive Scale = iota // from 0
	Fraction              // from 0 to 1
	Count                 // logarithmic, from 1
	Signed                // any range
)

// Limits returns the least and the greatest value that a quantity can have.
func (s Scale) Limits() (least, most float64) {
	switch s {
	case Fraction:
		return 0, 1
	case Count:
		return 1, math.Inf(1)
	case Signed:
		return math.Inf(-1), math.Inf(1)
	}
	return 0, math.Inf(1)
}

// Axis returns an axis that just holds the values.
func (s Scale) Axis(label chart.Text, values []float64) chart.Axis {
	switch s {
	case Fraction:
		return chart.Axis{Label: label, Max: 1}
	case Count:
		return chart.Span(label, true, append(values, 1, 2)...)
	case Signed:
		return chart.Span(label, false, values...)
	}
	return chart.Span(label, false, append(values, 0)...)
}

// Curve is a quantity that the tables give along p_T.
type Curve struct {
	Column string
	Label  chart.Text
	Scale  Scale
	// Rate is the column of its change for each unit of p_T between cascades, if it has one.
	Rate string
}

// CurveFigure is a figure with a panel for each of some curves.
type CurveFigure struct {
	Name    string
	Caption chart.Text
	Curves  []Curve
}

// ObservedCurves returns the figures of the curves that a study observes.
func ObservedCurves(s *study.Study) (figures []CurveFigure) {
	if s.Observe.Clusters {
		figures = append(figures, CurveFigure{
			"susceptibility", "Number of clusters, and the sum of their squared sizes over *N* without the largest.", []Curve{
				{Column: "clusters", Label: "number of clusters", Scale: Count},
				{Column: "susceptibility", Label: "susceptibility *χ*"},
			},
		})
	}
	if s.Observe.Economy {
		figures = append(figures, CurveFigure{
			"economy", "Shares of all demand that the largest producer serves and that is traded, and the cost and distance of a unit.",
			[]Curve{
				{Column: "s1", Label: "largest production *S*_{1}", Scale: Fraction},
				{Column: "trade_share", Label: "traded share", Scale: Fraction},
				{Column: "mean_cost", Label: "mean cost", Scale: Signed, Rate: "mean_distance"},
				{Column: "mean_distance", Label: "mean distance"},
			},
		})
	}
	return figures
}
