package catalog

import (
	"go/build"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The shared packages cannot import a method either, which would tie its users to that method.
func TestOnlyTheListImportsAMethodsFolder(t *testing.T) {
	const prefix = "github.com/roscope/roscope/app/internal/catalog/"
	methodFiles, _ := filepath.Glob("*/*.go")
	sharedFiles, _ := filepath.Glob("internal/*/*.go")
	folders := map[string]bool{}
	for _, file := range slices.Concat(methodFiles, sharedFiles) {
		folders[filepath.Dir(file)] = true
	}
	if len(folders) < len(All()) {
		t.Fatalf("found only the folders %v", folders)
	}
	for folder := range folders {
		pkg, err := build.ImportDir(folder, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range slices.Concat(pkg.Imports, pkg.TestImports, pkg.XTestImports) {
			imported, inCatalog := strings.CutPrefix(path, prefix)
			top, _, _ := strings.Cut(imported, "/")
			if inCatalog && top != "internal" && top != folder {
				t.Errorf("%s imports the method %s; move what they share to a package under internal", folder, top)
			}
		}
	}
}
