package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/catalog"
)

const sideWidth = 318

// panels are the parts of the window around the panes.
type panels struct {
	toolbar  *toolbar
	notice   *notice
	status   *statusBar
	side     *fyne.Container
	tabs     *container.AppTabs
	tune     *tuneTab
	events   *eventsTab
	simulate *simulateTab
	learn    *learnTab
	// sideTabs are in the order of tabs. Only the one in view is kept up to date.
	sideTabs []sideTab
	// welcome stands in for content until a case is open.
	content, welcome, noPanes *fyne.Container
	// enlarged is nil unless its window is open.
	enlarged *enlarged
}

// A sideTab is one tab of the side panel.
type sideTab interface {
	object() fyne.CanvasObject
	// update shows the viewer's present state. It is called often, and changes only what differs.
	update()
}

// The tabs of the side panel.
const (
	tuneTabIndex = iota
	channelsTabIndex
	eventsTabIndex
	simulateTabIndex
	learnTabIndex
)

var tabNames = [...]string{"Tune", "Channels", "Events", "Simulate", "Learn"}

func (v *viewer) buildPanels() fyne.CanvasObject {
	v.toolbar, v.notice, v.status = v.newToolbar(), v.newNotice(), newStatusBar()
	v.tune, v.events = v.newTuneTab(), v.newEventsTab()
	v.simulate, v.learn = v.newSimulateTab(), v.newLearnTab()
	v.sideTabs = []sideTab{v.tune, v.newChannelsTab(), v.events, v.simulate, v.learn}
	v.tabs = container.NewAppTabs()
	for i, tab := range v.sideTabs {
		v.tabs.Append(container.NewTabItem(tabNames[i], tab.object()))
	}
	v.tabs.OnSelected = func(*container.TabItem) {
		v.forgetInspection()
		if v.updateTab(); v.shows(eventsTabIndex) {
			v.events.scrollToCursor()
		}
	}
	v.side = sized(sideWidth, 0, container.New(layout.NewCustomPaddedLayout(0, 0, 5, 2), v.tabs))
	v.noPanes = container.NewCenter(widget.NewLabel("No pane is shown. Choose some from the Panes menu, or add a file that has signals."))
	plots := flush(v.notice.Container, v.overview, v.side, container.NewStack(v.stack, v.noPanes))
	v.content = flush(v.toolbar.Container, v.status.Container, nil, plots)
	v.content.Hide()
	v.noPanes.Hide()
	v.welcome = v.newWelcome()
	return container.NewStack(v.content, v.welcome)
}

// newWelcome returns what the window shows while no case is open.
func (v *viewer) newWelcome() *fyne.Container {
	open := &widget.Button{Text: "  Open a recording…  ", Importance: widget.HighImportance, OnTapped: v.chooseFiles}
	demo := widget.NewButton("  Show a simulated case  ", func() { v.openSimulated(catalog.Simulators()[0]) })
	return container.NewCenter(container.NewVBox(sized(96, 96, widget.NewIcon(v.app.Icon())), container.NewCenter(container.NewHBox(open, demo)),
		container.NewCenter(quiet(widget.NewLabel("Or drop files here: EDF, WFDB, CSV, Excel, MATLAB, LabChart, TDMS, Vital, ZOLL or LIFEPAK.")))))
}

// scrolling is the body of a tab that may be longer than the window.
func scrolling(objects ...fyne.CanvasObject) *container.Scroll {
	return container.NewVScroll(container.New(layout.NewCustomPaddedLayout(4, 4, 0, 8), container.NewVBox(objects...)))
}

func rule() fyne.CanvasObject { return widget.NewSeparator() }

func (v *viewer) updateTab() {
	if v.c != nil && v.side.Visible() {
		v.sideTabs[v.tabs.SelectedIndex()].update()
	}
	v.updateInspector()
	relayout(v.window.Content())
}

func (v *viewer) openTab(index int) {
	v.releaseKeys()
	if !v.side.Visible() {
		v.toggleSide()
	}
	v.tabs.SelectIndex(index)
}

func (v *viewer) toggleSide() {
	setVisible(v.side, !v.side.Visible())
	v.content.Refresh()
	v.forgetInspection()
	v.updateTab()
	v.updateMenus()
}

// showCase follows a change of the case, at once.
func (v *viewer) showCase() {
	setVisible(v.welcome, false)
	setVisible(v.content, true)
	v.toolbar.showCase()
	v.status.show(v)
	v.showMarkers()
	v.updateTab()
}

// showOutcome follows a new result, or a change of theme.
func (v *viewer) showOutcome() {
	if v.outcome == nil {
		return
	}
	v.stack.SetPanes(v.outcome.stackPanes())
	setVisible(v.noPanes, len(v.outcome.panes) == 0)
	v.notice.show()
	v.toolbar.showCursor()
	v.showCase()
}

func (v *viewer) showScore() {
	v.showMarkers()
	v.updateTab()
}

// showCursor follows the cursor and the view.
func (v *viewer) showCursor() {
	if v.c == nil {
		return
	}
	v.toolbar.showCursor()
	v.updateInspector()
	if v.shows(simulateTabIndex) {
		v.simulate.showCursor()
	} else if v.shows(learnTabIndex) {
		v.learn.showCursor()
	}
}

func (v *viewer) shows(tab int) bool { return v.side.Visible() && v.tabs.SelectedIndex() == tab }

// forgetInspection is for when an inspector goes out of view or comes back.
func (v *viewer) forgetInspection() {
	v.tune.inspector.forget()
	v.learn.inspector.forget()
}

// updateInspector keeps an inspector up to date while it can be seen.
func (v *viewer) updateInspector() {
	if v.shows(learnTabIndex) && v.learn.hasChart() {
		v.learn.inspector.update()
	} else if v.enlarged != nil || v.shows(tuneTabIndex) {
		v.tune.inspector.update()
	}
}
