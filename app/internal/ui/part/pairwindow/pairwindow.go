// Package pairwindow is the window that shows two cases one above the other, locked at an event in each.
// It changes neither case.
package pairwindow

import (
	"cmp"
	"context"
	"maps"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/study/groupsheet"
	"github.com/roscope/roscope/app/internal/study/pair"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/figuredialog"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

// firstView is the time about the zeros that the window opens on.
var firstView = widgets.Interval{From: -20, To: 70}

// Window shows two cases.
type Window struct {
	*kit.Window
	upper, lower *half
	// followsHost says that the upper case is the main window's, with each edit made there.
	followsHost bool
	// hostsLast is the main window's case as it was last heard of.
	hostsLast        *cases.Case
	panes            paneChoices
	figure           *figuredialog.Choices
	cursorTime, news *widget.Label

	analysing *job.Queue
	// current is false from a change until both halves show it.
	current bool
	// requests counts the analyses that were asked for, since an overtaken one may still be shown.
	requests int
	// steering is set while one timeline is being moved to follow the other.
	steering bool
	// lastMoved is the half that the other has last followed.
	lastMoved *half
	// scaledFor is the upper's view for which the twin panes were given their ranges.
	scaledFor widgets.Interval
}

// OpenBelow reads a case, and shows it below the one that is open in the main window.
func OpenBelow(h *panel.Host, paths []string) {
	read := func(ctx context.Context, options casefile.OpenOptions) (*cases.Case, error) {
		return casefile.Open(ctx, paths, options)
	}
	loading.Load(h, paths, read, func(lower workspace.Loaded) { Show(h, nil, lower.Case, "") })
}

// Open reads two cases of a study, and shows them as Show does.
func Open(h *panel.Host, upper, lower study.Member, zero string) {
	load := func(m study.Member, take func(workspace.Loaded)) {
		loading.Load(h, []string{cmp.Or(m.Path, m.Name)}, loading.MemberReader(m), take)
	}
	load(upper, func(first workspace.Loaded) {
		load(lower, func(second workspace.Loaded) { Show(h, first.Case, second.Case, zero) })
	})
}

// Show opens the window. A nil upper case stands for the main window's. The cases are locked at
// zero, which is LABEL or LABEL#N, if both have that event, and else at their pair.CommonZero.
func Show(h *panel.Host, upper, lower *cases.Case, zero string) *Window {
	followsHost := upper == nil
	upper = cmp.Or(upper, h.Workspace.Case())
	w := &Window{
		Window:      h.NewWindow(pair.Name(upper) + " above " + pair.Name(lower) + " – roscope"),
		followsHost: followsHost,
		hostsLast:   h.Workspace.Case(),
		panes:       newPaneChoices(),
		figure:      figuredialog.NewChoices(),
		cursorTime:  kit.Bold(widget.NewLabel("")),
	}
	w.analysing = w.NewQueue()
	choice := cases.ParseTimeZero(zero)
	if !pair.Has(upper, choice) || !pair.Has(lower, choice) {
		choice = pair.CommonZero(upper, lower)
	}
	w.upper, w.lower = w.newHalf(upper, choice), w.newHalf(lower, choice)
	w.upper.timeline.Listen(func(widgets.Change) { w.lead(w.upper, w.lower) })
	w.lower.timeline.Listen(func(widgets.Change) { w.lead(w.lower, w.upper) })
	w.connectKeys()
	w.listenTo(h)

	toolbar := w.toolbar()
	w.lock(firstView, 0)
	w.analyse()
	w.Native.SetPadded(false)
	w.Present(1200, 680, kit.Flush(container.NewGridWithRows(2, w.upper.content, w.lower.content), kit.Edges{Top: toolbar}))
	return w
}

// listenTo follows the main window's case and theme, until this window is closed.
func (w *Window) listenTo(h *panel.Host) {
	open := w // the host keeps its listeners, which must not keep the cases
	w.Native.SetOnClosed(func() {
		open.analysing.Stop()
		open = nil
	})
	h.Listen(workspace.Opened, func() {
		if open != nil {
			open.followsHost = false
		}
	})
	h.Listen(workspace.CaseChanged, func() {
		if open != nil {
			open.follow(h.Workspace.Case())
		}
	})
}

func (w *Window) follow(hosts *cases.Case) {
	switch {
	case w.followsHost && hosts != w.upper.given:
		w.upper.given = hosts
		w.analyse()
	case hosts == w.hostsLast: // then it is the theme that has changed
		w.draw()
	}
	w.hostsLast = hosts
}

func (w *Window) halves() [2]*half { return [2]*half{w.upper, w.lower} }

// analyse runs both cases in the background as they are now chosen, and then shows them.
func (w *Window) analyse() {
	upper, lower := w.upper.locked(), w.lower.locked()
	analysers := [2]*analyser{w.upper.analyser, w.lower.analyser}
	ticked := maps.Clone(w.panes.ticked)
	w.current = false
	w.requests++
	request := w.requests
	w.analysing.Submit(func(ctx context.Context) func() {
		var shown [2]analysis
		lower := pair.ShownLike(upper, lower)
		for i, c := range []*cases.Case{upper, lower} {
			c, warnings := groupsheet.Completed(c)
			shown[i] = analysers[i].analyse(ctx, c, ticked)
			shown[i].warnings = append(shown[i].warnings, warnings...)
		}
		shown[1].warnings = append(shown[1].warnings, pair.Warnings(upper, lower)...)
		if ctx.Err() != nil {
			return nil
		}
		return func() {
			w.current = request == w.requests
			w.adopt(shown)
		}
	})
}

func (w *Window) adopt(shown [2]analysis) {
	view, cursorSec := w.upper.fromZero(w.upper.timeline.View()), w.upper.timeline.Cursor()-w.upper.zeroSec
	for i, h := range w.halves() {
		shown[i].adoptPictures()
		h.shown = shown[i]
	}
	w.draw()
	w.lock(view, cursorSec)
	w.showPanes()
}

func (w *Window) draw() {
	for _, h := range w.halves() {
		h.draw()
	}
	w.showPanes()
}
