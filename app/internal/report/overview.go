package report

import (
	"context"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/report/view"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

// viewOf returns some panes of a case as a report draws them: with their notes, and with chatter if that was asked for.
func (d document) viewOf(c *cases.Case, panes []scene.Shown) view.View {
	v := view.Whole(c, panes)
	v.Hints = true
	v.Chatter = d.options.Chatter
	return v
}

// overview adds the case's panes over the resuscitation, under a strip of the whole case in which that
// time is shaded. If the resuscitation is not known, or is most of the case, the panes cover the whole.
func (d document) overview(ctx context.Context, r review) error {
	const stripHeight, mostOfCase = 110, 0.8
	v := d.viewOf(r.Case, scene.PanesOf(ctx, r.Case, r.result))
	fromSec, toSec, known := r.resuscitation()
	if !known || toSec-fromSec > mostOfCase*(v.ToSec-v.FromSec) {
		return d.View(ctx, "Overview", v, d.heightFor(v))
	}
	strip := v
	strip.Panes = []scene.Shown{{Pane: scene.Overview(r.Case, nil)[0]}}
	zoomed := signal.Event{TimeSec: fromSec, DurationSec: toSec - fromSec, Label: "the time shown below"}
	strip.Events = []view.Event{{Event: zoomed, Rank: cases.Marked}}
	if err := d.View(ctx, "Overview", strip, stripHeight); err != nil {
		return err
	}
	v.FromSec, v.ToSec = fromSec, toSec
	return d.View(ctx, "Resuscitation", v, d.heightFor(v))
}

// heightFor returns the height that an overview aims at: the rest of the page, if that is enough for its panes.
func (d document) heightFor(v view.View) float64 {
	const usualHeight, frameHeight, leastPaneHeight = 480, 60, 32
	if room := d.RoomUnderHeading(); room >= float64(frameHeight+leastPaneHeight*len(v.Panes)) {
		return min(room, usualHeight)
	}
	return usualHeight
}

// resuscitation returns the time that holds all compressions and shocks, and the marks of CPR and of a
// return of the circulation, with a margin but within the case. It reports whether there is any such time.
func (r review) resuscitation() (fromSec, toSec float64, known bool) {
	const leastMarginSec, marginShare = 20, 0.04
	caseFromSec, caseToSec := r.Span()
	var timesSec []float64
	if r.quality.result != nil {
		periods := r.quality.result.Tables["periods"]()
		timesSec = slices.Concat(periods[0].Numbers, periods[1].Numbers)
	}
	hasCompressions := len(timesSec) > 0
	if sec, found := r.CPRStartSec(caseFromSec, caseToSec); found && !hasCompressions {
		timesSec = append(timesSec, sec)
	}
	if len(timesSec) == 0 {
		return 0, 0, false
	}
	for _, e := range r.Events {
		isCPRMark := e.Is(signal.LabelCPRStart) || e.Is(signal.LabelCPRStop)
		if e.Is(signal.LabelShock) || e.Is(signal.LabelROSC) || isCPRMark && (!e.IsGuess() || !hasCompressions) {
			timesSec = append(timesSec, e.TimeSec)
		}
	}
	fromSec, toSec = slices.Min(timesSec), slices.Max(timesSec)
	if fromSec == toSec {
		toSec = math.Inf(1) // only its beginning is known
	}
	marginSec := max(leastMarginSec, marginShare*(min(toSec, caseToSec)-fromSec))
	fromSec, toSec = max(caseFromSec, fromSec-marginSec), min(caseToSec, toSec+marginSec)
	return fromSec, toSec, fromSec < toSec && len(r.Channels) > 0
}
