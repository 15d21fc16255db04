package ui

import (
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
}

func (v *viewer) enlarge() {
	if v.enlarged != nil {
		v.enlarged.window.RequestFocus()
		return
	}
	e := &enlarged{shell: v.newShell("roscope"), sentence: bold(paragraph("")), details: quiet(paragraph("")), lines: newPairs()}
	e.chart = e.newChartView(13)
	e.window.SetOnClosed(func() {
		v.enlarged = nil
		v.forgetInspection()
		v.updateInspector()
	})
	e.present(980, 560, container.NewBorder(sized(0, 46, e.sentence), nil, nil, sized(330, 0, scrolling(e.lines.Container, e.details)), e.chart))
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
}
