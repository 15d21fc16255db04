package study

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/method"
)

const eventsSuffix = ".events.csv"

var (
	// noCase matches, by their names, documents, pictures, code, backups and marks.
	noCase = regexp.MustCompile(`(?i)^[.~]|~$|^(readme|licen[cs]e|records|annotators|sha256sums|thumbs\.db|desktop\.ini)(\.txt)?$|\.events\.csv$|` +
		`\.(pdf|svg|png|jpe?g|gif|tiff?|eps|md|html?|docx?|pptx?|odt|toml|ya?ml|py|ipynb|m|r|go|sh|bat|log|bak|tmp)$`)
	// ownFormat matches what is no annotation file, even if it is named like a WFDB record.
	ownFormat = regexp.MustCompile(`(?i)\.(edf|bdf|csv|tsv|xlsx|lvm|tdms|vital|vit|xml|json|roscope)$`)
	// lifepakPart splits the name of one of the files that make a LIFEPAK or LUCAS export.
	lifepakPart = regexp.MustCompile(`(?i)^(.*)_(Continuous|Continuous_Waveform|CprEventLog|Lucas)\.xml$`)
)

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
		if info, err := os.Stat(filepath.Join(folder, entry.Name())); (err != nil || info.Mode().IsRegular()) && !noCase.MatchString(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	var referred []os.FileInfo
	for _, name := range names {
		recordings, _ := peek(filepath.Join(folder, name))
		referred = append(referred, stats(recordings)...)
	}
	main, covered := mainFiles(folder, names), map[string]bool{}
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

// peek returns the recordings and the method of the file at path if it is a case file.
// Where a recording is missing, the file of that name beside the case file stands for it.
func peek(path string) (recordings []string, m *method.Method) {
	if !IsCaseFile(path) {
		return nil, nil
	}
	d, _ := readDocument(path) // opening it will tell what is wrong
	for _, s := range d.Sources {
		recording := s.resolve(path)
		if _, err := os.Stat(recording); err != nil {
			recording = filepath.Join(home(path), filepath.Base(recording))
		}
		if s.Path != "" {
			recordings = append(recordings, recording)
		}
	}
	m, _, _ = d.methods()
	return recordings, m
}

// eventsBeside returns the file NAME.events.csv of the recording NAME.edf or NAME.csv.gz, or "".
func eventsBeside(recording string) string {
	for _, name := range []string{recording, stem(recording), stem(strings.TrimSuffix(strings.TrimSuffix(recording, ".gz"), ".bz2"))} {
		if _, err := os.Stat(name + eventsSuffix); err == nil {
			return name + eventsSuffix
		}
	}
	return ""
}
