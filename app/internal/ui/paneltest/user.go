// Package paneltest works the main window as a user does, on Fyne's test driver:
// by the labels of its menus and buttons, and by keys. A test names the panels that
// it needs. Its goroutine is the main thread, so such tests cannot run in parallel.
package paneltest

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/job/jobtest"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/trust"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
)

// User sits at a main window. Each of its deeds waits until the background jobs
// are done, and fails the test if it cannot be done.
type User struct {
	*panel.Host
	*jobtest.Loop
	tb testing.TB
}

// New returns a user at a window of those panels, with settings of its own and no case.
func New(tb testing.TB, panels ...panel.Panel) *User {
	tb.Helper()
	folder := tb.TempDir() // first, so that it is removed only after the last job
	app, loop := test.NewTempApp(tb), jobtest.NewLoop(tb)
	program := &kit.Program{
		App:      app,
		Version:  "test",
		Settings: kit.Settings{Preferences: app.Preferences(), Folder: folder, Agreed: trust.Store{Folder: folder}},
		Jobs:     loop.Runner,
	}
	return &User{Host: panel.NewHost(program, panels...), Loop: loop, tb: tb}
}

// WithCase is New with WriteCase's recording open as pig.edf.
func WithCase(tb testing.TB, panels ...panel.Panel) *User {
	tb.Helper()
	u := New(tb, panels...)
	u.Start(WriteCase(tb, tb.TempDir(), "pig.edf", 19))
	return u
}

// WriteCase writes a simulated recording of 285 s and returns its path. It has CPR
// from 40 s to 255 s, and a shock at 135 s.
func WriteCase(tb testing.TB, folder, name string, seed float64) string {
	tb.Helper()
	values := param.Values{"seed": seed, "baseline_s": 30, "hands_off_s": 10, "cpr_s": 90, "post_rosc_s": 30}
	c := casetest.Simulated(tb, "automated", values)
	path := filepath.Join(folder, name)
	_, err := casefile.Export(c, path, c.Sources[0].Recording)
	casetest.Check(tb, err)
	return path
}

// Start opens files as the command line does, or without any the simulated case.
func (u *User) Start(paths ...string) {
	loading.Start(u.Host, casefile.Request{Paths: paths})
	u.Settle()
}

// At returns the user at a further window, whose buttons, fields and dialogs are then those at hand.
func (u *User) At(window *kit.Window) *User {
	host := *u.Host
	host.Window = window
	return &User{Host: &host, Loop: u.Loop, tb: u.tb}
}

// Pick chooses the enabled item of the menu bar with that label, or else the first whose label begins so.
func (u *User) Pick(label string) {
	u.tb.Helper()
	items := enabledItems(u.Native.MainMenu().Items...)
	i := slices.IndexFunc(items, func(item *fyne.MenuItem) bool { return item.Label == label })
	if i < 0 {
		i = slices.IndexFunc(items, func(item *fyne.MenuItem) bool { return strings.HasPrefix(item.Label, label) })
	}
	if i < 0 {
		u.tb.Fatalf("no menu item %q can be chosen: %s", label, u.whyNot(label))
	}
	items[i].Action()
	u.Settle()
}

func (u *User) whyNot(label string) string {
	for _, a := range u.Actions.All() {
		if strings.HasPrefix(a.Label, label) {
			return "it is disabled"
		}
	}
	return "none of the panels that the test has named offers it"
}

func enabledItems(menus ...*fyne.Menu) []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, menu := range menus {
		for _, item := range menu.Items {
			if item.ChildMenu != nil {
				items = append(items, enabledItems(item.ChildMenu)...)
			} else if item.Action != nil && !item.Disabled {
				items = append(items, item)
			}
		}
	}
	return items
}

// Keys presses plain keys while no control has the focus.
func (u *User) Keys(names ...fyne.KeyName) {
	canvas := u.Native.Canvas()
	for _, name := range names {
		canvas.OnTypedKey()(&fyne.KeyEvent{Name: name})
		if len(name) == 1 {
			canvas.OnTypedRune()(rune(name[0]))
		}
		u.Settle()
	}
}

// Type replaces the text of the field that has the focus, and returns that field.
func (u *User) Type(text string) *kit.Field {
	u.tb.Helper()
	field, focused := u.Native.Canvas().Focused().(*kit.Field)
	if !focused {
		u.tb.Fatalf("no field has the focus; the dialog says %q", u.DialogText())
	}
	field.SetText(text)
	return field
}

// Answer types into the field that has the focus, and presses Enter.
func (u *User) Answer(text string) {
	u.tb.Helper()
	u.Type(text).TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.Settle()
}

// Enter types into the field after a label, and leaves it.
func (u *User) Enter(label, text string) {
	u.tb.Helper()
	field := u.Field(label)
	field.SetText(text)
	field.FocusLost()
	u.Settle()
}

// Click taps the button or check box with that text.
func (u *User) Click(text string) {
	u.tb.Helper()
	for _, o := range u.reachable() {
		if tappable, is := o.(fyne.Tappable); is && caption(o) == text {
			test.Tap(tappable)
			u.Settle()
			return
		}
	}
	u.tb.Fatalf("there is no button %q; the dialog says %q", text, u.DialogText())
}
