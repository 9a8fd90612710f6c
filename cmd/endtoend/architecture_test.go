package endtoend

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/hyperc/hyperc/"

var mayImport = map[string][]string{
	"engine":      {},
	"ensembles":   {"engine"},
	"proto":       {},
	"coordinator": {"ensembles", "proto"},
	"worker":      {"ensembles", "proto"},
	"deploy":      {},
	"cmd":         {"engine", "ensembles", "proto", "coordinator", "worker", "deploy"},
}

// pure is all that the engine and the lease table may import from outside.
var pure = []string{"cmp", "container", "errors", "fmt", "gonum.org/v1/gonum", "iter", "maps", "math", "slices", "sort", "strconv", "sync"}

func within(path string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return strings.HasPrefix(path+"/", root+"/") })
}

func TestImportsRunOneWay(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	check(t, err)
	seen := map[string]bool{}
	for line := range strings.Lines(strings.ReplaceAll(string(listing), module, "/")) {
		imports := strings.Fields(line)
		importer := imports[0]
		top := strings.Split(importer, "/")[1]
		seen[top] = true
		for _, path := range imports[1:] {
			allowed := true
			switch {
			case path[0] == '/':
				allowed = within(path[1:], top) || within(path[1:], mayImport[top]...)
			case importer == "/engine/internal/reuse":
				allowed = path == "syscall" || path == "unsafe" // for huge pages
			case top == "engine":
				allowed = within(path, pure...)
			case importer == "/coordinator/internal/lease":
				allowed = within(path, pure...) || path == "time"
			case within(path, "github.com/apache/arrow"):
				allowed = importer == "/ensembles/internal/table"
			}
			if !allowed {
				t.Errorf("%s imports %s", importer[1:], strings.TrimPrefix(path, "/"))
			}
		}
	}
	if len(seen) != len(mayImport) {
		t.Errorf("the top level holds %v", seen)
	}
}
