// Package qrs finds the QRS complexes of an ECG lead, one window at a time, also
// under chest compressions.
//
// A Searcher looks for bursts of energy in three bands. Where that leaves doubt,
// a Learner searches with a filter matched to the complexes found so far. Either
// way the complexes are the chain of peaks that best combines height with an even
// rhythm. Height outweighs rhythm in a clean ECG, so no regular rhythm is needed.
//
// Every window yields some chain, noise too. A Rhythm says how far to believe it.
// The search of a window reads less than 0.3 s past its end.
package qrs

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/filter"
)

// RateHz is the sample rate that a lead must have. Positions and lengths are in its samples.
const RateHz = 100

const (
	// driftHz parts the ECG from the drift of its baseline.
	driftHz = 1
	// The band of the complexes leaves out P and T waves, and most of the artefact of compressions.
	complexFromHz, complexToHz = 6, 35
	// burstLen is the length of a complex, over which its energy is averaged.
	burstLen = 9
	// peakReach is how far each way a peak must be the highest point.
	peakReach = 8
)

// searchBandsHz suit wide, ordinary and narrow complexes. The artefact of compressions is weakest in the last.
var searchBandsHz = [...][2]float64{{5, 14}, {9, 24}, {16, 35}}

// A Lead is one ECG signal, filtered for searching. It is not changed by use, so goroutines may share it.
type Lead struct {
	// whole lacks only the drift, wide is the band of the complexes, and fast the last search band.
	whole, wide, fast trace
	// peaks are those of the energy in each search band, in order of time.
	peaks [len(searchBandsHz)][]peak
}

// A trace is a filtered lead. It is 0 where the lead is missing.
type trace []float64

// A peak has a position and a height in the ECG's unit.
type peak struct {
	at     int
	height float64
}

// NewLead prepares samples at RateHz, in any unit, with NaN where they are missing.
func NewLead(samples []float64) (*Lead, error) {
	high, err := filter.HighPass(2, driftHz, RateHz)
	if err != nil {
		return nil, err
	}
	band, err := filter.BandPass(2, complexFromHz, complexToHz, RateHz)
	if err != nil {
		return nil, err
	}
	return leadOf(zeroGaps(high.Apply(samples)), zeroGaps(band.Apply(samples)))
}

// zeroGaps sets the samples to 0 that are missing or too large to square, and returns x.
func zeroGaps(x []float64) trace {
	for i, v := range x {
		if !(math.Abs(v) < 1e100) {
			x[i] = 0
		}
	}
	return x
}

func leadOf(whole, wide trace) (*Lead, error) {
	l := &Lead{whole: whole, wide: wide}
	energy := make([]float64, max(0, len(wide)-burstLen+1))
	for i, edges := range searchBandsHz {
		band, err := filter.BandPass(2, edges[0], edges[1], RateHz)
		if err != nil {
			return nil, err
		}
		l.fast = band.Apply(wide)
		burstEnergy(energy, l.fast)
		l.peaks[i] = appendPeaks(nil, energy, burstLen/2-groupDelay(band, math.Sqrt(edges[0]*edges[1])))
		for j := range l.peaks[i] {
			l.peaks[i][j].height = math.Sqrt(l.peaks[i][j].height)
		}
	}
	return l, nil
}

// groupDelay returns the samples by which a filter delays a burst around hz.
func groupDelay(f filter.Cascade, hz float64) int {
	_, below := f.Response(hz - 0.5)
	_, above := f.Response(hz + 0.5)
	return int(math.Round(math.Remainder(below-above, 2*math.Pi) / (2 * math.Pi) * RateHz))
}

// burstEnergy sets dst[i] to the tapered mean square of the burstLen samples of x from i on.
func burstEnergy(dst, x []float64) {
	for i := range dst {
		w := (*[burstLen]float64)(x[i:])
		flanks := w[0]*w[0] + w[8]*w[8] + 2*(w[1]*w[1]+w[7]*w[7]) + 3*(w[2]*w[2]+w[6]*w[6])
		dst[i] = (flanks + 4*(w[3]*w[3]+w[4]*w[4]+w[5]*w[5])) * (1.0 / 24)
	}
}

// appendPeaks appends the points above 0 that are the highest within peakReach, with offset added to their positions.
func appendPeaks(peaks []peak, x []float64, offset int) []peak {
	for i := peakReach; i < len(x)-peakReach; i++ {
		v := x[i]
		if !(v > x[i-1] && v >= x[i+1] && v > 0) {
			continue
		}
		if !slices.ContainsFunc(x[i-peakReach:i+peakReach+1], func(other float64) bool { return other > v }) {
			peaks = append(peaks, peak{i + offset, v})
			i += peakReach
		}
	}
	return peaks
}

// between returns the peaks from one position up to another.
func between(peaks []peak, from, to int) []peak {
	position := func(p peak, at int) int { return p.at - at }
	first, _ := slices.BinarySearchFunc(peaks, from, position)
	count, _ := slices.BinarySearchFunc(peaks[first:], to, position)
	return peaks[first : first+count]
}
