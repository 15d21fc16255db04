package loading

import (
	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/recovery"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/saving"
	"github.com/roscope/roscope/app/internal/workspace"
)

// Start opens what the command line asks for, and then offers back any unsaved work.
func Start(h *panel.Host, request casefile.Request) {
	open(h, request, func() { OfferRecovery(h) })
}

// Open opens files in place of the case, or hands them to the panel.Opener that
// accepts them. It asks about unsaved work only once they have been read.
func Open(h *panel.Host, paths []string) { open(h, casefile.Request{Paths: paths}, func() {}) }

func open(h *panel.Host, request casefile.Request, opened func()) {
	if opener, found := h.OpenerFor(request.Paths); found {
		opener.Open(request)
		return
	}
	take := func(loaded workspace.Loaded) {
		loaded.MethodChosen = request.Method != nil
		loaded.Allows = request.Allows
		saving.BeforeLeaving(h, func() {
			show(h, loaded, request.Paths)
			opened()
		})
	}
	attempt{host: h, paths: request.Paths, options: request.Options, read: request.OpenWith, take: take}.run()
}

// show opens a case, on the Channels tab if the user is likely to have work there.
func show(h *panel.Host, loaded workspace.Loaded, paths []string) {
	if len(paths) > 0 {
		h.Settings.AddRecent(paths)
	}
	h.Workspace.Open(loaded)
	if c := loaded.Case; len(paths) > 1 || !c.CanRun(c.Method) || c.ShowRecording {
		h.ShowTab(panel.ChannelsTab)
	}
	if len(paths) > 1 && len(loaded.Case.Unaligned()) > 0 {
		OfferAlignment(h, 1)
	}
}

// Replace is Load for a case that is to take the place of the open one, once the
// user has said what becomes of unsaved work.
func Replace(h *panel.Host, paths []string, read Reader) {
	Load(h, paths, read, func(loaded workspace.Loaded) {
		saving.BeforeLeaving(h, func() { h.Workspace.Open(loaded) })
	})
}

// OfferRecovery offers back the newest work that a killed program has left, if there is any.
func OfferRecovery(h *panel.Host) {
	leftovers, err := h.Workspace.Leftovers()
	if h.Report("Unsaved work cannot be looked for", err) || len(leftovers) == 0 {
		return
	}
	newest := leftovers[0]
	text := "roscope ended on " + newest.Kept.Local().Format("2 January at 15:04") + " with unsaved work on " + newest.Title + "."
	h.Ask("Bring back the unsaved work?", 480, 0, kit.Paragraph(text),
		kit.Button{Label: "Later"},
		kit.Button{Label: "Discard", Do: func() { discard(h, newest) }},
		kit.Button{Label: "Bring back", Do: func() { bringBack(h, newest) }})
}

func discard(h *panel.Host, leftover recovery.Leftover) {
	if !h.Report("The safety copy remains", leftover.Discard()) {
		OfferRecovery(h)
	}
}

func bringBack(h *panel.Host, leftover recovery.Leftover) {
	Load(h, nil, leftover.Open, func(loaded workspace.Loaded) { h.Workspace.Recover(leftover, loaded.Case) })
}
