package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Heading returns a bold label that is as wide as its text.
func Heading(text string) *widget.Label { return Bold(widget.NewLabel(text)) }

// Line returns a label that is cut short where room lacks, so that its text never decides the layout.
func Line(text string) *widget.Label {
	return &widget.Label{Text: text, Truncation: fyne.TextTruncateEllipsis}
}

// Paragraph returns a label that wraps.
func Paragraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

// Quiet makes a label small and muted, and returns it.
func Quiet(l *widget.Label) *widget.Label {
	l.Importance = widget.LowImportance
	return Small(l)
}

// Small gives a label the size of a caption, and returns it.
func Small(l *widget.Label) *widget.Label {
	l.SizeName = theme.SizeNameCaptionText
	return l
}

// Bold makes a label bold, and returns it.
func Bold(l *widget.Label) *widget.Label {
	l.TextStyle.Bold = true
	return l
}

// Patch returns a rounded background, which is transparent until SetFill.
func Patch() *canvas.Rectangle {
	return &canvas.Rectangle{FillColor: color.Transparent, CornerRadius: 5}
}

// SetText sets a label's text.
func SetText(l *widget.Label, text string) {
	if l.Text != text {
		l.SetText(text)
	}
}

// SetButtonText sets a button's text.
func SetButtonText(b *PushButton, text string) {
	if b.Text != text {
		b.SetText(text)
	}
}

// SetIcon sets an icon's picture, which must not be nil.
func SetIcon(icon *widget.Icon, picture fyne.Resource) {
	if icon.Resource == nil || icon.Resource.Name() != picture.Name() {
		icon.SetResource(picture)
	}
}

// SetFill sets a rectangle's colour.
func SetFill(r *canvas.Rectangle, colour color.NRGBA) {
	if r.FillColor != colour {
		r.FillColor = colour
		r.Refresh()
	}
}

// SetVisible shows or hides an object.
func SetVisible(o fyne.CanvasObject, visible bool) {
	switch {
	case visible == o.Visible():
	case visible:
		o.Show()
	default:
		o.Hide()
	}
}

// SetEnabled enables or disables a control.
func SetEnabled(w fyne.Disableable, enabled bool) {
	switch {
	case enabled != w.Disabled():
	case enabled:
		w.Enable()
	default:
		w.Disable()
	}
}
