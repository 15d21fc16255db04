// Package shared finds, for tests, the recordings and reference files in the
// folder "shared" beside the clone. It is no part of the product.
package shared

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the path of name, such as "data/icu", in the shared folder.
// If it is not there the test is skipped, or fails when CI is set.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	_, self, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(self), "..", "..", "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Lacking(tb, "../shared/"+name)
	}
	return path
}

// Lacking skips the test for want of what, or fails it when CI is set.
func Lacking(tb testing.TB, what string) {
	tb.Helper()
	if os.Getenv("CI") != "" {
		tb.Fatalf("this test needs %s", what)
	}
	tb.Skipf("skipped: this test needs %s", what)
}
