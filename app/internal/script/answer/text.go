package answer

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// The longest texts that are shown.
const (
	maxUnitRunes     = 20
	maxNameRunes     = 60
	maxSentenceRunes = 400
)

// oneLine returns a text with single spaces for its line breaks and control characters, cut to a length.
func oneLine(text string, maxRunes int) string {
	text = text[:min(len(text), 8*maxRunes)]
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	runes := []rune(strings.Join(words, " "))
	if len(runes) > maxRunes {
		runes = append(runes[:maxRunes-1], '…')
	}
	return string(runes)
}

// checkName refuses a name that cannot be shown as it is, or that is among those taken.
func checkName(kind, name string, taken ...string) error {
	switch {
	case name == "" || name != oneLine(name, maxNameRunes):
		return fmt.Errorf("%q is no name for %s: use one line of 1 to %d characters, without spare spaces",
			oneLine(name, maxNameRunes), kind, maxNameRunes)
	case slices.Contains(taken, name):
		return fmt.Errorf("the name %q is taken, and cannot be that of %s", name, kind)
	}
	return nil
}
