package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// takeEnterOrEscape handles those two keys for a control that has the focus, and
// reports whether the key was one of them. Fyne's own controls would drop them.
// Outside a dialog, Escape only leaves the control.
func (w *Window) takeEnterOrEscape(e *fyne.KeyEvent) bool {
	if !IsEnter(e) && e.Name != fyne.KeyEscape {
		return false
	}
	w.ReleaseKeys()
	if IsEnter(e) || w.Asking() {
		w.typedKey(e)
	}
	return true
}

// Choice is a drop-down list. After the user has chosen, it gives the keys back to the window.
type Choice struct {
	widget.Select
	window *Window
}

// NewChoice returns a choice. Chosen, which may be nil, is called for the user's choices only.
func (w *Window) NewChoice(options []string, selected string, chosen func(index int)) *Choice {
	c := &Choice{window: w}
	c.Options = options
	c.Selected = selected
	c.PlaceHolder = " "
	c.OnChanged = func(string) {
		w.ReleaseKeys()
		if chosen != nil {
			chosen(c.SelectedIndex())
		}
	}
	c.ExtendBaseWidget(c)
	return c
}

// TypedKey implements fyne.Focusable.
func (c *Choice) TypedKey(e *fyne.KeyEvent) {
	if !c.window.takeEnterOrEscape(e) {
		c.Select.TypedKey(e)
	}
}

// TypedRune implements fyne.Focusable.
func (c *Choice) TypedRune(r rune) { passRune(c, r) }

// Display shows an option as the chosen one, without calling back.
func (c *Choice) Display(option string) {
	if c.Selected != option {
		c.Selected = option
		c.Refresh()
	}
}

// Check is a check box. After a click it gives the keys back to the window.
type Check struct {
	widget.Check
	window *Window
}

// NewCheck returns a check box. Changed, which may be nil, is called for the user's changes only.
func (w *Window) NewCheck(label string, changed func()) *Check {
	c := &Check{window: w}
	c.Text = label
	c.OnChanged = func(bool) {
		w.ReleaseKeys()
		if changed != nil {
			changed()
		}
	}
	c.ExtendBaseWidget(c)
	return c
}

// TypedKey implements fyne.Focusable.
func (c *Check) TypedKey(e *fyne.KeyEvent) {
	if !c.window.takeEnterOrEscape(e) && e.Name != fyne.KeySpace {
		passKey(c, e)
	}
}

// TypedRune implements fyne.Focusable. A space ticks the box.
func (c *Check) TypedRune(r rune) {
	c.Check.TypedRune(r)
	passRune(c, r)
}

// Display ticks or clears the box, without calling back.
func (c *Check) Display(checked bool) {
	if c.Checked != checked {
		c.Checked = checked
		c.Refresh()
	}
}

// Disclosure is a heading that opens and closes. Fyne walks hidden objects at
// every frame, so the content exists only while it is open.
type Disclosure struct {
	*fyne.Container
	heading *PushButton
	content func() fyne.CanvasObject
}

// NewDisclosure returns a closed disclosure. Content is called each time it opens.
func NewDisclosure(title string, content func() fyne.CanvasObject) *Disclosure {
	d := &Disclosure{content: content}
	d.heading = FlatButton(title, func() { d.SetOpen(!d.isOpen()) })
	d.heading.Icon = theme.MenuExpandIcon()
	d.heading.Alignment = widget.ButtonAlignLeading
	d.Container = container.NewVBox(d.heading)
	return d
}

func (d *Disclosure) isOpen() bool { return len(d.Objects) > 1 }

// SetOpen opens or closes it.
func (d *Disclosure) SetOpen(open bool) {
	switch {
	case open == d.isOpen():
	case open:
		d.heading.Icon = theme.MenuDropDownIcon()
		Fill(d.Container, d.heading, d.content())
	default:
		d.heading.Icon = theme.MenuExpandIcon()
		Fill(d.Container, d.heading)
	}
}
