package derive

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

// A formulaField is the entry for a formula. Unlike a kit.Field it keeps its caret when it gets
// the focus, so that one can go on typing after a click in a list.
type formulaField struct {
	widget.Entry
	window *kit.Window
}

func newFormulaField(w *kit.Window, text string) *formulaField {
	f := &formulaField{window: w}
	f.Text = text
	f.PlaceHolder = "Ao - lowpass([Right atrium], 10)"
	f.TextStyle.Monospace = true
	f.Wrapping = fyne.TextWrapOff
	f.Scroll = container.ScrollHorizontalOnly
	f.CursorColumn = len([]rune(text))
	f.ExtendBaseWidget(f)
	return f
}

// TypedKey leaves Enter and Escape to the dialog.
func (f *formulaField) TypedKey(e *fyne.KeyEvent) {
	if kit.IsEnter(e) || e.Name == fyne.KeyEscape {
		f.window.Native.Canvas().OnTypedKey()(e)
	} else {
		f.Entry.TypedKey(e)
	}
}

// placeCaret gives the field the keys, with the caret after that many characters.
func (f *formulaField) placeCaret(column int) {
	f.window.Native.Canvas().Focus(f)
	f.CursorColumn = column
	f.Refresh()
}

// insert types a text at the caret, in place of any selection, and then moves the caret back by
// some characters.
func (f *formulaField) insert(text string, back int) {
	if f.SelectedText() != "" {
		f.Entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
	}
	letters := []rune(f.Text)
	at := min(f.CursorColumn, len(letters))
	f.SetText(string(letters[:at]) + text + string(letters[at:]))
	f.placeCaret(at + len([]rune(text)) - back)
}

// insertChannel types a channel's name. In a call whose next place is blank, the caret goes on to that.
func (f *formulaField) insertChannel(name string) {
	f.insert(formula.Quote(name), 0)
	if rest := string([]rune(f.Text)[f.CursorColumn:]); strings.HasPrefix(rest, ", )") || strings.HasPrefix(rest, ", ,") {
		f.placeCaret(f.CursorColumn + len(", "))
	}
}

// insertCall types a call of a function around the selection, and puts the caret where the
// first thing is lacking.
func (f *formulaField) insertCall(function *formula.Function) {
	inner := f.SelectedText()
	rest := strings.Repeat(", ", function.Required()-1) + ")"
	back := len(rest)
	if inner != "" {
		back = max(0, len(rest)-len(", "))
	}
	f.insert(function.Name+"("+inner+rest, back)
}
