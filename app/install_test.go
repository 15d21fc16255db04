//go:build linux && cgo

package app

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestInstallAndUninstall(t *testing.T) {
	built, err := program()
	if err != nil {
		t.Fatal(err)
	}
	stage := t.TempDir()
	const prefix = "/opt/R&D lab"
	run := func(name string, args ...string) string {
		command := exec.CommandContext(t.Context(), name, args...)
		command.Env = append(os.Environ(), "DESTDIR="+stage, "PREFIX="+prefix)
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", name, err, output)
		}
		return string(output)
	}
	run("sh", "../assets/linux/install", "add", built)
	if got := run(stage+prefix+"/bin/roscope", "--version"); !strings.Contains(got, version) {
		t.Errorf("the installed program says %q", got)
	}
	for file, want := range map[string]string{
		"applications/io.github.roscope.roscope.desktop":           `Exec="` + prefix + `/bin/roscope" %F`,
		"icons/hicolor/256x256/apps/io.github.roscope.roscope.png": "PNG",
		"mime/packages/io.github.roscope.roscope.xml":              "*.roscope",
		"bash-completion/completions/roscope":                           "__start_roscope",
	} {
		if content, err := os.ReadFile(filepath.Join(stage, prefix, "share", file)); !strings.Contains(string(content), want) {
			t.Errorf("%s lacks %q (%v)", file, want, err)
		}
	}
	run("make", "-C", "..", "uninstall")
	err = filepath.WalkDir(stage, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			t.Errorf("%s is left", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
