package frame

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

// veilAlpha is how opaque the veil over old figures is, of 255.
const veilAlpha = 150

// A banner is the line that tells of progress, failure and old figures. It is hidden while the figures are current.
type banner struct {
	window *Window
	bar    *fyne.Container
	// veil lies over the tab's content, and lets clicks through.
	veil *canvas.Rectangle

	patch                 *canvas.Rectangle
	text                  *widget.Label
	progress              *widget.ProgressBar
	progressBox           *fyne.Container
	cancel, again, forAll *kit.PushButton
}

func newBanner(w *Window) *banner {
	b := &banner{window: w, veil: &canvas.Rectangle{}, patch: kit.Patch(), text: kit.Paragraph(""), progress: widget.NewProgressBar()}
	b.progressBox = kit.Sized(260, 0, b.progress)
	b.cancel = kit.NewPushButton(" Cancel ", func() { w.Tab().Work.Cancel() })
	b.again = kit.MainButton(" Compute again ", func() { w.Tab().Work.Compute() })
	b.forAll = kit.NewPushButton(" Use these settings for all cases ", func() { w.useViewerSettings(true) })
	buttons := container.NewCenter(container.NewHBox(b.progressBox, b.cancel, b.forAll, b.again))
	b.bar = container.NewStack(b.patch, kit.Margins(3, 3, 4, 4, kit.Row(nil, b.text, buttons)))
	return b
}

func (b *banner) show(work *Work) {
	text, hue := message(work)
	running := work.running != nil
	if running {
		b.progress.SetValue(work.running.fraction())
	}
	kit.SetText(b.text, text)
	kit.SetFill(b.patch, kit.Tint(hue, 0.2))
	kit.SetVisible(b.progressBox, running)
	kit.SetVisible(b.cancel, running)
	kit.SetVisible(b.again, !running && (work.figures != nil || work.plan.Invitation == ""))
	restsOnSettings := work.plan.Changed == nil
	kit.SetVisible(b.forAll, !running && text != "" && restsOnSettings && b.window.tracker.Now().TunedAlone(work.plan.Reads))
	kit.SetVisible(b.bar, text != "")

	veil := kit.Colour(figure.Panel)
	veil.A = veilAlpha
	kit.SetFill(b.veil, veil)
	kit.SetVisible(b.veil, text != "")
}

// isBehind reports whether there is something else to say of some work than what is shown.
func (b *banner) isBehind(work *Work) bool {
	text, _ := message(work)
	return text != b.text.Text
}

// message returns what there is to say of some work, or "" if its figures are current.
func message(work *Work) (string, figure.Hue) {
	if work.running != nil {
		return work.running.describe(work.plan.Doing), figure.Blue
	}
	if work.failure != nil {
		return kit.Sentence(work.failure), figure.Bad
	}
	if work.figures == nil {
		return cmp.Or(work.plan.Invitation, "Nothing has been computed."), figure.Muted
	}
	if reason := work.Stale(); reason != "" {
		return "Out of date: " + reason + ".", figure.Caution
	}
	return "", figure.Panel
}
