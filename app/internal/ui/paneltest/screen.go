package paneltest

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/widgets"
)

// Visible returns an object and all within it that is not hidden, each before its parts.
func Visible(o fyne.CanvasObject) []fyne.CanvasObject {
	if !o.Visible() {
		return nil
	}
	var parts []fyne.CanvasObject
	switch o := o.(type) {
	case *fyne.Container:
		parts = o.Objects
	case fyne.Widget:
		parts = test.WidgetRenderer(o).Objects()
	}
	all := []fyne.CanvasObject{o}
	for _, part := range parts {
		all = append(all, Visible(part)...)
	}
	return all
}

// Find returns the visible objects of a type within an object.
func Find[T fyne.CanvasObject](within fyne.CanvasObject) []T {
	var found []T
	for _, o := range Visible(within) {
		if match, is := o.(T); is {
			found = append(found, match)
		}
	}
	return found
}

// TextOf returns the visible labels within an object, one on each line.
func TextOf(o fyne.CanvasObject) string {
	var texts []string
	for _, label := range Find[*widget.Label](o) {
		texts = append(texts, label.Text)
	}
	return strings.Join(texts, "\n")
}

// caption returns the text that is drawn on a button or beside a check box.
func caption(o fyne.CanvasObject) string {
	var text strings.Builder
	for _, part := range Find[*canvas.Text](o) {
		text.WriteString(part.Text)
	}
	return strings.TrimSpace(text.String())
}

// reachable returns what is visible in the topmost dialog or, without one, in the window.
func (u *User) reachable() []fyne.CanvasObject {
	if dialog := u.TopDialog(); dialog != nil {
		return Visible(dialog.Body())
	}
	return Visible(u.Native.Content())
}

// Text returns the labels of the window.
func (u *User) Text() string { return TextOf(u.Native.Content()) }

// DialogText returns the labels of the topmost dialog, or "".
func (u *User) DialogText() string {
	if !u.Asking() {
		return ""
	}
	return TextOf(u.TopDialog().Body())
}

// ExpectText ends the test unless a label of the window has that text in it.
func (u *User) ExpectText(want string) {
	u.tb.Helper()
	if text := u.Text(); !strings.Contains(text, want) {
		u.tb.Fatalf("the window lacks %q; it says:\n%s", want, text)
	}
}

// ExpectDialog is ExpectText for the topmost dialog.
func (u *User) ExpectDialog(want string) {
	u.tb.Helper()
	if text := u.DialogText(); !strings.Contains(text, want) {
		u.tb.Fatalf("the dialog says %q, want %q in it", text, want)
	}
}

// Field returns the first field after the label that begins so.
func (u *User) Field(label string) *kit.Field {
	u.tb.Helper()
	return after[*kit.Field](u, label)
}

// Slider returns the first slider after the label that begins so.
func (u *User) Slider(label string) *widgets.Slider {
	u.tb.Helper()
	return after[*widgets.Slider](u, label)
}

func after[T fyne.CanvasObject](u *User, label string) (found T) {
	u.tb.Helper()
	passed := false
	for _, o := range u.reachable() {
		if match, is := o.(T); is && passed {
			return match
		}
		if l, is := o.(*widget.Label); is && strings.HasPrefix(l.Text, label) {
			passed = true
		}
	}
	u.tb.Fatalf("there is no %T after %q; the window says:\n%s", found, label, u.Text())
	return found
}

// PaneNames returns the names of the outcome's panes, from the top down.
func (u *User) PaneNames() []string {
	var names []string
	for _, pane := range u.Workspace.Outcome().Panes {
		names = append(names, pane.Name())
	}
	return names
}

// OtherWindow returns the last further window whose title has that text in it, or nil.
func (u *User) OtherWindow(title string) (found fyne.Window) {
	for _, w := range u.App.Driver().AllWindows() {
		if w != u.Native && strings.Contains(w.Title(), title) {
			found = w
		}
	}
	return found
}
