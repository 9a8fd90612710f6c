package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/hyperc/hyperc/ensembles"
)

func (a *app) presetsCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "presets [NAME]",
		Short:     "List the built-in studies, or print one to edit",
		Example:   "  hyperc presets\n  hyperc presets fig4 > mine.yaml",
		Args:      operands("NAME", 0, 1),
		ValidArgs: ensembles.Presets(),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				text, err := ensembles.Preset(args[0])
				if err == nil {
					_, err = a.stdout.Write(text)
				}
				return err
			}
			var rows [][]string
			for _, name := range ensembles.Presets() {
				text, err := ensembles.Preset(name)
				if err != nil {
					return err
				}
				summary, _, _ := strings.Cut(string(text), "\n")
				rows = append(rows, []string{name, strings.TrimPrefix(summary, "# ")})
			}
			printRows(a.stdout, rows)
			return nil
		},
	}
}
