package study

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/fileset"
)

const eventsSuffix = ".events.csv"

// casesIn returns the paths of a folder's cases in order of name: its case
// files, and the recordings that none of those refers to.
func casesIn(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		// A link that leads nowhere stays in, so that its failure is told.
		if info, err := os.Stat(filepath.Join(folder, entry.Name())); (err != nil || info.Mode().IsRegular()) && !fileset.CannotBeRecording(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	var referred []os.FileInfo
	for _, name := range names {
		recordings, _ := casefile.References(filepath.Join(folder, name))
		referred = append(referred, stats(recordings)...)
	}
	main, covered := fileset.MainFiles(folder, names), map[string]bool{}
	for _, name := range names {
		if info, err := os.Stat(filepath.Join(folder, name)); err == nil && slices.ContainsFunc(referred, func(r os.FileInfo) bool { return os.SameFile(r, info) }) {
			covered[main[name]] = true
		}
	}
	var paths []string
	for _, name := range names {
		if main[name] == name && !covered[name] {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths, nil
}

// stats describes those of the files that are there.
func stats(paths []string) (all []os.FileInfo) {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			all = append(all, info)
		}
	}
	return all
}

// eventsBeside returns the file NAME.events.csv of the recording NAME.edf or NAME.csv.gz, or "".
func eventsBeside(recording string) string {
	for _, name := range []string{recording, fileset.Stem(recording), fileset.Stem(strings.TrimSuffix(strings.TrimSuffix(recording, ".gz"), ".bz2"))} {
		if _, err := os.Stat(name + eventsSuffix); err == nil {
			return name + eventsSuffix
		}
	}
	return ""
}
