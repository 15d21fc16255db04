package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/flow"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/dsp/signal"
)

// studyEntry is what the summary says of a case. Its Method is nil if the case could not be read.
type studyEntry struct {
	score.Row
	// page is where its chapter begins, counted from the first chapter.
	page int
	// quality is nil if the compressions could not be reviewed.
	quality  []method.Measure
	measured summary.Case
}

// front adds the study's summary, which is set last and stands first. The outcomes gain its warnings.
func (d document) front(title string, entries []studyEntry, outcomes []Outcome) error {
	var measured []summary.Case
	for _, e := range entries {
		measured = append(measured, e.measured)
	}
	options := d.options.Summary
	if options.Zero == "" && !d.options.NoDefaultZero {
		options.Zero = summary.DefaultZero(measured)
	}
	s, err := summary.New(measured, options)
	if err != nil {
		return err
	}
	for i, c := range s.Cases {
		if c.Err != nil && outcomes[i].Err == nil {
			outcomes[i].Warnings = append(outcomes[i].Warnings, "left out of the groups: "+c.Failure().Error())
		}
	}
	last := &outcomes[len(outcomes)-1]
	last.Warnings = append(last.Warnings, s.ComparisonWarnings()...)
	// The summary gives the chapters' pages, which depend on its own length.
	trial := document{Flow: flow.New(title), options: d.options}
	trial.studySummary(title, entries, s, 0)
	d.BeginFront()
	d.studySummary(title, entries, s, trial.Page())
	return nil
}

// studySummary adds a study's figure and tables, as far as it has anything to put in them. They take ownPages pages.
func (d document) studySummary(title string, entries []studyEntry, s *summary.Summary, ownPages int) {
	var (
		rows    []score.Row
		origins []signal.Origin
	)
	for _, e := range entries {
		rows = append(rows, e.Row)
		if e.Method != nil {
			origins = append(origins, e.Origin)
		}
	}
	d.Chapter("Study report", title, score.CommonOrigin(origins))
	for _, warning := range s.Warnings() {
		d.Paragraph(figure.Ink, warning)
	}
	if left := len(slices.DeleteFunc(slices.Clone(s.Cases), func(c summary.Case) bool { return c.Err == nil })); left > 0 {
		d.Paragraph(figure.Ink, "Cases that are in no group's figures: "+strconv.Itoa(left)+". The table Cases says why.")
	}
	d.groupFigure(s)
	d.caseTable(entries, s, ownPages)
	d.groupTable("Pressures and breaths", s, pressureAndBreathMeasures)
	d.groupTable("Compressions and pulse", s, compressionMeasures, pulseMeasures)
	d.scoreTable(rows)
	d.qualityTable(entries)
}

// caseTable adds each case's page, group and fields, and why it lacks figures.
// Fields that find no room for a column share the last.
func (d document) caseTable(entries []studyEntry, s *summary.Summary, pagesBefore int) {
	const mostFieldColumns = 5
	t := flow.Table{Columns: []flow.Column{flow.Left("Case", 0.24), flow.Right("Page", 0.06), {Share: 0.02}}}
	var cellsOf []func(summary.Case) string
	add := func(heading string, text func(summary.Case) string) {
		t.Columns = append(t.Columns, flow.Left(heading, 0))
		cellsOf = append(cellsOf, text)
	}
	if slices.ContainsFunc(s.Cases, func(c summary.Case) bool { return c.Group != "" }) {
		add("Group", func(c summary.Case) string { return c.Group })
	}
	names := s.FieldNames()
	own := names
	if len(names) > mostFieldColumns {
		own = names[:mostFieldColumns-2]
	}
	for _, name := range own {
		add(name, func(c summary.Case) string { return c.Field(name) })
	}
	if len(own) < len(names) {
		add("Other fields", func(c summary.Case) string {
			hasColumn := func(f cases.Field) bool { return slices.Contains(own, f.Name) }
			return fieldsText(slices.DeleteFunc(slices.Clone(c.Fields), hasColumn))
		})
	}
	if slices.ContainsFunc(s.Cases, func(c summary.Case) bool { return c.Notes() != "" }) {
		add("Notes", summary.Case.Notes)
	}
	shareOut(t.Columns[len(t.Columns)-len(cellsOf):], 0.68)
	for i, e := range entries {
		row := []flow.Cell{nameCell(e.Row), {Text: strconv.Itoa(pagesBefore + e.page)}, {}}
		for _, text := range cellsOf {
			row = append(row, flow.Cell{Text: text(s.Cases[i])})
		}
		t.Rows = append(t.Rows, row)
	}
	d.Heading("Cases", 8*flow.Em)
	d.Table(t)
}

// shareOut divides a share of the page among columns. Those that hold sentences get three parts, and the others one.
func shareOut(columns []flow.Column, share float64) {
	var parts float64
	for i, c := range columns {
		columns[i].Share = 1
		if c.Heading == "Notes" || c.Heading == "Other fields" {
			columns[i].Share = 3
		}
		parts += columns[i].Share
	}
	for i := range columns {
		columns[i].Share *= share / parts
	}
}

// nameCell returns a case's name, with its origin under it unless it was recorded.
func nameCell(row score.Row) flow.Cell {
	if row.Origin == signal.Recorded {
		return flow.Cell{Text: row.Name}
	}
	const maxLetters = 22 // more would take the origin's line
	name := []rune(row.Name)
	if len(name) > maxLetters {
		name = append(name[:maxLetters-1], '…')
	}
	return flow.Cell{Text: string(name) + "\n" + string(row.Origin)}
}

// scoreShares are the widths of the first lines of a score. The rest are only in each case's chapter.
var scoreShares = [...]float64{0.135, 0.1, 0.065, 0.135, 0.1, 0.1, 0.09, 0.075}

// scoreTable adds Table I, with a row for each case and a pooled one in bold. It leaves out the
// columns that no case has a figure in, and the whole table if no case has a score.
func (d document) scoreTable(rows []score.Row) {
	pooled := score.Pooled(rows)
	if pooled.Err != nil {
		return
	}
	scored := slices.DeleteFunc(slices.Clone(rows), func(r score.Row) bool { return r.Err != nil })
	t := flow.Table{Columns: []flow.Column{flow.Left("Case", 0.2)}, LinesPerRow: 2}
	var (
		key   []string
		lines []int // those of Score.Lines that have a column
	)
	for i, empty := range (score.Score{}).Lines()[:len(scoreShares)] {
		if slices.ContainsFunc(scored, func(r score.Row) bool { return strings.ContainsAny(r.Score.Lines()[i].Text, "0123456789") }) {
			lines = append(lines, i)
			t.Columns = append(t.Columns, flow.Right(empty.Symbol, scoreShares[i]))
			key = append(key, empty.Symbol+": "+empty.Label)
		}
	}
	if len(lines) == 0 {
		return
	}
	for _, row := range rows {
		t.Rows = append(t.Rows, scoreCells(row, lines, false))
	}
	t.Rows = append(t.Rows, scoreCells(pooled, lines, true))
	settings := "All cases have the same method and parameters."
	if slices.ContainsFunc(scored, func(r score.Row) bool { return r.DiffersInSettings(scored[0]) }) {
		settings = "The cases differ in method or parameters, and are pooled all the same."
	}
	d.Heading("Scores", 10*flow.Em)
	d.Paragraph(figure.Ink, settings)
	d.Table(t)
	const source = "As Table I of Wijshoff et al. 2015, with the counts under each percentage. "
	d.Paragraph(figure.Muted, source+strings.Join(key, ". ")+".")
}

// twoLines moves a figure's counts or its spread to a line of their own.
var twoLines = strings.NewReplacer(" (", "\n", ")", "", " ±", "\n±")

// scoreCells returns a case's name and some lines of its score, or why it has none.
func scoreCells(row score.Row, lines []int, bold bool) []flow.Cell {
	name := nameCell(row)
	if row.Err != nil {
		return []flow.Cell{name, {Text: row.Remark(), Hue: figure.Muted, Wide: true}}
	}
	name.Bold = bold
	cells := []flow.Cell{name}
	for _, i := range lines {
		cells = append(cells, flow.Cell{Text: twoLines.Replace(row.Score.Lines()[i].Text), Bold: bold})
	}
	return cells
}

// qualityColumns are the measures of CPR quality that the summary shows.
var qualityColumns = []printedMeasure{
	{"compressions", "Count"},
	{"compression_rate_per_min", "Rate"},
	{"depth_mm", "Depth"},
	{"compression_fraction_percent", "Fraction"},
	{"longest_pause_s", "Longest pause"},
	{"pre_shock_pause_s", "Before a shock"},
	{"post_shock_pause_s", "After a shock"},
	{"pause_threshold_s", "Pause threshold"},
}

// qualityMeasure returns one of the measures of the entry's CPR quality. Its value is NaN if there is none.
func (e studyEntry) qualityMeasure(key string) method.Measure {
	if i := slices.IndexFunc(e.quality, func(m method.Measure) bool { return m.Key == key }); i >= 0 {
		return e.quality[i]
	}
	return method.Measure{Value: math.NaN()}
}

// qualityTable adds the CPR quality of the cases in which compressions were looked for, without
// the columns that none has a figure in. If none has any compressions it adds nothing.
func (d document) qualityTable(entries []studyEntry) {
	entries = slices.DeleteFunc(slices.Clone(entries), func(e studyEntry) bool { return e.quality == nil })
	if !slices.ContainsFunc(entries, func(e studyEntry) bool { return e.qualityMeasure("compressions").Value > 0 }) {
		return
	}
	columns := slices.DeleteFunc(slices.Clone(qualityColumns), func(c printedMeasure) bool {
		return !slices.ContainsFunc(entries, func(e studyEntry) bool { return !math.IsNaN(e.qualityMeasure(c.key).Value) })
	})
	t := flow.Table{Columns: []flow.Column{flow.Left("Case", 0.2)}, LinesPerRow: 2}
	for _, column := range columns {
		t.Columns = append(t.Columns, flow.Right(column.heading, 0.8/float64(len(qualityColumns))))
	}
	for _, e := range entries {
		row := []flow.Cell{nameCell(e.Row)}
		for _, column := range columns {
			row = append(row, flow.Cell{Text: e.qualityMeasure(column.key).Text()})
		}
		t.Rows = append(t.Rows, row)
	}
	d.Heading(catalog.Quality().Title, 8*flow.Em)
	d.Table(t)
}
