package kit

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Dialog is a modal dialog that works by keyboard too: Enter presses its last
// button, or the one with the focus, and Escape presses its first.
type Dialog struct {
	window  *Window
	popUp   *widget.PopUp
	content fyne.CanvasObject
	buttons []*dialogButton
	// preferred is the button that Enter presses.
	preferred *dialogButton
	problem   *widget.Label
}

// Button describes a button of a dialog. Check and Do may be nil.
type Button struct {
	Label string
	// Check is called first. An error is shown in the dialog, which stays open.
	Check func() error
	// Do is called once the dialog has closed.
	Do func()
}

// The buttons that only close their dialog.
var (
	Cancel = Button{Label: "Cancel"}
	Close  = Button{Label: "Close"}
)

// Ask shows a dialog of about that size, with at least one button. A height of 0 fits the content.
func (w *Window) Ask(title string, width, height float32, content fyne.CanvasObject, buttons ...Button) *Dialog {
	d := &Dialog{window: w, content: content, problem: Paragraph("")}
	d.problem.Importance = widget.DangerImportance
	d.problem.Hide()
	bar := container.NewHBox(layout.NewSpacer())
	for _, b := range buttons {
		d.buttons = append(d.buttons, d.newButton(b))
		bar.Add(d.lastButton())
	}
	d.prefer(d.lastButton())
	heading := Bold(Line(title))
	heading.SizeName = theme.SizeNameSubHeadingText
	body := container.NewBorder(heading, container.NewVBox(d.problem, bar), nil, nil, content)

	canvas := w.Native.Canvas()
	d.popUp = widget.NewModalPopUp(container.NewPadded(body), canvas)
	canvas.Unfocus()
	w.dialogs = append(w.dialogs, d)
	size := fyne.NewSize(width*scale(), height*scale()).Min(canvas.Size().SubtractWidthHeight(32, 32))
	d.popUp.Show()
	d.popUp.Resize(size)
	d.popUp.Resize(size) // wrapped text has now found its height
	return d
}

// Tell shows a text that can be selected and copied.
func (w *Window) Tell(title, text string) {
	label := Paragraph(text)
	label.Selectable = true
	if len(text) > 900 || strings.Count(text, "\n") > 14 {
		w.Ask(title, 640, 480, container.NewVScroll(label), Close)
	} else {
		w.Ask(title, 520, 0, label, Close)
	}
}

// Report shows an error unless it is nil, and reports whether it has shown one.
func (w *Window) Report(title string, err error) (failed bool) {
	if err != nil {
		w.Tell(title, Sentence(err))
	}
	return err != nil
}

// AskText asks for one line of text. The dialog stays open until take accepts one.
func (w *Window) AskText(title, hint, verb string, take func(text string) error) {
	entry := w.NewField("")
	accept := Button{Label: verb, Check: func() error { return take(entry.Text) }}
	w.Ask(title, 380, 0, container.NewVBox(entry, Quiet(Paragraph(hint))), Cancel, accept).Focus(entry)
}

// Asking reports whether a dialog is open.
func (w *Window) Asking() bool { return len(w.dialogs) > 0 }

// TopDialog returns the dialog that has the keys, or nil.
func (w *Window) TopDialog() *Dialog {
	if !w.Asking() {
		return nil
	}
	return w.dialogs[len(w.dialogs)-1]
}

// DismissDialogs answers every open dialog as Escape does.
func (w *Window) DismissDialogs() {
	for w.Asking() {
		w.TopDialog().buttons[0].OnTapped()
	}
}

// Body returns all that the dialog shows: its title, content, error and buttons.
func (d *Dialog) Body() fyne.CanvasObject { return d.popUp.Content }

// Focus gives the keys to one of the dialog's controls.
func (d *Dialog) Focus(f fyne.Focusable) { d.window.Native.Canvas().Focus(f) }

// Confirm presses the last button.
func (d *Dialog) Confirm() { d.lastButton().OnTapped() }

// ShowError shows an error above the buttons, or with nil takes it away.
func (d *Dialog) ShowError(err error) {
	SetVisible(d.problem, err != nil)
	if err != nil {
		d.problem.SetText(Sentence(err))
	}
	d.popUp.Refresh()
}

// close closes the dialog if it is still open. Fyne would close those above it
// too, so they are hidden first and then shown again.
func (d *Dialog) close() {
	w := d.window
	i := slices.Index(w.dialogs, d)
	if i < 0 {
		return
	}
	for _, above := range slices.Backward(w.dialogs[i:]) {
		above.popUp.Hide()
	}
	w.dialogs = slices.Delete(w.dialogs, i, i+1)
	for _, above := range w.dialogs[i:] {
		above.popUp.Show()
	}
}

func (d *Dialog) press(b Button) {
	if b.Check != nil {
		if err := b.Check(); err != nil {
			d.ShowError(err)
			return
		}
	}
	d.close()
	if b.Do != nil {
		b.Do()
	}
}

// pagesByKey is how far a key scrolls a long dialog.
var pagesByKey = map[fyne.KeyName]float32{fyne.KeyUp: -0.1, fyne.KeyDown: 0.1, fyne.KeyPageUp: -0.9, fyne.KeyPageDown: 0.9}

func (d *Dialog) typedKey(e *fyne.KeyEvent) {
	scroll, scrolls := d.content.(*container.Scroll)
	switch {
	case e.Name == fyne.KeyEscape:
		d.buttons[0].OnTapped()
	case IsEnter(e):
		d.preferred.OnTapped()
	case scrolls:
		scroll.ScrollToOffset(scroll.Offset.AddXY(0, pagesByKey[e.Name]*scroll.Size().Height))
	}
}

func (d *Dialog) lastButton() *dialogButton { return d.buttons[len(d.buttons)-1] }

func (d *Dialog) prefer(preferred *dialogButton) {
	d.preferred = preferred
	for _, b := range d.buttons {
		b.Importance = widget.MediumImportance
		if b == preferred {
			b.Importance = widget.HighImportance
		}
		b.Refresh()
	}
}

// A dialogButton is the one that Enter presses for as long as it has the focus.
type dialogButton struct {
	widget.Button
	dialog *Dialog
}

func (d *Dialog) newButton(b Button) *dialogButton {
	button := &dialogButton{dialog: d}
	button.Text = "  " + b.Label + "  "
	button.OnTapped = func() { d.press(b) }
	button.ExtendBaseWidget(button)
	return button
}

func (b *dialogButton) FocusGained() {
	b.Button.FocusGained()
	b.dialog.prefer(b)
}

func (b *dialogButton) FocusLost() {
	b.Button.FocusLost()
	b.dialog.prefer(b.dialog.lastButton())
}

func (b *dialogButton) TypedKey(e *fyne.KeyEvent) {
	if !b.dialog.window.takeEnterOrEscape(e) {
		b.Button.TypedKey(e)
	}
}
