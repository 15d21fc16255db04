package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
)

// enlarged is a window that shows what the inspector does, with room for all of it.
type enlarged struct {
	*shell
	sentence, details *widget.Label
	chart             *chartView
	lines             *pairs
	// side holds the lines and the details.
	side *fyne.Container
}

func (v *viewer) enlarge() {
	if v.enlarged != nil {
		v.enlarged.window.RequestFocus()
		return
	}
	e := &enlarged{shell: v.newShell("roscope"), sentence: bold(paragraph("")), details: quiet(paragraph("")), lines: newPairs()}
	e.chart, e.side = e.newChartView(13), sized(330, 0, scrolling(e.lines.Container, e.details))
	e.window.SetOnClosed(func() {
		v.enlarged = nil
		v.forgetInspection()
		v.updateInspector()
	})
	e.present(980, 560, container.NewBorder(sized(0, 46, e.sentence), nil, nil, e.side, e.chart))
	v.enlarged = e
	v.forgetInspection()
	v.updateInspector()
}

// show does nothing if the window is not open.
func (e *enlarged) show(title, text string, chart *figure.Chart, lines []pair, details string) {
	if e == nil {
		return
	}
	e.window.SetTitle(title + " – roscope")
	setText(e.sentence, text)
	e.chart.set(chart)
	e.lines.show(lines)
	setText(e.details, details)
	setVisible(e.side, len(lines) > 0 || details != "")
	relayout(e.window.Content())
}
