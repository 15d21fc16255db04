package casefile

import (
	"cmp"
	"os"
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

// realFolder returns the folder that holds path, with the links on the way to it followed.
func realFolder(path string) string {
	folder := filepath.Dir(safefile.Absolute(path))
	target, _ := filepath.EvalSymlinks(folder) // a folder that is not there fails later
	return cmp.Or(target, folder)
}

// relativePath returns the path from a case file to a recording that has the fewest "..",
// with the links on either path followed or not. To another drive it is absolute.
func relativePath(recording, casePath string) string {
	recording = safefile.Absolute(recording)
	base := baseFolder(casePath)
	best, _ := filepath.Rel(base, recording) // empty for another drive
	for _, ends := range []struct{ from, to string }{
		{from: filepath.Dir(safefile.Absolute(casePath)), to: recording},
		{from: base, to: filepath.Join(realFolder(recording), filepath.Base(recording))},
	} {
		path, err := filepath.Rel(ends.from, ends.to)
		climbsLess := err == nil && strings.Count(path, "..") < strings.Count(best, "..")
		if climbsLess && safefile.Same(filepath.Join(base, path), recording) {
			best = path
		}
	}
	return cmp.Or(best, recording)
}

// recordingPath returns where the source's recording should be, if the case file lies at
// casePath.
func (s sourceEntry) recordingPath(casePath string) string { return resolve(string(s.Path), casePath) }

// resolve returns where a path leads that is saved in the case file at casePath.
func resolve(saved, casePath string) string {
	path := filepath.FromSlash(saved)
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(baseFolder(casePath), path)
}

// resolveOrBeside returns where a saved path leads or, if nothing is there, to a file of that name beside the case file.
func resolveOrBeside(saved, casePath string) string {
	path := resolve(saved, casePath)
	beside := filepath.Join(baseFolder(casePath), filepath.Base(path))
	if _, err := os.Stat(path); err != nil {
		if _, err := os.Stat(beside); err == nil {
			return beside
		}
	}
	return path
}
