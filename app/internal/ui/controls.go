package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Fyne gives every key to the control that has the focus, and its own controls
// drop those that they have no use for. These pass on Enter and Escape.

func isEnter(e *fyne.KeyEvent) bool { return e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter }

// takesKey takes Enter and Escape from a control, and reports whether it was one of them.
// Outside a dialog, Escape only leaves the control.
func (sh *shell) takesKey(e *fyne.KeyEvent) bool {
	if !isEnter(e) && e.Name != fyne.KeyEscape {
		return false
	}
	if sh.releaseKeys(); isEnter(e) || len(sh.modals) > 0 {
		sh.typedKey(e)
	}
	return true
}

// releaseKeys takes the focus from a control that would swallow the window's keys.
func (sh *shell) releaseKeys() {
	if len(sh.modals) == 0 {
		sh.window.Canvas().Unfocus()
	}
}

// A choice is a drop-down list that reports only the user's choices, and gives
// the keys back to the panes after one.
type choice struct {
	widget.Select
	shell *shell
}

// newChoice returns a choice; chosen may be nil.
func (sh *shell) newChoice(options []string, selected string, chosen func(index int)) *choice {
	c := &choice{shell: sh}
	c.Options, c.Selected, c.PlaceHolder = options, selected, " "
	c.OnChanged = func(string) {
		if sh.releaseKeys(); chosen != nil {
			chosen(c.SelectedIndex())
		}
	}
	c.ExtendBaseWidget(c)
	return c
}

func (c *choice) TypedKey(e *fyne.KeyEvent) {
	if !c.shell.takesKey(e) {
		c.Select.TypedKey(e)
	}
}

// choose shows a choice without reporting it.
func choose(c *choice, option string) {
	if c.Selected != option {
		c.Selected = option
		c.Refresh()
	}
}

// A checkBox behaves as a choice does.
type checkBox struct {
	widget.Check
	shell *shell
}

// newCheck returns a check box; changed may be nil.
func (sh *shell) newCheck(label string, changed func()) *checkBox {
	c := &checkBox{shell: sh}
	c.Text = label
	c.OnChanged = func(bool) {
		if sh.releaseKeys(); changed != nil {
			changed()
		}
	}
	c.ExtendBaseWidget(c)
	return c
}

func (c *checkBox) TypedKey(e *fyne.KeyEvent) { c.shell.takesKey(e) }

func tick(c *checkBox, checked bool) {
	if c.Checked != checked {
		c.Checked = checked
		c.Refresh()
	}
}

// A dialogButton becomes the one that Enter presses while it has the focus.
type dialogButton struct {
	widget.Button
	dialog *modal
}

func (b *dialogButton) FocusGained() {
	b.Button.FocusGained()
	b.dialog.prefer(b)
}

func (b *dialogButton) FocusLost() {
	b.Button.FocusLost()
	b.dialog.prefer(b.dialog.buttons[len(b.dialog.buttons)-1])
}

func (b *dialogButton) TypedKey(e *fyne.KeyEvent) {
	if !b.dialog.shell.takesKey(e) {
		b.Button.TypedKey(e)
	}
}
