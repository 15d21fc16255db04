package depth

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// The chest is under way while it is more than restShare of the stroke from both ends.
	restShare = 0.2
	// Hands keep it under way for about 0.4 of the cycle, as a sinusoid does, and a machine for 0.2 or less.
	machineUnderWayShare = 0.3
	// An algorithm misreads a series if it is off by more than this share of the depth, which is 4 mm in 50.
	misreadShare = 0.08
)

// Series is compressions without a pause, with a check of the algorithm's depths that is not in the paper.
type Series struct {
	FromSec, ToSec float64
	// ByMachine says that the stroke is flat-topped, as a machine's is and that of hands is not.
	ByMachine bool
	// DepthMM is the median of the estimates. UnfilteredMM is that of the same
	// compressions, each integrated by itself as one period of a periodic movement.
	// That is noisier, but has no filter to bend the stroke. Both are NaN without an estimate or a scale.
	DepthMM, UnfilteredMM float64
}

// Misread reports whether the algorithm's depth is more than 8 % from the unfiltered one.
func (s Series) Misread() bool {
	return math.Abs(s.DepthMM-s.UnfilteredMM) > misreadShare*s.UnfilteredMM
}

// SeriesOf returns the series that holds an estimate of the result.
func (r *Result) SeriesOf(e Estimate) Series {
	if len(r.Series) == 0 {
		return Series{DepthMM: math.NaN(), UnfilteredMM: math.NaN()}
	}
	return r.Series[sort.Search(len(r.Series)-1, func(i int) bool { return r.Series[i].ToSec > e.middleSec() })]
}

func (e Estimate) middleSec() float64 { return (e.FromSec + e.ToSec) / 2 }

// strokes are the unfiltered measurements of one series.
type strokes struct {
	// unfiltered has the times and depths of its compressions, but for the first and the last.
	unfiltered []Estimate
	byMachine  bool
}

// measureStrokes integrates each compression from halfway after the one before to halfway before the next.
func (m *motion) measureStrokes(s compression.Period) strokes {
	var (
		measured       strokes
		underWayShares []float64
	)
	for i := 1; i+1 < len(s.Compressions); i++ {
		before, sec, after := s.Compressions[i-1].TimeSec, s.Compressions[i].TimeSec, s.Compressions[i+1].TimeSec
		acceleration := m.Slice((before+sec)/2, (sec+after)/2).Samples
		if len(acceleration) < 2 || !kernel.AllFinite(acceleration) {
			continue
		}
		mm := periodicIntegral(periodicIntegral(acceleration, mmPerMetre/m.RateHz), 1/m.RateHz)
		measured.unfiltered = append(measured.unfiltered, Estimate{TimeSec: sec, DepthMM: floats.Max(mm) - floats.Min(mm)})
		underWayShares = append(underWayShares, underWayShare(mm))
	}
	measured.byMachine = series.Median(underWayShares) < machineUnderWayShare
	return measured
}

// periodicIntegral returns the running sum of x less its mean, times a factor. It ends where it began.
func periodicIntegral(x []float64, factor float64) []float64 {
	y, mean := make([]float64, len(x)), stat.Mean(x, nil)
	var sum float64
	for i, v := range x {
		sum += factor * (v - mean)
		y[i] = sum
	}
	return y
}

// underWayShare returns the share of a cycle in which its displacement is near neither end.
func underWayShare(mm []float64) float64 {
	low, high := floats.Min(mm), floats.Max(mm)
	margin := restShare * (high - low)
	return float64(floats.Count(func(v float64) bool { return v > low+margin && v < high-margin }, mm)) / float64(len(mm))
}

// checkSeries sets the estimates, which are in order of time, beside each series' unfiltered depths.
func (m *motion) checkSeries(estimates []Estimate) []Series {
	all := make([]Series, len(m.series))
	for i, s := range m.series {
		end := sort.Search(len(estimates), func(k int) bool { return estimates[k].middleSec() >= s.EndSec })
		var depths, unfiltered []float64
		for k, matched := range Match(estimates[:end], m.strokes[i].unfiltered) {
			if series.Finite(matched.DepthMM + estimates[k].DepthMM) {
				depths, unfiltered = append(depths, estimates[k].DepthMM), append(unfiltered, matched.DepthMM)
			}
		}
		all[i] = Series{
			FromSec: s.StartSec, ToSec: s.EndSec, ByMachine: m.strokes[i].byMachine,
			DepthMM: series.Median(depths), UnfilteredMM: series.Median(unfiltered),
		}
		estimates = estimates[end:]
	}
	return all
}
