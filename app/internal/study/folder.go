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

// mainFiles returns, for each of the sorted names, the one file that stands for its
// recording: a WFDB record's header, the first file of a LIFEPAK export, or else itself.
func mainFiles(folder string, names []string) map[string]string {
	owner, exports := map[string]string{}, map[string]string{}
	for _, name := range names {
		if found := lifepakPart.FindStringSubmatch(name); found != nil && exports[found[1]] == "" {
			exports[found[1]] = name
		} else if found != nil {
			owner[name] = exports[found[1]]
		}
		for _, part := range recordParts(filepath.Join(folder, name)) {
			owner[part] = name
		}
	}
	main := map[string]string{}
	for _, name := range names {
		main[name] = name
		if i, found := slices.BinarySearch(names, stem(name)+".hea"); found && !ownFormat.MatchString(name) && owner[name] == "" {
			main[name] = names[i]
		}
		for range 2 { // from a signal file to its segment, and on to the record
			if owner[main[name]] != "" {
				main[name] = owner[main[name]]
			}
		}
	}
	return main
}

// filesOf returns the paths of all files that make a recording.
func filesOf(recording string) []string {
	folder, name := filepath.Dir(recording), filepath.Base(recording)
	paths := []string{recording}
	if ownFormat.MatchString(name) && !lifepakPart.MatchString(name) {
		return paths
	}
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed shows no other file
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	main := mainFiles(folder, names)
	for _, other := range names {
		if other != name && main[other] == main[name] && !noCase.MatchString(other) {
			paths = append(paths, filepath.Join(folder, other))
		}
	}
	return paths
}

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// recordParts returns the names of the signal files, or of the segments' headers, that
// the file lists if it is a WFDB header.
func recordParts(header string) (names []string) {
	if !strings.EqualFold(filepath.Ext(header), ".hea") {
		return nil
	}
	const maxHeaderBytes = 1 << 20
	var record string
	for line := range strings.Lines(string(head(header, maxHeaderBytes))) {
		switch words := strings.Fields(line); {
		case len(words) == 0 || strings.HasPrefix(words[0], "#"):
		case record == "":
			record = words[0]
		case strings.Contains(record, "/"):
			names = append(names, words[0]+".hea")
		default:
			names = append(names, words[0])
		}
	}
	return names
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
