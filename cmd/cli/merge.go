package cli

import (
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/coordinator"
	"github.com/hyperc/hyperc/deploy"
	"github.com/hyperc/hyperc/ensembles/folder"
)

const listedGaps = 20

func (a *app) mergeCommand() *cobra.Command {
	var t target
	cmd := &cobra.Command{
		Use:   "merge DIR... -o DIR",
		Short: "Join the folders of shards",
		Long: "Join the folders of shards into one, with the same tables as a single run.\n\n" +
			"It names what is missing or does not match, and leaves the shards alone.",
		Example: "  parallel hyperc run fig4 --workers 1 --shard {}/8 -o part{} ::: 0 1 2 3 4 5 6 7\n  hyperc merge part? -o out",
		Args:    operands("DIR", 1, math.MaxInt),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := t.check(); err != nil {
				return err
			}
			outcome, gaps, err := coordinator.Merge(cmd.Context(), args, coordinator.Config{Dir: t.dir, Format: t.format, Log: a.log})
			if err != nil {
				return err
			}
			t.noReport = t.noReport || cmd.Context().Err() != nil
			a.present(cmd.Context(), outcome.Tables, t)
			if m := outcome.Manifest; m.State == folder.Interrupted {
				return fmt.Errorf("interrupted with %d of %d realizations merged; the tables hold those, and the same command resumes", m.Done, m.Total)
			} else if !m.Complete {
				return fmt.Errorf("%d of %d realizations are missing%s. Finish those and merge again, or compute them here with: %s",
					m.Total-m.Done, m.Total, describeGaps(gaps), deploy.Quote("hyperc", "run", "-o", t.dir))
			}
			return nil
		},
	}
	t.register(cmd)
	return cmd
}

func describeGaps(gaps []coordinator.Gap) string {
	if len(gaps) == 0 || gaps[0].Shard.Count == 0 {
		return ""
	}
	var parts []string
	for _, gap := range gaps[:min(len(gaps), listedGaps)] {
		parts = append(parts, fmt.Sprintf("%d of shard %s", gap.Missing, gap.Shard))
	}
	if len(gaps) > listedGaps {
		parts = append(parts, fmt.Sprintf("and some of %d more shards", len(gaps)-listedGaps))
	}
	return ": " + strings.Join(parts, ", ")
}
