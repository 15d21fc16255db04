// Package casefile opens recordings and case files as a case, and saves a case
// (docs/case-file.md). Nothing that it writes replaces a recording of the case.
package casefile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/tomlfile"
)

// Extension ends the name of a case file.
const Extension = ".roscope"

const (
	caseFormat = "roscope case"
	// caseVersion is the version of the format that this program writes.
	// Version 2 only adds keys to version 1, so a file of version 1 is read as it is.
	caseVersion = 2
)

var formatLine = tomlfile.FormatLine(caseFormat)

// headBytes is how far into a file its format and version lines are looked for.
const headBytes = 16 << 10

// IsCaseFile reports whether a file says that it is a case file, or is named as one.
func IsCaseFile(path string) bool {
	return strings.EqualFold(filepath.Ext(path), Extension) || formatLine.Match(safefile.Head(path, headBytes))
}

// refuseNewer returns an error if the start of a case file states a version above caseVersion.
func refuseNewer(content []byte) error {
	digits, stated := tomlfile.StatedVersion(content[:min(len(content), headBytes)])
	if !stated {
		return nil
	}
	if version, err := strconv.Atoi(digits); err != nil || version > caseVersion {
		return tomlfile.NewerError(digits, caseVersion)
	}
	return nil
}

// readDocument reads and checks a case file, but none of its recordings. The error does not
// name the file.
func readDocument(path string) (document, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return document{}, errors.Unwrap(err)
	case !info.Mode().IsRegular():
		return document{}, errNoCaseFile
	}
	content, err := tomlfile.Read(path)
	if err != nil {
		return document{}, err
	}
	return parseDocument(content)
}

var errNoCaseFile = errors.New(`this is no case file: it lacks the line format = "` + caseFormat + `"`)

// parseDocument decodes and checks the text of a case file. With an error, d holds what was
// decoded so far.
func parseDocument(content []byte) (d document, err error) {
	if !formatLine.Match(content) {
		return d, errNoCaseFile
	}
	if err := cmp.Or(refuseNewer(content), tomlfile.Check(content)); err != nil {
		return d, err
	}
	unknown, err := tomlfile.Decode(content, &d)
	if err != nil {
		return d, err
	}
	if len(unknown) > 0 {
		return d, fmt.Errorf("the key %s is unknown: it is misspelt, or needs a newer roscope", unknown[0])
	}
	return d, d.check()
}

// write writes the document as TOML. It writes nothing of one that is too large to be read
// again.
func (d document) write(w io.Writer) error {
	var content bytes.Buffer
	encoder := toml.NewEncoder(&content)
	encoder.Indent = ""
	if err := encoder.Encode(d); err != nil {
		return err
	}
	if content.Len() > tomlfile.MaxBytes {
		return tomlfile.ErrSize
	}
	if err := tomlfile.Check(content.Bytes()); err != nil {
		return err
	}
	_, err := content.WriteTo(w)
	return err
}

// Save writes the case file whole or not at all. It replaces no file but a case
// file of a version that it could read. The case is left as it is, Path too.
func Save(c *cases.Case, path string) error {
	if err := spareRecordings(c, path); err != nil {
		return err
	}
	old := safefile.Head(path, headBytes)
	if len(old) > 0 && !IsCaseFile(path) {
		return fmt.Errorf("cannot write %s: there is such a file, and it is no case file", path)
	}
	if err := refuseNewer(old); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	d := newDocument(c, func(recording string) string { return filepath.ToSlash(relativePath(recording, path)) })
	if err := d.check(); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return safefile.Write(path, d.write)
}
