package compression

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
)

// Without an amplitude to go by, a series counts if it has this many
// compressions and its intervals change by no more than this. Band-passed noise
// changes by about a quarter from one cycle to the next; hands by a few percent.
const (
	minEvenSeries     = 8
	maxIntervalChange = 0.08
)

// splitSeries cuts ascending times wherever they are more than maxSpacing apart.
func splitSeries(times []float64, maxSpacing float64) [][]float64 {
	var all [][]float64
	from := 0
	for i := range times {
		if i == len(times)-1 || times[i+1]-times[i] > maxSpacing {
			all, from = append(all, times[from:i+1]), i+1
		}
	}
	return all
}

// spacing returns the interval that ends at series[i]. The first of a series
// takes that of the second.
func spacing(series []float64, i int) float64 {
	i = max(i, 1)
	return series[i] - series[i-1]
}

func rejectSeries(timesSec []float64, b band) (Rejection, bool) {
	size := Rejection{Failed: Neighbour, Value: float64(len(timesSec)), Low: 2, High: math.Inf(1)}
	if b.selfScaled {
		size.Low = minEvenSeries
	}
	if !size.holds() || !b.selfScaled {
		return size, !size.holds()
	}
	var changes []float64
	for i := 2; i < len(timesSec); i++ {
		changes = append(changes, math.Abs(spacing(timesSec, i)/spacing(timesSec, i-1)-1))
	}
	rhythm := Rejection{Failed: Rhythm, Value: series.Middle(changes), High: maxIntervalChange}
	return rhythm, !rhythm.holds()
}

// fromMarks takes each mark as the deepest point of a compression.
func fromMarks(marksSec []float64, p Params) []Compression {
	var distinct []float64
	for _, sec := range slices.Sorted(slices.Values(marksSec)) {
		// Two devices may have marked the same compression.
		if !math.IsNaN(sec) && (len(distinct) == 0 || sec-distinct[len(distinct)-1] >= p.MinWidthSec) {
			distinct = append(distinct, sec)
		}
	}
	var compressions []Compression
	for _, series := range splitSeries(distinct, p.MaxSpacingSec) {
		for i := 0; i < len(series) && len(series) > 1; i++ {
			compressions = append(compressions, Compression{
				TimeSec: series[i], EndSec: series[i] + spacing(series, 0)/2,
				RatePerMin: 60 / spacing(series, i), StartsSeries: i == 0,
			})
		}
	}
	return compressions
}
