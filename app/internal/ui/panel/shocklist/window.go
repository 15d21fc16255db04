package shocklist

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/shocks"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
	"github.com/roscope/roscope/dsp/signal"
)

// A window has a row for each shock.
type window struct {
	*kit.Window
	host    *panel.Host
	list    *widget.List
	hint    *widget.Label
	buttons []*kit.PushButton
	// listing makes the list. Only its jobs use session, which spares cpr-quality's work after most edits.
	listing *job.Queue
	session method.Session
	shown   listed
}

// listed is the shocks of one state of the case.
type listed struct {
	of     *cases.Case
	shocks []shocks.Shock
	// failure is why cpr-quality gave no pauses, or nil.
	failure error
}

func newWindow(h *panel.Host) *window {
	w := &window{Window: h.NewWindow("Shocks – roscope"), host: h, hint: kit.Quiet(kit.Paragraph("Measuring the pauses…"))}
	w.listing = w.NewQueue()
	w.list = widget.NewList(
		func() int { return len(w.shown.shocks) },
		func() fyne.CanvasObject { return newRow(w) },
		func(i int, r fyne.CanvasObject) { r.(*row).show(w.shown.of, w.shown.shocks[i]) })
	w.list.OnSelected = func(i int) {
		w.list.UnselectAll()
		w.ReleaseKeys()
		w.goTo(w.shown.shocks[i].TimeSec)
	}
	w.buttons = []*kit.PushButton{kit.NewPushButton(" Copy ", w.copyTable), kit.NewPushButton(" Export CSV… ", w.export)}
	foot := kit.Row(nil, w.hint, container.NewCenter(container.NewHBox(w.buttons[0], w.buttons[1])))
	w.update()
	w.Present(1040, 600, container.NewBorder(headings(), foot, nil, nil, w.list))
	return w
}

// update lists the shocks of the case as it is. Nothing can be copied or exported until that is done.
func (w *window) update() {
	c := w.host.Workspace.Case()
	w.enableButtons(false)
	w.listing.Submit(func(ctx context.Context) func() {
		next := listed{of: c}
		if slices.ContainsFunc(c.Events, func(e cases.Event) bool { return e.Is(signal.LabelShock) }) {
			quality := catalog.Quality()
			result, err := w.session.Run(ctx, quality, c.Input(), c.Params[quality.Name], c.PlainEvents())
			if err != nil {
				result = nil
			}
			next.shocks, next.failure = shocks.Of(c, result, err), err
		}
		return func() {
			w.shown = next
			w.list.Refresh()
			w.hint.SetText(originText(c.Origin()) + next.hint())
			w.enableButtons(len(next.shocks) > 0 && c == w.host.Workspace.Case())
		}
	})
}

func (w *window) enableButtons(enabled bool) {
	for _, b := range w.buttons {
		kit.SetEnabled(b, enabled)
	}
}

// originText returns the sentence that marks data which are not recorded, or "".
func originText(origin signal.Origin) string {
	switch origin {
	case signal.Recorded:
		return ""
	case signal.Mixture:
		return "A mixture, not a real recording. "
	}
	return "Simulated data. "
}

func (l listed) hint() string {
	switch {
	case len(l.shocks) == 0:
		return "This case has no event labelled “shock”. Mark one in the viewer, from the Events menu."
	case errors.As(l.failure, &method.LackError{}):
		return "There are no pauses without the compressions. " + kit.Sentence(l.failure)
	case l.failure != nil:
		return "The pauses could not be measured. " + kit.Sentence(l.failure)
	case len(l.of.AlignmentWarnings()) > 0:
		return "The case's files are not aligned, so a shock may be set against another time of the ECG and the compressions."
	}
	return kit.Count(len(l.shocks), "shock") + ". Click one to see it in the viewer. The pauses are those of cpr-quality."
}

// goTo shows a shock in the viewer, and selects its event.
func (w *window) goTo(sec float64) {
	const longestViewSec, closeViewSec = 120, 40
	h := w.host
	if h.Timeline.View().Length() > longestViewSec {
		h.ShowView(cases.View{FromSec: sec - closeViewSec/2, ToSec: sec + closeViewSec/2, CursorSec: sec})
	}
	isIt := func(e cases.Event) bool { return e.Is(signal.LabelShock) && math.Abs(e.TimeSec-sec) < 1e-9 }
	if i := slices.IndexFunc(h.Workspace.Case().Events, isIt); i >= 0 {
		h.SelectEvent(i)
	}
}

// copyTable copies with tabs between the cells, which a spreadsheet pastes as columns.
func (w *window) copyTable() {
	var text strings.Builder
	if !w.Report("Nothing was copied", w.shown.table().WriteTabbed(&text)) {
		w.Copy(text.String())
		w.hint.SetText("Copied " + kit.Count(len(w.shown.shocks), "shock") + ".")
	}
}

func (w *window) export() {
	l := w.shown
	store := casefile.Writer(l.of)
	name := w.host.Workspace.FileStem() + "-shocks"
	wrote := func(path string) { w.hint.SetText("Wrote " + path) }
	writing.Ask(w.Window, "Export the shocks", name, writing.Table(l.table), store, wrote)
}

func (l listed) table() table.Table { return shocks.Table(l.of, l.shocks) }
