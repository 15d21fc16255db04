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
	content *fyne.Container
	text    *widget.Label
	remarks *kit.PushButton
}

func (t *Tabs) newFooter(buttons ...fyne.CanvasObject) *footer {
	f := &footer{text: kit.Quiet(kit.Paragraph(""))}
	f.remarks = kit.NewPushButton("", func() {
		s := t.figures.summary
		t.window.Tell("Before you use these figures", strings.Join(slices.Concat(warningsOf(s), notesOf(s)), "\n\n"))
	})
	f.remarks.Hide()
	row := container.NewHBox(append([]fyne.CanvasObject{f.remarks}, buttons...)...)
	f.content = kit.Row(nil, f.text, container.NewCenter(row))
	return f
}

func (f *footer) show(s *summary.Summary, hint string) {
	f.text.SetText(strings.TrimSpace(provenance(s) + "\n" + hint))
	warnings, notes := len(warningsOf(s)), len(notesOf(s))
	if warnings > 0 {
		f.remarks.Text, f.remarks.Icon = kit.Count(warnings, "warning")+"… ", theme.NewWarningThemedResource(theme.WarningIcon())
	} else {
		f.remarks.Text, f.remarks.Icon = " "+kit.Count(notes, "note")+"… ", nil
	}
	f.remarks.Refresh()
	kit.SetVisible(f.remarks, warnings+notes > 0)
}

// provenance says how many cases the figures are of, whether those are simulated, and which settings made them.
func provenance(s *summary.Summary) string {
	measured := 0
	var settings []string
	for _, c := range s.Cases {
		if c.Err != nil {
			continue
		}
		measured++
		for _, run := range c.Runs {
			if text := run.Describe(); run.Err == nil && len(run.Method.Params.Changes(run.Values)) > 0 && !slices.Contains(settings, text) {
				settings = append(settings, text)
			}
		}
	}
	text := kit.Count(len(s.Cases), "case")
	if measured < len(s.Cases) {
		text = fmt.Sprintf("%d of %s", measured, text)
	}
	if origin := s.Origin(); origin != signal.Recorded {
		text += " (" + string(origin) + ")"
	}
	switch {
	case measured == 0:
		return text + " measured."
	case len(settings) == 0:
		text += ", with all parameters at their defaults."
	case len(settings) <= 2:
		text += ", using " + strings.Join(settings, " And ")
	default:
		text += ", with parameters that differ from the defaults."
	}
	if diastole := s.Diastole(); diastole != "" {
		text += " Diastole: the " + diastole + " of decompression."
	}
	if detector := s.Detector(); detector != "" {
		text += " Pulse detector: " + detector + "."
	}
	return text
}

// warningsOf returns the cases that were left out, and what makes the others hard to compare.
func warningsOf(s *summary.Summary) (all []string) {
	for _, c := range s.Cases {
		if c.Err != nil {
			all = append(all, "Left out: "+kit.Sentence(c.Failure()))
		}
	}
	return append(all, s.Warnings()...)
}

// notesOf returns what the files and the methods say of each case. What several cases share stands once.
func notesOf(s *summary.Summary) []string {
	var texts []string
	names := map[string][]string{}
	for _, c := range s.Cases {
		for _, warning := range c.Warnings {
			text, named := strings.CutPrefix(warning, c.Name+": ")
			if !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
			if named {
				names[text] = append(names[text], c.Name)
			}
		}
	}
	for i, text := range texts {
		if len(names[text]) > 0 {
			texts[i] = strings.Join(names[text], ", ") + ": " + text
		}
	}
	return texts
}
