// Package scorecard shows the chief scores beside those of the pinned setting, for the tabs that have sliders.
package scorecard

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
)

// Card hides itself for a method that detects no pulse. Put its Container in the layout.
type Card struct {
	*fyne.Container
	workspace          *workspace.Workspace
	facts              *kit.FactList
	reason             *widget.Label
	compare, nextWrong *kit.PushButton
}

// New returns a card, which is empty until Update.
func New(h *panel.Host) *Card {
	c := &Card{
		workspace: h.Workspace,
		facts:     kit.NewFactList(),
		reason:    kit.Quiet(kit.Paragraph("")),
		compare:   kit.FlatButton("", h.Actions.Guard(func() { h.Workspace.CompareWith(h.Workspace.Rivals()[0]) })),
		nextWrong: kit.IconButton(theme.MediaFastForwardIcon(), h.Actions.Runner(action.NextWrong)),
	}
	title := kit.FlatButton("Score", h.Actions.Runner(action.WholeScore))
	title.Icon = theme.MoreHorizontalIcon()
	title.IconPlacement = widget.ButtonIconTrailingText
	heading := kit.Sized(0, 30, kit.Row(title, nil, container.NewHBox(c.compare, c.nextWrong)))
	c.Container = container.NewVBox(kit.Rule(), kit.CloseLines(heading, c.facts.Container, c.reason))
	return c
}

// Update shows the workspace's newest scores, or why there are none.
func (c *Card) Update() {
	rivals := c.workspace.Rivals()
	_, pinned := c.workspace.Pin()
	kit.SetVisible(c.compare, len(rivals) > 0 && !pinned)
	if len(rivals) > 0 {
		kit.SetButtonText(c.compare, "Compare with "+rivals[0].Name)
	}

	scores := c.workspace.Scores()
	kit.SetVisible(c.Container, scores.Of.Complete() && scores.Of.Result.Detection != nil)
	if !c.Visible() {
		return
	}
	kit.SetVisible(c.reason, scores.Err != nil)
	kit.SetVisible(c.facts.Container, scores.Err == nil)
	kit.SetVisible(c.nextWrong, scores.Err == nil)
	if scores.Err != nil {
		kit.SetText(c.reason, kit.Sentence(scores.Err))
	} else {
		c.facts.SetFacts(c.chiefScores(scores))
	}
}

func (c *Card) chiefScores(s workspace.Scores) []kit.Fact {
	fact := func(label string, live, pinned score.Count) kit.Fact {
		f := kit.Fact{Label: label, Value: percent(live)}
		if c.workspace.Overdue() {
			f.Value = "…"
		}
		if s.HasPinned {
			f.Aside = "A " + percent(pinned)
		}
		return f
	}
	reference := "ABP"
	if s.Of.Case.AddedPulse() != nil {
		reference = "the added pulse"
	}
	return []kit.Fact{
		fact("Specificity", s.Live.Specificity, s.Pinned.Specificity),
		fact("Sensitivity", s.Live.Sensitivity, s.Pinned.Sensitivity),
		fact("Rate agrees with "+reference, s.Live.CorrectRates, s.Pinned.CorrectRates),
	}
}

func percent(c score.Count) string { return figure.Quantity(figure.Fixed(c.Percent(), 1), "%") }
