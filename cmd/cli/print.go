package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/hyperc/hyperc/deploy"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
)

func printRows(w io.Writer, rows [][]string) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush()
}

// amount returns a number with its noun.
func amount(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// present prints a digest of the results, writes the report and says where the
// files are.
func (a *app) present(ctx context.Context, tables *ensembles.Tables, t target) {
	printRows(a.stdout, tables.Digest)
	if tables.Omitted > 0 {
		fmt.Fprintf(a.stdout, "… and %d more rows\n", tables.Omitted)
	}
	var names []string
	for _, path := range tables.Paths {
		names = append(names, filepath.Base(path))
	}
	label := "Tables"
	if !tables.Complete {
		label = "Incomplete tables"
	}
	fmt.Fprintf(a.stdout, "\n%s in %s: %s\n", label, t.dir, strings.Join(names, ", "))
	if tables.Imprecise > 0 {
		a.log.Warn("target_sem is missed: these points need more --realizations, or more networks if they are from a catalog, or their target_statistic is null", "points", tables.Imprecise)
	}
	if t.noReport {
		return
	}
	if err := a.report(context.WithoutCancel(ctx), t.dir); err != nil {
		a.log.Warn("the tables are written, but not the report", "error", err)
	}
}

// reportFailures prints the first failures at the end of a run.
func (a *app) reportFailures(m *folder.Manifest) {
	printFailures(a.stderr, m.Failures[:min(len(m.Failures), 3)], false)
}

// printFailures lists failures, and with stacks set, one stack for each different error.
func printFailures(w io.Writer, failures []folder.Failure, stacks bool) {
	shown := map[string]bool{}
	for _, f := range failures {
		where := ""
		if f.Host != "" {
			where = " (last on " + f.Host + ")"
		}
		fmt.Fprintf(w, "%s: %s%s\n", f.Subject(), f.Error, where)
		if f.Count == 0 {
			fmt.Fprintf(w, "  to reproduce: %s\n", deploy.Quote(f.Command...))
		}
		if stacks && f.Stack != "" && !shown[f.Error] {
			shown[f.Error] = true
			fmt.Fprintln(w, "   ", strings.ReplaceAll(strings.TrimSpace(f.Stack), "\n", "\n    "))
		}
	}
}
