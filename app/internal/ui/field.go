package ui

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// A field is a one-line entry that commits on Enter or on leaving it, and hands
// Escape to the window.
type field struct {
	widget.Entry
	shell *shell
	// commit, if not nil, takes a changed text. Without it Enter goes to the window too.
	commit func(text string)
	// shown is the text as the program last set it.
	shown string
	// entering is set during the click that gives the field the focus.
	entering bool
}

func (sh *shell) newField(text string, commit func(string)) *field {
	f := &field{shell: sh, commit: commit, shown: text}
	f.Text, f.Wrapping, f.Scroll = text, fyne.TextWrapOff, container.ScrollHorizontalOnly
	f.ExtendBaseWidget(f)
	return f
}

// show sets the text, unless the user is in the middle of changing it.
func (f *field) show(text string) {
	typing := f.Text != f.shown
	if f.shown = text; !typing && f.Text != text {
		f.SetText(text)
	}
}

// FocusGained selects all, so that typing replaces the value.
func (f *field) FocusGained() {
	f.Entry.FocusGained()
	f.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (f *field) MouseDown(e *desktop.MouseEvent) {
	f.entering = f.shell.window.Canvas().Focused() != f
	f.Entry.MouseDown(e)
}

// MouseUp selects all again after a first click, which has placed the caret.
func (f *field) MouseUp(e *desktop.MouseEvent) {
	if f.Entry.MouseUp(e); f.entering && f.SelectedText() == "" {
		f.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

func (f *field) FocusLost() {
	f.Entry.FocusLost()
	if text := f.Text; f.commit != nil && text != f.shown {
		f.SetText(f.shown) // a commit that succeeds shows the new value
		f.commit(text)
	}
}

func (f *field) TypedKey(e *fyne.KeyEvent) {
	switch {
	case f.commit == nil && (isEnter(e) || e.Name == fyne.KeyEscape):
		f.shell.typedKey(e)
	case e.Name == fyne.KeyEscape:
		f.SetText(f.shown)
		f.shell.window.Canvas().Unfocus()
	case isEnter(e):
		f.shell.window.Canvas().Unfocus()
	default:
		f.Entry.TypedKey(e)
	}
}

// typed returns a number as it would be typed, to at most that many digits.
func typed(v float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
