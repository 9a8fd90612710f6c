package cli

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

// The commands themselves are tested as a program, in cmd/endtoend.

func TestEveryCommandHasAnExample(t *testing.T) {
	for pending := []*cobra.Command{new(app).rootCommand()}; len(pending) > 0; {
		cmd := pending[0]
		if pending = append(pending[1:], cmd.Commands()...); !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
	}
}
