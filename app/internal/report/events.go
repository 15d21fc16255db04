package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/flow"
	"github.com/roscope/roscope/app/internal/report/view"
)

// events adds a case's events, with the known labels in bold, and says how many of which kinds it leaves out.
func (d document) events(c *cases.Case) {
	d.Heading("Events", 6*flow.Em)
	if len(c.Events) == 0 {
		d.Paragraph(figure.Muted, "There are none.")
		return
	}
	t := flow.Table{Columns: []flow.Column{
		flow.Right("Time", 0.1), flow.Right("Elapsed (s)", 0.12), flow.Right("Duration (s)", 0.12),
		{Share: 0.03}, flow.Left("Label", 0.45), flow.Left("Rater", 0.18),
	}}
	base := c.Timebase()
	hidden, chatter := kindCounts{}, kindCounts{}
	for i, rank := range view.Ranks(c) {
		switch e := c.Events[i]; {
		case c.Hides(e):
			hidden[e.Kind()]++
		case !d.options.Chatter && rank == cases.Chatter:
			chatter[e.Kind()]++
		default:
			t.Rows = append(t.Rows, eventRow(base, e))
		}
	}
	if len(t.Rows) > 0 {
		d.Table(t)
	}
	if len(chatter) > 0 {
		d.Paragraph(figure.Muted, "Left out as a device's chatter: "+chatter.String()+". The flag --chatter lists them.")
	}
	if len(hidden) > 0 {
		d.Paragraph(figure.Muted, "Left out because their kind is hidden in the case: "+hidden.String()+".")
	}
}

func eventRow(base figure.Timebase, e cases.Event) []flow.Cell {
	duration := ""
	if e.DurationSec > 0 {
		duration = figure.Fixed(e.DurationSec, 2)
	}
	times := flow.Cells(base.Format(e.TimeSec, 1), figure.Fixed(e.TimeSec, 2), duration, "")
	label := flow.Cell{Text: figure.EventLabel(e.Event), Bold: figure.HasMeaning(e.Label)}
	return append(times, label, flow.Cell{Text: e.Rater})
}

// kindCounts has a number of events for each kind.
type kindCounts map[string]int

// String gives the sum and the most frequent kinds, as in "5 events (3 × nibp, 2 × alarm)".
func (k kindCounts) String() string {
	const maxNamed = 20
	kinds := slices.SortedFunc(maps.Keys(k), func(a, b string) int { return cmp.Or(cmp.Compare(k[b], k[a]), cmp.Compare(a, b)) })
	var parts []string
	sum := 0
	for i, kind := range kinds {
		sum += k[kind]
		if i < maxNamed {
			parts = append(parts, fmt.Sprintf("%d × %s", k[kind], kind))
		} else if i == maxNamed {
			parts = append(parts, "and others")
		}
	}
	noun := "events"
	if sum == 1 {
		noun = "event"
	}
	return fmt.Sprintf("%d %s (%s)", sum, noun, strings.Join(parts, ", "))
}
