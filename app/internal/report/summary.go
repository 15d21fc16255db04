package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/flow"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/signal"
)

// summaryEntry is what the summary says of a case. Its Method is nil if the case could not be read.
type summaryEntry struct {
	score.Row
	// page is where its chapter begins.
	page int
	// quality is nil if the compressions could not be reviewed.
	quality []method.Measure
}

// summaryPages returns how many pages the summary of some cases takes.
func summaryPages(cases int) int {
	trial := document{Flow: flow.New("")}
	trial.summary("", make([]summaryEntry, cases))
	return trial.Page()
}

// summary adds a study's tables. For summaryPages, the room that they take must depend on the number of entries alone.
func (d document) summary(title string, entries []summaryEntry) {
	var rows, readable []score.Row
	for _, e := range entries {
		rows = append(rows, e.Row)
		if e.Method != nil {
			readable = append(readable, e.Row)
		}
	}
	d.Chapter("Study report", title, commonOrigin(readable))
	settings := "All cases have the same method and parameters."
	if slices.ContainsFunc(readable, func(r score.Row) bool { return r.DiffersInSettings(readable[0]) }) {
		settings = "The cases differ in method or parameters, and are pooled all the same."
	}
	d.Paragraph(figure.Ink, settings)
	d.scoreTable(rows)
	d.qualityTable(entries)
}

// commonOrigin returns the origin of all rows, or PartlySimulated if they differ in it.
func commonOrigin(rows []score.Row) signal.Origin {
	switch {
	case len(rows) == 0:
		return signal.Recorded
	case slices.ContainsFunc(rows, func(r score.Row) bool { return r.Origin != rows[0].Origin }):
		return score.PartlySimulated
	}
	return rows[0].Origin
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

// scoreTable adds Table I, with a row for each case and a pooled one in bold.
func (d document) scoreTable(rows []score.Row) {
	t := flow.Table{Columns: []flow.Column{flow.Left("Case", 0.2)}, LinesPerRow: 2}
	var key []string
	for i, line := range (score.Score{}).Lines()[:len(scoreShares)] {
		t.Columns = append(t.Columns, flow.Right(line.Symbol, scoreShares[i]))
		key = append(key, line.Symbol+": "+line.Label)
	}
	for _, row := range rows {
		t.Rows = append(t.Rows, scoreCells(row, false))
	}
	t.Rows = append(t.Rows, scoreCells(score.Pooled(rows), true))
	d.Heading("Scores", 0)
	d.Table(t)
	const source = "As Table I of Wijshoff et al. 2015, with the counts under each percentage. "
	d.Paragraph(figure.Muted, source+strings.Join(key, ". ")+".")
}

// twoLines moves a figure's counts or its spread to a line of their own.
var twoLines = strings.NewReplacer(" (", "\n", ")", "", " ±", "\n±")

// scoreCells returns a case's name and figures, or why it has none.
func scoreCells(row score.Row, bold bool) []flow.Cell {
	name := nameCell(row)
	if row.Err != nil {
		return []flow.Cell{name, {Text: row.Remark(), Hue: figure.Muted, Wide: true}}
	}
	name.Bold = bold
	cells := []flow.Cell{name}
	for _, line := range row.Score.Lines()[:len(scoreShares)] {
		cells = append(cells, flow.Cell{Text: twoLines.Replace(line.Text), Bold: bold})
	}
	return cells
}

// qualityColumns are the measures of CPR quality that the summary shows.
var qualityColumns = [...]struct{ key, heading string }{
	{"compressions", "Count"},
	{"compression_rate_per_min", "Rate"},
	{"depth_mm", "Depth"},
	{"compression_fraction_percent", "Fraction"},
	{"longest_pause_s", "Longest pause"},
	{"pre_shock_pause_s", "Before a shock"},
	{"post_shock_pause_s", "After a shock"},
	{"pause_threshold_s", "Pause threshold"},
}

// qualityTable adds each case's page and CPR quality.
func (d document) qualityTable(entries []summaryEntry) {
	t := flow.Table{Columns: []flow.Column{flow.Left("Case", 0.2), flow.Right("Page", 0.06)}, LinesPerRow: 2}
	for _, column := range qualityColumns {
		t.Columns = append(t.Columns, flow.Right(column.heading, 0.74/float64(len(qualityColumns))))
	}
	for _, e := range entries {
		row := []flow.Cell{nameCell(e.Row), {Text: strconv.Itoa(e.page)}}
		for _, column := range qualityColumns {
			text := "–"
			if i := slices.IndexFunc(e.quality, func(m method.Measure) bool { return m.Key == column.key }); i >= 0 {
				text = e.quality[i].Text()
			}
			row = append(row, flow.Cell{Text: text})
		}
		t.Rows = append(t.Rows, row)
	}
	d.Heading(catalog.Quality().Title, 0)
	d.Table(t)
}
