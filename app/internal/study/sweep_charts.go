package study

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/table"
)

// Table returns a row for each setting: the varied parameters, the pooled score,
// best (1 or 0), the origin of the data, and why a setting has no score.
func (s *Sweep) Table() table.Table {
	var t table.Table
	for _, axis := range s.Axes {
		spec := axis.Spec
		column := table.Of(spec.Name, s.Settings, func(at Setting) float64 { return at.Values[spec.Name] })
		if spec.Choices != nil {
			column = score.TextColumn(spec.Name, s.Settings, func(at Setting) string { return spec.Format(at.Values[spec.Name]) })
		}
		t = append(t, column)
	}
	best, data := table.Numbers("best", make([]float64, len(s.Settings))), score.Pooled(s.Cases).Data()
	best.Numbers[s.Best] = 1
	return slices.Concat(t, score.MeasureColumns(s.Settings, func(at Setting) []method.Measure { return at.row().Measures() }), table.Table{
		best, score.TextColumn("origin", s.Settings, func(Setting) string { return data }),
		score.TextColumn("notes", s.Settings, func(at Setting) string { return at.row().Remark() }),
	})
}

func (s Setting) row() score.Row { return score.Row{Score: s.Score, Err: s.Err} }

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
	names := make([]string, len(a.Values))
	for digits := 3; ; digits++ {
		for i, value := range a.Values {
			if !a.Spec.Integer {
				value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', digits-1, 64), 64) // it reads what it wrote
			}
			if names[i] = a.Spec.Format(value); value < 0 {
				names[i] = "−" + strings.TrimPrefix(names[i], "-")
			}
		}
		if digits == 17 || len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names) {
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
		heat.YNames, chart.Y.Label = s.Axes[1].names(), s.Axes[1].label()
	}
	height := len(heat.YNames)
	heat.Values = make([][]float64, height)
	for i, setting := range s.Settings {
		merit, _ := setting.Score.Merit()
		heat.Values[i%height] = append(heat.Values[i%height], merit)
	}
	chart.Series = []figure.Series{{Style: figure.Rings, Name: "best", Hue: figure.Good, X: []float64{float64(s.Best / height)}, Y: []float64{float64(s.Best % height)}}}
	return chart
}

// HeatMapAt returns the setting at a position on the axes of HeatMap, and
// reports whether there is one. It may have no score.
func (s *Sweep) HeatMapAt(x, y float64) (Setting, bool) {
	width := len(s.Axes[0].Values)
	height := len(s.Settings) / width
	if x, y = math.Floor(x+0.5), math.Floor(y+0.5); !(x >= 0 && x < float64(width) && y >= 0 && y < float64(height)) {
		return Setting{}, false
	}
	return s.Settings[int(x)*height+int(y)], true
}

// TradeOff returns sensitivity against specificity, with a point for each setting.
// It is empty unless the marks give both.
func (s *Sweep) TradeOff() figure.Chart {
	chart := figure.Chart{Title: s.title("Sensitivity against specificity"), X: figure.Axis{Label: "Specificity (%)"}, Y: figure.Axis{Label: "Sensitivity (%)"}}
	draw := func(series figure.Series, scores ...score.Score) {
		for _, got := range scores {
			if x, y := got.Specificity.Percent(), got.Sensitivity.Percent(); !math.IsNaN(x) && !math.IsNaN(y) {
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
	width, height, least := extent(series[0].X), extent(series[0].Y), math.Inf(1)
	for _, at := range s.Settings {
		if away := math.Hypot((at.Score.Specificity.Percent()-specificity)/width, (at.Score.Sensitivity.Percent()-sensitivity)/height); away < least {
			nearest, found, least = at, true, away
		}
	}
	return nearest, found
}
