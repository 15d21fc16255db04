// Package promises holds the program to what its releases offered, and has only
// tests: scripts written for a release keep working, and files that it saved
// open whole. docs/promises.md tells what is held and how to add a release.
package promises

import (
	"os"
	"path/filepath"
	"testing"
)

// root is the top of the clone, from this package's folder.
const root = "../.."

// releasedFolder has a folder for each release, named by its version.
const releasedFolder = root + "/testdata/released"

// forEachRelease runs a subtest on the folder of each release.
func forEachRelease(t *testing.T, test func(t *testing.T, folder string)) {
	t.Helper()
	for _, folder := range glob(t, releasedFolder, "*") {
		t.Run(filepath.Base(folder), func(t *testing.T) { test(t, folder) })
	}
}

// glob returns the paths in folder that match a pattern, and fails the test if there are none.
func glob(t *testing.T, folder, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(folder, pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("%s has no %s; error %v", folder, pattern, err)
	}
	return paths
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}
