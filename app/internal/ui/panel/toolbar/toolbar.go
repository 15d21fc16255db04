// Package toolbar is the strip along the top of the window: files, method, title,
// playing, and the result's answer at the cursor. It also names the window.
package toolbar

import (
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

type toolbar struct {
	host          *panel.Host
	player        *player
	recording     *kit.PushButton
	method, zoom  *kit.PushButton
	title, origin *widget.Label
	cursor        *kit.PushButton
	total         *widget.Label
	answer        *widget.Label
	answerPatch   *canvas.Rectangle
	// dispensable is what the menus have too, and presentation mode has no room for.
	dispensable []fyne.CanvasObject
}

// Add is the panel.
func Add(h *panel.Host) { newToolbar(h) }

func newToolbar(h *panel.Host) *toolbar {
	t := &toolbar{
		host:        h,
		player:      newPlayer(h),
		method:      h.GroupButton("", action.MethodChoose),
		zoom:        h.GroupButton("", action.ZoomLengths),
		title:       kit.Bold(kit.Line("")),
		origin:      kit.Heading(""),
		cursor:      h.GroupButton("", action.TimeBases),
		total:       kit.Line(""),
		answer:      kit.Bold(kit.Line("")),
		answerPatch: kit.Patch(),
	}
	t.recording = kit.NewPushButton(" Recording ", h.Actions.Guard(t.toggleRecording))
	t.method.Alignment = widget.ButtonAlignLeading
	t.zoom.Importance = widget.LowImportance
	t.origin.Importance = widget.WarningImportance
	t.cursor.Icon = nil
	t.cursor.Alignment = widget.ButtonAlignTrailing
	t.cursor.Importance = widget.LowImportance
	t.total.Importance = widget.LowImportance
	t.answer.Alignment = fyne.TextAlignCenter

	h.Place(panel.Toolbar, t.arrange())
	h.Actions.Add(action.ViewRecording, func() []action.Action {
		shown := h.Workspace.Case().ShowRecording
		return []action.Action{{Label: "The recording, without a method", Key: action.Plain("R"), Checked: shown, Run: t.toggleRecording}}
	})
	h.Listen(workspace.CaseChanged, t.showCase)
	h.Listen(workspace.OutcomeChanged|workspace.ProgressChanged, t.showCursor)
	h.Timeline.Listen(func(widgets.Change) { t.showCursor() })
	return t
}

func (t *toolbar) toggleRecording() {
	t.host.Workspace.ShowRecording(!t.host.Workspace.Case().ShowRecording)
}

func (t *toolbar) arrange() fyne.CanvasObject {
	h := t.host
	files := container.NewHBox(
		kit.NewPushButton(" Open ", h.Actions.Runner(action.Open)),
		kit.NewPushButton(" Save ", h.Actions.Runner(action.Save)),
		h.GroupButton(" Export", action.Exports))
	previous := kit.IconButton(theme.MediaSkipPreviousIcon(), h.Actions.Runner(action.PreviousEvent))
	next := kit.IconButton(theme.MediaSkipNextIcon(), h.Actions.Runner(action.NextEvent))
	total := kit.Sized(76, 0, t.total)
	t.dispensable = []fyne.CanvasObject{files, t.recording, previous, next, total}

	times := container.New(layout.NewCustomPaddedHBoxLayout(-6), kit.Sized(92, 0, t.cursor), total)
	answer := kit.Sized(panel.SideWidth-14, 0, container.NewStack(t.answerPatch, t.answer))
	left := container.NewHBox(files, t.recording, t.method, t.origin)
	right := container.NewHBox(previous, t.player.button, next, times, kit.Sized(84, 0, t.zoom), answer)
	return kit.Margins(4, 5, 8, 8, kit.Row(left, t.title, right))
}

func (t *toolbar) showCase() {
	c, title := t.host.Workspace.Case(), t.caseTitle()
	origin := string(c.Origin())
	kit.SetText(t.title, title)
	kit.SetText(t.origin, origin)
	if c.ShowRecording {
		t.recording.SetImportance(widget.HighImportance)
		kit.SetButtonText(t.method, " Choose a method")
	} else {
		t.recording.SetImportance(widget.MediumImportance)
		kit.SetButtonText(t.method, " "+c.Method.Title)
	}
	for _, o := range t.dispensable {
		kit.SetVisible(o, !t.host.Presenting())
	}
	if origin != "" {
		title += " (" + origin + ")"
	}
	title += " – roscope"
	if t.host.Native.Title() != title {
		t.host.Native.SetTitle(title)
	}
}

func (t *toolbar) caseTitle() string {
	c := t.host.Workspace.Case()
	title := c.Title()
	if c.Path != "" {
		title = filepath.Base(c.Path)
	} else if more := len(c.Sources) - 1; more > 0 {
		title += fmt.Sprintf(" and %d more", more)
	}
	if t.host.Workspace.Unsaved() {
		return "• " + title // in front, for a long title is cut short
	}
	return title
}

func (t *toolbar) showCursor() {
	timeline, base := t.host.Timeline, t.host.Timebase()
	kit.SetButtonText(t.cursor, base.Format(timeline.Cursor(), 2))
	kit.SetText(t.total, "/ "+base.Format(timeline.Span().To, 0))
	kit.SetButtonText(t.zoom, kit.Duration(timeline.View().Length()))

	status := t.statusAtCursor()
	tint := kit.Tint(status.Hue, 0.3)
	if status.Hue == figure.Muted {
		tint = kit.Mix(kit.Colour(figure.Panel), tint, 0.4)
	}
	kit.SetText(t.answer, status.Text)
	kit.SetFill(t.answerPatch, tint)
}

func (t *toolbar) statusAtCursor() method.Status {
	switch o := t.host.Workspace.Outcome(); {
	case o == nil:
	case o.Pending || t.host.Workspace.Overdue():
		return method.Status{Text: "Computing…", Hue: figure.Muted}
	case o.Case.ShowRecording:
		return method.Status{Text: "The recording; no method runs", Hue: figure.Muted}
	case o.Err != nil:
		return method.Status{Text: "No result", Hue: figure.Muted}
	case o.Result.Status != nil:
		return o.Result.Status(t.host.Timeline.Cursor())
	}
	return method.Status{Hue: figure.Muted}
}
