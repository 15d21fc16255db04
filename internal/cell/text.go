package cell

import "strings"

// needsGuard reports whether a spreadsheet would run the text as a formula, or
// Unguard would change it.
func needsGuard(text string) bool {
	return text != "" && (strings.IndexByte("=+-@'", text[0]) >= 0 || text != strings.TrimSpace(text))
}

// Guard puts an apostrophe before text that would otherwise not stay as it is.
func Guard(text string) string {
	if needsGuard(text) {
		return "'" + text
	}
	return text
}

// Unguard undoes Guard. From other text it strips white space and enclosing
// apostrophes.
func Unguard(text string) string {
	if rest, ok := strings.CutPrefix(text, "'"); ok && needsGuard(rest) {
		return rest
	}
	text = strings.TrimSpace(text)
	if len(text) >= 2 && text[0] == '\'' && text[len(text)-1] == '\'' {
		return text[1 : len(text)-1]
	}
	return text
}

// AppendQuoted appends text as one cell, in quotes if any reader could take a
// part of it for a separator.
func AppendQuoted(row []byte, text string) []byte {
	if !strings.ContainsAny(text, ",;\t\"\r\n") && text == strings.TrimSpace(text) {
		return append(row, text...)
	}
	row = append(row, '"')
	row = append(row, strings.ReplaceAll(text, `"`, `""`)...)
	return append(row, '"')
}
