package summarytab

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/dsp/signal"
)

// A footer is the line under a tab: what it shows, and buttons for what there is to know besides.
type footer struct {
	content  *fyne.Container
	text     *widget.Label
	warnings *kit.PushButton
}

func (t *Tabs) newFooter(buttons ...fyne.CanvasObject) *footer {
	f := &footer{text: kit.Quiet(kit.Paragraph(""))}
	f.warnings = kit.NewIconTextButton("", theme.WarningIcon(), func() {
		t.window.Tell("Before you use these figures", strings.Join(warningsOf(t.figures.summary), "\n\n"))
	})
	f.warnings.Hide()
	f.content = kit.Row(nil, f.text, container.NewCenter(container.NewHBox(append([]fyne.CanvasObject{f.warnings}, buttons...)...)))
	return f
}

func (f *footer) show(made *figures, hint string) {
	text := "Measured with " + made.input.Describe() + " " + hint
	if origin := made.summary.Origin(); origin != signal.Recorded {
		text = fmt.Sprintf("Data: %s. %s", origin, text)
	}
	f.text.SetText(text)
	count := len(warningsOf(made.summary))
	kit.SetButtonText(f.warnings, kit.Count(count, "warning")+"… ")
	kit.SetVisible(f.warnings, count > 0)
}

// warningsOf returns the cases that were left out, what makes the others hard to compare, and the warnings of each.
func warningsOf(s *summary.Summary) []string {
	var leftOut, ofCases []string
	for _, c := range s.Cases {
		if c.Err != nil {
			leftOut = append(leftOut, "Left out: "+kit.Sentence(c.Failure()))
		}
		ofCases = append(ofCases, c.Warnings...)
	}
	return slices.Concat(leftOut, s.Warnings(), ofCases)
}
