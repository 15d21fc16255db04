package sweepwindow

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/study/sweep"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

// A sweepVerdict shows the best setting beside the present one, and how far to trust it.
type sweepVerdict struct {
	*fyne.Container
	figures        *fyne.Container
	gain, cautions *widget.Label
}

func newSweepVerdict() *sweepVerdict {
	v := &sweepVerdict{figures: container.NewHBox(), gain: kit.Paragraph(""), cautions: kit.Paragraph("")}
	v.cautions.Importance = widget.WarningImportance
	v.Container = kit.CloseLines(v.figures, v.gain, v.cautions)
	v.Hide()
	return v
}

func (v *sweepVerdict) show(swept *sweep.Sweep) {
	var columns []fyne.CanvasObject
	for _, column := range swept.SummaryTable() {
		cells := []fyne.CanvasObject{kit.Heading(column.Name)}
		for _, text := range column.Texts {
			cells = append(cells, widget.NewLabel(text))
		}
		columns = append(columns, kit.CloseLines(cells...))
	}
	kit.Fill(v.figures, columns...)
	show := func(label *widget.Label, text string) {
		label.SetText(text)
		kit.SetVisible(label, text != "")
	}
	show(v.gain, swept.GainText())
	show(v.cautions, strings.Join(append(swept.Cautions(), leftOut(swept)...), "\n"))
	v.Show()
}

// leftOut tells in at most one line of the cases that have no part in a sweep.
func leftOut(swept *sweep.Sweep) []string {
	var failures []error
	for _, row := range swept.Cases {
		if row.Err != nil {
			failures = append(failures, row.Failure())
		}
	}
	if len(failures) == 0 {
		return nil
	}
	return []string{"The sweep leaves out " + kit.Count(len(failures), "case") + ". " + kit.Sentence(failures[0])}
}
