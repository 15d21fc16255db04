package source

import (
	"bytes"
	"fmt"
)

// CheckXML refuses what encoding/xml would take far more memory for than the
// text has: deep nesting and endless tags. It returns the number of elements.
// Whether the text is well formed is left to the decoder.
func CheckXML(text []byte) (elements int, err error) {
	const maxTagBytes = 1 << 20
	depth := 0
	for rest := text; ; {
		_, rest, _ = bytes.Cut(rest, []byte("<"))
		if len(rest) == 0 {
			return elements, nil
		}
		at, tag := len(text)-len(rest)-1, rest[:tagLength(rest)]
		switch rest = rest[len(tag):]; {
		case tag[0] == '!' || tag[0] == '?':
		case tag[0] == '/':
			depth = max(0, depth-1)
		case len(tag) > maxTagBytes:
			return 0, TooLarge("byte %d: a tag is longer than %d MiB, which is the limit", at, maxTagBytes>>20)
		case bytes.HasSuffix(tag, []byte("/>")):
			elements++
		default:
			elements++
			if depth++; depth > MaxNesting {
				return 0, fmt.Errorf("byte %d: %w", at, ErrTooDeep)
			}
		}
	}
}

// tagLength returns the length of the tag or comment that text continues after its "<".
func tagLength(text []byte) int {
	var begin, end string
	switch {
	case bytes.HasPrefix(text, []byte("?")):
		end = "?>"
	case bytes.HasPrefix(text, []byte("!--")):
		begin, end = "!--", "-->"
	case bytes.HasPrefix(text, []byte("![CDATA[")):
		end = "]]>"
	}
	if end != "" {
		_, after, _ := bytes.Cut(text[len(begin):], []byte(end))
		return len(text) - len(after)
	}
	var quote byte
	for i, b := range text {
		switch {
		case b == quote:
			quote = 0
		case quote != 0:
		case b == '"' || b == '\'':
			quote = b
		case b == '>':
			return i + 1
		}
	}
	return len(text)
}
