package motion

import (
	"math"
	"sort"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// A longer interval, between R-peaks or pulses, is a pause.
	maxIntervalSec = 3
	// Without an ECG, an interval of skippedBeat times the median of those within
	// intervalReach has a beat missing.
	skippedBeat, intervalReach = 1.6, 4
)

// Beat is one pulse of the PPG. What cannot be had is NaN.
type Beat struct {
	// TimeSec is the systolic point, and IntervalSec (IBI) the time since the one before.
	TimeSec, IntervalSec float64
	// RRSec is the interval between the R-peaks of the same two beats (equation 3.24).
	RRSec float64
	// Ratio is ρ (equation 3.28).
	Ratio float64
}

// ErrorSec returns ΔIBI (equation 3.26).
func (b Beat) ErrorSec() float64 { return b.IntervalSec - b.RRSec }

// SpO2 returns the saturation at a ratio, held between 0 and 100 %.
func (c Calibration) SpO2(ratio float64) float64 { return max(0, min((c.A*ratio+c.B)*ratio+c.C, 100)) }

// Beats are the pulses found in one PPG, with its red partner if there is one.
type Beats struct {
	All []Beat
	// candidatesSec are the times of all candidates, and associatedSec of those that
	// have an R-peak. Their ratio is pA (section 3.4.3).
	candidatesSec, associatedSec []float64
}

// beatOf returns the index of the R-peak that a pulse follows (step 6), or −1.
func (r *rPeaks) beatOf(p pulse) int {
	next := sort.SearchFloat64s(r.timesSec, p.diastoleSec)
	if next == 0 || next == len(r.timesSec) || math.IsNaN(r.interval(next)) {
		return -1
	}
	return next - 1
}

// interval returns the time from peak i−1 to peak i, or NaN across a gap or a pause.
func (r *rPeaks) interval(i int) float64 {
	from, to := r.timesSec[i-1], r.timesSec[i]
	if to-from > maxIntervalSec || r.ecg.Slice(from, to).Stats().Missing > 0 {
		return math.NaN()
	}
	return to - from
}

// assemble makes beats of the strong pulses of both colours (sections 3.4.3 to 3.4.5).
func assemble(candidates, pulses, reds []pulse, peaks *rPeaks) *Beats {
	beats := &Beats{}
	for _, c := range candidates {
		beats.candidatesSec = append(beats.candidatesSec, c.systoleSec)
	}
	last, lastPeak := pulse{stretch: -1}, -1
	for _, p := range pulses {
		peak := peaks.beatOf(p)
		if peak >= 0 && peak == lastPeak {
			continue
		}
		b := Beat{TimeSec: p.systoleSec, IntervalSec: math.NaN(), RRSec: math.NaN(), Ratio: math.NaN()}
		bothTimed := peak >= 0 && lastPeak >= 0
		if p.stretch == last.stretch && p.systoleSec-last.systoleSec <= maxIntervalSec && (!bothTimed || peak == lastPeak+1) {
			if b.IntervalSec = p.systoleSec - last.systoleSec; bothTimed {
				b.RRSec = peaks.interval(peak)
			}
		}
		if red, found := partner(p, reds); found {
			b.Ratio = red.perfusion / p.perfusion
		}
		if peak >= 0 {
			beats.associatedSec = append(beats.associatedSec, b.TimeSec)
		}
		beats.All, last, lastPeak = append(beats.All, b), p, peak
	}
	dropSkipped(beats.All)
	return beats
}

// dropSkipped takes out the intervals that span a missed pulse, where no ECG tells.
func dropSkipped(beats []Beat) {
	intervals := make([]float64, len(beats))
	for i, b := range beats {
		intervals[i] = b.IntervalSec
	}
	for i, b := range beats {
		if math.IsNaN(b.RRSec) && b.IntervalSec > skippedBeat*series.Median(series.Around(intervals, i, intervalReach)) {
			beats[i].IntervalSec = math.NaN()
		}
	}
}
