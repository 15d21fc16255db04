package loading

import (
	"context"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// OfferAlignment asks whether to align those of the case's sources, from firstNew on, that still lie where they were added.
func OfferAlignment(h *panel.Host, firstNew int) {
	c := h.Workspace.Case()
	var (
		sources []int
		names   []string
	)
	for i := max(firstNew, 1); i < len(c.Sources); i++ {
		if c.Sources[i].Clock == (cases.Clock{}) {
			sources = append(sources, i)
			names = append(names, c.Sources[i].Name())
		}
	}
	if len(sources) == 0 {
		return
	}
	text := "Each device has its own clock. roscope can put " + strings.Join(names, ", ") + " on that of " + c.Title() +
		", by the compressions that both saw or by the times that the files state."
	together := func() {
		var placements []cases.Placement
		for _, source := range sources {
			placements = append(placements, cases.Placement{Source: source, Clock: cases.Clock{Confirmed: true}})
		}
		h.Workspace.PlaceSources(placements)
	}
	h.Ask("Align the files?", 540, 0, kit.Paragraph(text),
		kit.Button{Label: "Later"},
		kit.Button{Label: "They start together", Do: together},
		kit.Button{Label: "Align", Do: func() { Align(h, sources) }})
}

// Align finds a clock for each of some sources, goes to where they then lie, and tells how each
// was placed. It gives up if the case's files change meanwhile.
func Align(h *panel.Host, sources []int) {
	c := h.Workspace.Case()
	h.RunTask("Aligning", func(ctx context.Context, _ func(float64)) func() {
		placed, err := c.Place(ctx, sources)
		return func() {
			sameFile := func(a, b cases.Source) bool { return a.Recording == b.Recording && a.Clock == b.Clock }
			if !slices.EqualFunc(c.Sources, h.Workspace.Case().Sources, sameFile) {
				return
			}
			if len(placed) == 0 {
				h.Report("Not aligned", err)
				return
			}
			h.Workspace.PlaceSources(placed)
			ShowSource(h, placed[0].Source)
			tellPlacements(h, placed, err)
		}
	})
}

func tellPlacements(h *panel.Host, placed []cases.Placement, failed error) {
	var lines []string
	for _, p := range placed {
		name := h.Workspace.Case().Sources[p.Source].Name()
		lines = append(lines, name+" now starts at "+kit.Plain(p.Clock.OffsetSec, 7)+" s, "+p.How+".")
	}
	if failed != nil {
		lines = append(lines, "Not aligned: "+failed.Error()+". Type its offset under Channels.")
	}
	h.Tell("Aligned", strings.Join(lines, "\n\n"))
}

// ShowSource goes to where a source overlaps the first, unless it is in view already.
func ShowSource(h *panel.Host, source int) {
	c, timeline := h.Workspace.Case(), h.Timeline
	firstSec, _ := c.Sources[0].Recording.Span()
	fromSec, toSec := c.Sources[source].Recording.Span()
	fromSec = max(firstSec, fromSec+c.Sources[source].OffsetSec)
	toSec += c.Sources[source].OffsetSec
	if view := timeline.View(); view.To < fromSec || view.From > toSec {
		timeline.Remember()
		timeline.Pan(fromSec - view.From)
		timeline.SetCursor(timeline.View().From + view.Length()/3)
	}
}
