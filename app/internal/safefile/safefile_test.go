package safefile

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func writing(text string, then error) func(io.Writer) error {
	return func(w io.Writer) error {
		if _, err := io.WriteString(w, text); err != nil {
			return err
		}
		return then
	}
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	if err := Write(path, writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	err := Write(path, writing(strings.Repeat("new", 1<<16), syscall.ENOSPC))
	if err == nil || !strings.Contains(err.Error(), "out.csv: no space") {
		t.Errorf("error = %v", err)
	}
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(filepath.Dir(path)); string(content) != "old" || len(entries) != 1 {
		t.Errorf("left %d files, and %d bytes in the old one", len(entries), len(content))
	}
}

func TestLinkAndPermissionsSurvive(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if os.WriteFile(target, nil, 0o600) != nil || os.Symlink(target, link) != nil {
		t.Skip("no symbolic links here")
	}
	if err := Write(link, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	if info, _ := os.Stat(target); info.Size() != 3 || info.Mode().Perm() != 0o600 || !Same(link, target) {
		t.Errorf("target has %d bytes and mode %v", info.Size(), info.Mode())
	}
}
