package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Field is a one-line entry. It selects its text when entered, so that typing replaces the value.
type Field struct {
	widget.Entry
	// TakeKey, if not nil, sees each named key first, and reports whether it has used it.
	TakeKey func(*fyne.KeyEvent) bool

	window *Window
	commit func(text string)
	// displayed is the text as the program last set it.
	displayed string
	// entering is set during the click that gives the field the focus.
	entering bool
}

// NewField returns a field for a dialog: Enter and Escape go to the dialog, which reads Text.
func (w *Window) NewField(text string) *Field { return w.NewLiveField(text, nil) }

// NewLiveField returns a field that calls commit with a changed text on Enter or
// on being left. It then shows its old text again, unless commit has it Display
// the new one. Escape discards what was typed.
func (w *Window) NewLiveField(text string, commit func(text string)) *Field {
	f := &Field{window: w, commit: commit, displayed: text}
	f.Text = text
	f.Wrapping = fyne.TextWrapOff
	f.Scroll = container.ScrollHorizontalOnly
	f.ExtendBaseWidget(f)
	return f
}

// Edited reports whether the user has changed the text that the program gave it.
func (f *Field) Edited() bool { return f.Text != f.displayed }

// Display sets the text, unless the user is in the middle of changing it.
func (f *Field) Display(text string) {
	typing := f.Edited()
	f.displayed = text
	if !typing && f.Text != text {
		f.SetText(text)
	}
}

// FocusGained implements fyne.Focusable.
func (f *Field) FocusGained() {
	f.Entry.FocusGained()
	f.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// FocusLost implements fyne.Focusable.
func (f *Field) FocusLost() {
	f.Entry.FocusLost()
	if f.commit != nil && f.Edited() {
		typed := f.Text
		f.SetText(f.displayed)
		f.commit(typed)
	}
}

// MouseDown implements desktop.Mouseable.
func (f *Field) MouseDown(e *desktop.MouseEvent) {
	f.entering = f.window.Native.Canvas().Focused() != f
	f.Entry.MouseDown(e)
}

// MouseUp selects all again after a first click, which has placed the caret.
func (f *Field) MouseUp(e *desktop.MouseEvent) {
	f.Entry.MouseUp(e)
	if f.entering && f.SelectedText() == "" {
		f.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

// TypedKey implements fyne.Focusable.
func (f *Field) TypedKey(e *fyne.KeyEvent) {
	switch {
	case f.TakeKey != nil && f.TakeKey(e):
	case f.commit == nil && (IsEnter(e) || e.Name == fyne.KeyEscape):
		f.window.typedKey(e)
	case e.Name == fyne.KeyEscape:
		f.SetText(f.displayed)
		f.window.Native.Canvas().Unfocus()
	case IsEnter(e):
		f.window.Native.Canvas().Unfocus()
	default:
		f.Entry.TypedKey(e)
	}
}
