package report

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/flow"
	"github.com/roscope/roscope/app/internal/summary"
)

// figureKeys are the measures of the groups' figure. If the study has none of one list, the next is drawn.
var figureKeys = [][]string{
	{"diastolic_mmhg", "cpp_mmhg", "etco2_mmhg"},
	{"compression_rate_per_min", "compression_fraction_percent", "ventilation_rate_per_min"},
	{"detection_percent"},
}

// groupFigure adds the plots of a study's groups, one above the other, unless it has none of their measures.
func (d document) groupFigure(s *summary.Summary) {
	const chartHeight, countRowHeight, mostCountRows = 165, 10, 8
	var keys []string
	for i := 0; len(keys) == 0 && i < len(figureKeys); i++ {
		keys = slices.DeleteFunc(slices.Clone(figureKeys[i]), func(key string) bool { return !s.Has(key) })
	}
	if len(keys) == 0 {
		return
	}
	height := float64(chartHeight + countRowHeight*min(len(s.Groups), mostCountRows))
	d.Heading("Groups, "+s.Options.Describe(), height)
	for _, key := range keys {
		chart := s.Chart(key)
		measure := s.Measures[s.Index(key)]
		chart.Title, chart.Y.Label = measure.Label, measure.Unit
		d.Chart(chart, height)
	}
	caption := "Each thin line is a case. A thick line is a group's mean, " +
		"and its band reaches one standard deviation to either side. " +
		"n is the number of cases that have a value in an interval. A point stands in the middle of its interval."
	if slices.Contains(keys, "diastolic_mmhg") {
		caption += " The pressures are taken with diastole=" + s.Diastole() + "."
	}
	d.Paragraph(figure.Muted, caption)
}

// groupTable adds each group's mean, SD and n of those of some measures that the study has, unless it has none.
func (d document) groupTable(heading string, s *summary.Summary, lists ...[]printedMeasure) {
	const intervalShare, groupShare = 0.125, 0.125
	measures := presentOf(s, lists...)
	if len(measures) == 0 {
		return
	}
	t := flow.Table{Columns: []flow.Column{flow.Left("Interval", intervalShare), flow.Left("Group", groupShare)}}
	t.Columns = append(t.Columns, measureColumns(s, measures, min(0.18, (1-intervalShare-groupShare)/float64(len(measures))))...)
	for slot, interval := range s.Slots {
		label := interval.Name
		if label == "" {
			label = intervalText("", interval.FromSec, interval.ToSec)
		}
		for _, g := range s.Groups {
			cells, hasValue := []flow.Cell{{Text: label}, {Text: g.Title, Hue: g.Hue}}, false
			for _, m := range measures {
				i := s.Index(m.key)
				stat := s.Stat(g, slot, i)
				cells = append(cells, flow.Cell{Text: statText(stat, s.Measures[i].Decimals)})
				hasValue = hasValue || stat.N > 0
			}
			if hasValue {
				t.Rows = append(t.Rows, cells)
			}
		}
	}
	d.Heading(heading+", "+s.Options.Describe(), 12*flow.Em)
	d.boundedTable(t)
	d.Paragraph(figure.Muted, "Mean ± standard deviation (number of cases). Each case counts once. "+measureKey(s, measures))
}

// statText writes mean ± SD (n), with fewer decimals if it would not fit its column.
func statText(stat summary.Stat, decimals int) string {
	const mostLetters = 15
	mean := figure.Fixed(stat.Mean, decimals)
	switch stat.N {
	case 0:
		return mean
	case 1:
		return mean + " (1)"
	}
	text := fmt.Sprintf("%s ± %s (%d)", mean, figure.Fixed(stat.SD, decimals), stat.N)
	if decimals > 0 && utf8.RuneCountInString(text) > mostLetters {
		return statText(stat, decimals-1)
	}
	return text
}
