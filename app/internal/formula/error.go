package formula

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A span is a part of a text, in bytes.
type span struct{ from, to int }

// Error is a mistake at a place in a formula.
type Error struct {
	// Before, At and After together are the formula. At is the part that is wrong, and is
	// empty where something is lacking.
	Before, At, After string
	Reason            string
}

func mistake(text string, at span, format string, args ...any) *Error {
	return &Error{Before: text[:at.from], At: text[at.from:at.to], After: text[at.to:], Reason: fmt.Sprintf(format, args...)}
}

// Error returns the reason alone.
func (e *Error) Error() string { return e.Reason }

// Caret returns two indented lines for a terminal: the formula, or as much of it as lies near
// the mistake, and carets under the part that is wrong.
func (e *Error) Caret() string {
	before, at, after := e.Excerpt(60)
	return "  " + before + at + after + "\n  " + strings.Repeat(" ", columns(before)) + strings.Repeat("^", max(1, columns(at)))
}

// Excerpt returns the three parts of the formula on one line, each cut to about that many characters.
func (e *Error) Excerpt(most int) (before, at, after string) {
	head := func(text string) string {
		if letters := []rune(text); len(letters) > most {
			return string(letters[:most]) + "…"
		}
		return text
	}
	before = e.Before
	if letters := []rune(before); len(letters) > most {
		before = "…" + string(letters[len(letters)-most:])
	}
	return printable(before), printable(head(e.At)), printable(head(e.After))
}

// printable replaces line breaks, tabs and the like by spaces.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
}

// columns returns how wide a text is in a terminal.
func columns(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
