package learn

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/lesson"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

// readings returns what the step's checks find in the outcome that was last
// scored, and whether that is of the case as it is now.
func (p *page) readings() (readings []lesson.Reading, upToDate bool) {
	w, timeline := p.host.Workspace, p.host.Timeline
	scores := w.Scores()
	upToDate = w.UpToDate() && scores.Of == w.Outcome()
	p.scored = p.scored || upToDate
	if !p.scored {
		return []lesson.Reading{{Label: "Computing…"}}, false
	}
	seen := lesson.Observation{
		Case:         scores.Of.Case,
		CursorSec:    timeline.Cursor(),
		SelectionSec: [2]float64{timeline.Selection().From, timeline.Selection().To},
	}
	if scores.Of.Complete() {
		seen.Result = scores.Of.Result
	}
	if scores.Err == nil {
		seen.Score = &scores.Live
	}
	return p.step.Read(seen), upToDate
}

// showChecks shows the readings, and the answer once they have all passed. It stays done from then on.
func (p *page) showChecks() {
	readings, upToDate := p.readings()
	facts := make([]kit.Fact, len(readings))
	for i, r := range readings {
		facts[i] = factOf(r, upToDate)
	}
	p.checks.SetFacts(facts)
	if upToDate && lesson.Passed(readings) {
		p.course.done[p.step] = true
	}
	if p.course.done[p.step] && !p.answered {
		p.showAnswer(upToDate)
	}
	kit.Relayout(p.Container)
}

// factOf mutes a value that is out of date.
func factOf(r lesson.Reading, upToDate bool) kit.Fact {
	fact := kit.Fact{Icon: theme.NewDisabledResource(theme.RadioButtonIcon()), Label: r.Label}
	if r.Passed {
		fact.Icon = theme.NewSuccessThemedResource(theme.ConfirmIcon())
	}
	if upToDate {
		fact.Value = r.Value
	} else {
		fact.Aside = r.Value
	}
	return fact
}

// showAnswer tells that the task is done. If it was done just now, and no chart
// stands before the answer, it scrolls just far enough to show that.
func (p *page) showAnswer(justDone bool) {
	const margin = 8
	p.answered = true
	p.next.Importance = widget.HighImportance
	p.next.Refresh()
	kit.SetVisible(p.answer, p.step.Answer != "")
	if !justDone || !p.answer.Visible() || p.below.Objects[0] != p.answer {
		return
	}
	kit.Relayout(p.Container)
	kit.Relayout(p.Container) // wrapped text knows its height once it has its width
	answerEnd := p.below.Position().Y + p.answer.Size().Height + margin
	if y := answerEnd - p.scroll.Size().Height; y > p.scroll.Offset.Y {
		p.scroll.ScrollToOffset(fyne.NewPos(0, y))
	}
}
