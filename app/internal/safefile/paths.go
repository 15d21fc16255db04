package safefile

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
)

func Absolute(path string) string {
	abs, _ := filepath.Abs(path) // without a working folder the path is as good as it gets
	return cmp.Or(abs, path)
}

// Head returns the first bytes of an ordinary file, as far as they can be read.
func Head(path string, bytes int64) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	data, _ := io.ReadAll(io.LimitReader(file, bytes))
	return data
}

// Same reports whether two paths lead to one existing file.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
