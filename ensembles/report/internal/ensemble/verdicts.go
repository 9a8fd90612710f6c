package ensemble

import (
	"math"
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/stats"
	"github.com/hyperc/hyperc/ensembles/report/internal/chart"
	"github.com/hyperc/hyperc/ensembles/report/internal/content"
)

// This file puts the table limits into words.

// family is the limits of the gap that differ only in one parameter, by its value.
type family struct {
	limits []gapLimit
	along  *model.Param   // or nil, if there is only one limit
	others []*model.Param // that tell the families apart
}

// families groups the limits of the gap along a, or else along the parameter with most values.
func (r *run) families() (families []family) {
	var firsts []*cell
	byFirst := map[*cell]gapLimit{}
	for _, l := range r.gapLimits {
		firsts, byFirst[l.line[0]] = append(firsts, l.line[0]), l
	}
	var along *model.Param
	if params := byValueCount(firsts, without(r.varied, model.N)); slices.Contains(params, model.A) {
		along = model.A
	} else if len(params) > 0 && len(having(firsts, params[0])) == len(firsts) {
		along = params[0]
	}
	others := without(r.varied, model.N, along)
	for _, cells := range group(firsts, others...) {
		if along != nil {
			cells = sortedBy(cells, along)
		}
		f := family{along: along, others: others}
		for _, c := range cells {
			f.limits = append(f.limits, byFirst[c])
		}
		families = append(families, f)
	}
	return families
}

func (f family) with(verdict stats.Verdict) []gapLimit {
	return keeping(f.limits, func(l gapLimit) bool { return l.verdict == verdict })
}

// at names the values of some limits, after a space.
func (f family) at(limits ...gapLimit) chart.Text {
	const most = 8
	switch {
	case f.along == nil:
		return ""
	case len(limits) == 1:
		return limits[0].line[0].where(f.along)
	case len(limits) > most || limits[0].line[0].isBinOf(f.along):
		return " for " + chart.Int(len(limits)) + " of the " + chart.Int(len(f.limits)) + " values of " + content.Symbol(f.along)
	}
	var values []chart.Text
	for _, l := range limits {
		values = append(values, content.Value(f.along, l.line[0].values.Of(f.along)))
	}
	return " for " + content.Symbol(f.along) + " = " + content.List(values, "and")
}

// onset returns the neighbours in a between which the gap turns from vanishing to staying, if it does so once.
func (f family) onset() (below, above *cell, found bool) {
	vanishing, staying := f.with(stats.Vanishes), f.with(stats.Stays)
	if f.along != model.A || len(vanishing) == 0 || len(staying) == 0 {
		return nil, nil, false
	}
	below, above = vanishing[len(vanishing)-1].line[0], staying[0].line[0]
	return below, above, below.values.Of(model.A) < above.values.Of(model.A)
}

// fromTo names the sizes of a line.
func fromTo(least, most float64) chart.Text {
	return "from *N* = " + chart.Int(int(least)) + " to " + chart.Int(int(most))
}

// atMost bounds a limit by the upper end of its interval, rounded up.
func atMost(high float64) chart.Text {
	if high == 0 {
		return "0"
	}
	_, _, text := chart.Range(0, 0, high)
	return "at most " + text
}

// answerGapLimits says whether the gap vanishes or stays.
func (r *run) answerGapLimits(cells []*cell) {
	families := r.families()
	if len(families) > maxCited {
		r.Answers = append(r.Answers, r.countGapVerdicts(cells))
		return
	}
	for _, f := range families {
		subject := "As *N* grows, the mean largest gap " + onSweep(cells) + f.limits[0].line[0].whereAny(f.others...)
		conclusion := f.conclusion()
		if slices.ContainsFunc(cells, (*cell).isSplit) {
			conclusion = "That is no verdict on the whole transition: the part before the edit has its own in the table limits."
		}
		r.Answers = append(r.Answers, chart.Join(" ", f.verdicts(subject), conclusion))
	}
}

func (f family) verdicts(subject chart.Text) (text chart.Text) {
	add := func(predicate chart.Text) { text, subject = chart.Join(" ", text, subject+" "+predicate+"."), "It" }
	if vanishing := f.with(stats.Vanishes); len(vanishing) > 0 {
		_, loosest := extremes(vanishing, func(l gapLimit) float64 { return l.high })
		var exponent chart.Text
		if l := vanishing[0]; len(vanishing) == 1 && !math.IsNaN(l.exponent.value) {
			exponent = ", and its exponent is " + l.exponent.text(l.line)
		}
		add("vanishes" + f.at(vanishing...) + ": its limit is " + atMost(loosest.high) + exponent)
	}
	if staying := f.with(stats.Stays); len(staying) == 1 {
		add("stays" + f.at(staying...) + ", with a limit " + staying[0].limitText())
	} else if len(staying) > 1 {
		first, last := staying[0], staying[len(staying)-1]
		add("stays" + f.at(staying...) + ", with a limit " + first.limitText() + f.at(first) + ", and one " + last.limitText() + f.at(last))
	}
	if open := f.with(stats.Undecided); len(open) > 0 {
		add("may vanish or stay" + f.at(open...) + ": that cannot be told from these sizes")
	}
	return text
}

// limitText returns a limit after the words "a limit", or its interval if the sizes determine no more.
func (l limit) limitText() chart.Text {
	_, low, high := chart.Range(l.value, l.low, l.high)
	if math.IsNaN(l.value) {
		return "between " + low + " and " + high + " (95% interval)"
	}
	return "of " + l.text(nil)
}

// conclusion says where the discontinuity sets in, or else how the gap compares with that at a = 0.
func (f family) conclusion() chart.Text {
	if below, above, found := f.onset(); found {
		return "By these verdicts, the discontinuity sets in between *a* = " + content.Value(model.A, below.low.Of(model.A)) + " and " +
			content.Value(model.A, above.high.Of(model.A)) + ". Close to an onset, larger sizes may overturn a verdict."
	}
	control := f.limits[0]
	if f.along != model.A || !control.line[0].lacksEconomies() || len(f.with(stats.Stays)) == 0 {
		return ""
	}
	var text chart.Text
	if control.verdict == stats.Stays {
		text = "It stays even without economies of scale, so that alone does not show their effect."
	}
	larger := keeping(f.limits, func(l gapLimit) bool { return l.low > control.high })
	if len(larger) == 0 {
		return chart.Join(" ", text, "No limit is clearly above that at *a* = 0.")
	}
	return chart.Join(" ", text, "The limit"+f.at(larger...)+" is clearly above that at *a* = 0.")
}

// countGapVerdicts sums up more limits than sentences can name.
func (r *run) countGapVerdicts(cells []*cell) chart.Text {
	count := func(limits []gapLimit) chart.Text {
		all := family{limits: limits}
		return "vanishes in " + chart.Int(len(all.with(stats.Vanishes))) + ", stays in " + chart.Int(len(all.with(stats.Stays))) +
			" and cannot be told from these sizes in " + chart.Int(len(all.with(stats.Undecided))) + "."
	}
	text := "The table limits has " + chart.Int(len(r.gapLimits)) + " cases of " + symbols(without(r.varied, model.N)) +
		". As *N* grows, the mean largest gap " + onSweep(cells) + " " + count(r.gapLimits)
	controls := keeping(r.gapLimits, func(l gapLimit) bool { return l.line[0].lacksEconomies() })
	if len(controls) > 0 && len(controls) < len(r.gapLimits) {
		text += " Of the " + chart.Int(len(controls)) + " without economies of scale, at *a* = 0, it " + count(controls)
	}
	return text
}

// foundCrossingLimits returns the limits of those crossings that some size has.
func (r *run) foundCrossingLimits() []crossingLimit {
	return keeping(r.crossingLimits, func(l crossingLimit) bool { return slices.ContainsFunc(l.bySize, crossing.exists) })
}

// answerCrossingLimits says what becomes of the crossing.
func (r *run) answerCrossingLimits() {
	limits, along := r.foundCrossingLimits(), content.Symbol(r.study.Along())
	subject := "The crossing, the " + along + " at which the mean gap rises through " + r.level() + ","
	if len(limits) > maxCited {
		count := func(verdict stats.Verdict) chart.Text {
			return chart.Int(len(keeping(limits, func(l crossingLimit) bool { return l.verdict == verdict })))
		}
		r.Answers = append(r.Answers, subject+" tends to a value in "+count(stats.Converges)+" of "+chart.Int(len(limits))+" cases of "+
			symbols(r.acrossSizes())+". It falls towards 0 in "+count(stats.Vanishes)+", shows no trend in "+count(stats.NoTrend)+
			" and cannot be told from these sizes in "+count(stats.Undecided)+".")
		return
	}
	for _, l := range limits {
		where := l.first().whereAny(r.acrossSizes()...)
		if where != "" && subject != "The crossing" {
			where += ","
		}
		r.Answers = append(r.Answers, subject+where+" "+r.crossingVerdict(l))
		subject = "The crossing"
	}
}

func (r *run) crossingVerdict(l crossingLimit) chart.Text {
	found := keeping(l.bySize, crossing.exists)
	cite := func(c crossing) chart.Text {
		return c.text(c.line) + " at *N* = " + chart.Int(c.line[0].values.Int(model.N))
	}
	course := "It is " + cite(found[0])
	if len(found) > 1 {
		course += " and " + cite(found[len(found)-1])
	}
	switch {
	case l.verdict == stats.Vanishes:
		text := "falls towards 0 as *N* grows"
		if !math.IsNaN(l.exponent.value) {
			text += ", with the exponent " + string(l.exponent.text(nil))
		}
		return chart.Text(text) + ". " + course + ", and its limit is " + atMost(l.high) + "."
	case l.verdict == stats.Converges:
		return chart.Join(" ", "tends to a value as *N* grows, with a limit "+l.limitText()+".", r.apartFromOnset(l))
	case l.verdict == stats.NoTrend:
		errors := chart.Text(", within its errors. ")
		if l.isOpen() {
			errors = ", but its errors are large enough to hide one. "
		}
		return "shows no trend " + fromTo(l.least, l.most) + errors + course + "."
	case l.sizes < stats.LimitSizes:
		return "has no verdict: the grid resolves it at " + chart.Int(l.sizes) + " of the " + chart.Int(len(l.bySize)) +
			" sizes, and a limit takes four. " + course + "."
	}
	return "has a limit that cannot be told from these sizes and this grid. " + course + "."
}

// apartFromOnset says so if the discontinuity sets in below the limit of the crossing.
func (r *run) apartFromOnset(l crossingLimit) chart.Text {
	others := r.acrossSizes()
	for _, f := range r.families() {
		_, above, found := f.onset()
		if found && !above.isSplit() && r.study.Along() == model.A && compareBy(others...)(above, l.first()) == 0 && above.high.Of(model.A) < l.low {
			return "That is not the critical point, since the discontinuity sets in below it."
		}
	}
	return ""
}

// qualifyLimits says what the limits rest on.
func (r *run) qualifyLimits() {
	var all []limit
	for _, l := range r.gapLimits {
		all = append(all, l.limit)
	}
	for _, l := range r.crossingLimits {
		all = append(all, l.limit)
	}
	r.Caveats = append(r.Caveats, "A limit is extrapolated, and assumes that it is approached as a power of *N*, no slower than *N*^{−0.1}.")
	if rejected := keeping(all, func(l limit) bool { return misfits(l.chiSquare, l.sizes-3) }); len(rejected) > 0 {
		var where chart.Text
		if len(all) > 1 {
			where = " in " + chart.Int(len(rejected)) + " of the " + chart.Int(len(all)) + " fits (see χ² in the table of limits)"
		}
		r.Caveats = append(r.Caveats, "That law is rejected by χ² at the 1% level"+where+", and the intervals are widened for it.")
	}
}
