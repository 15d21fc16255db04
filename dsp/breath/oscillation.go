package breath

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// leastRipple is the share of the signal's range from which an oscillation is worth removing.
	leastRipple = 0.12
	// An oscillation is removed within rippleReach of each fast cycle that has two more within companyReach.
	// That reaches the next breath at 4 /min, since a chopped baseline oscillates only during the inspirations.
	rippleReach  = 3 * second
	companyReach = 16 * second
	// shortestLag and longestLag bound the search for its period: 68 to 190 /min. The period of a faster
	// one has a multiple in that range.
	shortestLag = 8
	longestLag  = 22
	// usualLag, 107 /min, serves where no period stands out.
	usualLag = 14
	// periodReachSec is how far to each side the period is judged.
	periodReachSec = 3
)

// oscillationPeriods returns for each sample of x the period, in samples, of what oscillates there
// faster than breathing, and 0 where nothing does. It passes from one to the other within a second.
func oscillationPeriods(x, ranges []float64) []float64 {
	oscillates := oscillatingSeconds(x, ranges)
	changes := changesByLag(x)
	periods := series.Missing(len(oscillates))
	for k := range periods {
		if oscillates[k] {
			periods[k] = bestLag(series.Around(changes, k, periodReachSec))
		}
	}
	steady := make([]float64, len(periods))
	for k := range periods {
		if oscillates[k] {
			steady[k] = series.Median(series.Around(periods, k, periodReachSec))
			if math.IsNaN(steady[k]) {
				steady[k] = usualLag
			}
		}
	}
	width := make([]float64, len(x))
	for i := range width {
		width[i] = meanAround(steady, max(0, min(float64(i)/second-0.5, float64(len(steady)-1))), 1)
	}
	return width
}

// oscillatingSeconds tells for each second whether x has cycles near it that are too short for breaths.
func oscillatingSeconds(x, ranges []float64) []bool {
	oscillates := make([]bool, (len(x)+second-1)/second)
	all := turns(x, func(i int) float64 { return leastRipple * ranges[i] })
	var fast []int // where such cycles end, counted from peak to peak and from trough to trough
	for k := 2; k < len(all)-1; k++ {
		if float64(all[k].left-all[k-2].left) < shortestBreath-1.5 { // a margin for whole samples
			fast = append(fast, all[k].left)
		}
	}
	for k, at := range fast {
		count := 0
		for _, other := range series.Around(fast, k, 2) {
			if max(at-other, other-at) <= companyReach {
				count++
			}
		}
		if count < 3 {
			continue
		}
		for sec := max(0, at-rippleReach) / second; sec <= (at+rippleReach)/second && sec < len(oscillates); sec++ {
			oscillates[sec] = true
		}
	}
	return oscillates
}

// lagChanges holds, by lag, the sum of |x(t + lag/2) − x(t − lag/2)| over some time.
type lagChanges [longestLag + 2]float64

// changesByLag returns the lagChanges of each second.
func changesByLag(x []float64) []lagChanges {
	all := make([]lagChanges, (len(x)+second-1)/second)
	for lag := shortestLag - 1; lag <= longestLag+1; lag++ {
		for i := lag; i < len(x); i++ {
			all[(i-lag/2)/second][lag] += math.Abs(x[i] - x[i-lag])
		}
	}
	return all
}

// bestLag returns the width of the moving average that leaves the least ups and downs in some seconds.
// Those are the changes at that lag, divided by the lag. As any wider average flattens the breaths a
// little more, only a local minimum counts; without one the result is NaN.
func bestLag(seconds []lagChanges) float64 {
	var left lagChanges
	for lag := shortestLag - 1; lag <= longestLag+1; lag++ {
		for k := range seconds {
			left[lag] += seconds[k][lag] / float64(lag)
		}
	}
	best, bestDepth := math.NaN(), 0.0
	for lag := shortestLag; lag <= longestLag; lag++ {
		if left[lag] >= left[lag-1] || left[lag] > left[lag+1] {
			continue
		}
		if depth := slices.Max(left[lag-1:min(lag+4, len(left))]) + left[max(lag-3, shortestLag-1)] - 2*left[lag]; depth > bestDepth {
			offset, _ := series.Vertex(left[lag-1], left[lag], left[lag+1])
			best, bestDepth = float64(lag)+offset, depth
		}
	}
	return best
}
