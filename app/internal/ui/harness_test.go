package ui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/param"
)

// A user works a viewer on Fyne's test driver. The test's goroutine is the UI thread.
type user struct {
	*viewer
	tb    testing.TB
	queue chan func()
}

func newUser(tb testing.TB, configDir string) *user {
	tb.Helper()
	a := test.NewTempApp(tb)
	u := &user{tb: tb, queue: make(chan func(), 1<<16)}
	u.viewer = newViewer(&program{app: a, version: "test", settings: settings{a.Preferences(), configDir}, dispatch: func(f func()) { u.queue <- f }})
	tb.Cleanup(u.settle)
	return u
}

// withCase returns a user who has opened a short simulated recording, and its path.
func withCase(tb testing.TB) (*user, string) {
	tb.Helper()
	u, path := newUser(tb, tb.TempDir()), writeCase(tb, tb.TempDir(), "pig.edf", 19)
	u.start(casefile.Request{Paths: []string{path}})
	u.settle()
	return u, path
}

// writeCase writes a simulated case of 285 s: CPR from 40 s, a shock at 135 s, and CPR until 255 s.
func writeCase(tb testing.TB, folder, name string, seed float64) string {
	tb.Helper()
	source, err := cases.Simulate(tb.Context(), catalog.Simulators()[0], param.Values{"seed": seed, "baseline_s": 30, "hands_off_s": 10, "cpr_s": 90, "post_rosc_s": 30})
	path := filepath.Join(folder, name)
	if err == nil {
		_, err = casefile.Export(cases.New(source), path, source.Recording)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return path
}

// until runs what is dispatched until a condition holds.
func (u *user) until(holds func() bool) {
	u.tb.Helper()
	for deadline := time.After(3 * time.Minute); !holds(); {
		select {
		case f := <-u.queue:
			f()
		case <-deadline:
			u.tb.Fatal("the viewer never came to rest")
		}
	}
}

func (u *user) settle() { u.until(func() bool { return u.jobs == 0 }) }

// pickItem chooses the first menu item whose label begins so.
func (u *user) pickItem(label string) {
	u.tb.Helper()
	var found *fyne.MenuItem
	eachItem(u.menus.all, func(item *fyne.MenuItem) {
		if found == nil && strings.HasPrefix(item.Label, label) && item.Action != nil && !item.Disabled {
			found = item
		}
	})
	if found == nil {
		u.tb.Fatalf("no menu item %q can be chosen", label)
	}
	found.Action()
	u.settle()
}

func (u *user) keys(names ...fyne.KeyName) {
	for _, name := range names {
		if u.window.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name}); len(name) == 1 {
			u.window.Canvas().OnTypedRune()(rune(name[0]))
		}
		u.settle()
	}
}

// answer types into the field of a shell's dialog that has the focus, and presses Enter.
func (u *user) answer(sh *shell, text string) {
	u.tb.Helper()
	f, ok := sh.window.Canvas().Focused().(*field)
	if !ok {
		u.tb.Fatalf("no field has the focus; the dialog says %q", dialogText(sh))
	}
	f.SetText(text)
	f.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.settle()
}

func (u *user) pressButton(label string) {
	u.tb.Helper()
	if len(u.modals) > 0 {
		buttons := u.modals[len(u.modals)-1].buttons
		if i := slices.IndexFunc(buttons, func(b *dialogButton) bool { return strings.TrimSpace(b.Text) == label }); i >= 0 {
			test.Tap(buttons[i])
			u.settle()
			return
		}
	}
	u.tb.Fatalf("there is no button %q; the dialog says %q", label, dialogText(u.shell))
}

func (u *user) enter(name, text string) {
	f := u.tune.params.rows[name].number
	f.SetText(text)
	f.FocusLost()
	u.settle()
}

// dialogText returns the labels of the topmost dialog, or "".
func dialogText(sh *shell) string {
	if len(sh.modals) == 0 {
		return ""
	}
	return labelsOf(sh.modals[len(sh.modals)-1].popUp.Content)
}

func labelsOf(content fyne.CanvasObject) string {
	var texts []string
	for _, o := range test.LaidOutObjects(content) {
		if label, is := o.(*widget.Label); is && label.Visible() {
			texts = append(texts, label.Text)
		}
	}
	return strings.Join(texts, "\n")
}

func (u *user) expectDialog(want string) {
	u.tb.Helper()
	if text := dialogText(u.shell); !strings.Contains(text, want) {
		u.tb.Fatalf("the dialog says %q, want %q in it", text, want)
	}
}

func (u *user) paneNames() (names []string) {
	for _, pane := range u.outcome.panes {
		names = append(names, paneName(pane))
	}
	return names
}
