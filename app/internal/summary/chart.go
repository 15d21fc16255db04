package summary

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/roscope/roscope/app/internal/figure"
)

// The looks of the groups. The lists differ in length, so that sixty groups differ in hue, line or marker.
var (
	groupHues    = []figure.Hue{figure.Blue, figure.Orange, figure.Teal, figure.Violet, figure.Rose, figure.Lime}
	groupLines   = []figure.Style{figure.Solid, figure.Dashed, figure.Dotted, figure.DashDotted}
	groupMarkers = []figure.Style{figure.Discs, figure.Squares, figure.Triangles, figure.Rings, figure.Crosses}
)

// Chart plots a measure against time: each case as a thin line, each group's mean with a band of
// one standard deviation, and under the axis each group's n. A point stands in the middle of its
// interval. Cycles and marked intervals stand side by side, by name. A lone case is just its line.
// The chart has no title, and no series if no case has the measure.
func (s *Summary) Chart(key string) figure.Chart {
	measure := s.Index(key)
	if !s.Has(key) {
		return figure.Chart{}
	}
	chart := figure.Chart{X: s.axis(), Y: figure.Axis{Label: s.Measures[measure].Title()}}
	if s.Options.By == ByTime && s.Options.Zero != "" {
		chart.Series = append(chart.Series, figure.Series{Style: figure.Rules, Hue: figure.Muted, X: []float64{0}})
	}
	var means []figure.Series
	for i, g := range s.Groups {
		look := figure.Series{Hue: g.Hue, Style: groupLines[i%len(groupLines)], Marker: groupMarkers[i%len(groupMarkers)]}
		mean, spread, counts := s.groupSeries(g, measure, look)
		if len(s.Groups) == 1 && len(g.Cases) == 1 {
			mean.Name = ""
			chart.Series = append(chart.Series, mean)
			return chart
		}
		chart.Series = append(append(chart.Series, spread), s.caseLines(g, measure, look)...)
		means = append(means, mean, counts)
	}
	chart.Series = append(chart.Series, means...)
	return chart
}

// axisUnitSec returns the unit of the axis of time: minutes, unless the intervals are short.
func (s *Summary) axisUnitSec() float64 {
	if s.Options.EverySec < 30 {
		return 1
	}
	return 60
}

func (s *Summary) axis() figure.Axis {
	if s.Options.By != ByTime {
		axis := figure.Axis{Low: -0.5, High: float64(len(s.Slots)) - 0.5, Label: "marked interval"}
		for i, slot := range s.Slots {
			axis.Names = append(axis.Names, slot.Name)
			if s.Options.By == ByCycle {
				axis.Label, axis.Names[i] = "CPR cycle", strconv.Itoa(i+1)
			}
		}
		return axis
	}
	unitSec, unit, label := s.axisUnitSec(), "min", "time in the recording"
	if unitSec == 1 {
		unit = "s"
	}
	if s.Options.Zero != "" {
		label = "time from " + s.Options.Zero
	}
	return figure.Axis{
		Label: fmt.Sprintf("%s (%s)", label, unit),
		Low:   s.Slots[0].FromSec / unitSec, High: s.Slots[len(s.Slots)-1].ToSec / unitSec,
	}
}

// X returns where a slot stands on the horizontal axis of Chart.
func (s *Summary) X(slot int) float64 {
	if s.Options.By != ByTime {
		return float64(slot)
	}
	return (s.Slots[slot].FromSec + s.Slots[slot].ToSec) / 2 / s.axisUnitSec()
}

// followsGap reports whether time that no case covers lies before a slot.
func (s *Summary) followsGap(slot int) bool {
	return s.Options.By == ByTime && slot > 0 && s.Slots[slot].FromSec-s.Slots[slot-1].ToSec > s.Options.EverySec/2
}

// groupSeries returns a group's mean, its spread, and its row of n.
func (s *Summary) groupSeries(g Group, measure int, look figure.Series) (mean, spread, counts figure.Series) {
	mean = look
	spread = figure.Series{Style: figure.Spread, Hue: look.Hue}
	counts = figure.Series{Style: figure.Counts, Hue: look.Hue, Marker: look.Marker}
	add := func(x float64, st Stat) {
		mean.X, mean.Y = append(mean.X, x), append(mean.Y, st.Mean)
		spread.Y, spread.YHigh = append(spread.Y, st.Mean-st.SD), append(spread.YHigh, st.Mean+st.SD)
	}
	for slot := range s.Slots {
		if s.followsGap(slot) {
			add(math.NaN(), Stat{Mean: math.NaN()})
		}
		st := s.Stat(g, slot, measure)
		add(s.X(slot), st)
		counts.X, counts.Labels = append(counts.X, s.X(slot)), append(counts.Labels, strconv.Itoa(st.N))
	}
	spread.X = mean.X
	withValue := map[int]bool{}
	for _, r := range slices.Concat(g.rows...) {
		if !math.IsNaN(s.Rows[r].Values[measure]) {
			withValue[s.Rows[r].Case] = true
		}
	}
	mean.Name = fmt.Sprintf("%s (n = %d)", g.Title, len(withValue))
	return mean, spread, counts
}

// caseLines returns a thin line for each case of a group. It is broken where the case has no value.
func (s *Summary) caseLines(g Group, measure int, look figure.Series) []figure.Series {
	lines := make([]figure.Series, len(g.Cases))
	lastSlots := make([]int, len(g.Cases))
	for slot, rows := range g.rows {
		for _, r := range rows {
			i, _ := slices.BinarySearch(g.Cases, s.Rows[r].Case)
			line := &lines[i]
			line.Style, line.Hue, line.Thin = look.Style, look.Hue, true
			if len(line.X) > 0 && slot != lastSlots[i]+1 {
				line.X, line.Y = append(line.X, math.NaN()), append(line.Y, math.NaN())
			}
			line.X, line.Y = append(line.X, s.X(slot)), append(line.Y, s.Rows[r].Values[measure])
			lastSlots[i] = slot
		}
	}
	return lines
}
