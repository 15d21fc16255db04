package summarytab

import (
	"cmp"
	"errors"
	"math"
	"strings"

	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/internal/spans"
)

// askRange lets the user limit the table, the plot and their exports to a range of time.
func (b *optionBar) askRange() {
	options := b.choice.For(b.cases)
	textOf := func(sec float64) string {
		if !options.HasRange() || math.IsInf(sec, 0) {
			return ""
		}
		return strings.TrimSuffix(figure.Clock(sec, 1), ".0")
	}
	from, to := b.window.NewField(textOf(options.Range.FromSec)), b.window.NewField(textOf(options.Range.ToSec))
	form := kit.NewForm()
	form.AddRow("From", from)
	form.AddRow("To", to)
	take := func() error {
		within, err := parseRange(from.Text, to.Text)
		if err == nil {
			b.choice.options.Range = within
			b.display()
			b.changed()
		}
		return err
	}
	hint := "As minutes:seconds from " + cmp.Or(options.Zero, "the recording's start") + ", such as 0:00 and 20:00. " +
		"An empty field sets no limit."
	content := container.NewVBox(form.Container, kit.Quiet(kit.Paragraph(hint)))
	b.window.Ask("The range of time", 380, 0, content, kit.Cancel, kit.Button{Label: "Use", Check: take}).Focus(from)
}

// parseRange reads two times, of which an empty one is no limit.
func parseRange(from, to string) (within spans.Span, err error) {
	parse := func(text string, noLimit float64) (float64, error) {
		if strings.TrimSpace(text) == "" {
			return noLimit, nil
		}
		return figure.ParseClock(text)
	}
	if within.FromSec, err = parse(from, math.Inf(-1)); err != nil {
		return within, err
	}
	if within.ToSec, err = parse(to, math.Inf(1)); err == nil && within.ToSec <= within.FromSec {
		err = errors.New("the range of time must end after it begins")
	}
	return within, err
}
