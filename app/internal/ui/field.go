package ui

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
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

func (f *field) FocusLost() {
	f.Entry.FocusLost()
	if text := f.Text; f.commit != nil && text != f.shown {
		f.SetText(f.shown) // a commit that succeeds shows the new value
		f.commit(text)
	}
}

func (f *field) TypedKey(e *fyne.KeyEvent) {
	enter := e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter
	switch {
	case f.commit == nil && (enter || e.Name == fyne.KeyEscape):
		f.shell.typedKey(e)
	case e.Name == fyne.KeyEscape:
		f.SetText(f.shown)
		f.shell.window.Canvas().Unfocus()
	case enter:
		f.shell.window.Canvas().Unfocus()
	default:
		f.Entry.TypedKey(e)
	}
}

// newChoice returns a drop-down list that reports only the user's choices, and
// gives the keys back to the panes after one.
func (sh *shell) newChoice(options []string, selected string, chosen func(index int)) *widget.Select {
	s := &widget.Select{Options: options, Selected: selected, PlaceHolder: " "}
	s.OnChanged = func(string) {
		sh.releaseKeys()
		chosen(s.SelectedIndex())
	}
	s.ExtendBaseWidget(s)
	return s
}

// choose shows a choice without reporting it.
func choose(s *widget.Select, option string) {
	if s.Selected != option {
		s.Selected = option
		s.Refresh()
	}
}

func (sh *shell) newCheck(label string, changed func()) *widget.Check {
	c := &widget.Check{Text: label}
	c.OnChanged = func(bool) {
		sh.releaseKeys()
		changed()
	}
	c.ExtendBaseWidget(c)
	return c
}

func tick(c *widget.Check, checked bool) {
	if c.Checked != checked {
		c.Checked = checked
		c.Refresh()
	}
}

// releaseKeys takes the focus from a control that would swallow the window's keys.
func (sh *shell) releaseKeys() {
	if len(sh.modals) == 0 {
		sh.window.Canvas().Unfocus()
	}
}

// typed returns a number as it would be typed, to at most that many digits.
func typed(v float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
