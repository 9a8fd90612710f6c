// Package effort lets slow tests choose between their usual form, which is quick,
// and their long form, which HYPERC_LONG=1 asks for.
//
// The choice is independent of -short, which spares the race detector's run. The package
// lies in testdata so that the tests of every folder can import it, and it is yet no part of the API.
package effort

import (
	"os"
	"testing"
)

// Long reports whether the long form is running. The test cache notes only the variables that
// are read while tests run, so it takes a test, which keeps it out of a package's initializers.
func Long(t testing.TB) bool {
	t.Helper()
	value := os.Getenv("HYPERC_LONG")
	if value != "" && value != "0" && value != "1" {
		t.Fatalf("HYPERC_LONG is %q, and must be 0 or 1", value)
	}
	return value == "1"
}

// Rounds returns the number of rounds for the form that is running.
func Rounds(t testing.TB, usual, inLongForm int) int {
	t.Helper()
	if Long(t) {
		return inLongForm
	}
	return usual
}

// OnlyLong skips a test unless the long form is running.
func OnlyLong(t testing.TB) {
	t.Helper()
	if !Long(t) {
		t.Skip("it runs with HYPERC_LONG=1")
	}
}
