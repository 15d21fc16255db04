package ui

import (
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A modal is a dialog that works by keyboard too: Enter presses its last button,
// or the one with the focus, and Escape its first.
type modal struct {
	shell   *shell
	popUp   *widget.PopUp
	content fyne.CanvasObject
	buttons []*dialogButton
	// preferred is the button that Enter presses.
	preferred *dialogButton
	problem   *widget.Label
}

// A button closes its dialog and then does what it says, if do is not nil.
// With check set it first asks that, and an error keeps the dialog open.
type button struct {
	label string
	do    func()
	check func() error
}

var cancelButton = button{label: "Cancel"}

// ask shows a dialog of about that size; a height of 0 fits the content.
func (sh *shell) ask(title string, width, height float32, content fyne.CanvasObject, buttons ...button) *modal {
	m := &modal{shell: sh, content: content, problem: paragraph("")}
	m.problem.Importance = widget.DangerImportance
	m.problem.Hide()
	bar := container.NewHBox(layout.NewSpacer())
	for _, b := range buttons {
		pressed := &dialogButton{dialog: m}
		pressed.Text, pressed.OnTapped = "  "+b.label+"  ", func() { m.press(b) }
		pressed.ExtendBaseWidget(pressed)
		m.buttons = append(m.buttons, pressed)
		bar.Add(pressed)
	}
	m.prefer(m.buttons[len(m.buttons)-1])
	top := bold(line(title))
	top.SizeName = theme.SizeNameSubHeadingText
	body := container.NewPadded(container.NewBorder(top, container.NewVBox(m.problem, bar), nil, nil, content))
	m.popUp = widget.NewModalPopUp(body, sh.window.Canvas())
	sh.window.Canvas().Unfocus()
	sh.modals = append(sh.modals, m)
	size := fyne.NewSize(width*unit(), height*unit()).Min(sh.window.Canvas().Size().SubtractWidthHeight(32, 32))
	m.popUp.Show()
	m.popUp.Resize(size)
	m.popUp.Resize(size) // wrapped text has now found its height
	return m
}

func (m *modal) prefer(preferred *dialogButton) {
	m.preferred = preferred
	for _, b := range m.buttons {
		if b.Importance = widget.MediumImportance; b == preferred {
			b.Importance = widget.HighImportance
		}
		b.Refresh()
	}
}

func (m *modal) press(b button) {
	if b.check != nil {
		if err := b.check(); err != nil {
			m.complain(err)
			return
		}
	}
	if m.close(); b.do != nil {
		b.do()
	}
}

// complain shows an error in the dialog, or with nil takes it away.
func (m *modal) complain(err error) {
	if setVisible(m.problem, err != nil); err != nil {
		m.problem.SetText(sentence(err))
	}
	m.popUp.Refresh()
}

// close also closes the dialogs above this one, as Fyne does, and then shows them again.
func (m *modal) close() {
	sh := m.shell
	if i := slices.Index(sh.modals, m); i >= 0 {
		for _, above := range slices.Backward(sh.modals[i:]) {
			above.popUp.Hide()
		}
		sh.modals = slices.Delete(sh.modals, i, i+1)
		for _, above := range sh.modals[i:] {
			above.popUp.Show()
		}
	}
}

func (m *modal) focus(f fyne.Focusable) { m.shell.window.Canvas().Focus(f) }

func (m *modal) typedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyEscape:
		m.buttons[0].OnTapped()
	case fyne.KeyReturn, fyne.KeyEnter:
		m.preferred.OnTapped()
	default:
		if scroll, is := m.content.(*container.Scroll); is {
			scroll.ScrollToOffset(scroll.Offset.AddXY(0, pagesByKey[e.Name]*scroll.Size().Height))
		}
	}
}

// pagesByKey is how far a key scrolls a long dialog.
var pagesByKey = map[fyne.KeyName]float32{fyne.KeyUp: -0.1, fyne.KeyDown: 0.1, fyne.KeyPageUp: -0.9, fyne.KeyPageDown: 0.9}

// sentence writes an error for a dialog. It leaves a leading name, such as a file's, as it is spelt.
func sentence(err error) string {
	letters := []rune(strings.TrimSpace(err.Error()))
	first, rest, _ := strings.Cut(string(letters), " ")
	if len(letters) > 0 && !strings.ContainsAny(first, `./\_:-`) && !strings.HasPrefix(rest, "is ") && !strings.HasPrefix(rest, "needs ") && first != "roscope" {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return strings.TrimSuffix(string(letters), ".") + "."
}

// tell shows a text that can be selected and copied.
func (sh *shell) tell(title, text string) {
	label := paragraph(text)
	label.Selectable = true
	if len(text) > 900 || strings.Count(text, "\n") > 14 {
		sh.ask(title, 640, 480, container.NewVScroll(label), button{label: "Close"})
	} else {
		sh.ask(title, 520, 0, label, button{label: "Close"})
	}
}

// report shows an error, if there is one, and reports whether there was.
func (sh *shell) report(title string, err error) bool {
	if err != nil {
		sh.tell(title, sentence(err))
	}
	return err != nil
}

// askText asks for one line of text, which take accepts or refuses.
func (sh *shell) askText(title, hint, text, verb string, take func(string) error) {
	entry := sh.newField(text, nil)
	sh.ask(title, 380, 0, container.NewVBox(entry, quiet(paragraph(hint))),
		cancelButton, button{label: verb, check: func() error { return take(entry.Text) }}).focus(entry)
}

// form lays out labels beside their controls.
type form struct{ *fyne.Container }

func newForm() form { return form{container.New(layout.NewFormLayout())} }

func (f form) add(label string, control fyne.CanvasObject) {
	f.Objects = append(f.Objects, widget.NewLabel(label), control)
}
