package wfdb

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

const (
	headerSuffix   = ".hea"
	maxHeaderBytes = 1 << 20
)

// Detect reports whether f is a header, or a file of a record whose header is beside it.
func Detect(f *source.File) bool { return IsHeader(f) || findHeader(f) != "" }

// IsHeader reports whether f is a header. A table of numbers can pass for one,
// so under another name than *.hea it must be flawless and name a file.
func IsHeader(f *source.File) bool {
	if len(f.Data) > maxHeaderBytes || !source.IsText(head(f.Data)) {
		return false
	}
	if hasHeaderName(f.Name) {
		return true
	}
	h, err := parseHeader(f.Data)
	if err != nil || h.listed() == 0 || len(h.warnings) > 0 {
		return false
	}
	if len(h.segments) > 0 {
		return slices.ContainsFunc(h.segments, func(s segment) bool { return exists(f, s.name+headerSuffix) })
	}
	first := h.signals[0]
	_, known := sampleFormats[first.format]
	_, notNumber := strconv.ParseFloat(strings.Trim(first.file, ",;"), 64)
	return known && notNumber != nil && (exists(f, first.file) || strings.HasSuffix(first.file, ".dat"))
}

// JoinsSegments reports whether f is the header of a multi-segment record.
func JoinsSegments(f *source.File) bool {
	if !IsHeader(f) {
		return false
	}
	h, err := parseHeader(f.Data)
	return err == nil && len(h.segments) > 0
}

func hasHeaderName(name string) bool { return strings.EqualFold(path.Ext(name), headerSuffix) }

func head(data []byte) []byte { return data[:min(len(data), 512)] }

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// findHeader returns the name of the header that f belongs to, or "".
func findHeader(f *source.File) string {
	if f.Dir == nil {
		return ""
	}
	own := stem(f.Name) + headerSuffix
	if namesFile(f, own) || exists(f, own) && isAnnotationFile(f.Name, f.Data) {
		return own
	}
	if source.IsText(head(f.Data)) && path.Ext(f.Name) != ".dat" {
		return "" // not worth a search
	}
	entries, _ := fs.ReadDir(f.Dir, ".") // a folder that cannot be listed shows no header
	for _, entry := range entries {
		if hasHeaderName(entry.Name()) && namesFile(f, entry.Name()) {
			return entry.Name()
		}
	}
	return ""
}

// namesFile reports whether a header mentions f as a signal file. It need not
// be valid: reading it will tell what is wrong.
func namesFile(f *source.File, headerName string) bool {
	data, err := readFile(f, headerName)
	if err != nil {
		return false
	}
	for line := range strings.Lines(string(data)) {
		if words := strings.Fields(line); len(words) > 1 && localName(words[0]) == f.Name {
			return true
		}
	}
	return false
}

// localName keeps a header from reaching outside its folder.
func localName(name string) string {
	if name = path.Clean(name); !fs.ValidPath(name) {
		return path.Base(name)
	}
	return name
}

func exists(f *source.File, name string) bool {
	if f.Dir == nil {
		return false
	}
	info, err := fs.Stat(f.Dir, localName(name))
	return err == nil && info.Mode().IsRegular()
}

// readFile reads f itself or a file beside it.
func readFile(f *source.File, name string) ([]byte, error) {
	if localName(name) == f.Name {
		return f.Data, nil
	}
	if !exists(f, name) {
		return nil, fs.ErrNotExist
	}
	return source.ReadBeside(f.Dir, localName(name))
}
