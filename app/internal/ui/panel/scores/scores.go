// Package scores is the panel whose actions show the whole score, and go to the
// seconds that are wrong or that differ from the pinned result.
package scores

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// Add is the panel.
func Add(h *panel.Host) {
	h.Actions.Add(action.GoFind, func() []action.Action {
		return []action.Action{
			{Label: "Previous wrong second", Key: action.Plain("B"), Run: func() { goToWrong(h, true) }},
			{ID: action.NextWrong, Label: "Next wrong second", Key: action.Plain("N"), Run: func() { goToWrong(h, false) }},
			{Label: "Next second that differs from A", Key: action.Plain("D"), Run: func() { goToDifference(h) }},
		}
	})
	h.Actions.Add(action.MethodInspect, func() []action.Action {
		return []action.Action{{ID: action.WholeScore, Label: "The whole score…", Run: func() { showWholeScore(h) }}}
	})
}

func showWholeScore(h *panel.Host) {
	s, settled := h.SettledScores()
	if !settled {
		return
	}
	body := container.NewVBox()
	pinned := s.Pinned.Lines()
	for i, line := range s.Live.Lines() {
		values := container.NewHBox()
		if s.HasPinned {
			values.Add(kit.Quiet(widget.NewLabel("A " + pinned[i].Text)))
		}
		values.Add(kit.Heading(line.Text))
		body.Add(kit.CloseLines(kit.Row(nil, kit.Line(line.Label), values), kit.Quiet(kit.Line(line.Help))))
	}
	for _, note := range s.Live.Notes {
		body.Add(kit.Paragraph(note))
	}
	title := "Score"
	if origin := s.Of.Case.Origin(); origin != "" {
		title += " (" + string(origin) + ")"
	}
	h.Ask(title, 620, 620, container.NewVScroll(body), kit.Close)
}

func goToWrong(h *panel.Host, backwards bool) {
	s := h.Workspace.Scores()
	if unscorable, is := errors.AsType[score.UnscorableError](s.Err); is {
		h.Announce(kit.Sentence(unscorable))
	} else if sec, found := s.Live.NextWrong(h.Timeline.Cursor(), backwards); found {
		h.Timeline.GoTo(sec)
	} else {
		h.Announce("No further wrong second")
	}
}

func goToDifference(h *panel.Host) {
	o := h.Workspace.Outcome()
	if !o.Complete() || o.Pinned == nil {
		h.Announce("Pin a result as A first")
		return
	}
	timesSec := scene.Differences(o.Pinned.Detection, o.Result.Detection)
	if i := slices.IndexFunc(timesSec, func(sec float64) bool { return sec > h.Timeline.Cursor() }); i >= 0 {
		h.Timeline.GoTo(timesSec[i])
	} else {
		h.Announce("No further second differs from A")
	}
}
