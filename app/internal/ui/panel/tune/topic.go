package tune

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/inspection"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/inspector"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
)

// A topicView shows the inspection, under a button that chooses its topic.
type topicView struct {
	*fyne.Container
	host           *panel.Host
	parts          *inspector.Parts
	picker, export *kit.PushButton
	details        *kit.Disclosure
	content        inspection.Content
}

func newTopicView(h *panel.Host) *topicView {
	v := &topicView{host: h, parts: inspector.NewParts(h.Window)}
	v.picker = h.MenuButton("", v.topicActions)
	v.picker.Alignment = widget.ButtonAlignLeading
	v.picker.Importance = widget.LowImportance
	v.export = kit.IconButton(theme.DownloadIcon(), v.exportChart)
	v.details = kit.NewDisclosure("Peaks and steps", func() fyne.CanvasObject { return v.parts.Details })
	enlarge := kit.IconButton(theme.ViewFullScreenIcon(), h.Actions.Runner(action.Enlarge))
	heading := kit.Sized(0, 32, kit.Row(v.picker, nil, container.NewHBox(v.export, enlarge)))
	v.Container = kit.CloseLines(
		heading, v.parts.Text, v.parts.Chart, kit.Gap(0, 8), v.parts.Facts.Container, kit.Gap(0, 8), v.details.Container)
	h.Inspection.Watch(inspection.Watcher{Watching: func() bool { return h.TabInView(panel.TuneTab) }, Show: v.show})
	return v
}

func (v *topicView) topicActions() []action.Action {
	n := v.host.Inspection
	var actions []action.Action
	for _, topic := range n.Topics() {
		actions = append(actions, action.Action{
			Label:   topic.Title,
			Checked: topic.ID == n.Current(),
			Run:     func() { n.Choose(topic.ID) },
		})
	}
	return actions
}

func (v *topicView) show(content inspection.Content) {
	v.content = content
	v.parts.Show(content)
	kit.SetButtonText(v.picker, content.Title)
	kit.SetVisible(v.export, content.Chart != nil)
	kit.SetVisible(v.details.Container, content.Details != "")
	v.host.RelayoutTab()
}

func (v *topicView) exportChart() {
	if chart := v.content.Chart; chart != nil {
		origin := v.host.Workspace.Case().Origin()
		writing.Export(v.host, "Export the chart", "-"+v.content.TopicID, writing.Chart(*chart, origin))
	}
}
