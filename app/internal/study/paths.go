package study

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/roscope/roscope/app/internal/safefile"
)

func absolute(path string) string {
	abs, _ := filepath.Abs(path) // without a working folder the path is as good as it gets
	return cmp.Or(abs, path)
}

// home returns the folder that a case file's paths start from: where it really
// lies, so that they hold through whatever link it is opened.
func home(casePath string) string {
	if target, err := filepath.EvalSymlinks(absolute(casePath)); err == nil {
		return filepath.Dir(target)
	}
	return realFolder(casePath)
}

func realFolder(path string) string {
	folder := filepath.Dir(absolute(path))
	target, _ := filepath.EvalSymlinks(folder) // a folder that is not there fails later
	return cmp.Or(target, folder)
}

// relative returns the way from a case file to a recording that climbs least,
// with the links on either path followed or not. To another drive it is absolute.
func relative(recording, casePath string) string {
	recording, start := absolute(recording), home(casePath)
	best, _ := filepath.Rel(start, recording)
	for _, ends := range [][2]string{
		{filepath.Dir(absolute(casePath)), recording},
		{start, filepath.Join(realFolder(recording), filepath.Base(recording))},
	} {
		way, err := filepath.Rel(ends[0], ends[1])
		if err == nil && strings.Count(way, "..") < strings.Count(best, "..") && safefile.Same(filepath.Join(start, way), recording) {
			best = way
		}
	}
	return cmp.Or(best, recording)
}

// resolve returns where a source's recording should be.
func (s sourceEntry) resolve(casePath string) string {
	if path := filepath.FromSlash(string(s.Path)); filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(home(casePath), filepath.FromSlash(string(s.Path)))
}
