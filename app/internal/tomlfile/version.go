package tomlfile

import (
	"fmt"
	"regexp"
)

// A file states its format and version on lines of their own. They are found without parsing
// it, because a file of a newer version may not even parse.
const lineStart = `(?m)^\x{FEFF}?\s*`

var versionLine = regexp.MustCompile(lineStart + `version\s*=\s*(\d+)`)

// FormatLine returns a pattern that finds the line format = "name".
func FormatLine(name string) *regexp.Regexp {
	return regexp.MustCompile(lineStart + `format\s*=\s*["']` + regexp.QuoteMeta(name) + `["']`)
}

// StatedVersion returns the digits of the first line version = N, and reports whether there is one.
func StatedVersion(content []byte) (digits string, stated bool) {
	found := versionLine.FindSubmatch(content)
	if found == nil {
		return "", false
	}
	return string(found[1]), true
}

// NewerError returns the error for a file whose version is above the newest that this program reads.
func NewerError(version string, newest int) error {
	return fmt.Errorf("it is of format version %s, and this roscope reads up to %d: use a newer one", version, newest)
}
