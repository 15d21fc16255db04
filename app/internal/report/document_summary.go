package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/signal"
)

// summary prints a study's tables. How much room it takes must not depend on what the entries hold.
func (f *flow) summary(title string, entries []entry) {
	var rows, read []score.Row
	origin := signal.Recorded
	for _, e := range entries {
		if rows = append(rows, e.Row); e.Method == nil {
			continue
		}
		if read = append(read, e.Row); len(read) == 1 {
			origin = e.Origin
		} else if e.Origin != origin {
			origin = score.PartlySimulated
		}
	}
	f.chapter("Study report", title, origin)
	settings := "All cases have the same method and parameters."
	if slices.ContainsFunc(read, func(r score.Row) bool { return r.DiffersInSettings(read[0]) }) {
		settings = "The cases differ in method or parameters, and are pooled all the same."
	}
	f.paragraph(figure.Ink, settings)
	f.scoreTable(append(rows, score.Pooled(rows)))
	f.qualityTable(entries)
}

// nameCell has the case's origin under its name, unless it was recorded.
func nameCell(row score.Row) cell {
	if row.Origin == signal.Recorded {
		return cell{text: row.Name}
	}
	const most = 22 // characters that leave the second line to the origin
	name := []rune(row.Name)
	if len(name) > most {
		name = append(name[:most-1], '…')
	}
	return cell{text: string(name) + "\n" + string(row.Origin)}
}

func (f *flow) scoreTable(rows []score.Row) {
	const figures = 8 // the lines after them are in each case's chapter
	g := grid{columns: []gridColumn{{"Case", 0.2, sheet.Left}}, lines: 2}
	var key []string
	for i, line := range (score.Score{}).Lines()[:figures] {
		share := [figures]float64{0.135, 0.1, 0.065, 0.135, 0.1, 0.1, 0.09, 0.075}[i]
		g.columns, key = append(g.columns, gridColumn{line.Symbol, share, sheet.Right}), append(key, line.Symbol+": "+line.Label)
	}
	twoLines := strings.NewReplacer(" (", "\n", ")", "", " ±", "\n±")
	for i, row := range rows {
		printed := []cell{nameCell(row), {text: row.Remark(), hue: figure.Muted, wide: true}}
		if row.Err == nil {
			printed = printed[:1]
			for _, line := range row.Score.Lines()[:figures] {
				printed = append(printed, cell{text: twoLines.Replace(line.Text)})
			}
		}
		for k := range printed {
			printed[k].bold = i == len(rows)-1 && row.Err == nil
		}
		g.rows = append(g.rows, printed)
	}
	f.heading("Scores", 0)
	f.table(g)
	f.paragraph(figure.Muted, "As Table I of Wijshoff et al. 2015, with the counts under each percentage. "+strings.Join(key, ". ")+".")
}

func (f *flow) qualityTable(entries []entry) {
	g := grid{columns: []gridColumn{{"Case", 0.2, sheet.Left}, {"Page", 0.06, sheet.Right}}, lines: 2}
	columns := [...]struct{ key, heading string }{
		{"compressions", "Count"}, {"compression_rate_per_min", "Rate"}, {"depth_mm", "Depth"}, {"compression_fraction_percent", "Fraction"},
		{"longest_pause_s", "Longest pause"}, {"pre_shock_pause_s", "Before a shock"}, {"post_shock_pause_s", "After a shock"}, {"pause_threshold_s", "Pause threshold"},
	}
	for _, column := range columns {
		g.columns = append(g.columns, gridColumn{column.heading, 0.74 / float64(len(columns)), sheet.Right})
	}
	for _, e := range entries {
		row := []cell{nameCell(e.Row), {text: strconv.Itoa(e.page)}}
		for _, column := range columns {
			text := "–"
			if i := slices.IndexFunc(e.quality, func(m method.Measure) bool { return m.Key == column.key }); i >= 0 {
				text = e.quality[i].Text()
			}
			row = append(row, cell{text: text})
		}
		g.rows = append(g.rows, row)
	}
	f.heading(catalog.Quality().Title, 0)
	f.table(g)
}
