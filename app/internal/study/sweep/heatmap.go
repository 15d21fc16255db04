package sweep

import (
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/score"
)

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

// HeatMap returns the criterion's figure at each setting, with the first parameter across and the second
// upwards. The best is ringed, and the present one has a dot if it is on the grid. A setting without a score
// is empty, and one that misses a minimum is crossed.
func (s *Sweep) HeatMap() figure.Chart {
	heat := &figure.Heat{Label: s.figureName() + " (%)", XNames: s.Axes[0].names(), YNames: []string{""}}
	chart := figure.Chart{Title: s.title("Sweep"), X: figure.Axis{Label: s.Axes[0].label()}, Heat: heat}
	if len(s.Axes) == 2 {
		heat.YNames = s.Axes[1].names()
		chart.Y.Label = s.Axes[1].label()
	}
	height := len(heat.YNames)
	heat.Values = make([][]float64, height)
	var short []int
	for i, setting := range s.Settings {
		heat.Values[i%height] = append(heat.Values[i%height], s.Criterion.Figure.Of(setting.Score))
		if s.Criterion.shortfall(setting.Score) > 0 {
			short = append(short, i)
		}
	}
	mark := func(style figure.Style, name string, hue figure.Hue, settings ...int) {
		series := figure.Series{Style: style, Name: name, Hue: hue}
		for _, i := range settings {
			series.X = append(series.X, float64(i/height))
			series.Y = append(series.Y, float64(i%height))
		}
		chart.Series = append(chart.Series, series)
	}
	if len(short) > 0 {
		mark(figure.Crosses, "below the least", figure.Muted, short...)
	}
	if present := s.presentIndex(); present >= 0 && present != s.Best {
		mark(figure.Discs, "present", figure.Ink, present)
	}
	mark(figure.Rings, "best", figure.Good, s.Best)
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
