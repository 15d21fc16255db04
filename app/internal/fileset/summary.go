package fileset

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// summaryHeads are how the texts that summarize writes begin: its two tables, and its JSON.
var summaryHeads = []string{"case,group,from_s,to_s,", "group,from_s,to_s,", "{\n  \"intervals_by\":"}

// IsSummary reports whether a file is a summary that roscope wrote, so that one which is kept
// beside a study's cases is not taken for another case. It reads only the file's head or properties.
func IsSummary(path string) bool {
	const mostBytes = 4096
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv", ".json", ".txt":
		file, err := os.Open(path)
		if err != nil {
			return false
		}
		defer file.Close()
		head, _ := io.ReadAll(io.LimitReader(file, mostBytes)) // what could not be read matches nothing
		text := strings.TrimPrefix(string(head), "\uFEFF")
		return slices.ContainsFunc(summaryHeads, func(h string) bool { return strings.HasPrefix(text, h) })
	case ".xlsx":
		book, err := zip.OpenReader(path)
		if err != nil {
			return false
		}
		defer book.Close()
		part, err := book.Open("docProps/core.xml")
		if err != nil {
			return false
		}
		defer part.Close()
		properties, _ := io.ReadAll(io.LimitReader(part, mostBytes)) // as above
		return bytes.Contains(properties, []byte("creator>roscope<"))
	}
	return false
}
