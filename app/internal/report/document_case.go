package report

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/table"
)

// The heights that the views aim at, in points.
const overviewHeight, qualityHeight = 480, 370

func (f *flow) caseChapter(ctx context.Context, r reviewed) error {
	f.facts(r)
	if err := f.view(ctx, "Overview", WholeView(r.Case, new(study.Scene).Panes(r.Case, r.result, nil, false)), overviewHeight); err != nil {
		return err
	}
	if r.result != nil && r.Method != method.Quality() {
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
	if f.parameters(r.analysis); r.Method != method.Quality() {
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
		if s.Clock != (study.Clock{}) {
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
	panes := slices.DeleteFunc(new(study.Scene).Panes(q.Case, q.result, nil, false), func(p study.Shown) bool { return q.result.Panes[p.Setting.ID] == nil })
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

// A printedColumn says how a column of numbers is printed.
type printedColumn struct {
	heading string
	text    func(float64) string
}

func clockColumn(heading string) printedColumn {
	return printedColumn{heading, func(sec float64) string { return figure.Clock(sec, 1) }}
}

func numberColumn(heading string, decimals int) printedColumn {
	return printedColumn{heading, func(v float64) string { return figure.Fixed(v, decimals) }}
}

// numbers prints the first columns of a table as a section, unless it is empty.
// A long one goes in blocks, each down the left half of the page and then the right.
func (f *flow) numbers(heading string, t table.Table, columns ...printedColumn) {
	const blockRows, shortRows = 50, 6
	rows := make([][]cell, t.Rows())
	var half []gridColumn
	for i, column := range columns {
		half = append(half, gridColumn{column.heading, 0.48 / float64(len(columns)), sheet.Right})
		for row, v := range t[i].Numbers {
			rows[row] = append(rows[row], cell{text: column.text(v)})
		}
	}
	for first := 0; first < len(rows); first += blockRows {
		g := grid{columns: half, rows: rows[first:min(first+blockRows, len(rows))]}
		if block := g.rows; len(rows) > shortRows {
			g = grid{columns: slices.Concat(half, []gridColumn{{share: 0.04}}, half), rows: slices.Clone(block[:(len(block)+1)/2])}
			for i, right := range block[len(g.rows):] {
				g.rows[i] = slices.Concat(g.rows[i], []cell{{}}, right)
			}
		}
		height := 1.7 * f.em * float64(len(g.rows)+1)
		if first == 0 {
			f.heading(heading, height)
		}
		f.need(height)
		f.table(g)
	}
}

func (f *flow) events(c *study.Case) {
	if f.heading("Events", 6*f.em); len(c.Events) == 0 {
		f.paragraph(figure.Muted, "There are none.")
		return
	}
	g := grid{columns: []gridColumn{{"Time", 0.1, sheet.Right}, {"Seconds", 0.12, sheet.Right}, {"Duration (s)", 0.12, sheet.Right}, {share: 0.03}, {"Label", 0.45, sheet.Left}, {"Rater", 0.18, sheet.Left}}}
	for _, e := range c.Events {
		row := cells(figure.Clock(e.TimeSec, 1), figure.Fixed(e.TimeSec, 2), "", "", e.Label, e.Rater)
		if _, row[4].bold = eventHues[e.Label]; e.DurationSec > 0 {
			row[2].text = figure.Fixed(e.DurationSec, 2)
		}
		g.rows = append(g.rows, row)
	}
	f.table(g)
}

func (f *flow) channels(c *study.Case) {
	g := grid{columns: []gridColumn{
		{"Channel", 0.32, sheet.Left}, {"Unit", 0.1, sheet.Left}, {"Role", 0.1, sheet.Left},
		{"Rate (Hz)", 0.12, sheet.Right}, {"From", 0.12, sheet.Right}, {"To", 0.12, sheet.Right}, {"Missing (s)", 0.12, sheet.Right},
	}}
	for i, ch := range c.Channels {
		s, name := c.Signal(i), ch.Name
		if ch.Scale() != 1 {
			name += " × " + strconv.FormatFloat(ch.Scale(), 'g', -1, 64)
		}
		g.rows = append(g.rows, cells(name, figure.Unit(ch.Unit), strings.ReplaceAll(method.Need{Roles: ch.Roles}.String(), " or", ","),
			strconv.FormatFloat(s.RateHz, 'g', 5, 64), figure.Clock(s.StartSec, 0), figure.Clock(s.EndSec(), 0), figure.Fixed(float64(s.Stats().Missing)/s.RateHz, 1)))
	}
	if len(g.rows) > 0 {
		f.heading("Channels", 6*f.em)
		f.table(g)
	}
}

// parameters prints all of a method that ran, under the names that --set takes.
func (f *flow) parameters(a analysis) {
	if a.result == nil {
		return
	}
	var pairs [][2]cell
	values := a.Values()
	for _, spec := range a.Method.Params {
		value := cell{text: figure.Quantity(spec.Format(values[spec.Name]), spec.Unit), bold: values[spec.Name] != spec.Default}
		if value.bold {
			value.text += " (default " + spec.Format(spec.Default) + ")"
		}
		pairs = append(pairs, [2]cell{quiet(spec.Name), value})
	}
	f.heading("Parameters of "+a.Method.Name, 0.85*f.em*float64(len(pairs)))
	f.pairs(pairs)
}
