package tabulate

import (
	"slices"

	"github.com/hyperc/hyperc/ensembles/internal/study"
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
}

// Page is the part of a table that the report lists, after the parameters of each row.
type Page struct {
	Title, Caption string
	// Columns names those to show. One with an interval in the table is shown with it.
	Columns []string
}

// Definitions lists the tables of a run, in the order in which they are written.
var Definitions = []*Definition{
	&realizationsTable, &summaryTable, &curvesTable, &cascadeSizesTable, &clusterSizesTable, &winsTable,
	&boundaryTable, &exponentsTable, &scalingTable,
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
	return slices.DeleteFunc(slices.Clone(Definitions), func(d *Definition) bool { return d.applies != nil && !d.applies(s) })
}
