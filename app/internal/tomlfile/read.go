// Package tomlfile has what case files, presets and lessons share: limits on untrusted TOML,
// the lines that state a format and its version, and values that survive any text.
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/roscope/roscope/app/internal/memory"
)

const (
	MaxBytes     = 32 << 20
	maxTOMLDepth = 32
)

var ErrSize = fmt.Errorf("it has more than %d MiB, which is the limit", MaxBytes>>20)

// Read returns the text of a case file or a preset.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	switch {
	case err != nil:
		return nil, errors.Unwrap(err)
	case len(content) > MaxBytes:
		return nil, ErrSize
	}
	// TOML is UTF-8, but Windows PowerShell writes UTF-16.
	content, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	return content, err
}

// A tomlText is a string of any of the four kinds, or a comment.
var tomlText = regexp.MustCompile(`^(?:"""(?s:\\.|[^\\])*?"{3,5}|'''(?s:.)*?'{3,5}|"(?:\\.|[^\\"\n])*"|'[^'\n]*'|#.*)`)

// Check refuses what would overflow the decoder's stack or its memory. It
// keeps every key with its whole path, so a dot in a key counts as a level.
func Check(content []byte) error {
	const bytesPerItem = 700
	depth, dots, items := 0, 0, 0
	for at := 0; at < len(content); at++ {
		switch content[at] {
		case '"', '\'', '#':
			text := tomlText.Find(content[at:])
			if text == nil {
				at = len(content) // the decoder stops here, and says why
			}
			at += max(0, len(text)-1)
		case '[', '{':
			depth, items = depth+1, items+1
		case ']', '}':
			depth = max(0, depth-1)
		case '.':
			dots++
		case '=', ',':
			dots, items = 0, items+max(1, dots)
		case '\n':
			dots = 0
		}
		if depth+dots > maxTOMLDepth {
			return fmt.Errorf("line %d: it is nested more than %d deep", bytes.Count(content[:at], []byte("\n"))+1, maxTOMLDepth)
		}
	}
	const maxItems = 2_000_000
	if items > maxItems {
		return fmt.Errorf("it has more than %d million values, which is the limit", maxItems/1_000_000)
	}
	return memory.Check("reading it", bytesPerItem*float64(items))
}

func NewerError(version string, known int) error {
	return fmt.Errorf("it is of format version %s, and this roscope reads up to %d: use a newer one", version, known)
}
