package tabulate

import (
	"slices"
	"strings"

	"github.com/hyperc/hyperc/ensembles/internal/study"
	"github.com/hyperc/hyperc/ensembles/internal/table"
)

// Definition describes one table of a run. Whether a study has the table, the memory that
// it takes, the names of its files and its place in the report all follow from it.
//
// A table either follows the records point by point, and has follow, or compares the points
// once all are read, and has compare.
type Definition struct {
	Name string
	// Page is how the report lists a table that compares points, or nil if it does not.
	Page *Page

	// applies reports whether a study has the table. It is nil if every study has it.
	applies func(*study.Study) bool
	// memory returns about how many bytes the table holds while it reads a point. It may be nil.
	memory func(pointSize) int64

	follow func(*writer) tableBuilder
	// traced says that a trace has the table too.
	traced bool

	compare func(*writer)
	// statistics names those that compare needs of every realization, if the study has them.
	statistics []string
	// columns lists its own columns, if a user's parameter may have the name of one. Such a study
	// then does without the table, so that a new table never locks anyone out of a folder.
	columns []table.Column
}

// Page is the part of a table that the report lists, after the parameters of each row.
type Page struct {
	Title, Caption string
	// Columns names those to show. One with an interval in the table is shown with it.
	Columns []string
}

// Definitions lists the tables of a run, in the order in which they are written and listed.
var Definitions = []*Definition{
	&realizationsTable, &summaryTable, &curvesTable, &cascadeSizesTable, &clusterSizesTable, &winsTable,
	&effectsTable, &nodeSummaryTable,
	&limitsTable, &boundaryTable, &exponentsTable, &scalingTable,
}

// Names lists the tables that Write may write.
func Names() (names []string) {
	for _, d := range Definitions {
		names = append(names, d.Name)
	}
	return names
}

// Of returns the tables of a study.
func Of(s *study.Study) []*Definition {
	return slices.DeleteFunc(slices.Clone(Definitions), func(d *Definition) bool { return !d.Applies(s) || d.Clash(s) != "" })
}

// Applies reports whether a study is one for this table.
func (d *Definition) Applies(s *study.Study) bool { return d.applies == nil || d.applies(s) }

// Clash returns the name of a parameter that keeps a study from having the table, if there is one.
func (d *Definition) Clash(s *study.Study) string {
	for _, p := range s.Columns {
		if slices.ContainsFunc(d.columns, func(c table.Column) bool { return strings.EqualFold(c.Name, p.Name) }) {
			return p.Name
		}
	}
	return ""
}
