package robust

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/internal/qrs"
	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// A row lists the beats and complexes from listFromLen to listToLen samples before its end that are not listed yet.
	listFromLen, listToLen = 3 * RateHz, RateHz
	// Two of them are at least this far apart.
	leastIntervalSec = 0.22
	// The filters delay a complex and a pulse by about this much, which the lists take off again.
	complexLagSec, pulseLagSec = 0.03, 0.05
	// A pulse's foot and top lie within these many samples of its steepest rise.
	footLen, topLen = 5, 7
	// Without an ECG, a beat rises more steeply than anything within this share of the mean interval.
	aloneShare = 0.6
	// A complex raises no pulse if its interval is below earlyShare of the longer
	// ones and the PPG then goes on falling, by a share of the stronger beats' rise.
	earlyShare, fallShareOfRise = 0.8, 0.1
	// Nor does it if the PPG is flat after just every other one of at least leastAlternating, as in bigeminy.
	flatShareOfRise, leastAlternating = 0.2, 6
)

// Beat is one pulse wave in the compression-free PPG.
type Beat struct {
	// TimeSec is that of its steepest rise.
	TimeSec float64
	// IntervalSec is the time since the beat before, NaN for the first of a run.
	IntervalSec float64
	// Amplitude is from foot to top, in the PPG's unit. It is NaN where the compressions hide the pulse's rate.
	Amplitude float64
	// DelaySec is the time since its QRS complex, NaN if it was found without one. In a
	// regular rhythm it may be off by whole intervals.
	DelaySec float64
}

// ejecting returns a row's complexes without those that raise no pulse. Under
// compressions one beat cannot be judged, so it returns all.
func (r *Result) ejecting(row int) []int {
	complexes, f := r.in.hearts[row].At, r.following[row]
	_, end := r.in.window(row)
	if r.Windows[row].CompressedShare > 0 {
		return complexes
	}
	var rises, intervals []float64
	for i, at := range complexes[1:] {
		n := int(math.Round(float64(at)/fine + f.delay))
		if n+2 >= end {
			break
		}
		rises = append(rises, f.sign*(r.in.filtered[n+2]-r.in.filtered[max(0, n-2)]))
		intervals = append(intervals, float64(at-complexes[i]))
	}
	strong, long := series.Quantile(0.75, rises), series.Quantile(0.75, intervals)
	flat := func(i int) bool { return rises[i] < flatShareOfRise*strong }
	alternates := len(rises) >= leastAlternating
	for i := 1; i < len(rises); i++ {
		alternates = alternates && flat(i) != flat(i-1)
	}
	var kept []int
	for i, rise := range rises {
		falls := intervals[i] < earlyShare*long && rise < -fallShareOfRise*strong
		if skipped := alternates && flat(i); !falls && !skipped {
			kept = append(kept, complexes[i+1])
		}
	}
	if len(kept) == len(rises) || len(kept) < 3 {
		return complexes
	}
	return kept
}

// listComplexes joins the complexes of the rows that have a heart rate.
func (r *Result) listComplexes() {
	lastSec := math.Inf(-1)
	for row, perMin := range r.HeartRatePerMin.Samples {
		if math.IsNaN(perMin) {
			continue
		}
		_, end := r.in.window(row)
		for _, at := range r.in.hearts[row].At {
			sec := r.in.startSec + float64(at)/qrs.RateHz - complexLagSec
			if n := at / fine; n >= end-listFromLen && n < end-listToLen && sec > lastSec+leastIntervalSec {
				r.ComplexesSec, lastSec = append(r.ComplexesSec, sec), sec
			}
		}
	}
}

// listBeats joins the beats of the rows that have a pulse rate, and gives each such row its trends.
func (r *Result) listBeats() {
	r.Amplitude, r.Irregularity = r.in.rowChannel(r.Clean.Unit), r.in.rowChannel("")
	runStart := 0
	for row, finding := range r.Findings {
		if !finding.hasRate() {
			runStart = len(r.Beats)
			continue
		}
		w, perMin := &r.Windows[row], r.RatePerMin.Samples[row]
		hidden := w.hides(perMin)
		var found []Beat
		switch {
		case finding == FollowsComplexes:
			found = r.beatsAfterComplexes(row, hidden)
		case hidden:
			runStart = len(r.Beats)
		default:
			found = r.beatsAlone(row, perMin)
		}
		for _, beat := range found {
			if len(r.Beats) > 0 && beat.TimeSec < r.Beats[len(r.Beats)-1].TimeSec+leastIntervalSec {
				continue
			}
			if len(r.Beats) > runStart {
				beat.IntervalSec = beat.TimeSec - r.Beats[len(r.Beats)-1].TimeSec
			}
			r.Beats = append(r.Beats, beat)
		}
		r.setTrends(row, r.Beats[runStart:])
	}
}

func (r *Result) beatsAfterComplexes(row int, hidden bool) (beats []Beat) {
	_, end := r.in.window(row)
	f := r.following[row]
	for _, at := range r.ejecting(row) {
		position := float64(at)/fine + f.delay
		n := int(math.Round(position))
		if n < end-listFromLen || n >= end-listToLen {
			continue
		}
		// Under compressions the steepest rise nearby is mostly their remains.
		if r.Windows[row].CompressedShare == 0 {
			n = r.steepest(n-1, n+1, f.sign)
			position = r.exactly(n, f.sign)
		}
		beat := r.beatAt(position, f.sign)
		if beat.DelaySec = (position-float64(at)/fine)/RateHz + complexLagSec - pulseLagSec; hidden {
			beat.Amplitude = math.NaN()
		}
		beats = append(beats, beat)
	}
	return beats
}

func (r *Result) beatsAlone(row int, perMin float64) (beats []Beat) {
	_, end := r.in.window(row)
	sign := r.Windows[row].riseSign
	reach := min(int(aloneShare*60*RateHz/perMin), listToLen-2)
	for n := end - listFromLen; n < end-listToLen; n++ {
		slope := r.slope(n, sign)
		if slope > 0 && slope > r.slope(n-1, sign) && slope >= r.slope(n+1, sign) && r.steepest(n-reach, n+reach, sign) == n {
			beats = append(beats, r.beatAt(r.exactly(n, sign), sign))
		}
	}
	return beats
}

func (r *Result) slope(n int, sign float64) float64 {
	return sign * (r.Clean.Samples[n+1] - r.Clean.Samples[n-1])
}

// steepest returns the sample of the steepest rise from one sample to another, both included.
func (r *Result) steepest(from, to int, sign float64) int {
	best := (from + to) / 2
	for n := from; n <= to; n++ {
		if r.slope(n, sign) > r.slope(best, sign) {
			best = n
		}
	}
	return best
}

// exactly returns the position of the steepest rise within half a sample of n.
func (r *Result) exactly(n int, sign float64) float64 {
	offset, _ := series.Vertex(r.slope(n-1, sign), r.slope(n, sign), r.slope(n+1, sign))
	if math.IsNaN(offset) {
		return float64(n)
	}
	return float64(n) + max(-0.5, min(offset, 0.5))
}

// beatAt measures the beat whose steepest rise is at a position on the grid.
func (r *Result) beatAt(position, sign float64) Beat {
	n := int(math.Round(position))
	before, after := r.Clean.Samples[n-footLen:n+1], r.Clean.Samples[n:n+topLen+1]
	amplitude := floats.Max(after) - floats.Min(before)
	if sign < 0 {
		amplitude = floats.Max(before) - floats.Min(after)
	}
	sec := r.in.startSec + position/RateHz - pulseLagSec
	return Beat{TimeSec: sec, IntervalSec: math.NaN(), Amplitude: amplitude, DelaySec: math.NaN()}
}

// setTrends gives a row the amplitude and irregularity of the beats of its run that lie in the last window's length.
func (r *Result) setTrends(row int, run []Beat) {
	var amplitudes, intervals []float64
	for _, beat := range slices.Backward(run) {
		if beat.TimeSec < r.State.Time(row)-WindowSec-listToLen/RateHz {
			break
		}
		if beat.Amplitude >= 0 {
			amplitudes = append(amplitudes, beat.Amplitude)
		}
		if beat.IntervalSec > 0 {
			intervals = append(intervals, beat.IntervalSec)
		}
	}
	if len(amplitudes) >= 2 {
		r.Amplitude.Samples[row] = series.Median(amplitudes)
	}
	if len(intervals) >= 3 {
		mean, deviation := stat.MeanStdDev(intervals, nil)
		r.Irregularity.Samples[row] = deviation / mean
	}
}
