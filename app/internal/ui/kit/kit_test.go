package kit

import (
	"context"
	"errors"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/job/jobtest"
)

func newTestWindow(t *testing.T) (*Window, *jobtest.Loop) {
	t.Helper()
	app, loop := test.NewTempApp(t), jobtest.NewLoop(t)
	program := &Program{App: app, Settings: Settings{Preferences: app.Preferences()}, Jobs: loop.Runner}
	program.ApplyTheme()
	w := program.NewWindow("")
	w.Present(1280, 720, container.NewStack())
	return w, loop
}

// typeOn gives a control the focus and then a key, as Fyne's driver does.
func typeOn(w *Window, control fyne.Focusable, name fyne.KeyName) {
	w.Native.Canvas().Focus(control)
	control.TypedKey(&fyne.KeyEvent{Name: name})
}

func TestEnterAndEscapeWorkWhateverHasTheFocus(t *testing.T) {
	w, _ := newTestWindow(t)
	list, box := w.NewChoice([]string{"a", "b"}, "a", nil), w.NewCheck("", nil)
	for _, c := range []struct {
		focus func(*Dialog) fyne.Focusable
		key   fyne.KeyName
		want  string
	}{
		{func(d *Dialog) fyne.Focusable { return d.buttons[1] }, fyne.KeyReturn, "Discard"},
		{func(d *Dialog) fyne.Focusable { return d.buttons[2] }, fyne.KeyEscape, "Cancel"},
		{func(*Dialog) fyne.Focusable { return list }, fyne.KeyReturn, "Save"},
		{func(*Dialog) fyne.Focusable { return box }, fyne.KeyEscape, "Cancel"},
	} {
		var pressed string
		named := func(label string) Button { return Button{Label: label, Do: func() { pressed = label }} }
		dialog := w.Ask("?", 400, 0, Row(box, list, nil), named("Cancel"), named("Discard"), named("Save"))
		typeOn(w, c.focus(dialog), c.key)
		if pressed != c.want || w.Asking() {
			t.Fatalf("%s pressed %q, want %q", c.key, pressed, c.want)
		}
	}
}

func TestTypingAfterAClickReplacesTheText(t *testing.T) {
	w, _ := newTestWindow(t)
	var committed string
	f := w.NewLiveField("0.002", func(text string) { committed = text })
	w.Native.SetContent(f)
	click := &desktop.MouseEvent{Button: desktop.MouseButtonPrimary}
	f.MouseDown(click)
	f.MouseUp(click)
	test.Type(f, "0.004")
	typeOn(w, f, fyne.KeyReturn)
	if committed != "0.004" {
		t.Errorf("committed %q", committed)
	}
}

func TestALongDialogScrollsByKeyboard(t *testing.T) {
	w, _ := newTestWindow(t)
	w.Tell("Notes", strings.Repeat("a line\n", 100))
	scroll := w.TopDialog().content.(*container.Scroll)
	w.typedKey(&fyne.KeyEvent{Name: fyne.KeyPageDown})
	down := scroll.Offset.Y
	w.typedKey(&fyne.KeyEvent{Name: fyne.KeyPageUp})
	w.typedKey(&fyne.KeyEvent{Name: fyne.KeyPageUp})
	if down < scroll.Size().Height/2 || scroll.Offset.Y != 0 {
		t.Errorf("scrolled down to %g and back to %g", down, scroll.Offset.Y)
	}
}

func TestASlowTaskCanBeCancelled(t *testing.T) {
	w, loop := newTestWindow(t)
	w.RunTask("Reading", func(ctx context.Context, _ func(float64)) func() {
		<-ctx.Done()
		return func() { t.Error("the cancelled task was delivered") }
	})
	loop.Until(w.Asking)
	w.DismissDialogs()
	loop.Settle()
	if w.Asking() {
		t.Error("a dialog remains")
	}
}

func TestEverySliderRisesAndHoldsItsDefault(t *testing.T) {
	for _, m := range catalog.All() {
		for _, spec := range m.Params {
			r := SliderRange(spec)
			if spec.Choices == nil && !(r.Min < r.Max && r.Min <= r.Default && r.Default <= r.Max) {
				t.Errorf("%s of %s has the slider %+v", spec.Name, m.Name, r)
			}
		}
	}
}

func TestASentenceKeepsALeadingName(t *testing.T) {
	for text, want := range map[string]string{
		"the case is empty":   "The case is empty.",
		"pig.edf: too short.": "pig.edf: too short.",
		"mu is 7":             "mu is 7.",
		"pulse needs a PPG":   "pulse needs a PPG.",
	} {
		if got := Sentence(errors.New(text)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
