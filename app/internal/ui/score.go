package ui

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/table"
)

// scorePanel shows the chief scores, beside those of A.
type scorePanel struct {
	*fyne.Container
	viewer        *viewer
	lines         *pairs
	reason        *widget.Label
	compare, next *widget.Button
}

func (v *viewer) newScorePanel() *scorePanel {
	p := &scorePanel{viewer: v, lines: newPairs(), reason: quiet(paragraph(""))}
	p.next = iconButton(theme.MediaFastForwardIcon(), v.onCase(func() { v.stepWrong(false) }))
	p.compare = &widget.Button{Importance: widget.LowImportance, OnTapped: v.onCase(func() { v.compareWith(rivals(v.c.Method)[0]) })}
	title := &widget.Button{Text: "Score", Importance: widget.LowImportance, OnTapped: v.onCase(v.showWholeScore), Icon: theme.MoreHorizontalIcon(), IconPlacement: widget.ButtonIconTrailingText}
	p.Container = container.NewVBox(rule(), closeLines(sized(0, 30, row(title, nil, container.NewHBox(p.compare, p.next))), p.lines.Container, p.reason))
	return p
}

func (p *scorePanel) update() {
	v, s := p.viewer, p.viewer.score
	others := rivals(v.c.Method)
	if setVisible(p.compare, len(others) > 0 && v.pin == nil); len(others) > 0 {
		setLabel(p.compare, "Compare with "+others[0].Name)
	}
	if setVisible(p.Container, s.of.complete() && s.of.result.Detection != nil); !p.Visible() {
		return
	}
	setVisible(p.reason, s.err != nil)
	setVisible(p.lines.Container, s.err == nil)
	setVisible(p.next, s.err == nil)
	if s.err != nil {
		setText(p.reason, sentence(s.err))
		return
	}
	var lines []pair
	for _, l := range []struct {
		label string
		of    func(score.Score) score.Count
	}{
		{"Specificity", func(s score.Score) score.Count { return s.Specificity }},
		{"Sensitivity", func(s score.Score) score.Count { return s.Sensitivity }},
		{"Rate agrees with ABP", func(s score.Score) score.Count { return s.CorrectRates }},
	} {
		percent := func(s score.Score) string { return figure.Quantity(figure.Fixed(l.of(s).Percent(), 1), "%") }
		line := pair{label: l.label, value: percent(s.live)}
		if s.of.c.AddedPulse() != nil {
			line.label = strings.Replace(line.label, "ABP", "the added pulse", 1)
		}
		if v.overdue {
			line.value = "…"
		}
		if s.hasPinned {
			line.aside = "A " + percent(s.pinned)
		}
		lines = append(lines, line)
	}
	p.lines.show(lines)
}

// currentScore returns the score if it is that of the case as it is now, and else says why not.
func (v *viewer) currentScore() (scoring, bool) {
	o, ok := v.finished()
	if ok && v.score.of != o {
		v.announce("The score is still being computed: try again in a moment")
		return scoring{}, false
	}
	return v.score, ok && !v.report("There is no score", v.score.err)
}

func (v *viewer) showWholeScore() {
	s, ok := v.currentScore()
	if !ok {
		return
	}
	body := container.NewVBox()
	pinned := s.pinned.Lines()
	for i, l := range s.live.Lines() {
		values := container.NewHBox(heading(l.Text))
		if s.hasPinned {
			values.Objects = slices.Insert(values.Objects, 0, fyne.CanvasObject(quiet(widget.NewLabel("A "+pinned[i].Text))))
		}
		body.Add(closeLines(row(nil, line(l.Label), values), quiet(line(l.Help))))
	}
	for _, note := range s.live.Notes {
		body.Add(paragraph(note))
	}
	title := "Score"
	if origin := s.of.c.Origin(); origin != "" {
		title += " (" + string(origin) + ")"
	}
	v.ask(title, 620, 620, container.NewVScroll(body), button{label: "Close"})
}

func (v *viewer) exportScore() {
	if s, ok := v.currentScore(); ok {
		c := s.of.c
		v.exportTable("score", func() table.Table {
			return score.Table([]score.Row{{Name: c.Title(), Origin: c.Origin(), Score: s.live, Method: c.Method, Values: c.Values()}})
		})
	}
}

func (v *viewer) stepWrong(backwards bool) {
	if unscorable := (score.UnscorableError{}); errors.As(v.score.err, &unscorable) {
		v.announce(sentence(unscorable))
	} else if sec, found := v.score.live.NextWrong(v.timeline.Cursor(), backwards); found {
		v.timeline.GoTo(sec)
	} else {
		v.announce("No further wrong second")
	}
}

func (v *viewer) stepDifference() {
	o := v.outcome
	if !o.complete() || o.pinned == nil {
		v.announce("Pin a result as A first")
		return
	}
	times := scene.Differences(o.pinned.Detection, o.result.Detection)
	if i := slices.IndexFunc(times, func(sec float64) bool { return sec > v.timeline.Cursor() }); i >= 0 {
		v.timeline.GoTo(times[i])
	} else {
		v.announce("No further second differs from A")
	}
}
