package sweep

import (
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/table"
)

// Table returns a row for each setting: the varied parameters, the pooled score,
// best (1 or 0), the origin of the data, and why a setting has no score.
func (s *Sweep) Table() table.Table {
	var varied table.Table
	for _, axis := range s.Axes {
		varied = append(varied, s.parameterColumn(axis.Spec))
	}
	rows := make([]score.Row, len(s.Settings))
	for i, setting := range s.Settings {
		rows[i] = score.Row{Score: setting.Score, Err: setting.Err}
	}
	best := table.Numbers("best", make([]float64, len(rows)))
	best.Numbers[s.Best] = 1
	origins := table.Column{Name: "origin", Texts: slices.Repeat([]string{score.Pooled(s.Cases).Data()}, len(rows))}
	notes := table.OfTexts("notes", rows, score.Row.Remark)
	return slices.Concat(varied, score.MeasureColumns(rows), table.Table{best, origins, notes})
}

// parameterColumn returns a parameter's value at each setting: as a word if it is a choice.
func (s *Sweep) parameterColumn(spec param.Spec) table.Column {
	if spec.Choices != nil {
		return table.OfTexts(spec.Name, s.Settings, func(at Setting) string { return spec.Format(at.Values[spec.Name]) })
	}
	return table.Of(spec.Name, s.Settings, func(at Setting) float64 { return at.Values[spec.Name] })
}

// title returns a chart's title, with the origin of the data unless all of it is recorded.
func (s *Sweep) title(text string) string {
	if pooled := score.Pooled(s.Cases); pooled.Origin != "" {
		return text + " (" + pooled.Data() + ")"
	}
	return text
}

func (a Axis) label() string {
	if a.Spec.Unit == "" {
		return a.Spec.Label
	}
	return a.Spec.Label + " (" + figure.Unit(a.Spec.Unit) + ")"
}

// names returns the values in as few digits as tell them apart.
func (a Axis) names() []string {
	const maxDigits = 17 // which tell any two float64 apart
	names := make([]string, len(a.Values))
	for digits := 3; ; digits++ {
		for i, value := range a.Values {
			if !a.Spec.Integer {
				value = roundToDigits(value, digits)
			}
			names[i] = a.Spec.Format(value)
			if value < 0 {
				names[i] = "−" + strings.TrimPrefix(names[i], "-")
			}
		}
		distinct := slices.Compact(slices.Sorted(slices.Values(names)))
		if len(distinct) == len(names) || digits == maxDigits {
			return names
		}
	}
}

// HeatMap returns the criterion at each setting, with the first parameter across
// and the second upwards. The best is ringed, and a setting without a score is empty.
func (s *Sweep) HeatMap() figure.Chart {
	heat := &figure.Heat{Label: s.Criterion + " (%)", XNames: s.Axes[0].names(), YNames: []string{""}}
	chart := figure.Chart{Title: s.title("Sweep"), X: figure.Axis{Label: s.Axes[0].label()}, Heat: heat}
	if len(s.Axes) == 2 {
		heat.YNames = s.Axes[1].names()
		chart.Y.Label = s.Axes[1].label()
	}
	height := len(heat.YNames)
	heat.Values = make([][]float64, height)
	for i, setting := range s.Settings {
		merit, _ := setting.Score.Merit()
		heat.Values[i%height] = append(heat.Values[i%height], merit)
	}
	chart.Series = []figure.Series{{
		Style: figure.Rings, Name: "best", Hue: figure.Good,
		X: []float64{float64(s.Best / height)},
		Y: []float64{float64(s.Best % height)},
	}}
	return chart
}

// HeatMapAt returns the setting at a position on the axes of HeatMap, and
// reports whether there is one. It may have no score.
func (s *Sweep) HeatMapAt(x, y float64) (Setting, bool) {
	width := len(s.Axes[0].Values)
	height := len(s.Settings) / width
	column, row := math.Floor(x+0.5), math.Floor(y+0.5)
	if !(column >= 0 && column < float64(width) && row >= 0 && row < float64(height)) {
		return Setting{}, false
	}
	return s.Settings[int(column)*height+int(row)], true
}

// TradeOff returns sensitivity against specificity, with a point for each setting.
// It is empty unless the marks give both.
func (s *Sweep) TradeOff() figure.Chart {
	chart := figure.Chart{
		Title: s.title("Sensitivity against specificity"),
		X:     figure.Axis{Label: "Specificity (%)"},
		Y:     figure.Axis{Label: "Sensitivity (%)"},
	}
	draw := func(series figure.Series, scores ...score.Score) {
		for _, point := range scores {
			if x, y := point.Specificity.Percent(), point.Sensitivity.Percent(); !math.IsNaN(x) && !math.IsNaN(y) {
				series.X, series.Y = append(series.X, x), append(series.Y, y)
			}
		}
		if series.X != nil {
			chart.Series = append(chart.Series, series)
		}
	}
	var all []score.Score
	for _, setting := range s.Settings {
		all = append(all, setting.Score)
	}
	draw(figure.Series{Style: figure.Discs, Name: "setting", Hue: figure.Blue}, all...)
	draw(figure.Series{Style: figure.Rings, Name: "best", Hue: figure.Good, Labels: []string{"best"}}, all[s.Best])
	if s.HeldOut != nil {
		draw(figure.Series{Style: figure.Crosses, Name: "leave one case out", Hue: figure.Orange}, *s.HeldOut)
	}
	return chart
}

// TradeOffAt returns the setting nearest to a position on the axes of TradeOff,
// as it looks with each axis fitted to the points, and reports whether there is any.
func (s *Sweep) TradeOffAt(specificity, sensitivity float64) (nearest Setting, found bool) {
	series := s.TradeOff().Series
	if len(series) == 0 {
		return Setting{}, false
	}
	extent := func(v []float64) float64 { return max(slices.Max(v)-slices.Min(v), 1e-3) }
	width, height := extent(series[0].X), extent(series[0].Y)
	least := math.Inf(1)
	for _, setting := range s.Settings {
		dx := (setting.Score.Specificity.Percent() - specificity) / width
		dy := (setting.Score.Sensitivity.Percent() - sensitivity) / height
		if distance := math.Hypot(dx, dy); distance < least {
			nearest, found = setting, true
			least = distance
		}
	}
	return nearest, found
}
