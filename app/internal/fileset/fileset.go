// Package fileset tells which files of a folder make one recording, such as the header, signal
// and annotation files of a WFDB record, without reading their samples.
package fileset

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/safefile"
)

var (
	// notARecording matches, by their names, hidden files, backups, documents, marks, pictures and code.
	notARecording = regexp.MustCompile(`(?i)^[.~]|~$|` +
		`^(readme|licen[cs]e|records|annotators|sha256sums|thumbs\.db|desktop\.ini)(\.txt)?$|` +
		`\.events\.csv$|` +
		`\.(pdf|svg|png|jpe?g|gif|tiff?|eps|md|html?|docx?|pptx?|odt|toml|ya?ml|log|bak|tmp)$|` +
		`\.(py[ciw]?|ipynb|m|mlx|asv|r|rmd|qmd|jl|go|sh|bat)$|^octave-workspace$|^requirements\.txt$`)
	// standsAlone matches the formats that are no WFDB annotation file, even if named like a record.
	standsAlone = regexp.MustCompile(`(?i)\.(edf|bdf|csv|tsv|xlsx|lvm|tdms|vital|vit|xml|json|roscope|` +
		`acq|h5|hdf5|npy|npz|parquet|wav)$`)
	// lifepakPart splits the name of one of the files that make a LIFEPAK or LUCAS export.
	lifepakPart = regexp.MustCompile(`(?i)^(.*)_(Continuous|Continuous_Waveform|CprEventLog|Lucas)\.xml$`)
)

// CannotBeRecording reports whether a file's name marks it as a document, a picture, code, a
// backup or a list of marks.
func CannotBeRecording(name string) bool { return notARecording.MatchString(name) }

// MainFiles maps each of the sorted names of a folder's files to the one that stands for its
// recording: a WFDB record's header, the first file of a LIFEPAK export, or else itself.
func MainFiles(folder string, names []string) map[string]string {
	owner := map[string]string{}     // the header that lists a file, or the first file of its export
	firstPart := map[string]string{} // by the name of a LIFEPAK export
	for _, name := range names {
		if found := lifepakPart.FindStringSubmatch(name); found != nil {
			export := found[1]
			if firstPart[export] == "" {
				firstPart[export] = name
			} else {
				owner[name] = firstPart[export]
			}
		}
		for _, part := range RecordParts(filepath.Join(folder, name)) {
			owner[part] = name
		}
	}
	mainFiles := map[string]string{}
	for _, name := range names {
		main := name
		header := Stem(name) + ".hea"
		_, hasHeader := slices.BinarySearch(names, header)
		if hasHeader && !standsAlone.MatchString(name) && owner[name] == "" { // an annotation file
			main = header
		}
		for range 2 { // from a signal file to its segment, and on to the record
			main = cmp.Or(owner[main], main)
		}
		mainFiles[name] = main
	}
	return mainFiles
}

// filesOf returns the paths of all files that make a recording.
func filesOf(recording string) []string {
	folder := filepath.Dir(recording)
	name := filepath.Base(recording)
	paths := []string{recording}
	if standsAlone.MatchString(name) && !lifepakPart.MatchString(name) {
		return paths
	}
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed shows no other file
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	main := MainFiles(folder, names)
	for _, other := range names {
		if other != name && main[other] == main[name] && !notARecording.MatchString(other) {
			paths = append(paths, filepath.Join(folder, other))
		}
	}
	return paths
}

// Stem returns a name or path without its last extension.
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
		case record == "": // the first line
			record = words[0]
		case strings.Contains(record, "/"): // a record of several segments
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
