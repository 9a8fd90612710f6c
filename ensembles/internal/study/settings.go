package study

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hyperc/hyperc/engine"
	"github.com/hyperc/hyperc/ensembles/internal/model"
	"github.com/hyperc/hyperc/ensembles/internal/netfile"
	"github.com/hyperc/hyperc/ensembles/internal/record"
	"github.com/hyperc/hyperc/ensembles/parts"
)

// Settings are the keys that hold for all points of a study.
type Settings struct {
	Edges, Nodes string
	CatalogFile  string
	Group        string // the catalog's groups to keep
	Reading      netfile.Options
	MinLength    float64 // NaN if not given
	ScaleDemand  bool

	Turns                 []float64
	Start                 string
	StartPT               float64 // NaN if not given
	StartLeg              int     // notGiven for the first
	RemoveEdges, AddEdges string
	EditUndo              bool

	ScenarioRule   string // each-edge or each-node, if that is the value of scenarios
	PickedScenario string // the value of scenario
	scenarioRows   []scenarioRow

	PT    []float64 // empty for the ladder
	Ranks int

	ObservedGroups []record.Group    // the values of observe
	Observed       []parts.Statistic // their statistics
	Observe        engine.Observe    // the built-in ones, for the engine
	ObserveNodes   bool              // observe lists nodes, which is not among those groups
	BoundaryLevel  float64

	Design *Design // of points, or nil
	Refine int

	Realizations    int // notGiven for as many as a group of the catalog has rows
	MinRealizations int
	TargetSEM       float64 // NaN if there is no target
	TargetStatistic string
	Bins            int

	Seed                 int64
	Paired, FixedNetwork bool

	Parts   []Part // the added ones that the study uses, whichever were given
	Version int    // the lowest that can express the study, whichever was given
}

var (
	files       = []string{"edges", "nodes", "catalog", "start", "remove_edges", "add_edges"}
	edges       = []string{"edges", "catalog"}
	nodes       = []string{"nodes", "catalog"}
	networkKeys = []string{"edges", "nodes", "catalog"}
)

// usualMinimum is the default of min_realizations.
const usualMinimum = 30

// settings has an entry for each key that holds for all points, in the order of a stored study.
var settings = slices.Concat(under(networkTopic,
	setting{
		name: "parts", kind: counted,
		parse: func(*Settings, *entry) error { return nil }, // checkParts has seen to it
		yaml:  func(s *Settings) string { return sequence(s.Parts, Part.String) },
	},
	file("edges", "file of the network's edges, or a folder of such files; it implies network: file", func(s *Settings) *string { return &s.Edges }).checkedBy(checkEdges),
	file("nodes", "table of its nodes, with id and any of name, b, demand, slope, x, y; or of the points of network: planar", func(s *Settings) *string { return &s.Nodes }).checkedBy(checkNodes),
	file("catalog", "table of networks, with the columns edges, nodes and your own parameters", func(s *Settings) *string { return &s.CatalogFile }).checkedBy(checkEdges),
	setting{
		name: "group", help: "keep only the catalog's groups with these values, such as m=2,radius=0.1",
		kind: counted, needs: []string{"catalog"}, parse: parseGroup,
		yaml: func(*Settings) string { return "" }, // the stored index holds only those groups
	},
	flag("scale_demand", "scale the demand of a file to a total of 1", "true", func(s *Settings) *bool { return &s.ScaleDemand }).with(networkKeys),
), under(readingTopic,
	text("input_format", "format of the edges: "+strings.Join(netfile.Formats, ", ")+", if not detected", func(s *Settings) *string { return &s.Reading.Format }).with(edges),
	text("encoding", "encoding of the input files, such as windows-1252, if not detected", func(s *Settings) *string { return &s.Reading.Encoding }).with(files),
	text("delimiter", "their delimiter: comma, semicolon, tab, space or pipe, if not detected", func(s *Settings) *string { return &s.Reading.Delimiter }).with(files),
	text("decimal", "their decimal sign: point or comma, if not detected", func(s *Settings) *string { return &s.Reading.Decimal }).with(files),
	text("header", "whether they have a header: yes or no, if not detected", func(s *Settings) *string { return &s.Reading.Header }).with(files),
	text("edges_sheet", "sheet of the edges in a workbook, if not detected", func(s *Settings) *string { return &s.Reading.EdgesSheet }).with(edges),
	text("nodes_sheet", "sheet of the nodes in a workbook, if not detected", func(s *Settings) *string { return &s.Reading.NodesSheet }).with(nodes),
	text("source_column", "column of the edges' one end, by name or position", func(s *Settings) *string { return &s.Reading.Columns.Source }).with(edges),
	text("target_column", "column of their other end", func(s *Settings) *string { return &s.Reading.Columns.Target }).with(edges),
	text("length_column", "column of their lengths, or none", func(s *Settings) *string { return &s.Reading.Columns.Length }).with(edges),
	text("lengths", "euclidean or great-circle (km): lengths from the nodes' positions", func(s *Settings) *string { return &s.Reading.Lengths }).with(networkKeys),
	number("min_length", "length of every edge that is shorter, or has length 0", "", 1e-100, 1e100, func(s *Settings) *float64 { return &s.MinLength }).with(networkKeys),
	text("id_column", "column of the nodes' ids", func(s *Settings) *string { return &s.Reading.Columns.ID }).with(networkKeys),
	text("name_column", "column of their names, or none", func(s *Settings) *string { return &s.Reading.Columns.Name }).with(networkKeys).counted(),
	text("x_column", "column of their x or longitude", func(s *Settings) *string { return &s.Reading.Columns.X }).with(networkKeys),
	text("y_column", "column of their y or latitude", func(s *Settings) *string { return &s.Reading.Columns.Y }).with(networkKeys),
	text("b_column", "column of their initial production costs b, or none", func(s *Settings) *string { return &s.Reading.Columns.B }).with(networkKeys),
	text("demand_column", "column of their demand, or none", func(s *Settings) *string { return &s.Reading.Columns.Demand }).with(networkKeys),
	text("slope_column", "column of factors on their discounts, or none", func(s *Settings) *string { return &s.Reading.Columns.Slope }).with(networkKeys),
), under(protocolTopic,
	setting{name: "turns", help: "values of p_T at which the sweep turns round, in order", parse: parseTurns, yaml: func(s *Settings) string { return list(s.Turns) }},
	file("start", "saved state to start from, with agent and supplier, such as the states of a trace", func(s *Settings) *string { return &s.Start }).checkedBy(checkStart),
	number("start_p_t", "p_T of that state", "", 0, 1e100, func(s *Settings) *float64 { return &s.StartPT }).with([]string{"start"}),
	count("start_leg", "its leg, if the file holds several and it is not the first", "", 0, maxLegs, func(s *Settings) *int { return &s.StartLeg }).with([]string{"start"}),
	file("remove_edges", "file of edges to remove at edit_p_t", func(s *Settings) *string { return &s.RemoveEdges }).with([]string{"edit_p_t"}),
	file("add_edges", "file of edges to add at edit_p_t", func(s *Settings) *string { return &s.AddEdges }).with([]string{"edit_p_t"}),
	flag("edit_undo", "take the changes back once the state has settled", "false", func(s *Settings) *bool { return &s.EditUndo }).storedIfChanged().checkedBy(checkUndo),
	text("scenario", "keep only this one of the scenarios, as for a trace", func(s *Settings) *string { return &s.PickedScenario }).with([]string{"scenarios"}).counted(),
), under(recordedTopic,
	setting{name: "p_t", help: "values of p_T at which curves are recorded; auto takes 48 a decade. It is no step size", fallback: "auto", parse: parsePT, yaml: func(s *Settings) string {
		if len(s.PT) == 0 {
			return "auto"
		}
		return list(s.PT)
	}},
	count("ranks", "how many of the largest clusters to follow", "5", 1, 100, func(s *Settings) *int { return &s.Ranks }),
	setting{name: "observe", help: "groups of further statistics to record, or all", parse: parseObserve, yaml: observeYAML},
), under(commonTopic,
	count("realizations", "realizations a point; with target_sem the most, by default 10000; for a catalog, by default its rows", "100", 1, maxPerPoint, func(s *Settings) *int { return &s.Realizations }).counted(),
), under(samplingTopic,
	number("target_sem", "stop a point once its standard error is at most this, even with two outliers more", "", 1e-12, 1e12, func(s *Settings) *float64 { return &s.TargetSEM }).counted().checkedBy(checkTarget).extendedBy(extendTarget),
	text("target_statistic", "the column of realizations whose error counts", func(s *Settings) *string { return &s.TargetStatistic }).with([]string{"target_sem"}).or("max_gap").counted(),
	count("min_realizations", "the fewest realizations under target_sem", strconv.Itoa(usualMinimum), 2, maxPerPoint, func(s *Settings) *int { return &s.MinRealizations }).with([]string{"target_sem"}).counted(),
), under(recordedTopic,
	count("bins", "equally likely bins for each drawn parameter", "10", 1, maxBins, func(s *Settings) *int { return &s.Bins }).counted(),
	number("boundary_level", "the mean max_gap whose crossing the table boundary gives", "0.5", 1e-12, 1, func(s *Settings) *float64 { return &s.BoundaryLevel }).counted().storedIfChanged(),
), under(samplingTopic,
	refineKey,
	setting{name: "seed", help: "start of all random streams", fallback: "1", parse: parseSeed, yaml: func(s *Settings) string { return strconv.FormatInt(s.Seed, 10) }},
	flag("paired", "give every point the same random draws", "false", func(s *Settings) *bool { return &s.Paired }),
	flag("fixed_network", "keep one network for all realizations of a point, and redraw only b", "false", func(s *Settings) *bool { return &s.FixedNetwork }),
), under(protocolTopic,
	scenariosKey,
), under(samplingTopic,
	pointsKey,
	setting{name: "version", fallback: "1", kind: counted, parse: parseVersion, yaml: func(s *Settings) string { return strconv.Itoa(s.Version) }},
))

var transactionCost = &model.Param{Type: model.Real, Max: 1e100}

func list(values []float64) string { return sequence(values, transactionCost.Text) }

// Prices parses a flag that lists values of p_T, and sorts them.
func Prices(key, value string) ([]float64, error) {
	e := flagEntry(key, value)
	axis, err := parseAxis(transactionCost, &e)
	if err != nil {
		return nil, e.errorf("%w", err)
	}
	return axis.Values, nil
}

func parsePT(s *Settings, e *entry) error {
	if s.PT = nil; e.scalar == "auto" {
		return nil
	}
	axis, err := parseAxis(transactionCost, e)
	s.PT = axis.Values
	return err
}

func parseTurns(s *Settings, e *entry) error {
	if e.nested {
		return errors.New("takes one plain list, which is one protocol, and cannot be scanned; make a run for each protocol")
	} else if len(e.items) == 0 || len(e.items) > maxLegs {
		return fmt.Errorf("takes 1 to %d values", maxLegs)
	}
	for _, it := range e.items {
		x, err := parseValue(transactionCost, it.text)
		if err != nil {
			return err
		} else if len(it.args) > 0 {
			return errors.New("takes a plain list")
		}
		s.Turns = append(s.Turns, x)
	}
	return nil
}

func parseGroup(s *Settings, e *entry) error {
	if e.scalar == "" {
		return errors.New("takes one text, such as m=2,radius=0.1")
	}
	s.Group = e.scalar
	return nil
}

func parseSeed(s *Settings, e *entry) (err error) {
	if s.Seed, err = strconv.ParseInt(strings.TrimSpace(e.scalar), 10, 64); err != nil {
		return fmt.Errorf("must be one whole number of at most 18 digits, not %q", e.scalar)
	}
	return nil
}

func parseVersion(_ *Settings, e *entry) error {
	if !slices.Contains([]string{"1", "2", "3"}, e.scalar) {
		return fmt.Errorf("this hyperc reads studies of version 1 to 3, not %q; a newer one may", e.scalar)
	}
	return nil
}

func checkEdges(s *Spec, key string) error {
	if !s.offers(model.Network, "file") {
		return s.errorf(key, "has no effect unless network is file")
	}
	return nil
}

func checkNodes(s *Spec, key string) error {
	if s.Edges == "" && s.CatalogFile == "" && !s.offers(model.Network, "planar") {
		return s.errorf(key, "has no effect without edges; to triangulate its points, add network: planar")
	}
	return nil
}

func checkStart(s *Spec, key string) error {
	if math.IsNaN(s.StartPT) {
		return s.errorf(key, "needs start_p_t, the p_T of the saved state")
	}
	return nil
}

func checkUndo(s *Spec, key string) error {
	if s.EditUndo && !s.has(model.EditPT) {
		return s.errorf(key, "needs edit_p_t, the p_T at which the changes strike")
	}
	return nil
}

func checkTarget(s *Spec, _ string) error {
	if s.MinRealizations > s.Realizations && s.Realizations != notGiven {
		return s.errorf("realizations", "must not be below min_realizations, which is %v", s.MinRealizations)
	}
	return nil
}

func extendTarget(was, is *Settings) error {
	switch {
	case is.TargetSEM > was.TargetSEM:
		return differs("target_sem", model.Number(was.TargetSEM), model.Number(is.TargetSEM))
	case is.Targeted() && was.Targeted() && is.TargetStatistic != was.TargetStatistic:
		return differs("target_statistic", was.TargetStatistic, is.TargetStatistic)
	}
	return nil
}
