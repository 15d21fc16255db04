package sweep

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study/compare"
)

const (
	// More curves than maxCurves are not joined, but for the best's.
	maxCurves = 12
	// Labelled points lie this share of the chart's extent apart.
	minLabelDistance = 0.09
)

// Curve returns sensitivity against specificity, with a point for each setting. The points are joined in
// the rising order of a parameter, and labelled with its values. With two parameters there is a curve for
// each value of the other, and the one through the best setting stands out. The chart has no series unless
// the marks give both figures.
func (s *Sweep) Curve() figure.Chart {
	chart := figure.Chart{
		Title: s.title("Sensitivity against specificity"),
		X:     figure.Axis{Label: "Specificity (%)"},
		Y:     figure.Axis{Label: "Sensitivity (%)"},
	}
	if lacksASide(s.Settings[s.Best].Score) {
		return chart
	}
	point := func(style figure.Style, name string, hue figure.Hue, at score.Score) {
		if !lacksASide(at) {
			series := figure.Series{Style: style, Labels: []string{name}, Hue: hue}
			addPoint(&series, at)
			chart.Series = append(chart.Series, series)
		}
	}
	chart.Series = slices.Concat(s.minimumLines(), s.curves())
	point(figure.Discs, "", figure.Good, s.Settings[s.Best].Score)
	point(figure.Rings, "best: "+s.bestOnCurve(), figure.Good, s.Settings[s.Best].Score)
	point(figure.Crosses, "present", figure.Ink, s.Present.Score)
	if s.HeldOut != nil {
		point(figure.Crosses, "one case left out", figure.Orange, *s.HeldOut)
	}
	return chart
}

// addPoint appends a score to a series. One that lacks a figure breaks a line.
func addPoint(series *figure.Series, at score.Score) {
	series.X = append(series.X, at.Specificity.Percent())
	series.Y = append(series.Y, at.Sensitivity.Percent())
}

// minimumLines returns a line for each least specificity or sensitivity of the criterion.
func (s *Sweep) minimumLines() (lines []figure.Series) {
	for _, least := range s.Criterion.AtLeast {
		at, label := []float64{least.Percent}, []string{"at least"}
		if least.Figure.Is(compare.Specificity) {
			lines = append(lines, figure.Series{Style: figure.Rules, Hue: figure.Muted, X: at, Labels: label})
		} else if least.Figure.Is(compare.Sensitivity) {
			lines = append(lines, figure.Series{Style: figure.Levels, Hue: figure.Muted, Y: at, Labels: label})
		}
	}
	return lines
}

// curveAxes returns the axis along which points are joined, and the other, which is a single nameless
// value if there is none. Of two, it prefers a number to a choice, several values to one, and then a
// late parameter, as thresholds are.
func (s *Sweep) curveAxes() (along, other Axis) {
	if len(s.Axes) == 1 {
		return s.Axes[0], Axis{Values: []float64{0}}
	}
	fitness := func(a Axis) (points int) {
		for i, has := range []bool{a.Spec.Late, a.Spec.Choices == nil, len(a.Values) > 1} {
			if has {
				points += 1 << i
			}
		}
		return points
	}
	if fitness(s.Axes[1]) > fitness(s.Axes[0]) {
		return s.Axes[1], s.Axes[0]
	}
	return s.Axes[0], s.Axes[1]
}

// bestOnCurve returns the best setting's value of the parameter that labels the curve.
func (s *Sweep) bestOnCurve() string {
	along, _ := s.curveAxes()
	return along.names()[slices.Index(along.Values, s.Settings[s.Best].Values[along.Spec.Name])]
}

// curves returns the lines and points of the settings, the best's curve last.
func (s *Sweep) curves() []figure.Series {
	along, other := s.curveAxes()
	name, otherName := along.Spec.Name, other.Spec.Name
	along.Values = slices.Sorted(slices.Values(along.Values))
	ordered := slices.SortedFunc(slices.Values(s.Settings), func(a, b Setting) int {
		return cmp.Or(cmp.Compare(a.Values[otherName], b.Values[otherName]), cmp.Compare(a.Values[name], b.Values[name]))
	})
	main := figure.Series{Style: figure.Discs, Hue: figure.Blue, Name: name}
	rest := figure.Series{Style: figure.Discs, Hue: figure.Muted, Name: "other " + otherName}
	bestOther := s.Settings[s.Best].Values[otherName]
	for curve := range slices.Chunk(ordered, len(along.Values)) {
		series := &rest
		if curve[0].Values[otherName] == bestOther {
			series = &main
		}
		for _, setting := range curve {
			addPoint(series, setting.Score)
		}
		addPoint(&rest, score.Score{}) // which ends the line
	}
	if len(s.Axes) == 2 {
		main.Name += " at " + otherName + "=" + other.names()[slices.Index(other.Values, bestOther)]
	}
	main.Labels = pointLabels(main, s.distanceOnCurve(), along.names(), slices.Index(along.Values, s.Settings[s.Best].Values[name]))

	var all []figure.Series
	add := func(points figure.Series, joined bool) {
		if joined && along.Spec.Choices == nil { // the values of a choice have no order
			all = append(all, figure.Series{Style: figure.Solid, Hue: points.Hue, X: points.X, Y: points.Y})
		}
		all = append(all, points)
	}
	if len(other.Values) > 1 {
		add(rest, len(other.Values) <= maxCurves)
	}
	add(main, true)
	return all
}

// A distance measures a step of specificity and sensitivity as a share of the chart's extent.
type distance func(dx, dy float64) float64

// distanceOnCurve returns the distance as it looks with each axis fitted to the settings' points.
func (s *Sweep) distanceOnCurve() distance {
	var points figure.Series
	for _, setting := range s.drawnSettings() {
		addPoint(&points, setting.Score)
	}
	extent := func(v []float64) float64 {
		if len(v) == 0 {
			return 1
		}
		return max(slices.Max(v)-slices.Min(v), 1e-3)
	}
	width, height := extent(points.X), extent(points.Y)
	return func(dx, dy float64) float64 { return math.Hypot(dx/width, dy/height) }
}

// drawnSettings returns the settings that have a point. The present one is among them if the cases share it.
func (s *Sweep) drawnSettings() []Setting {
	return slices.DeleteFunc(append(slices.Clone(s.Settings), s.Present), func(at Setting) bool {
		return at.Values == nil || lacksASide(at.Score)
	})
}

// pointLabels returns a label for each point of a curve that is clear of those labelled already: first the
// best, whose label is not among them, then the ends, then the rest. Successive points in one place share
// a label, as in "0.1 to 0.3".
func pointLabels(curve figure.Series, apart distance, names []string, best int) []string {
	between := func(i, j int) float64 { return apart(curve.X[i]-curve.X[j], curve.Y[i]-curve.Y[j]) }
	labels, labelled := make([]string, len(names)), []int{best}
	for turn := range names {
		i := (turn + len(names) - 1) % len(names) // the last point comes first
		if math.IsNaN(curve.X[i]) || slices.ContainsFunc(labelled, func(j int) bool { return between(i, j) < minLabelDistance }) {
			continue
		}
		first, last := i, i
		for first > 0 && between(first-1, i) == 0 {
			first--
		}
		for last+1 < len(names) && between(last+1, i) == 0 {
			last++
		}
		labels[i] = names[first]
		if last > first {
			labels[i] += " to " + names[last]
		}
		labelled = append(labelled, i)
	}
	return labels
}

// CurveAt returns the setting whose point looks nearest to a position on the axes of Curve, and reports
// whether there is any.
func (s *Sweep) CurveAt(specificity, sensitivity float64) (nearest Setting, found bool) {
	apart, least := s.distanceOnCurve(), math.Inf(1)
	for _, setting := range s.drawnSettings() {
		at := setting.Score
		if away := apart(at.Specificity.Percent()-specificity, at.Sensitivity.Percent()-sensitivity); away < least {
			nearest, found = setting, true
			least = away
		}
	}
	return nearest, found
}
