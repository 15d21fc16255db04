package kit

import (
	"testing"

	"fyne.io/fyne/v2"
)

func TestAButtonWithTheFocusKeepsOnlySpace(t *testing.T) {
	w, _ := newTestWindow(t)
	var got string
	button := NewPushButton("Press", func() { got += "pressed " })
	w.Native.SetContent(button)
	w.Native.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) { got += string(e.Name) + " " })
	w.Native.Canvas().SetOnTypedRune(func(r rune) { got += string(r) + " " })
	typeOn(w, button, fyne.KeyRight)
	button.TypedRune('g')
	typeOn(w, button, fyne.KeySpace)
	button.TypedRune(' ')
	if want := "Right g pressed "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
