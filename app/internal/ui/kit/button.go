package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// PushButton is Fyne's button, but while it has the focus it keeps only Space for
// itself and passes all other keys on to its window. Fyne's own swallows them.
type PushButton struct{ widget.Button }

// NewPushButton returns a button with a text.
func NewPushButton(text string, tapped func()) *PushButton {
	b := &PushButton{}
	b.Text = text
	b.OnTapped = tapped
	b.ExtendBaseWidget(b)
	return b
}

// NewIconTextButton returns a button with an icon before its text.
func NewIconTextButton(text string, icon fyne.Resource, tapped func()) *PushButton {
	b := NewPushButton(text, tapped)
	b.Icon = icon
	return b
}

// IconButton returns a flat button that shows only an icon.
func IconButton(icon fyne.Resource, tapped func()) *PushButton {
	b := FlatButton("", tapped)
	b.Icon = icon
	return b
}

// FlatButton returns a button without a background.
func FlatButton(text string, tapped func()) *PushButton {
	b := NewPushButton(text, tapped)
	b.Importance = widget.LowImportance
	return b
}

// MainButton returns a button in the accent colour.
func MainButton(text string, tapped func()) *PushButton {
	b := NewPushButton(text, tapped)
	b.Importance = widget.HighImportance
	return b
}

// DropDownButton returns a button that drops a menu. Items is called at each click.
func (w *Window) DropDownButton(label string, items func() []*fyne.MenuItem) *PushButton {
	b := NewIconTextButton(label, theme.MenuDropDownIcon(), nil)
	b.IconPlacement = widget.ButtonIconTrailingText
	b.OnTapped = func() {
		if all := items(); len(all) > 0 {
			below := fyne.NewPos(0, b.Size().Height)
			widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", all...), w.Native.Canvas(), below, b)
		}
	}
	return b
}

// SetImportance sets how much the button stands out.
func (b *PushButton) SetImportance(importance widget.Importance) {
	if b.Importance != importance {
		b.Importance = importance
		b.Refresh()
	}
}

// TypedKey implements fyne.Focusable.
func (b *PushButton) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeySpace {
		b.Button.TypedKey(e)
	} else {
		passKey(b, e)
	}
}

// TypedRune implements fyne.Focusable.
func (b *PushButton) TypedRune(r rune) { passRune(b, r) }

// passKey gives a key that a control has no use for to its window.
func passKey(control fyne.CanvasObject, e *fyne.KeyEvent) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(control); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(e)
	}
}

// passRune is passKey for a character other than a space, which has come as a key too.
func passRune(control fyne.CanvasObject, r rune) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(control); r != ' ' && c != nil && c.OnTypedRune() != nil {
		c.OnTypedRune()(r)
	}
}
