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
	"github.com/roscope/roscope/app/internal/scene"
)

// qualityHeight is what the view of CPR quality aims at, in points.
const qualityHeight = 370

// sections adds all of a case's chapter after its title (docs/figures.md).
func (d document) sections(ctx context.Context, r review) error {
	hasOwnMethod := r.Method != catalog.Quality()
	d.facts(r)
	if err := d.overview(ctx, r); err != nil {
		return err
	}
	if hasOwnMethod && r.result != nil {
		d.Heading(r.Method.Title, 8*flow.Em)
		d.measures(r.result.Measures)
		d.charts(ctx, r.result)
	}
	d.score(r)
	if err := d.quality(ctx, r.quality, hasOwnMethod); err != nil {
		return err
	}
	if err := d.intervals(r); err != nil {
		return err
	}
	if err := d.shocks(ctx, r.quality); err != nil {
		return err
	}
	d.measurements(r.Case)
	d.events(r.Case)
	d.channels(r.Case)
	d.parameters(r.analysis)
	if hasOwnMethod {
		d.parameters(r.quality)
	}
	for _, other := range r.others {
		d.parameters(other)
	}
	return nil
}

// facts adds the head of a chapter: the sources, the time, the method and the warnings.
func (d document) facts(r review) {
	t := flow.Table{Columns: []flow.Column{{Share: 0.12}, {Share: 0.88}}}
	add := func(name, text string) { t.Rows = append(t.Rows, []flow.Cell{flow.Muted(name), {Text: text}}) }
	for _, s := range r.Sources {
		add("Source", sourceText(s))
	}
	if r.Group != "" {
		add("Group", r.Group)
	}
	if len(r.Fields) > 0 {
		add("Fields", fieldsText(r.Fields))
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

// fieldsText lists some of a case's free fields, as in "weight_kg: 31; outcome: ROSC".
func fieldsText(fields []cases.Field) string {
	var texts []string
	for _, f := range fields {
		texts = append(texts, f.Name+": "+f.Value)
	}
	return strings.Join(texts, "; ")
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
	base := c.Timebase()
	text := base.Format(fromSec, 0) + " to " + base.Format(toSec, 0)
	switch {
	case recording.Start.IsZero():
	case base.TimeOfDay:
		text += " by the recorder's clock, beginning on " + recording.Start.Format(time.DateOnly)
	default:
		text += "; " + base.Format(0, 0) + " is " + recording.Start.Format(time.DateTime) + " by the recorder's clock"
	}
	if base.Caption != "" && !base.TimeOfDay {
		text += "\nTimes count " + base.Caption + ", which is at " + figure.Clock(base.ZeroSec, 1) + " of the recording."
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

// quality adds the measures of CPR quality and, if there were compressions, its charts and tables.
// With panes it adds those too, which is needless if they were the overview's.
func (d document) quality(ctx context.Context, q analysis, withPanes bool) error {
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
	if withPanes {
		if err := d.qualityPanes(ctx, q, periods[0].Numbers[0], slices.Max(periods[1].Numbers)); err != nil {
			return err
		}
	}
	d.charts(ctx, q.result)
	base := q.Timebase()
	d.leftOut(q.result, base)
	d.numbers("Compression periods", periods,
		timeColumn("From", base), timeColumn("To", base), fixedColumn("Count", 0), fixedColumn("/min", 1), fixedColumn("mm", 1))
	return nil
}

// qualityPanes draws the panes of CPR quality from the first compression to the last, without the plain channels.
func (d document) qualityPanes(ctx context.Context, q analysis, firstSec, lastSec float64) error {
	isChannel := func(p scene.Shown) bool { return q.result.Panes[p.Setting.ID] == nil }
	v := d.viewOf(q.Case, slices.DeleteFunc(new(scene.Scene).Panes(q.Case, q.result, nil, false), isChannel))
	marginSec := 0.02 * (lastSec - firstSec)
	v.FromSec, v.ToSec = firstSec-marginSec, lastSec+marginSec
	return d.View(ctx, "", v, qualityHeight)
}
