// Package wrongtab is the study window's tab with the stretches in which the detector is wrong, and
// their tally by cause.
package wrongtab

import (
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/study/wrong"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/grid"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/scoretab"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
)

// Title is the tab's title.
const Title = "Wrong stretches"

const hint = "Click a cause to list only its stretches, and a stretch to open the case there. " +
	"The cause is the test that failed or, where a pulse is reported, what passed."

type tab struct {
	window *frame.Window
	scored study.Study
	origin string
	all    wrong.List
	tally  []wrong.Tally
	// listed are the stretches in view: all, or those of the line of the tally that is chosen.
	listed wrong.List

	causes, stretches *grid.Grid
	heading, footnote *widget.Label
	showAll           *kit.PushButton
}

// Add adds the tab, which shows what the scoring of another has found.
func Add(w *frame.Window, scores *scoretab.Scores) {
	t := &tab{
		window: w, causes: grid.New(), stretches: grid.New(),
		heading: kit.Bold(kit.Line("")), footnote: kit.Quiet(kit.Paragraph("")),
	}
	t.showAll = kit.NewPushButton(" Show all ", func() { t.choose(-1) })
	t.showAll.Disable()
	t.causes.OnTap = func(row, _ int) { t.choose(row) }
	t.stretches.OnTap = func(row, _ int) { t.open(t.listed[row]) }
	scores.Listen(t.show)
	split := container.NewHSplit(
		container.NewBorder(kit.Heading("By cause"), nil, nil, nil, t.causes.Table),
		container.NewBorder(kit.Row(nil, t.heading, t.showAll), nil, nil, nil, t.stretches.Table))
	split.Offset = 0.38
	w.AddTab(frame.Tab{
		Title:   Title,
		Content: container.NewBorder(nil, kit.CloseLines(scores.NewCaution(), t.footnote), nil, nil, split),
		Work:    scores.Work,
		Exports: t.exports,
	})
}

func (t *tab) show(in frame.Input, rows []score.Row) {
	pooled := score.Pooled(rows)
	t.scored, t.origin = in.Study, pooled.Data()
	t.all = wrong.Of(rows)
	t.tally = t.all.ByCause()
	t.choose(-1)
	if pooled.Err != nil {
		t.heading.SetText("No case has a score")
		t.footnote.SetText(kit.Sentence(rows[0].Failure()))
		return
	}
	text := "Wrong in all (data: " + t.origin + "): " + t.all.Totals() + ". Scored with " + in.Describe()
	unscored := 0
	for _, row := range rows {
		if row.Err != nil {
			unscored++
		}
	}
	if unscored > 0 {
		text += " This leaves out " + kit.Count(unscored, "case") + ", and the tab " + scoretab.Title + " tells why."
	}
	t.footnote.SetText(text + "\n" + hint)
}

// choose lists the stretches of a line of the tally, or with −1 all.
func (t *tab) choose(line int) {
	t.listed = t.all
	heading := "All stretches, longest first"
	if line >= 0 {
		t.listed = t.all.With(t.tally[line])
		heading = string(t.tally[line].Kind) + ": " + t.tally[line].Cause
	}
	if len(t.all) == 0 {
		heading = "Nothing is wrong"
	}
	t.heading.SetText(heading)
	kit.SetEnabled(t.showAll, line >= 0)
	t.causes.SetCells(grid.Cells{
		Texts:    wrong.ReadableTally(t.tally),
		IsTotal:  func(row int) bool { return row == line },
		IsNumber: func(column int) bool { return column < 2 },
	})
	t.stretches.SetCells(grid.Cells{
		Texts:    t.listed.ReadableTable(),
		IsNumber: func(column int) bool { return column == 1 || column == 2 },
	})
	t.stretches.ScrollToTop()
}

// open selects a stretch from its first window to its last, so that the cursor between them is on a wrong one.
func (t *tab) open(s wrong.Stretch) {
	t.window.Open(t.scored[s.Case], frame.Place{FromSec: s.FromSec, ToSec: s.ToSec() - s.HopSec})
}

func (t *tab) exports() []frame.Export {
	return []frame.Export{
		{Label: "All stretches as CSV…", Suffix: "-wrong-stretches", Content: func(frame.Input) writing.Content {
			return writing.Table(t.all.Table)
		}},
		{Label: "The tally by cause as CSV…", Suffix: "-causes", Content: func(frame.Input) writing.Content {
			tally := wrong.TallyTable(t.tally, t.origin)
			return writing.Table(func() table.Table { return tally })
		}},
	}
}
