package derive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/dsp/signal"
)

// A preview shows what a formula gives over the window's view, or else its mistake.
type preview struct {
	host    *panel.Host
	queue   *job.Queue
	content *fyne.Container
	// unit shows the unit that follows from the formula, for as long as none is typed.
	unit *kit.Field

	result *fyne.Container
	chart  *kit.ChartView
	facts  *widget.Label

	problem *container.Scroll
	marked  *widget.RichText
	reason  *widget.Label
}

func newPreview(h *panel.Host, unit *kit.Field) *preview {
	p := &preview{host: h, queue: h.NewQueue(), unit: unit, chart: h.NewChartView(11)}
	p.facts = kit.Quiet(kit.Paragraph(""))
	p.result = container.NewBorder(nil, p.facts, nil, nil, p.chart)
	p.marked = widget.NewRichText()
	p.marked.Wrapping = fyne.TextWrapBreak
	p.reason = kit.Paragraph("")
	p.problem = container.NewVScroll(container.NewVBox(p.marked, p.reason))
	p.content = container.NewStack(p.result, p.problem)
	p.problem.Hide()
	return p
}

func (p *preview) stop() { p.queue.Stop() }

// show computes a definition in the background. What is shown stays until that is done.
func (p *preview) show(channel int, d formula.Definition) {
	if d.Formula == "" {
		p.stop()
		p.showProblem(nil, "Type a formula, or click a channel and a function below. A name with spaces goes in brackets.")
		return
	}
	c, view := p.host.Workspace.Case(), p.host.Timeline.View()
	times := p.host.Timebase()
	p.queue.Submit(func(ctx context.Context) func() {
		result, notes, err := c.Preview(ctx, channel, d)
		if mistake := (*formula.Error)(nil); errors.As(err, &mistake) {
			return func() { p.showProblem(markedSegments(mistake), kit.Sentence(mistake)) }
		} else if err != nil {
			return nil // it was cancelled
		}
		inView, moved := partInView(result, view.From, view.To)
		if moved {
			notes = append(notes, "it has no samples in the window's view, so its start is shown")
		}
		chart, facts := chartOf(inView, times), describe(result, inView, times, notes)
		return func() { p.showResult(chart, facts, result.Unit, len(notes) > 0) }
	})
}

func (p *preview) showResult(chart *figure.Chart, facts, unit string, noteworthy bool) {
	p.unit.SetPlaceHolder(cmp.Or(figure.Unit(unit), "none"))
	p.chart.SetChart(chart)
	p.facts.Importance = widget.LowImportance
	if noteworthy {
		p.facts.Importance = widget.WarningImportance
	}
	p.facts.SetText(facts)
	p.problem.Hide()
	p.result.Show()
	p.content.Refresh()
}

func (p *preview) showProblem(marked []widget.RichTextSegment, reason string) {
	p.unit.SetPlaceHolder("")
	p.marked.Segments = marked
	kit.SetVisible(p.marked, len(marked) > 0)
	p.reason.SetText(reason)
	p.chart.SetChart(nil)
	p.result.Hide()
	p.problem.Show()
	p.content.Refresh()
}

// markedSegments returns a formula with its mistake in red and between pointers, so that it
// does not take colour to find it.
func markedSegments(mistake *formula.Error) []widget.RichTextSegment {
	plain := widget.RichTextStyle{Inline: true, TextStyle: fyne.TextStyle{Monospace: true}}
	wrong := plain
	wrong.ColorName = theme.ColorNameError
	before, at, after := mistake.Excerpt(80)
	return []widget.RichTextSegment{
		&widget.TextSegment{Text: before, Style: plain},
		&widget.TextSegment{Text: "»" + cmp.Or(at, " ") + "«", Style: wrong},
		&widget.TextSegment{Text: after, Style: plain},
	}
}

// partInView returns the part of a channel within a view. If there is none it returns as much
// from the channel's start, and reports that.
func partInView(c signal.Channel, fromSec, toSec float64) (part signal.Channel, moved bool) {
	if part = c.Slice(fromSec, toSec); len(part.Samples) > 0 {
		return part, false
	}
	return c.Slice(c.StartSec, c.StartSec+max(toSec-fromSec, 10/c.RateHz)), true
}

// chartOf draws a channel. Of a long one it keeps the least and greatest sample of each short stretch.
func chartOf(c signal.Channel, times figure.Timebase) *figure.Chart {
	const stretches = 800
	trace := figure.Series{Hue: figure.Teal}
	size := (len(c.Samples) + stretches - 1) / stretches
	first := 0
	for stretch := range slices.Chunk(c.Samples, size) {
		stats := signal.Channel{Samples: stretch}.Stats()
		sec := float64(first) / c.RateHz
		trace.X = append(trace.X, sec, sec)
		if rising := !(stretch[0] > stretch[len(stretch)-1]); rising {
			trace.Y = append(trace.Y, stats.Min, stats.Max)
		} else {
			trace.Y = append(trace.Y, stats.Max, stats.Min)
		}
		first += size
	}
	return &figure.Chart{
		X:      figure.Axis{Label: "Seconds from " + times.Format(c.StartSec, 1), High: c.EndSec() - c.StartSec},
		Y:      figure.Axis{Label: figure.Unit(c.Unit)},
		Series: []figure.Series{trace},
	}
}

// describe returns the facts of a channel and of its part in view, and then the notes.
func describe(whole, inView signal.Channel, times figure.Timebase, notes []string) string {
	text := fmt.Sprintf("%s Hz, from %s to %s",
		kit.Plain(whole.RateHz, 5), times.Format(whole.StartSec, 0), times.Format(whole.EndSec(), 0))
	if missing := whole.Stats().Missing; missing > 0 {
		text += ", " + kit.Count(missing, "sample") + " missing"
	}
	sentences := []string{text + "."}
	if s := inView.Stats(); !math.IsNaN(s.Mean) {
		sentences = append(sentences, fmt.Sprintf("Shown: %s to %s, mean %s.",
			figure.Number(s.Min, 4), figure.Number(s.Max, 4), figure.Quantity(figure.Number(s.Mean, 4), whole.Unit)))
	}
	for _, note := range notes {
		sentences = append(sentences, kit.Sentence(errors.New(note)))
	}
	return strings.Join(sentences, " ")
}
