// Package inspector draws the host's inspection, which is the explanation, a chart
// or the summary of the result, for the tabs that show it.
package inspector

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/inspection"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

// ChartHeight is the height of a chart in the side panel.
const ChartHeight = 168

// Parts are the pieces that a content is drawn in. A panel arranges those that it wants.
type Parts struct {
	// Text and Chart hide themselves while the content has none.
	Text, Chart *fyne.Container
	Facts       *kit.FactList
	Details     *widget.Label

	sentence  *widget.Label
	chartView *kit.ChartView
}

// NewParts returns empty parts of the sizes for the side panel.
func NewParts(w *kit.Window) *Parts {
	p := &Parts{
		Facts:     kit.NewFactList(),
		Details:   kit.Quiet(kit.Paragraph("")),
		sentence:  kit.Paragraph(""),
		chartView: w.NewChartView(10.5),
	}
	p.Text = kit.Sized(0, 46, p.sentence)
	p.Chart = kit.Sized(0, ChartHeight, p.chartView)
	return p
}

// Show draws a content. Lay the window out again afterwards.
func (p *Parts) Show(content inspection.Content) {
	text := Text(content)
	kit.SetText(p.sentence, text)
	kit.SetVisible(p.Text, text != "")
	p.chartView.SetChart(content.Chart)
	kit.SetVisible(p.Chart, content.Chart != nil)
	p.Facts.SetFacts(Facts(content))
	kit.SetText(p.Details, content.Details)
}

// Text returns a content's sentence, or its error.
func Text(content inspection.Content) string {
	if content.Err != nil {
		return kit.Sentence(content.Err)
	}
	return content.Text
}

// Facts returns a content's tests and measures.
func Facts(content inspection.Content) []kit.Fact {
	var facts []kit.Fact
	for _, test := range content.Tests {
		facts = append(facts, kit.Fact{Icon: verdictIcon(test.Verdict), Label: test.Text})
	}
	for _, m := range content.Measures {
		facts = append(facts, kit.Fact{Label: m.Label, Value: m.Text()})
	}
	return facts
}

func verdictIcon(v method.Verdict) fyne.Resource {
	switch v {
	case method.Passed:
		return theme.NewSuccessThemedResource(theme.ConfirmIcon())
	case method.Failed:
		return theme.NewErrorThemedResource(theme.CancelIcon())
	}
	return theme.NewDisabledResource(theme.ContentRemoveIcon())
}
