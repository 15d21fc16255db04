package panel

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

// SideWidth is the width of the side panel, which holds the tabs.
const SideWidth = 318

// Slot is a place in the window that one panel fills.
type Slot int

// The slots, from the top down. Welcome stands in for all the others until a case is open.
const (
	Toolbar Slot = iota
	Script
	Notice
	Panes
	Overview
	Status
	Welcome
	slotCount
)

// Place fills a slot.
func (h *Host) Place(slot Slot, content fyne.CanvasObject) { h.frame.slots[slot] = content }

// Tab is a tab of the side panel. Its functions are called only while it is in
// view and a case is open, and all but Update may be nil.
type Tab struct {
	Title   string
	Content fyne.CanvasObject
	// Update shows the workspace's present state. It is called when the tab comes
	// into view and after every change, so it should change only what differs.
	Update func()
	// CursorMoved is called after each change of the Timeline.
	CursorMoved func()
	// Selected is called after the first Update, each time that the tab is chosen.
	Selected func()
}

// ChannelsTab is the title of the tab that other panels send the user to, to give roles and align files.
const ChannelsTab = "Channels"

// TuneTab is the title of the tab that has the method's sliders.
const TuneTab = "Tune"

// AddTab adds a tab after the others. It gets an item in the View menu, with the next of the keys Ctrl+1 to 9.
func (h *Host) AddTab(tab Tab) { h.frame.tabs = append(h.frame.tabs, tab) }

// ShowTab brings the tab of that title into view, if there is one.
func (h *Host) ShowTab(title string) {
	for i, tab := range h.frame.tabs {
		if tab.Title != title {
			continue
		}
		h.ReleaseKeys()
		if !h.frame.side.Visible() {
			h.toggleSide()
		}
		h.frame.tabBar.SelectIndex(i)
	}
}

// TabInView reports whether the tab of that title can be seen.
func (h *Host) TabInView(title string) bool {
	tab, inView := h.tabInView()
	return inView && tab.Title == title
}

// RelayoutTab lays out the tab in view again. A tab calls it when it has changed
// its content at another time than in Update.
func (h *Host) RelayoutTab() { kit.Relayout(h.frame.tabBar) }

// frame is the arrangement of the window.
type frame struct {
	slots  [slotCount]fyne.CanvasObject
	tabs   []Tab
	tabBar *container.AppTabs
	side   *fyne.Container
	// content is all that is hidden until a case is open.
	content *fyne.Container
}

func (h *Host) assembleFrame() {
	f := &h.frame
	for _, slot := range []Slot{Panes, Welcome} {
		if f.slots[slot] == nil {
			f.slots[slot] = kit.Gap(0, 0)
		}
	}
	f.tabBar = container.NewAppTabs()
	for _, tab := range f.tabs {
		f.tabBar.Append(container.NewTabItem(tab.Title, tab.Content))
	}
	f.tabBar.OnSelected = func(*container.TabItem) {
		h.updateSide()
		if tab, inView := h.tabInView(); inView && tab.Selected != nil {
			tab.Selected()
		}
	}
	f.side = kit.Sized(SideWidth, 0, kit.Margins(0, 0, 5, 2, f.tabBar))
	notices := kit.Flush(kit.Gap(0, 0), kit.Edges{Top: f.slots[Script], Bottom: f.slots[Notice]})
	plots := kit.Flush(f.slots[Panes], kit.Edges{Top: notices, Bottom: f.slots[Overview], Right: f.side})
	f.content = kit.Flush(plots, kit.Edges{Top: f.slots[Toolbar], Bottom: f.slots[Status]})
	f.content.Hide()
	h.Actions.Add(action.ViewTabs, h.tabActions)

	h.Native.SetPadded(false)
	h.Native.SetContent(container.NewStack(f.content, f.slots[Welcome]))
	h.Native.SetMaster()
	h.Native.Resize(h.Settings.WindowSize())
}

func (h *Host) tabActions() []action.Action {
	var actions []action.Action
	for i, tab := range h.frame.tabs {
		show := action.Action{Label: tab.Title, Run: func() { h.ShowTab(tab.Title) }}
		if i < 9 {
			show.Key = action.Ctrl(fyne.KeyName(strconv.Itoa(i + 1)))
		}
		actions = append(actions, show)
	}
	return append(actions,
		action.Action{Label: "Side panel", Key: action.Plain(fyne.KeyF9), Checked: h.frame.side.Visible(), Run: h.toggleSide})
}

func (h *Host) toggleSide() {
	kit.SetVisible(h.frame.side, !h.frame.side.Visible())
	h.frame.content.Refresh()
	h.Redraw()
}

func (h *Host) tabInView() (Tab, bool) {
	if !h.hasCase() || len(h.frame.tabs) == 0 || !h.frame.side.Visible() {
		return Tab{}, false
	}
	return h.frame.tabs[h.frame.tabBar.SelectedIndex()], true
}

func (h *Host) updateSide() {
	if tab, inView := h.tabInView(); inView {
		tab.Update()
	}
	h.Inspection.Update()
	kit.Relayout(h.Native.Content())
}

func (h *Host) followCursor() {
	h.Inspection.Update()
	if tab, inView := h.tabInView(); inView && tab.CursorMoved != nil {
		tab.CursorMoved()
	}
}
