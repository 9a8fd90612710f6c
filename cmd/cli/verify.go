package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/ensembles"
)

func (a *app) verifyCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "verify",
		Short:   "Check this program against the known answers",
		Long:    "Compute the known answers for the complete graph, the lattice and small worlds, and\nprint what is expected beside what is found. It takes seconds.",
		Example: "  hyperc verify",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			const line = "%-4s  %-54s  %-20s  %s\n"
			fmt.Fprintf(a.stdout, line, "", "check", "expected", "found")
			checks, failed := 0, 0
			for check := range ensembles.Verify() {
				verdict := "ok"
				if checks++; !check.OK {
					verdict, failed = "FAIL", failed+1
				}
				fmt.Fprintf(a.stdout, line, verdict, check.Name, check.Expected, check.Found)
				if err := cmd.Context().Err(); err != nil {
					return err
				}
			}
			if failed > 0 {
				return fmt.Errorf("%d of %d checks failed; do not trust results from this program on this machine", failed, checks)
			}
			fmt.Fprintf(a.stdout, "All %d checks passed.\n", checks)
			return nil
		},
	}
}
