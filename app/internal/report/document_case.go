package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/scene"
)

// The heights that the views aim at, in points.
const overviewHeight, qualityHeight = 480, 370

func (f *flow) caseChapter(ctx context.Context, r reviewed) error {
	f.facts(r)
	if err := f.view(ctx, "Overview", WholeView(r.Case, new(scene.Scene).Panes(r.Case, r.result, nil, false)), overviewHeight); err != nil {
		return err
	}
	if r.result != nil && r.Method != catalog.Quality() {
		f.heading(r.Method.Title, 8*f.em)
		f.measures(r.result.Measures)
		f.resultCharts(ctx, r.result)
	}
	f.score(r)
	if err := f.quality(ctx, r); err != nil {
		return err
	}
	f.events(r.Case)
	f.channels(r.Case)
	if f.parameters(r.analysis); r.Method != catalog.Quality() {
		f.parameters(r.quality)
	}
	return nil
}

func (f *flow) facts(a reviewed) {
	g := grid{columns: []gridColumn{{share: 0.12}, {share: 0.88}}}
	add := func(name, text string) { g.rows = append(g.rows, []cell{quiet(name), {text: text}}) }
	for _, s := range a.Sources {
		text := s.Name()
		if s.Simulator != nil {
			text = strings.Join(append([]string{"the simulator " + s.Simulator.Name}, s.Simulator.Params.Changes(s.SimulatorValues)...), ", ")
		}
		if s.Clock != (cases.Clock{}) {
			text += fmt.Sprintf(", moved by %s s with a drift of %s ppm", figure.Fixed(s.OffsetSec, 3), figure.Fixed(s.DriftPPM, 1))
		}
		add("Source", text)
	}
	recording := a.Recording()
	fromSec, toSec := recording.Span()
	span := figure.Clock(fromSec, 0) + " to " + figure.Clock(toSec, 0)
	if !recording.Start.IsZero() {
		span += "; 0:00 is " + recording.Start.Format("2006-01-02 15:04:05") + " by the recorder's clock"
	}
	if add("Time", span); a.err != nil {
		add("Method", "No result: "+a.err.Error()+".")
	} else {
		add("Method", a.Method.Name+": "+a.Method.Source)
	}
	warnings := "none"
	if len(a.warnings) > 0 {
		warnings = strings.ReplaceAll(strings.Join(a.warnings, "\n"), a.Title()+": ", "")
	}
	add("Warnings", warnings)
	f.table(g)
	f.y -= f.em
}

func (f *flow) measures(all []method.Measure) {
	var pairs [][2]cell
	for _, m := range all {
		pairs = append(pairs, [2]cell{quiet(m.Label), {text: m.Text()}})
	}
	f.pairs(pairs)
}

// resultCharts draws those that are of the whole case and can be made.
func (f *flow) resultCharts(ctx context.Context, result *method.Result) {
	var all []captioned
	for _, offer := range result.Charts {
		if offer.AtCursor {
			continue
		}
		if chart, err := offer.Make(ctx, 0); err == nil {
			chart.Title = strings.TrimSuffix(offer.Title+": "+chart.Title, ": ")
			all = append(all, captioned{chart, offer.Caption})
		}
	}
	f.charts(all)
}

func (f *flow) score(r reviewed) {
	if r.result == nil || r.result.Detection == nil {
		return
	}
	if r.scoreErr != nil {
		f.heading("Score", 0)
		f.paragraph(figure.Muted, "The case "+r.scoreErr.Error()+".")
		return
	}
	g := grid{columns: []gridColumn{{share: 0.2}, {share: 0.18, align: sheet.Right}, {share: 0.02}, {share: 0.6}}}
	for _, line := range r.score.Lines() {
		g.rows = append(g.rows, []cell{{text: line.Label}, {text: line.Text, bold: true}, {}, quiet(line.Help)})
	}
	f.heading("Score", 17*f.em)
	f.table(g)
	for _, note := range r.score.Notes {
		f.paragraph(figure.Muted, "Note: "+note+".")
	}
}

func (f *flow) quality(ctx context.Context, r reviewed) error {
	q := r.quality
	if q.result == nil {
		f.heading(q.Method.Title, 0)
		f.paragraph(figure.Muted, "No result: "+q.err.Error()+".")
		return nil
	}
	f.heading(q.Method.Title, 10*f.em)
	f.measures(q.result.Measures)
	periods := q.result.Tables["periods"]()
	if periods.Rows() == 0 {
		return nil
	}
	// This view is of the time of CPR alone, and leaves out the signals that the overview has.
	panes := slices.DeleteFunc(new(scene.Scene).Panes(q.Case, q.result, nil, false), func(p scene.Shown) bool { return q.result.Panes[p.Setting.ID] == nil })
	view, first, last := WholeView(q.Case, panes), periods[0].Numbers[0], periods[1].Numbers[periods.Rows()-1]
	view.FromSec, view.ToSec = first-0.02*(last-first), last+0.02*(last-first)
	if err := f.view(ctx, "", view, qualityHeight); err != nil {
		return err
	}
	f.resultCharts(ctx, q.result)
	f.numbers("Shocks", q.result.Tables["shocks"](), clockColumn("Time"), numberColumn("Pause before (s)", 1), numberColumn("Pause after (s)", 1))
	f.numbers("Compression periods", periods, clockColumn("From"), clockColumn("To"),
		numberColumn("Count", 0), numberColumn("/min", 1), numberColumn("mm", 1))
	return nil
}
