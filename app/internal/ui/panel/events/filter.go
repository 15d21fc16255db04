package events

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
)

// maxKinds is how many kinds a menu names. The search finds the rest.
const maxKinds = 40

// A filter narrows the events that are listed and stepped through, by words and by one
// kind. It lasts until another case is opened. Hidden kinds, in contrast, belong to the case.
type filter struct {
	*fyne.Container
	host    *panel.Host
	changed func()
	search  *kit.Field
	kinds   *kit.PushButton
	words   []string
	// kind is "" for all that are not hidden.
	kind string
}

func newFilter(h *panel.Host, changed func()) *filter {
	f := &filter{host: h, changed: changed, search: h.NewLiveField("", func(string) {})}
	f.search.PlaceHolder = "Search"
	f.search.OnChanged = func(text string) {
		f.search.Display(text) // so that it stays when the field is left
		f.words = strings.Fields(strings.ToLower(text))
		changed()
	}
	f.kinds = h.MenuButton("", f.kindActions)
	f.kinds.Alignment = widget.ButtonAlignLeading
	hide := h.MenuButton("", f.hideActions)
	hide.Icon = theme.VisibilityOffIcon()
	hide.Importance = widget.LowImportance
	f.Container = kit.Row(nil, f.search, container.NewHBox(kit.Sized(118, 0, f.kinds), hide))

	h.Listen(workspace.Opened, func() {
		f.kind = ""
		f.search.SetText("")
	})
	h.Actions.Add(action.EventsFilter, func() []action.Action {
		return []action.Action{
			{Label: "Search the events", Key: action.Ctrl(fyne.KeyF), Run: f.focusSearch},
			action.Submenu("List and step through", f.kindActions()),
			action.Submenu("Hide", f.hideActions()),
		}
	})
	return f
}

func (f *filter) focusSearch() {
	f.host.ShowTab(title)
	if f.Visible() {
		f.host.Native.Canvas().Focus(f.search)
	}
}

// accepts reports whether an event is listed. A kind that is asked for is listed even if it is hidden.
func (f *filter) accepts(e cases.Event) bool {
	if f.kind != "" && e.Kind() != f.kind || f.kind == "" && f.host.Workspace.Case().Hides(e) {
		return false
	}
	if len(f.words) == 0 {
		return true
	}
	text := strings.ToLower(figure.EventText(e.Event))
	return !slices.ContainsFunc(f.words, func(word string) bool { return !strings.Contains(text, word) })
}

// subject names what accepts lets through, for a message.
func (f *filter) subject() string {
	switch {
	case len(f.words) > 0:
		return "event with “" + strings.Join(f.words, " ") + "”"
	case f.kind != "":
		return f.kind
	}
	return "event"
}

func (f *filter) update() {
	const maxLetters = 11
	label := []rune(f.kind)
	switch {
	case len(label) == 0:
		label = []rune("All kinds")
	case len(label) > maxLetters:
		label = append(label[:maxLetters-1], '…')
	}
	kit.SetButtonText(f.kinds, " "+string(label))
}

func (f *filter) listedKinds() []cases.KindCount {
	kinds := f.host.Workspace.Case().Kinds()
	return kinds[:min(len(kinds), maxKinds)]
}

func kindLabel(k cases.KindCount) string { return fmt.Sprintf("%s (%d)", k.Kind, k.Count) }

func (f *filter) kindActions() []action.Action {
	choose := func(label, kind string) action.Action {
		return action.Action{Label: label, Checked: f.kind == kind, Run: func() {
			f.kind = kind
			f.changed()
		}}
	}
	actions := []action.Action{choose("All kinds", "")}
	for _, k := range f.listedKinds() {
		actions = append(actions, choose("Only "+kindLabel(k), k.Kind))
	}
	return actions
}

func (f *filter) hideActions() []action.Action {
	w, c := f.host.Workspace, f.host.Workspace.Case()
	var chatter []string
	for _, k := range c.Kinds() {
		if k.Rank == cases.Chatter {
			chatter = append(chatter, k.Kind)
		}
	}
	actions := []action.Action{
		{Label: "Hide the devices' chatter", Disabled: len(chatter) == 0, Run: func() { w.HideEvents(true, chatter...) }},
		{Label: "Hide nothing", Disabled: len(c.HiddenKinds) == 0, Run: func() { w.HideEvents(false, w.Case().HiddenKinds...) }},
		action.Separator,
	}
	for _, k := range f.listedKinds() {
		hidden := slices.Contains(c.HiddenKinds, k.Kind)
		toggle := func() { w.HideEvents(!hidden, k.Kind) }
		actions = append(actions, action.Action{Label: "Hide " + kindLabel(k), Checked: hidden, Run: toggle})
	}
	return actions
}
