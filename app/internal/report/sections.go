package report

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/flow"
	"github.com/roscope/roscope/app/internal/report/view"
	"github.com/roscope/roscope/app/internal/scene"
)

// The heights that the views aim at, in points.
const overviewHeight, qualityHeight = 480, 370

// sections adds all of a case's chapter after its title (docs/figures.md).
func (d document) sections(ctx context.Context, r review) error {
	hasOwnMethod := r.Method != catalog.Quality()
	d.facts(r)
	if err := d.View(ctx, "Overview", view.Whole(r.Case, r.panes()), overviewHeight); err != nil {
		return err
	}
	if hasOwnMethod && r.result != nil {
		d.Heading(r.Method.Title, 8*flow.Em)
		d.measures(r.result.Measures)
		d.charts(ctx, r.result)
	}
	d.score(r)
	if err := d.quality(ctx, r.quality); err != nil {
		return err
	}
	d.events(r.Case)
	d.channels(r.Case)
	d.parameters(r.analysis)
	if hasOwnMethod {
		d.parameters(r.quality)
	}
	return nil
}

// panes returns those of the case's layout that have something to show.
func (a analysis) panes() []scene.Shown { return new(scene.Scene).Panes(a.Case, a.result, nil, false) }

// facts adds the head of a chapter: the sources, the time, the method and the warnings.
func (d document) facts(r review) {
	t := flow.Table{Columns: []flow.Column{{Share: 0.12}, {Share: 0.88}}}
	add := func(name, text string) { t.Rows = append(t.Rows, []flow.Cell{flow.Muted(name), {Text: text}}) }
	for _, s := range r.Sources {
		add("Source", sourceText(s))
	}
	add("Time", spanText(r.Case))
	if r.err != nil {
		add("Method", "No result: "+r.err.Error()+".")
	} else {
		add("Method", r.Method.Name+": "+r.Method.Source)
	}
	if len(r.warnings) == 0 {
		add("Warnings", "none")
	} else {
		add("Warnings", strings.ReplaceAll(strings.Join(r.warnings, "\n"), r.Title()+": ", ""))
	}
	d.Table(t)
	d.Space(-flow.Em)
}

func sourceText(s cases.Source) string {
	text := s.Name()
	if s.Simulator != nil {
		text = "the simulator " + s.Simulator.Name
		for _, change := range s.Simulator.Params.Changes(s.SimulatorValues) {
			text += ", " + change
		}
	}
	if s.Clock != (cases.Clock{}) {
		text += fmt.Sprintf(", moved by %s s with a drift of %s ppm", figure.Fixed(s.OffsetSec, 3), figure.Fixed(s.DriftPPM, 1))
	}
	return text
}

func spanText(c *cases.Case) string {
	recording := c.Recording()
	fromSec, toSec := recording.Span()
	text := figure.Clock(fromSec, 0) + " to " + figure.Clock(toSec, 0)
	if !recording.Start.IsZero() {
		text += "; 0:00 is " + recording.Start.Format(time.DateTime) + " by the recorder's clock"
	}
	return text
}

func (d document) measures(measures []method.Measure) {
	var pairs [][]flow.Cell
	for _, m := range measures {
		pairs = append(pairs, []flow.Cell{flow.Muted(m.Label), {Text: m.Text()}})
	}
	d.Pairs(pairs)
}

// charts adds those of a result's charts that are of the whole case and can be made.
func (d document) charts(ctx context.Context, result *method.Result) {
	var charts []flow.Captioned
	for _, offer := range result.Charts {
		if offer.AtCursor {
			continue
		}
		if chart, err := offer.Make(ctx, 0); err == nil {
			chart.Title = strings.TrimSuffix(offer.Title+": "+chart.Title, ": ")
			charts = append(charts, flow.Captioned{Chart: chart, Caption: offer.Caption})
		}
	}
	d.Charts(charts)
}

// score adds a pulse detector's score, or why it has none. For any other method it adds nothing.
func (d document) score(r review) {
	if r.result == nil || r.result.Detection == nil {
		return
	}
	if r.scoreErr != nil {
		d.Heading("Score", 0)
		d.Paragraph(figure.Muted, "The case "+r.scoreErr.Error()+".")
		return
	}
	t := flow.Table{Columns: []flow.Column{{Share: 0.2}, flow.Right("", 0.18), {Share: 0.02}, {Share: 0.6}}}
	for _, line := range r.score.Lines() {
		t.Rows = append(t.Rows, []flow.Cell{{Text: line.Label}, {Text: line.Text, Bold: true}, {}, flow.Muted(line.Help)})
	}
	d.Heading("Score", 17*flow.Em)
	d.Table(t)
	for _, note := range r.score.Notes {
		d.Paragraph(figure.Muted, "Note: "+note+".")
	}
}

// quality adds the measures of CPR quality and, if there were compressions, its view, charts and tables.
func (d document) quality(ctx context.Context, q analysis) error {
	if q.result == nil {
		d.Heading(q.Method.Title, 0)
		d.Paragraph(figure.Muted, "No result: "+q.err.Error()+".")
		return nil
	}
	d.Heading(q.Method.Title, 10*flow.Em)
	d.measures(q.result.Measures)
	periods := q.result.Tables["periods"]()
	if periods.Rows() == 0 {
		return nil
	}
	// This view is of the time of CPR alone, and leaves out the plain channels, which the overview has.
	isChannel := func(p scene.Shown) bool { return q.result.Panes[p.Setting.ID] == nil }
	v := view.Whole(q.Case, slices.DeleteFunc(q.panes(), isChannel))
	startsSec, endsSec := periods[0].Numbers, periods[1].Numbers
	firstSec, lastSec := startsSec[0], endsSec[len(endsSec)-1]
	marginSec := 0.02 * (lastSec - firstSec)
	v.FromSec, v.ToSec = firstSec-marginSec, lastSec+marginSec
	if err := d.View(ctx, "", v, qualityHeight); err != nil {
		return err
	}
	d.charts(ctx, q.result)
	d.numbers("Shocks", q.result.Tables["shocks"](),
		clockColumn("Time"), fixedColumn("Pause before (s)", 1), fixedColumn("Pause after (s)", 1))
	d.leftOut(q.result)
	d.numbers("Compression periods", periods,
		clockColumn("From"), clockColumn("To"), fixedColumn("Count", 0), fixedColumn("/min", 1), fixedColumn("mm", 1))
	return nil
}
