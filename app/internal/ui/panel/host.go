// Package panel is the contract between the main window and its panels. A panel
// is a function that is handed a Host, and adds to it what it has: a tab or another
// part of the window, actions, and listeners. Each lives in a folder under this one.
//
// A panel knows no other panel. It changes the case through the workspace, hears
// of changes through Listen, and reaches another's function only as an action.
package panel

import (
	"path/filepath"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/inspection"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

// Panel adds itself to a host. It is called once, before any case is open.
type Panel func(*Host)

// Host is the main window as a panel sees it.
type Host struct {
	// Window makes fields, dialogs and background tasks.
	*kit.Window
	Workspace *workspace.Workspace
	// Timeline has the view, the cursor and the selected time. The host keeps it in step with the workspace.
	Timeline   *widgets.Timeline
	Actions    *action.Table
	Inspection *inspection.Inspection

	frame         frame
	timebase      figure.Timebase
	listeners     []listener
	newsListeners []func(string)
	openers       []Opener
}

type listener struct {
	changes workspace.Change
	call    func()
}

// NewHost returns the main window with those panels, not yet shown. Their order
// is that of their tabs, and of their actions within each group.
func NewHost(program *kit.Program, panels ...Panel) *Host {
	program.ApplyTheme()
	h := &Host{Window: program.NewWindow("roscope"), Timeline: widgets.NewTimeline()}
	h.Workspace = workspace.New(workspace.Options{
		Jobs:           program.Jobs,
		RecoveryFolder: filepath.Join(program.Settings.Folder, "unsaved"),
		Agreed:         program.Settings.Agreed,
		Report:         h.reportProblem,
	})
	h.Inspection = inspection.New(h.Workspace, h.NewQueue())
	h.Actions = action.NewTable(action.Window{HasCase: h.hasCase, Ready: h.readyForAction, SetMenus: h.Native.SetMainMenu})
	h.Timeline.Listen(func(widgets.Change) { h.noteView() })
	for _, add := range panels {
		add(h)
	}
	h.assembleFrame()
	h.connectKeys()
	h.Timeline.Listen(func(widgets.Change) { h.followCursor() })
	h.Workspace.Listen(h.follow)
	h.App.Settings().AddListener(func(fyne.Settings) { h.followTheme() })
	h.Actions.Refresh()
	return h
}

// Listen has a function called after any of those changes of the workspace. A
// change of theme counts as a change of the case, its outcome, scores and progress.
// A tab needs no listener: see Tab.Update.
func (h *Host) Listen(changes workspace.Change, call func()) {
	h.listeners = append(h.listeners, listener{changes: changes, call: call})
}

// follow brings the whole window up to date with the workspace.
func (h *Host) follow(change workspace.Change) {
	if change&workspace.Opened != 0 {
		h.showOpenedCase()
	} else if change&workspace.CaseChanged != 0 {
		h.fitTimeline()
	}
	for _, l := range h.listeners {
		if l.changes&change != 0 {
			l.call()
		}
	}
	h.updateSide()
	if change&workspace.ChoicesChanged != 0 {
		h.Actions.Refresh()
	}
}

func (h *Host) followTheme() {
	if h.Workspace.Outcome() != nil {
		h.follow(workspace.CaseChanged | workspace.OutcomeChanged | workspace.ScoresChanged | workspace.ProgressChanged)
	}
}

// Redraw updates the tab in view and the menus. A panel calls it when state of
// its own has changed, of which the workspace knows nothing.
func (h *Host) Redraw() {
	h.updateSide()
	h.Actions.Refresh()
}

// Announce shows a few words in the status bar for a while.
func (h *Host) Announce(news string) {
	for _, listener := range h.newsListeners {
		listener(news)
	}
}

// ListenForNews has a function called with all that is announced.
func (h *Host) ListenForNews(listener func(news string)) {
	h.newsListeners = append(h.newsListeners, listener)
}

// MenuButton returns a button that drops a menu of actions, which are listed at each click.
func (h *Host) MenuButton(label string, actions func() []action.Action) *kit.PushButton {
	return h.DropDownButton(label, func() []*fyne.MenuItem { return h.Actions.MenuItems(actions()) })
}

// GroupButton is MenuButton for the actions of a group.
func (h *Host) GroupButton(label string, group action.Group) *kit.PushButton {
	return h.MenuButton(label, func() []action.Action { return h.Actions.In(group) })
}

// Opener opens a kind of file that is no recording or case, whether it is picked,
// dropped or named on the command line.
type Opener struct {
	// Accepts is given at least one path.
	Accepts func(paths []string) bool
	// Open may be called before a case is open.
	Open func(casefile.Request)
}

// AddOpener adds an opener, which is asked after those that were added before it.
func (h *Host) AddOpener(o Opener) { h.openers = append(h.openers, o) }

// OpenerFor returns the opener that accepts some paths, and reports whether there is one.
func (h *Host) OpenerFor(paths []string) (Opener, bool) {
	for _, o := range h.openers {
		if len(paths) > 0 && o.Accepts(paths) {
			return o, true
		}
	}
	return Opener{}, false
}

func (h *Host) hasCase() bool { return h.Workspace.Case() != nil }

func (h *Host) reportProblem(p workspace.Problem) {
	text := kit.Sentence(p.Err)
	if p.Consequence != "" {
		text = p.Consequence + " " + text
	}
	h.Tell(p.Title, text)
}
