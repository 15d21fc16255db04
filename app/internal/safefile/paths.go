package safefile

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
)

// Absolute returns the absolute form of a path, or the path itself if there is no working
// folder.
func Absolute(path string) string {
	abs, _ := filepath.Abs(path)
	return cmp.Or(abs, path)
}

// Head returns up to maxBytes from the start of an ordinary file. It returns nil for a folder,
// a device or a file that cannot be opened.
func Head(path string, maxBytes int64) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	data, _ := io.ReadAll(io.LimitReader(file, maxBytes))
	return data
}

// Same reports whether two paths lead to one existing file.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
