package casefile

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/roscope/roscope/app/internal/safefile"
)

// baseFolder returns the folder that a case file's paths start from: where it really
// lies, so that they hold through whatever link it is opened.
func baseFolder(casePath string) string {
	if target, err := filepath.EvalSymlinks(safefile.Absolute(casePath)); err == nil {
		return filepath.Dir(target)
	}
	return realFolder(casePath)
}

func realFolder(path string) string {
	folder := filepath.Dir(safefile.Absolute(path))
	target, _ := filepath.EvalSymlinks(folder) // a folder that is not there fails later
	return cmp.Or(target, folder)
}

// relative returns the way from a case file to a recording that climbs least,
// with the links on either path followed or not. To another drive it is absolute.
func relative(recording, casePath string) string {
	recording, start := safefile.Absolute(recording), baseFolder(casePath)
	best, _ := filepath.Rel(start, recording)
	for _, ends := range [][2]string{
		{filepath.Dir(safefile.Absolute(casePath)), recording},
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
	return filepath.Join(baseFolder(casePath), filepath.FromSlash(string(s.Path)))
}
