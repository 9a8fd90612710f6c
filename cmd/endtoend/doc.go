// Package endtoend holds the tests of hyperc as a program, and nothing for others to use.
//
// They lie apart from cmd/hyperc because of its default.pgo. With tests beside a profile,
// `go test ./...` compiles every dependency a third time.
package endtoend

// As imports of the package itself, the program's packages are the same under -pgo as
// those of a release, and come from the build cache.
import _ "github.com/hyperc/hyperc/cmd/cli"
