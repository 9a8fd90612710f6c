package report

import (
	"fmt"
	"slices"

	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/internal/table"
	"github.com/hyperc/hyperc/ensembles/internal/tabulate"
	"github.com/hyperc/hyperc/ensembles/internal/trace"
	"github.com/hyperc/hyperc/ensembles/report/internal/tables"
)

// snippet is the lines that load the tables in one tool.
type snippet struct{ Tool, Code string }

// snippets returns code for use in the folder, so that it holds no path and no
// other text of the user's.
func snippets(format table.Format, tables []string) []snippet {
	pandas, polars, r := "read_parquet", "read_parquet", "arrow::read_parquet"
	switch format {
	case table.Arrow:
		pandas, polars, r = "read_feather", "read_ipc", "arrow::read_ipc_file"
	case table.CSV:
		pandas, polars, r = "read_csv", "read_csv", "read.csv"
	}
	lines := func(first, each string) string {
		for _, name := range tables {
			first += fmt.Sprintf(each+"\n", name, name+"."+string(format))
		}
		return first
	}
	duckDB := snippet{"DuckDB", lines("", "CREATE VIEW %s AS FROM '%s';")}
	if format == table.Arrow { // its SQL reads Arrow files only with an extension
		duckDB = snippet{"DuckDB, from Python", lines("import duckdb, pyarrow.feather\n", "%s = duckdb.from_arrow(pyarrow.feather.read_table(%q))")}
	}
	own := "import hyperc\nresult = hyperc.load(\".\")\n"
	for _, name := range tables {
		own += name + " = result." + name + "\n"
	}
	return []snippet{
		{"hyperc for Python", own},
		{"pandas", lines("import pandas as pd\n", "%s = pd."+pandas+"(%q)")},
		{"Polars", lines("import polars as pl\n", "%s = pl."+polars+"(%q)")},
		duckDB,
		{"R", lines("", "%s <- "+r+"(%q)")},
	}
}

// snippetsOf returns code for the tables that a folder has stored, and that the report has been drawn from too.
func snippetsOf(stored, drawn *tables.Folder, kind folder.Kind) []snippet {
	names := tabulate.Names()
	if kind == folder.Trace {
		names = slices.Clone(trace.Names)
	}
	if names = slices.DeleteFunc(names, func(name string) bool { return !stored.Has(name) || !drawn.Has(name) }); len(names) == 0 {
		return nil
	}
	return snippets(stored.Format, names)
}
