package formula

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	end tokenKind = iota
	numeral
	// A word is the name of a channel or a function; a bracketed name is always a channel's.
	word
	bracketed
	// unclosed is a bracket that is never closed, with all that follows it.
	unclosed
	// A symbol is any other character.
	symbol
)

type token struct {
	span
	kind tokenKind
	// text is a name without its brackets, or an operator in its plain spelling.
	text string
}

func (t token) is(text string) bool { return t.kind == symbol && t.text == text }

var (
	numeralPattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`)
	wordPattern    = regexp.MustCompile(`^[\pL_][\pL\pM\pN_]*`)
	// plainSymbols has the operators as a word processor writes them.
	plainSymbols = map[rune]string{'−': "-", '–': "-", '×': "*", '·': "*", '÷': "/"}
)

// scan splits any text into tokens, the last of which is the end.
func scan(text string) (tokens []token) {
	for at := 0; ; {
		rest := strings.TrimLeftFunc(text[at:], unicode.IsSpace)
		at = len(text) - len(rest)
		kind, content, size := firstToken(rest)
		tokens = append(tokens, token{span: span{at, at + size}, kind: kind, text: content})
		if kind == end {
			return tokens
		}
		at += size
	}
}

// firstToken returns the token that a text begins with, and its size in bytes.
func firstToken(text string) (kind tokenKind, content string, size int) {
	if found := numeralPattern.FindString(text); found != "" {
		return numeral, found, len(found)
	}
	if found := wordPattern.FindString(text); found != "" {
		return word, found, len(found)
	}
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		return end, "", 0
	case first == '[':
		if closing := closingBracket(text); closing > 0 {
			return bracketed, strings.TrimSpace(text[1:closing]), closing + 1
		}
		return unclosed, text, len(text)
	case strings.HasPrefix(text, "**"):
		return symbol, "^", 2
	case plainSymbols[first] != "":
		return symbol, plainSymbols[first], size
	}
	return symbol, text[:size], size
}

// closingBracket returns the place of the bracket that closes the one that a text begins with,
// or −1. Brackets may be nested, since a name such as PPG[0] has its own.
func closingBracket(text string) int {
	depth := 0
	for i, r := range text {
		switch r {
		case '[':
			depth++
		case ']':
			depth--
		}
		if depth == 0 {
			return i
		}
	}
	return -1
}

// Quote returns a Writable name as a formula has it: in brackets unless it is one word.
func Quote(name string) string {
	if name != "" && wordPattern.FindString(name) == name {
		return name
	}
	return "[" + name + "]"
}

// Writable reports whether a formula can hold a name: it is not empty, its brackets pair up,
// and it has no space at either end and no control character.
func Writable(name string) bool {
	return name != "" && name == strings.TrimSpace(name) && !strings.ContainsFunc(name, unicode.IsControl) &&
		closingBracket("["+name+"]") == len(name)+1
}
