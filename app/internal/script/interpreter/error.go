package interpreter

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"
)

// Error is a failure of a script, in loading or in a run.
type Error struct {
	// Path is the file at fault: the script, or one of its modules. Line is 0 if it is not known.
	Path string
	Line int
	// Message says what happened. Traceback, which may be empty, shows the user's own frames.
	Message, Traceback string
}

// Error returns one line, with the file's name and the line's number.
func (e *Error) Error() string {
	const maxRunes = 1000
	place := filepath.Base(e.Path)
	if e.Line > 0 {
		place += fmt.Sprintf(", line %d", e.Line)
	}
	words := strings.FieldsFunc(e.Message, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	message := []rune(strings.Join(words, " "))
	if len(message) > maxRunes {
		message = append(message[:maxRunes], '…')
	}
	return place + ": " + string(message)
}
