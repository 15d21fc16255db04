// Package frame is the study window without its tabs. It chooses the settings in force, computes
// a tab's figures when the tab is first shown, says when they are out of date, keeps those from
// being exported, and opens a case in the main window.
package frame

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/workspace"
)

const (
	ownSettings    = "Each case's own settings"
	viewerSettings = "The main window's settings"
)

// Subject is what a window is about. The zero value is whichever case is open.
type Subject struct {
	// Request names the folder first, and Disk is a look at it.
	Request casefile.Request
	Disk    *basis.Disk
	// FromViewer begins with the main window's settings for all cases, and not with their own.
	FromViewer bool
}

// Tab is a page of the window.
type Tab struct {
	Title string
	// Tools, which may be nil, stand above Content. Only Content is dimmed while it is out of date.
	Tools, Content fyne.CanvasObject
	// Work makes the figures. Several tabs may share one.
	Work *Work
	// Exports, which may be nil, lists what the button Export offers. It is called only while the Work has figures.
	Exports func() []Export
}

// Window is the study window.
type Window struct {
	*kit.Window
	// Host is the main window.
	Host *panel.Host
	// Folder is "" for a study of just the open case.
	Folder string

	// kind begins the title.
	kind    string
	tracker *basis.Tracker
	watcher watcher
	tabs    []Tab
	works   []*Work
	closed  bool

	strip          *container.AppTabs
	settings       *kit.Choice
	export         *kit.PushButton
	tools, content *fyne.Container
	banner         *banner
}

// New returns a window that has no tabs and is not yet shown. A case must be open.
func New(h *panel.Host, subject Subject) *Window {
	w := &Window{
		Window:  h.NewWindow(""),
		Host:    h,
		kind:    "Study",
		tracker: basis.NewTracker(h.Workspace, subject.Disk),
		strip:   container.NewAppTabs(),
		tools:   container.NewStack(),
		content: container.NewStack(),
	}
	w.settings = w.NewChoice([]string{ownSettings, viewerSettings}, ownSettings, func(i int) { w.useViewerSettings(i == 1) })
	w.export = w.DropDownButton(" Export", w.ExportItems)
	w.banner = newBanner(w)
	if subject.Disk != nil {
		w.Folder = subject.Request.Paths[0]
		w.tracker.FromViewer = subject.FromViewer
	}
	w.watcher = watcher{request: subject.Request, queue: w.NewQueue(), exported: new([]string)}
	w.watch()
	w.followUntilClosed()
	return w
}

// Twin returns another window about the same cases, without tabs and not yet shown. Either may outlive the other.
func (w *Window) Twin() *Window {
	twin := New(w.Host, Subject{Request: w.watcher.request, Disk: w.tracker.Disk(), FromViewer: w.tracker.FromViewer})
	twin.watcher.exported = w.watcher.exported
	return twin
}

// followUntilClosed listens to the main window. That keeps its listeners for ever, so they must let go of this window.
func (w *Window) followUntilClosed() {
	follow := w.follow
	w.Host.Listen(workspace.Opened, func() { follow(workspace.Opened) })
	w.Host.Listen(workspace.CaseChanged, func() { follow(workspace.CaseChanged) })
	w.Native.SetOnClosed(func() {
		follow = func(workspace.Change) {}
		w.closed = true
		for _, work := range w.works {
			work.cancel()
		}
	})
}

// AddTab adds a tab after the others.
func (w *Window) AddTab(tab Tab) {
	w.tabs = append(w.tabs, tab)
	w.strip.Append(container.NewTabItem(tab.Title, kit.Gap(0, 0)))
}

// Show shows the window on the tab with that title, or else on the first.
func (w *Window) Show(title string) {
	choices := container.NewHBox(w.export)
	if w.Folder != "" {
		choices = container.NewHBox(widget.NewLabel("Compute with"), kit.Sized(220, 0, w.settings), w.export)
	}
	w.strip.OnSelected = func(*container.TabItem) { w.showTab() }
	w.present(kit.Row(nil, w.strip, container.NewCenter(choices)), w.tools)
	w.ShowTab(title)
}

// ShowAlone shows a window that has one tab, without the row of tabs and the choice of settings. The tab's title begins the window's.
func (w *Window) ShowAlone() {
	w.kind = w.Tab().Title
	w.present(kit.Row(nil, w.tools, container.NewVBox(w.export)))
	w.showTab()
}

func (w *Window) present(above ...fyne.CanvasObject) {
	top := container.NewVBox(append(above, w.banner.bar)...)
	w.Present(1240, 640, container.NewBorder(top, nil, nil, nil, container.NewStack(w.content, w.banner.veil)))
}

// ShowTab turns to the tab with that title.
func (w *Window) ShowTab(title string) {
	for i, tab := range w.tabs {
		if tab.Title == title && i != w.strip.SelectedIndex() {
			w.strip.SelectIndex(i)
			return
		}
	}
	w.showTab()
}

// Tab returns the tab in view.
func (w *Window) Tab() Tab { return w.tabs[w.strip.SelectedIndex()] }

// Closed reports whether the user has closed the window.
func (w *Window) Closed() bool { return w.closed }

// Name returns the name of the folder or of the open case, with which the name of an exported file begins.
func (w *Window) Name() string {
	if w.Folder == "" {
		return w.Host.Workspace.FileStem()
	}
	folder, _ := filepath.Abs(w.Folder) // for a name such as "."
	return filepath.Base(folder)
}

func (w *Window) showTab() {
	tab := w.Tab()
	w.tools.RemoveAll()
	if tab.Tools != nil {
		kit.Fill(w.tools, tab.Tools)
	}
	kit.Fill(w.content, tab.Content)
	if tab.Work.due {
		tab.Work.Compute()
	}
	w.Refresh()
}

// Refresh says anew whether the figures in view are out of date. A tab calls it when its Work's Outdated may have changed.
func (w *Window) Refresh() {
	if w.closed || len(w.tabs) == 0 {
		return
	}
	if title := w.kind + " " + w.Name() + " – roscope"; w.Native.Title() != title {
		w.Native.SetTitle(title)
	}
	if w.tracker.FromViewer {
		w.settings.Display(viewerSettings)
	} else {
		w.settings.Display(ownSettings)
	}
	work := w.Tab().Work
	kit.SetEnabled(w.export, work.figures != nil && w.Tab().Exports != nil)
	kit.SetVisible(w.content, work.figures != nil)
	w.banner.show(work)
	kit.Relayout(w.Native.Content())
}

func (w *Window) follow(change workspace.Change) {
	w.tracker.Follow(change)
	w.Refresh()
}

// useViewerSettings chooses the settings in force, and has each tab computed with them when it is shown.
func (w *Window) useViewerSettings(use bool) {
	w.tracker.FromViewer = use
	for _, work := range w.works {
		work.cancel()
		work.due = work.figures == nil || work.Stale() != ""
	}
	w.showTab()
}
