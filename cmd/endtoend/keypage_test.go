package endtoend

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/hyperc/hyperc/ensembles"
)

var updateKeyPage = flag.Bool("update-keys", false, "rewrite the manual's lists of keys and presets")

// listsMarker ends the written part of the page of keys.
const listsMarker = "<!-- What follows is generated from the program's own lists. -->\n"

func keyLists(t *testing.T) string {
	var text strings.Builder
	topic := ""
	for _, key := range ensembles.Keys() {
		if key.Topic != topic {
			topic = key.Topic
			fmt.Fprintf(&text, "\n## %s\n\n| Key | Meaning and default |\n|---|---|\n", topic)
		}
		lines := strings.Split(key.Help, "\n  ")
		if key.Default != "" {
			lines[0] += " [`" + key.Default + "`]"
		}
		for i := 1; i < len(lines); i++ {
			lines[i] = "`" + strings.Replace(lines[i], ":", "`:", 1)
		}
		fmt.Fprintf(&text, "| `%s` | %s |\n", key.Name, strings.Join(lines, "<br>"))
	}
	text.WriteString("\n## Presets\n\n| Preset | Shows |\n|---|---|\n")
	for _, name := range ensembles.Presets() {
		yaml, err := ensembles.Preset(name)
		check(t, err)
		comment, _, _ := strings.Cut(string(yaml), "\n")
		fmt.Fprintf(&text, "| `%s` | %s |\n", name, strings.TrimPrefix(comment, "# "))
	}
	return text.String()
}

func TestTheManualListsTheProgramsKeysAndPresets(t *testing.T) {
	introduction, lists, _ := strings.Cut(page(t, "keys"), listsMarker)
	if want := keyLists(t); *updateKeyPage {
		check(t, os.WriteFile(pagePath("keys"), []byte(introduction+listsMarker+want), 0o600))
	} else if lists != want {
		t.Error("the page of keys is out of date; run go test ./cmd/endtoend -run KeysAndPresets -update-keys")
	}
}
