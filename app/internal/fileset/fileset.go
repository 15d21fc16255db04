// Package fileset tells which files of a folder make one recording, such as the header, signal
// and annotation files of a WFDB record, without reading their samples.
package fileset

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/safefile"
)

// MainFiles returns, for each of the sorted names, the one file that stands for its
// recording: a WFDB record's header, the first file of a LIFEPAK export, or else itself.
func MainFiles(folder string, names []string) map[string]string {
	owner, exports := map[string]string{}, map[string]string{}
	for _, name := range names {
		if found := lifepakPart.FindStringSubmatch(name); found != nil && exports[found[1]] == "" {
			exports[found[1]] = name
		} else if found != nil {
			owner[name] = exports[found[1]]
		}
		for _, part := range RecordParts(filepath.Join(folder, name)) {
			owner[part] = name
		}
	}
	main := map[string]string{}
	for _, name := range names {
		main[name] = name
		if i, found := slices.BinarySearch(names, Stem(name)+".hea"); found && !ownFormat.MatchString(name) && owner[name] == "" {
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
	main := MainFiles(folder, names)
	for _, other := range names {
		if other != name && main[other] == main[name] && !noCase.MatchString(other) {
			paths = append(paths, filepath.Join(folder, other))
		}
	}
	return paths
}

func Stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// RecordParts returns the names of the signal files, or of the segments' headers, that
// the file lists if it is a WFDB header.
func RecordParts(header string) (names []string) {
	if !strings.EqualFold(filepath.Ext(header), ".hea") {
		return nil
	}
	const maxHeaderBytes = 1 << 20
	var record string
	for line := range strings.Lines(string(safefile.Head(header, maxHeaderBytes))) {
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

// IsPartOf reports whether path is the recording, or another file that is read with it.
func IsPartOf(path, recording string) bool {
	if _, err := os.Stat(path); err != nil || recording == "" {
		return false
	}
	return slices.ContainsFunc(filesOf(recording), func(part string) bool { return safefile.Same(path, part) })
}

var (
	// noCase matches, by their names, documents, pictures, code, backups and marks.
	noCase = regexp.MustCompile(`(?i)^[.~]|~$|^(readme|licen[cs]e|records|annotators|sha256sums|thumbs\.db|desktop\.ini)(\.txt)?$|\.events\.csv$|` +
		`\.(pdf|svg|png|jpe?g|gif|tiff?|eps|md|html?|docx?|pptx?|odt|toml|ya?ml|py|ipynb|m|r|go|sh|bat|log|bak|tmp)$`)
	// ownFormat matches what is no annotation file, even if it is named like a WFDB record.
	ownFormat = regexp.MustCompile(`(?i)\.(edf|bdf|csv|tsv|xlsx|lvm|tdms|vital|vit|xml|json|roscope)$`)
	// lifepakPart splits the name of one of the files that make a LIFEPAK or LUCAS export.
	lifepakPart = regexp.MustCompile(`(?i)^(.*)_(Continuous|Continuous_Waveform|CprEventLog|Lucas)\.xml$`)
)

// CannotBeRecording reports whether a file's name marks it as a document, a picture, code, a backup or a list of marks.
func CannotBeRecording(name string) bool { return noCase.MatchString(name) }
