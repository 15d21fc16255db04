package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/lesson"
	"github.com/roscope/roscope/app/internal/param"
)

// A stepPage is one step of a lesson. Its checks and buttons stay in view while the rest scrolls.
type stepPage struct {
	*fyne.Container
	viewer               *viewer
	step                 *lesson.Step
	scroll               *container.Scroll
	sliders, caseSliders *paramList
	answer               *fyne.Container
	taskTint, answerTint *canvas.Rectangle
	checks               *pairs
	next                 *widget.Button
	// below holds the answer and, if the step has one, the chart.
	below *fyne.Container
	chart *inspector
	// text opens and closes under the step's title.
	text       *fyne.Container
	presenting bool
	// scored is false while the viewer's score is still of the case before this step.
	scored bool
}

// inset leaves the margins of a tab around what does not scroll.
func inset(o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(2, 2, 0, 8), o)
}

func paragraphs(text string) *fyne.Container {
	all := closeLines()
	for line := range strings.SplitSeq(text, "\n") {
		all.Add(paragraph(line))
	}
	return all
}

func (v *viewer) newStepPage(chart *inspector) *stepPage {
	k := &v.course
	step := k.step()
	p := &stepPage{viewer: v, step: step, taskTint: patch(), answerTint: patch(), checks: newPairs(), chart: chart, below: container.NewVBox()}
	p.sliders = v.newParamList(step.Sliders, func(spec param.Spec, value float64) {
		v.setMethod(step.Method)
		v.setParam(spec, value)
	})
	p.caseSliders = v.newParamList(step.CaseSliders, func(spec param.Spec, value float64) { v.setCaseValue(0, spec, value) })
	p.answer = container.NewStack(p.answerTint, paragraphs(step.Answer))
	p.answer.Hide()
	p.text = disclosure(shortened(step.Title, 36), func() fyne.CanvasObject { return paragraphs(step.Text) })
	place := row(nil, quiet(line(k.lesson.Title)), quiet(widget.NewLabel(fmt.Sprintf("%d of %d", k.at+1, len(k.lesson.Steps)))))
	body := []fyne.CanvasObject{closeLines(place, p.text), container.NewStack(p.taskTint, paragraphs(step.Task))}
	for _, list := range []*paramList{p.caseSliders, p.sliders} {
		if len(list.rows) > 0 {
			body = append(body, list.Container)
		}
	}
	p.scroll = scrolling(append(body, p.below)...)
	p.fitToRoom()
	p.Container = flush(nil, inset(container.NewVBox(rule(), p.checks.Container, p.buttons())), nil, p.scroll)
	return p
}

func (p *stepPage) buttons() fyne.CanvasObject {
	v := p.viewer
	k := &v.course
	back := iconButton(theme.NavigateBackIcon(), v.onCase(func() { v.stepOn(-1) }))
	solve := &widget.Button{Text: "Show me", Importance: widget.LowImportance, OnTapped: v.onCase(v.solveStep)}
	setEnabled(back, k.at > 0)
	setVisible(solve, p.step.Solution != nil)
	if p.next = widget.NewButton(" Next ", v.onCase(func() { v.stepOn(1) })); k.at == len(k.lesson.Steps)-1 {
		p.next.Text = " Finish "
	}
	leave := &widget.Button{Text: "Leave", Importance: widget.LowImportance, OnTapped: v.onCase(v.leaveLesson)}
	again := iconButton(theme.MediaReplayIcon(), v.onCase(func() { v.stepOn(0) }))
	return row(container.NewHBox(leave, again, solve), nil, container.NewHBox(back, p.next))
}

// fitToRoom keeps the sliders and the chart in view on a projector: the text
// is closed, the chart is lower, and the answer comes under it.
func (p *stepPage) fitToRoom() {
	p.presenting = p.viewer.presenting
	switch {
	case p.step.Chart == "":
		fill(p.below, p.answer)
	case p.presenting:
		p.chart.frame.Layout = sizedLayout{Height: chartHeight / presentationScale}
		fill(p.below, p.chart.Container, p.answer)
	default:
		p.chart.frame.Layout = sizedLayout{Height: chartHeight}
		fill(p.below, p.answer, p.chart.Container)
	}
	crowded := p.presenting && (p.step.Chart != "" || len(p.step.Sliders)+len(p.step.CaseSliders) > 0)
	if open := len(p.text.Objects) > 1; open == crowded {
		p.text.Objects[0].(*widget.Button).OnTapped()
	}
}

func (p *stepPage) update() {
	v := p.viewer
	if p.presenting != v.presenting {
		p.fitToRoom()
	}
	if p.sliders.show(p.step.Method.Params.Complete(v.c.Params[p.step.Method.Name])); len(p.step.CaseSliders) > 0 {
		p.caseSliders.show(v.caseValues(0))
	}
	setFill(p.taskTint, mix(shade(figure.Panel), shade(figure.Blue), 0.18))
	setFill(p.answerTint, mix(shade(figure.Panel), shade(figure.Good), 0.18))
	p.showChecks()
}

// readings returns what the step's checks find in the scored outcome, and
// whether that is of the case as it is now.
func (p *stepPage) readings() (all []lesson.Reading, current bool) {
	v := p.viewer
	o, selection := v.score.of, v.timeline.Selection()
	current = v.current() && o == v.outcome
	if p.scored = p.scored || current; !p.scored {
		return []lesson.Reading{{Label: "Computing…"}}, false
	}
	seen := lesson.Observation{Case: o.c, CursorSec: v.timeline.Cursor(), SelectionSec: [2]float64{selection.From, selection.To}}
	if o.complete() {
		seen.Result = o.result
	}
	if v.score.err == nil {
		seen.Score = &v.score.live
	}
	return p.step.Read(seen), current
}

func (p *stepPage) showChecks() {
	v := p.viewer
	readings, current := p.readings()
	var lines []pair
	for _, r := range readings {
		var icon fyne.Resource = theme.NewDisabledResource(theme.RadioButtonIcon())
		if r.Passed {
			icon = theme.NewSuccessThemedResource(theme.ConfirmIcon())
		}
		if current {
			lines = append(lines, pair{icon: icon, label: r.Label, value: r.Value})
		} else {
			lines = append(lines, pair{icon: icon, label: r.Label, aside: r.Value})
		}
	}
	if p.checks.show(lines); current && lesson.Passed(readings) {
		v.course.done[p.step] = true
	}
	if v.course.done[p.step] && p.next.Importance != widget.HighImportance {
		p.showAnswer(current)
	}
	relayout(p.Container)
}

// showAnswer tells that the task is done. If that is news, and no chart
// stands before it, it scrolls just far enough to show it.
func (p *stepPage) showAnswer(news bool) {
	p.next.Importance = widget.HighImportance
	p.next.Refresh()
	if setVisible(p.answer, p.step.Answer != ""); news && p.answer.Visible() && p.below.Objects[0] == p.answer {
		relayout(p.Container)
		relayout(p.Container) // wrapped text knows its height once it has its width
		const margin = 8
		if y := p.below.Position().Y + p.answer.Size().Height + margin - p.scroll.Size().Height; y > p.scroll.Offset.Y {
			p.scroll.ScrollToOffset(fyne.NewPos(0, y))
		}
	}
}
