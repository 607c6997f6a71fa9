package miptest

import (
	"os"
	"testing"
)

// Require does nothing if err is nil. Otherwise a solver or an outside program
// is missing: Require skips the test and says why, or fails it when the
// environment sets PDSP_REQUIRE_SOLVERS=1.
func Require(tb testing.TB, err error) {
	tb.Helper()
	if err == nil {
		return
	}
	if os.Getenv("PDSP_REQUIRE_SOLVERS") == "1" {
		tb.Fatalf("PDSP_REQUIRE_SOLVERS=1, but: %v", err)
	}
	tb.Skipf("skipped: %v", err)
}
