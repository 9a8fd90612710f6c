package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/hyperc/hyperc/deploy"
	"github.com/hyperc/hyperc/ensembles"
	"github.com/hyperc/hyperc/ensembles/folder"
	"github.com/hyperc/hyperc/ensembles/report"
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
func (a *app) present(tables *ensembles.Tables, m *folder.Manifest, t target) {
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
		a.log.Warn("target_sem is missed: these points need more --realizations, or their target_statistic is null", "points", tables.Imprecise)
	}
	if t.noReport {
		if _, err := os.Stat(filepath.Join(t.dir, folder.ReportName)); err == nil {
			a.log.Warn("the report and figures are older than the tables; renew them with: " + deploy.Quote("hyperc", "report", t.dir))
		}
		return
	}
	if err := a.writeReport(t.dir, t.dir, m); err != nil {
		a.log.Warn("the tables are written, but not the report", "error", err)
	}
}

func (a *app) writeReport(dir, tables string, m *folder.Manifest) error {
	if err := report.Write(dir, tables, m); err != nil {
		return err
	}
	fmt.Fprintf(a.stdout, "Report: %s, with its figures in %s\n", filepath.Join(dir, folder.ReportName), filepath.Join(dir, folder.FiguresName))
	return nil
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
