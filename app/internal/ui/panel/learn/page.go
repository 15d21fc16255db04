package learn

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/inspection"
	"github.com/roscope/roscope/app/internal/lesson"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/inspector"
)

// simulatedSource is the source that a step's case sliders change.
const simulatedSource = 0

// A page is one step of a lesson. Its checks and buttons stay in view while the rest scrolls.
type page struct {
	*fyne.Container
	host   *panel.Host
	course *course
	step   *lesson.Step

	scroll               *container.Scroll
	text                 *kit.Disclosure
	taskTint, answerTint *canvas.Rectangle
	sliders, caseSliders *kit.Sliders
	// below holds the answer and, if the step has one, the inspection.
	below, answer, inspection *fyne.Container
	inspector                 *inspector.Parts
	checks                    *kit.FactList
	next                      *kit.PushButton

	// presenting is the mode that the page is arranged for.
	presenting bool
	// scored is false while the workspace's scores are still of the case before this step.
	scored   bool
	answered bool
}

func newPage(h *panel.Host, k *course, parts *inspector.Parts) *page {
	step := k.step()
	p := &page{
		host:       h,
		course:     k,
		step:       step,
		text:       kit.NewDisclosure(shortened(step.Title, 36), func() fyne.CanvasObject { return paragraphs(step.Text) }),
		taskTint:   kit.Patch(),
		answerTint: kit.Patch(),
		below:      container.NewVBox(),
		inspection: kit.CloseLines(parts.Chart, parts.Text, parts.Facts.Container),
		inspector:  parts,
		checks:     kit.NewFactList(),
	}
	if step.Chart == lesson.Details {
		p.inspection = kit.CloseLines(parts.Details)
	}
	p.answer = container.NewStack(p.answerTint, paragraphs(step.Answer))
	p.answer.Hide()
	p.sliders = h.NewSliders(step.Sliders, p.setParam, h.Workspace.EndDrag)
	p.caseSliders = h.NewSliders(step.CaseSliders, p.setCaseParam, h.Workspace.EndDrag)

	p.scroll = kit.Scrolling(p.body()...)
	p.fitToRoom()
	p.Container = kit.Flush(p.scroll, kit.Edges{Bottom: footer(container.NewVBox(kit.Rule(), p.checks.Container, p.buttons()))})
	return p
}

func paragraphs(text string) *fyne.Container {
	all := kit.CloseLines()
	for line := range strings.SplitSeq(text, "\n") {
		all.Add(kit.Paragraph(line))
	}
	return all
}

func (p *page) body() []fyne.CanvasObject {
	l := p.course.lesson
	progress := kit.Quiet(widget.NewLabel(fmt.Sprintf("%d of %d", p.course.at+1, len(l.Steps))))
	body := []fyne.CanvasObject{
		kit.CloseLines(kit.Row(nil, kit.Quiet(kit.Line(l.Title)), progress), p.text.Container),
		container.NewStack(p.taskTint, paragraphs(p.step.Task)),
	}
	if len(p.step.CaseSliders) > 0 {
		body = append(body, p.caseSliders.Container)
	}
	if len(p.step.Sliders) > 0 {
		body = append(body, p.sliders.Container)
	}
	return append(body, p.below)
}

func (p *page) buttons() fyne.CanvasObject {
	k, guard := p.course, p.host.Actions.Guard
	leave := kit.FlatButton("Leave", guard(k.leave))
	again := kit.IconButton(theme.MediaReplayIcon(), guard(k.again))
	solve := kit.FlatButton("Show me", guard(k.solve))
	kit.SetVisible(solve, p.step.Solution != nil)
	back := kit.IconButton(theme.NavigateBackIcon(), guard(k.previous))
	kit.SetEnabled(back, k.at > 0)
	p.next = kit.NewPushButton(" Next ", guard(k.next))
	if k.atLastStep() {
		p.next.Text = " Finish "
	}
	return kit.Row(container.NewHBox(leave, again, solve), nil, container.NewHBox(back, p.next))
}

// setParam goes back to the step's method first, in case the student has chosen another.
func (p *page) setParam(spec param.Spec, value float64) {
	p.host.Workspace.SetMethod(p.step.Method)
	p.host.Workspace.SetParam(spec, value)
}

func (p *page) setCaseParam(spec param.Spec, value float64) {
	p.host.Workspace.SetSimulationParam(simulatedSource, spec, value)
}

func (p *page) wantsInspection() bool { return p.scored && p.step.Chart != "" }

func (p *page) topic() string {
	if p.step.Chart == lesson.Details {
		return inspection.Why
	}
	return p.step.Chart
}

// fitToRoom keeps the sliders and the chart in view on a projector: the text is
// closed, the chart is lower, and the answer comes under it.
func (p *page) fitToRoom() {
	p.presenting = p.host.Presenting()
	switch {
	case p.step.Chart == "":
		kit.Fill(p.below, p.answer)
	case p.presenting:
		p.inspector.Chart.Layout = kit.SizedLayout{Height: inspector.ChartHeight / kit.PresentationScale}
		kit.Fill(p.below, p.inspection, p.answer)
	default:
		p.inspector.Chart.Layout = kit.SizedLayout{Height: inspector.ChartHeight}
		kit.Fill(p.below, p.answer, p.inspection)
	}
	crowded := p.presenting && (p.step.Chart != "" || len(p.step.Sliders)+len(p.step.CaseSliders) > 0)
	p.text.SetOpen(!crowded)
}

func (p *page) update() {
	w, m := p.host.Workspace, p.step.Method
	if p.presenting != p.host.Presenting() {
		p.fitToRoom()
	}
	p.sliders.SetValues(m.Params.Complete(w.Case().Params[m.Name]))
	p.sliders.SetUnused(w.Unused(m))
	if len(p.step.CaseSliders) > 0 {
		p.caseSliders.SetValues(w.SimulationValues(simulatedSource))
	}
	kit.SetFill(p.taskTint, kit.Tint(figure.Blue, 0.18))
	kit.SetFill(p.answerTint, kit.Tint(figure.Good, 0.18))
	kit.SetVisible(p.inspection, w.Outcome().Complete())
	p.showChecks()
}
