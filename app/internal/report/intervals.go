package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/flow"
	"github.com/roscope/roscope/app/internal/summary"
)

// This file has a case's table by the minute and its plots, and what the groups' tables share with it.

// A printedMeasure is a measure of a summary that a report has room for, with the heading of its column.
type printedMeasure struct{ key, heading string }

var (
	compressionMeasures = []printedMeasure{
		{"compression_rate_per_min", "Rate"}, {"depth_mm", "Depth"}, {"compression_fraction_percent", "Fraction"},
	}
	pressureAndBreathMeasures = []printedMeasure{
		{"systolic_mmhg", "Systolic"}, {"diastolic_mmhg", "Diastolic"}, {"mean_mmhg", "Mean"}, {"cpp_mmhg", "CPP"},
		{"ventilation_rate_per_min", "Breaths"}, {"etco2_mmhg", "EtCO2"},
	}
	pulseMeasures = []printedMeasure{{"detection_percent", "Pulse"}}
)

// maxIntervalRows bounds a printed table by interval: four hours by the minute.
const maxIntervalRows = 240

// presentOf returns those of some measures that a summary has a value of.
func presentOf(s *summary.Summary, lists ...[]printedMeasure) []printedMeasure {
	return slices.DeleteFunc(slices.Concat(lists...), func(m printedMeasure) bool { return !s.Has(m.key) })
}

// measureColumns returns a column of the same share for each measure, with the unit under the heading.
func measureColumns(s *summary.Summary, measures []printedMeasure, share float64) (columns []flow.Column) {
	for _, m := range measures {
		columns = append(columns, flow.Right(m.heading+"\n"+s.Measures[s.Index(m.key)].Unit, share))
	}
	return columns
}

// measureKey spells out the headings of some columns, and names the diastole and the detector if they bear on them.
func measureKey(s *summary.Summary, measures []printedMeasure) string {
	var sentences []string
	for _, m := range measures {
		label := s.Measures[s.Index(m.key)].Label
		switch m.key {
		case "detection_percent":
			label += ", by the method " + s.Detector()
			doubtful := slices.DeleteFunc(slices.Clone(s.Cases), func(c summary.Case) bool { return c.PulseCaveat() == "" })
			if len(doubtful) == 1 {
				label += "; in " + doubtful[0].Name + " " + doubtful[0].PulseCaveat()
			} else if len(doubtful) > 1 {
				label += fmt.Sprintf("; in %d of the cases %s", len(doubtful), doubtful[0].PulseCaveat())
			}
		case "diastolic_mmhg":
			label += ", with diastole=" + s.Diastole()
		}
		if label != m.heading && label != m.heading+" pressure" {
			sentences = append(sentences, m.heading+": "+label+".")
		}
	}
	return strings.Join(sentences, " ")
}

// intervalText returns the times of an interval, after its name if it has one.
func intervalText(name string, fromSec, toSec float64) string {
	decimals := 0
	if name == "" && (fromSec != math.Round(fromSec) || toSec != math.Round(toSec)) {
		decimals = 1
	}
	return strings.TrimPrefix(name+"\n"+figure.Clock(fromSec, decimals)+" to "+figure.Clock(toSec, decimals), "\n")
}

// boundedTable prints the first maxIntervalRows of a table, and says so if it has more.
func (d document) boundedTable(t flow.Table) {
	rows := len(t.Rows)
	t.Rows = t.Rows[:min(rows, maxIntervalRows)]
	d.Table(t)
	if rows > maxIntervalRows {
		d.Paragraph(figure.Ink, fmt.Sprintf("%d more rows are not printed; summarize gives them all.", rows-maxIntervalRows))
	}
}

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// caseOptions returns the intervals of a case's chapter. Unless the report has a zero, they count
// from the event that the case's times count from, or else from its cpr-start.
func (d document) caseOptions(r review) summary.Options {
	options := d.options.Summary
	switch choice := r.Time; {
	case options.Zero != "" || d.options.NoDefaultZero:
	case choice.Label != "" && r.Timebase().Caption != "":
		options.Zero = choice.ZeroText()
	default:
		options.Zero = summary.DefaultZero([]summary.Case{r.measured})
	}
	return options
}

// intervals adds a case's plots and table by the minute, unless it has none of their measures.
func (d document) intervals(r review) error {
	s, err := summary.New([]summary.Case{r.measured}, d.caseOptions(r))
	if err != nil || r.measured.Err != nil {
		return err
	}
	heading := capitalised(s.Options.Describe())
	if len(s.Rows) == 0 {
		d.Heading(heading, 0)
		d.Paragraph(figure.Muted, "There is no table: "+s.Cases[0].Notes()+".")
		return nil
	}
	measures := presentOf(s, compressionMeasures, pressureAndBreathMeasures, pulseMeasures)
	if len(measures) == 0 {
		return nil
	}
	charts := caseCharts(s)
	height := 12 * flow.Em
	if len(charts) > 0 {
		height = 24 * flow.Em
	}
	d.Heading(heading, height)
	d.Charts(charts)
	d.boundedTable(intervalTable(s, measures))
	origin := "Times are those of the recording."
	if s.Options.Zero != "" {
		origin = fmt.Sprintf("Times count from %s, at %s of the recording.", s.Options.Zero, figure.Clock(s.Rows[0].ZeroSec, 1))
	}
	d.Paragraph(figure.Muted, origin+" "+measureKey(s, measures)+
		" Usable: the least share of the interval that a figure of the row rests on. Intervals without any figure are left out.")
	return nil
}

// intervalTable returns a row for each interval of a lone case that has one of the measures.
func intervalTable(s *summary.Summary, measures []printedMeasure) flow.Table {
	const intervalShare = 0.16
	share := min(0.12, (1-intervalShare)/float64(len(measures)+1))
	t := flow.Table{Columns: []flow.Column{flow.Left("Interval", intervalShare)}}
	t.Columns = append(t.Columns, measureColumns(s, measures, share)...)
	t.Columns = append(t.Columns, flow.Right("Usable\n%", share))
	for _, row := range s.Rows {
		cells := flow.Cells(intervalText(s.Slots[row.Slot].Name, row.FromSec, row.ToSec))
		var methods []string // those that gave a figure
		for _, printed := range measures {
			i := s.Index(printed.key)
			cells = append(cells, flow.Cell{Text: figure.Fixed(row.Values[i], s.Measures[i].Decimals)})
			if !math.IsNaN(row.Values[i]) {
				methods = append(methods, s.Measures[i].Method)
			}
		}
		usablePercent := 100.0
		for i, m := range s.Measures {
			if m.IsUsableShare() && slices.Contains(methods, m.Method) && row.Values[i] < usablePercent {
				usablePercent = row.Values[i]
			}
		}
		if len(methods) > 0 {
			t.Rows = append(t.Rows, append(cells, flow.Muted(figure.Fixed(usablePercent, 0))))
		}
	}
	return t
}

// caseCharts returns the plots of a lone case's pressures and of its EtCO2, as far as it has them.
func caseCharts(s *summary.Summary) (charts []flow.Captioned) {
	pressures := overlaid(s, []curve{
		{"systolic_mmhg", figure.Series{Name: "systolic", Hue: figure.Rose, Style: figure.Dotted, Marker: figure.Triangles}},
		{"diastolic_mmhg", figure.Series{Name: "diastolic", Hue: figure.Rose, Style: figure.Solid, Marker: figure.Discs}},
		{"cpp_mmhg", figure.Series{Name: "CPP", Hue: figure.Blue, Style: figure.Dashed, Marker: figure.Squares}},
	})
	if len(pressures.Series) > 0 {
		pressures.Title, pressures.Y.Label = "Pressures", "mmHg"
		charts = append(charts, flow.Captioned{Chart: pressures})
	}
	co2 := overlaid(s, []curve{{"etco2_mmhg", figure.Series{Hue: figure.Teal, Marker: figure.Discs}}})
	if len(co2.Series) > 0 {
		co2.Title, co2.Y.Label = "End-tidal CO2", "mmHg"
		charts = append(charts, flow.Captioned{Chart: co2})
	}
	return charts
}

// A curve is a measure with the look of its line.
type curve struct {
	key  string
	look figure.Series
}

// overlaid returns one chart with those of some curves that a lone case has.
func overlaid(s *summary.Summary, curves []curve) (chart figure.Chart) {
	for _, c := range curves {
		alone := s.Chart(c.key)
		if len(alone.Series) == 0 {
			continue
		}
		last := len(alone.Series) - 1 // the case's line, after the rule at the zero
		if len(chart.Series) == 0 {
			chart = figure.Chart{X: alone.X, Series: slices.Clone(alone.Series[:last])}
		}
		c.look.X, c.look.Y = alone.Series[last].X, alone.Series[last].Y
		chart.Series = append(chart.Series, c.look)
	}
	return chart
}
