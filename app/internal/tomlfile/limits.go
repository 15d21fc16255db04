package tomlfile

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/roscope/roscope/app/internal/memory"
)

// The limits of Check.
const (
	maxDepth     = 32
	maxItems     = 2_000_000
	bytesPerItem = 700 // what the decoder takes of memory
)

// stringOrComment matches a TOML string of any of the four kinds, or a comment.
var stringOrComment = regexp.MustCompile(`^(?:"""(?s:\\.|[^\\])*?"{3,5}|'''(?s:.)*?'{3,5}|"(?:\\.|[^\\"\n])*"|'[^'\n]*'|#.*)`)

// Check refuses content that would overflow the decoder's stack or exhaust the memory. The
// decoder keeps every key with its whole path, so a dot in a key counts as a level.
func Check(content []byte) error {
	var depth, dots, items int
	for at := 0; at < len(content); at++ {
		switch content[at] {
		case '"', '\'', '#':
			text := stringOrComment.Find(content[at:])
			if text == nil {
				at = len(content) // the decoder stops here, and says why
			}
			at += max(0, len(text)-1)
		case '[', '{':
			depth++
			items++
		case ']', '}':
			depth = max(0, depth-1)
		case '.':
			dots++
		case '=', ',':
			items += max(1, dots)
			dots = 0
		case '\n':
			dots = 0
		}
		if depth+dots > maxDepth {
			line := bytes.Count(content[:at], []byte("\n")) + 1
			return fmt.Errorf("line %d: it is nested more than %d deep", line, maxDepth)
		}
	}
	if items > maxItems {
		return fmt.Errorf("it has more than %d million values, which is the limit", maxItems/1_000_000)
	}
	return memory.Check("reading it", bytesPerItem*float64(items))
}

// CheckSmall takes the place of Check for a format whose files are small. It refuses only
// what would take the decoder very long: more than maxLevels open braces, or dots in a line.
func CheckSmall(content []byte, maxLevels int) error {
	open := 0
	for i, line := range strings.Split(string(content), "\n") {
		open += strings.Count(line, "{")
		if max(open, strings.Count(line, ".")) > maxLevels {
			return fmt.Errorf("line %d: it is nested too deeply", i+1)
		}
		open = max(0, open-strings.Count(line, "}"))
	}
	return nil
}
