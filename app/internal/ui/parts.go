package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// The small parts that the panels are made of.

func heading(text string) *widget.Label {
	return widget.NewLabelWithStyle(text, fyne.TextAlignLeading, fyne.TextStyle{Bold: true})
}

// line is a label that is cut short, so that its text never decides the layout.
func line(text string) *widget.Label {
	return &widget.Label{Text: text, Truncation: fyne.TextTruncateEllipsis}
}

func paragraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

// quiet makes a label small and muted.
func quiet(l *widget.Label) *widget.Label {
	l.Importance, l.SizeName = widget.LowImportance, theme.SizeNameCaptionText
	return l
}

func bold(l *widget.Label) *widget.Label {
	l.TextStyle.Bold = true
	return l
}

// setText changes a label only if need be, for it is called at every frame.
func setText(l *widget.Label, text string) {
	if l.Text != text {
		l.SetText(text)
	}
}

func setVisible(o fyne.CanvasObject, visible bool) {
	if visible && !o.Visible() {
		o.Show()
	} else if !visible && o.Visible() {
		o.Hide()
	}
}

func setEnabled(w fyne.Disableable, enabled bool) {
	if enabled && w.Disabled() {
		w.Enable()
	} else if !enabled && !w.Disabled() {
		w.Disable()
	}
}

// fill replaces what a container holds.
func fill(c *fyne.Container, objects ...fyne.CanvasObject) {
	c.Objects = objects
	c.Refresh()
}

func iconButton(icon fyne.Resource, tapped func()) *widget.Button {
	return &widget.Button{Icon: icon, OnTapped: tapped, Importance: widget.LowImportance}
}

// patch is a rounded background whose colour is set later.
func patch() *canvas.Rectangle {
	return &canvas.Rectangle{FillColor: color.Transparent, CornerRadius: 5}
}

func setFill(r *canvas.Rectangle, colour color.NRGBA) {
	if r.FillColor != colour {
		r.FillColor = colour
		r.Refresh()
	}
}
