package study

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/fileset"
	"github.com/roscope/roscope/app/internal/script/results"
	"github.com/roscope/roscope/app/internal/study/groupsheet"
)

const eventsSuffix = ".events.csv"

// casesIn returns the paths of a folder's cases in order of name: its case
// files, and the recordings that none of those refers to. A table of results is no recording.
func casesIn(folder string) ([]string, error) {
	names, err := possibleCases(folder)
	if err != nil {
		return nil, err
	}
	var referred []os.FileInfo
	for _, name := range names {
		recordings, _ := casefile.References(filepath.Join(folder, name))
		referred = append(referred, statExisting(recordings)...)
	}
	mainFiles := fileset.MainFiles(folder, names)
	inCaseFile := map[string]bool{} // by main file
	for _, name := range names {
		info, err := os.Stat(filepath.Join(folder, name))
		if err == nil && slices.ContainsFunc(referred, func(r os.FileInfo) bool { return os.SameFile(r, info) }) {
			inCaseFile[mainFiles[name]] = true
		}
	}
	var paths []string
	for _, name := range names {
		if path := filepath.Join(folder, name); mainFiles[name] == name && !inCaseFile[name] && !results.Recognize(path) {
			paths = append(paths, path)
		}
	}
	return paths, nil
}

// possibleCases returns the sorted names of a folder's files that may be a case or part of one.
func possibleCases(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		info, err := os.Stat(filepath.Join(folder, entry.Name()))
		isFile := err != nil || info.Mode().IsRegular() // a broken link stays in, so that its failure is reported
		if isFile && !fileset.CannotBeRecording(entry.Name()) && !groupsheet.IsSheet(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	isOutput := func(name string) bool { return fileset.IsOutput(filepath.Join(folder, name)) }
	return slices.DeleteFunc(names, isOutput), nil
}

// statExisting describes those of the files that exist.
func statExisting(paths []string) (all []os.FileInfo) {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			all = append(all, info)
		}
	}
	return all
}

// sizeOnDisk returns the bytes of a recording, with those of a WFDB record's signal files.
func sizeOnDisk(recording string) (bytes int64) {
	folder := filepath.Dir(recording)
	paths := []string{recording}
	for _, name := range fileset.RecordParts(fileset.Stem(recording) + ".hea") {
		paths = append(paths, filepath.Join(folder, name), filepath.Join(folder, fileset.Stem(name)+".dat"))
	}
	slices.Sort(paths)
	for _, info := range statExisting(slices.Compact(paths)) {
		bytes += info.Size()
	}
	return bytes
}

// eventsBeside returns the file NAME.events.csv of the recording NAME.edf or NAME.csv.gz, or "".
func eventsBeside(recording string) string {
	unpacked := strings.TrimSuffix(strings.TrimSuffix(recording, ".gz"), ".bz2")
	for _, name := range []string{recording, fileset.Stem(recording), fileset.Stem(unpacked)} {
		if _, err := os.Stat(name + eventsSuffix); err == nil {
			return name + eventsSuffix
		}
	}
	return ""
}
