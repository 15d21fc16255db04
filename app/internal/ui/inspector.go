package ui

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/widgets"
)

// The topics that are not a method's charts.
const (
	whyTopic     = "why"
	summaryTopic = "summary"
)

const chartHeight = 168

// An inspector shows one topic of the result: why it is as it is at the cursor,
// one of its charts, or its summary. It follows the cursor and the sliders.
type inspector struct {
	*fyne.Container
	viewer *viewer
	lane   *lane
	// topic is the user's choice. A result that lacks it shows its first.
	topic string
	asked inspection

	picker   *widget.Button
	save     *widget.Button
	sentence *widget.Label
	lead     *fyne.Container
	chart    *chartView
	frame    *fyne.Container
	lines    *pairs
	details  *widget.Label
	fold     *fyne.Container
	// explained is the time of the explanation on show, for as long as the result stays.
	explained inspection
}

type inspection struct {
	result *method.Result
	topic  string
	sec    float64
}

func (v *viewer) newInspector() *inspector {
	n := &inspector{viewer: v, lane: v.newLane(), topic: whyTopic, sentence: paragraph(""), chart: v.newChartView(10.5), lines: newPairs(), details: quiet(paragraph(""))}
	n.picker = v.menuButton("", n.topicItems)
	n.picker.Alignment, n.picker.Importance = widget.ButtonAlignLeading, widget.LowImportance
	n.save = iconButton(theme.DownloadIcon(), n.export)
	n.lead, n.frame = sized(0, 46, n.sentence), sized(0, chartHeight, n.chart)
	n.fold = disclosure("Peaks and steps", func() fyne.CanvasObject { return n.details })
	tools := container.NewHBox(n.save, iconButton(theme.ViewFullScreenIcon(), v.enlarge))
	n.Container = closeLines(sized(0, 32, row(n.picker, nil, tools)), n.lead, n.frame, sized(0, 8, container.NewStack()), n.lines.Container, sized(0, 8, container.NewStack()), n.fold)
	return n
}

// topics returns the IDs and titles of what the result offers.
func (n *inspector) topics() (ids, titles []string) {
	if o := n.viewer.outcome; o.complete() {
		if o.result.Explain != nil {
			ids, titles = append(ids, whyTopic), append(titles, "Why, at the cursor")
		}
		for _, chart := range o.result.Charts {
			ids, titles = append(ids, chart.ID), append(titles, chart.Title)
		}
	}
	return append(ids, summaryTopic), append(titles, "Summary")
}

func (n *inspector) topicItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	ids, titles := n.topics()
	for i, id := range ids {
		items = append(items, checked(id == n.asked.topic, n.viewer.item(titles[i], func() {
			n.topic = id
			n.update()
		})))
	}
	return items
}

// forget is for when the inspector goes out of view or comes back.
func (n *inspector) forget() {
	n.lane.stop()
	n.asked, n.explained = inspection{}, inspection{}
	n.viewer.stack.SetShade(widgets.Interval{})
}

func (n *inspector) update() {
	o := n.viewer.outcome
	if setVisible(n.Container, o.complete()); !o.complete() {
		n.forget()
		return
	}
	ids, titles := n.topics()
	at := max(0, slices.Index(ids, n.topic))
	ask := inspection{result: o.result, topic: ids[at]}
	chart := slices.IndexFunc(o.result.Charts, func(c method.Chart) bool { return c.ID == ask.topic })
	if ask.topic == whyTopic || chart >= 0 && o.result.Charts[chart].AtCursor {
		ask.sec = n.viewer.timeline.Cursor()
	}
	if ask == n.asked {
		return
	}
	n.asked = ask
	n.lane.submit(func(ctx context.Context) func() {
		switch {
		case ask.topic == whyTopic:
			explanation := ask.result.Explain(ask.sec)
			return func() { n.showWhy(ask, explanation) }
		case chart >= 0:
			made, err := ask.result.Charts[chart].Make(ctx, ask.sec)
			if err != nil {
				return func() { n.show(titles[at], sentence(err), nil, nil, "") }
			}
			var measures []pair
			if ask.result.Detection == nil { // no score stands above, so these are the method's answer
				measures = measurePairs(ask.result.Measures)
			}
			return func() { n.show(titles[at], ask.result.Charts[chart].Caption, &made, measures, "") }
		}
		return func() { n.show(titles[at], "", nil, measurePairs(ask.result.Measures), "") }
	})
}

func measurePairs(measures []method.Measure) []pair {
	var all []pair
	for _, m := range measures {
		all = append(all, pair{label: m.Label, value: m.Text()})
	}
	return all
}

func (n *inspector) showWhy(ask inspection, e method.Explanation) {
	if ask.sec = e.TimeSec; ask == n.explained {
		return
	}
	var tests []pair
	for _, test := range e.Tests {
		icon := [...]fyne.Resource{
			method.Skipped: theme.NewDisabledResource(theme.ContentRemoveIcon()),
			method.Passed:  theme.NewSuccessThemedResource(theme.ConfirmIcon()),
			method.Failed:  theme.NewErrorThemedResource(theme.CancelIcon()),
		}[test.Verdict]
		tests = append(tests, pair{icon: icon, label: test.Text})
	}
	var details []string
	for _, section := range e.Sections {
		details = append(details, strings.ToUpper(section.Title)+"\n"+strings.Join(section.Lines, "\n"))
	}
	n.show("Why, at "+figure.Clock(e.TimeSec, 0), e.Sentence, e.Chart, tests, strings.Join(details, "\n\n"))
	n.viewer.stack.SetShade(widgets.Interval{From: e.FromSec, To: e.ToSec})
	n.explained = ask
}

func (n *inspector) show(title, text string, chart *figure.Chart, lines []pair, details string) {
	if n.asked.topic != whyTopic {
		n.explained = inspection{}
		n.viewer.stack.SetShade(widgets.Interval{})
	}
	setLabel(n.picker, title)
	setText(n.sentence, text)
	setVisible(n.lead, text != "")
	n.chart.set(chart)
	n.viewer.enlarged.show(title, text, chart, lines, details)
	setVisible(n.frame, chart != nil)
	setVisible(n.save, chart != nil)
	n.lines.show(lines)
	setText(n.details, details)
	setVisible(n.fold, details != "")
	relayout(n.viewer.tabs)
}

func (n *inspector) export() {
	if n.chart.chart != nil {
		n.viewer.export("Export the chart", "-"+n.asked.topic, figureExtensions, chartWriter(*n.chart.chart, n.viewer.c.Origin()))
	}
}

func (v *viewer) copyExplanation() {
	if !v.outcome.complete() || v.outcome.result.Explain == nil {
		v.announce("This result gives no explanation")
		return
	}
	v.app.Clipboard().SetContent(v.outcome.result.Explain(v.timeline.Cursor()).String())
	v.announce("Copied the explanation")
}
