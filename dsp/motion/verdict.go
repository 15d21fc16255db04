package motion

// The track gives a rate for any PPG that is not flat. This file says of each
// window whether that rate can be taken for a pulse. None of it is in the thesis.

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/internal/series"
)

// Verdict says what a window's rate is worth.
type Verdict int

// The verdicts. A window has the first that applies.
const (
	// NoRate is a window whose PPG is flat, or in which it or the reference has a gap.
	NoRate Verdict = iota
	// UnderCompressions is a window with chest compressions. It is given no rate.
	UnderCompressions
	// AtMotion is a rate at a multiple of half the motion's, where the artefact is too.
	AtMotion
	// LikeNoise is a rate that does not stand out more than a track through noise does.
	LikeNoise
	// Unchecked is a clear rhythm, without a reference to tell whether it is motion.
	Unchecked
	// Clear is a clear rhythm that is not the motion's.
	Clear
)

// ClearQuality is the least Track.Quality of a clear rhythm, about twice what white noise has.
const ClearQuality = 0.3

const (
	// leastCompressions in a window are a series.
	leastCompressions = 3
	// A reference has a rhythm if rhythmShare of its spectrum lies at one rate of slowestRhythmPerMin or more.
	rhythmShare, slowestRhythmPerMin = 0.4, 60
	// Within a window, the rate of steps or compressions wanders by this share.
	wanderShare = 0.025
	// Slow noise crowds into the lowest rates, and so reaches any quality. A rhythm must also have
	// clearProminence times the power of the rates beside it, in the windows that end within prominenceReachSec.
	clearProminence, prominenceReachSec = 5, 14
	// mostlyDoubtfulShare of the rates must be of a clear rhythm, or else those that are may be so by chance.
	mostlyDoubtfulShare = 0.25
)

// rhythmOf returns the rate at which a reference's spectrum peaks, or NaN if it has no rhythm.
func (t *Track) rhythmOf(power []float64, windowSec float64) float64 {
	first := max(0, slowestRhythmPerMin-t.FirstPerMin)
	if first >= len(power) {
		return math.NaN()
	}
	peak := first + floats.MaxIdx(power[first:])
	if !(floats.Sum(series.Around(power, peak, int(60/windowSec))) > rhythmShare*floats.Sum(power)) {
		return math.NaN()
	}
	return float64(t.FirstPerMin + peak)
}

// isAtMotion reports whether a rate is within half a resolution of a multiple of half the motion's, which may be NaN.
func isAtMotion(perMin, motionPerMin, windowSec float64) bool {
	nearest := max(1, math.Round(2*perMin/motionPerMin)) * motionPerMin / 2
	return math.Abs(perMin-nearest) <= 30/windowSec+wanderShare*nearest
}

// judge fills Verdicts, and takes the rate from the windows with compressions.
func (t *Track) judge(compressionsSec []float64, hasReference bool, p TrackParams) {
	rates := t.RatePerMin.Samples
	t.Verdicts = make([]Verdict, len(rates))
	// These are NaN in the windows that have a verdict already, so that an artefact lends its neighbours no prominence.
	at, beside := series.Missing(len(rates)), series.Missing(len(rates))
	for row, perMin := range rates {
		endSec := t.RatePerMin.Time(row)
		switch {
		case math.IsNaN(perMin):
		case sort.SearchFloat64s(compressionsSec, endSec)-sort.SearchFloat64s(compressionsSec, endSec-p.WindowSec) >= leastCompressions:
			t.Verdicts[row] = UnderCompressions
			rates[row], t.Quality.Samples[row] = math.NaN(), math.NaN()
		case isAtMotion(perMin, t.MotionPerMin.Samples[row], p.WindowSec):
			t.Verdicts[row] = AtMotion
		default:
			t.Verdicts[row] = LikeNoise
			at[row], beside[row] = t.powerAtAndBeside(row, p.WindowSec)
		}
	}
	reach := int(prominenceReachSec / p.HopSec)
	for row, verdict := range t.Verdicts {
		if verdict != LikeNoise || t.Quality.Samples[row] < ClearQuality ||
			!isProminent(series.Around(at, row, reach), series.Around(beside, row, reach), p) {
			continue
		}
		t.Verdicts[row] = Unchecked
		if hasReference {
			t.Verdicts[row] = Clear
		}
	}
}

// powerAtAndBeside returns the mean of a window's spectrum within half a resolution
// of its rate, and from one to three resolutions away. That is NaN if the spectrum is too narrow.
func (t *Track) powerAtAndBeside(row int, windowSec float64) (at, beside float64) {
	spectrum, bin := t.Spectra[row], int(math.Round(t.RatePerMin.Samples[row]))-t.FirstPerMin
	resolution := max(2, int(math.Round(60/windowSec)))
	inner, outer := series.Around(spectrum, bin, resolution-1), series.Around(spectrum, bin, 3*resolution)
	beside = (floats.Sum(outer) - floats.Sum(inner)) / float64(len(outer)-len(inner))
	return stat.Mean(series.Around(spectrum, bin, resolution/2), nil), beside
}

// isProminent pools some windows, of which the NaN ones do not count. Chance does more in a shorter time, so that needs more.
func isProminent(at, beside []float64, p TrackParams) bool {
	var sumAt, sumBeside, windows float64
	for i := range at {
		if series.Finite(at[i] + beside[i]) {
			sumAt, sumBeside, windows = sumAt+at[i], sumBeside+beside[i], windows+1
		}
	}
	coveredSec := p.WindowSec + (windows-1)*min(p.HopSec, p.WindowSec)
	shortfall := max(1, (p.WindowSec+2*prominenceReachSec)/coveredSec)
	return sumAt > clearProminence*math.Sqrt(shortfall)*sumBeside
}

// Count returns how many windows have one of the verdicts.
func (t *Track) Count(verdicts ...Verdict) (windows int) {
	for _, v := range t.Verdicts {
		if slices.Contains(verdicts, v) {
			windows++
		}
	}
	return windows
}

// MostlyDoubtful reports whether the track has windows, and too few of a clear
// rhythm for a mean rate or SpO2 to be the heart's. Those under compressions count against it.
func (t *Track) MostlyDoubtful() bool {
	return float64(t.Count(Clear, Unchecked)) < mostlyDoubtfulShare*float64(len(t.Verdicts)-t.Count(NoRate))
}

// cautions tells of the windows whose rate is missing or doubtful.
func (t *Track) cautions() []string {
	windows := len(t.Verdicts)
	if windows == 0 {
		return []string{fmt.Sprintf("%s is shorter than one window, so it has beats but no pulse-rate track.", t.RatePerMin.Name)}
	}
	var all []string
	if n := t.Count(NoRate); n > 0 {
		all = append(all, fmt.Sprintf(
			"%d of %d windows have no pulse rate, because the PPG is flat there or it or the reference has missing samples.",
			n, windows))
	}
	if n := t.Count(UnderCompressions); n > 0 {
		all = append(all, fmt.Sprintf("%d of %d windows have chest compressions, and are given no pulse rate. "+
			"The beats and SpO2 there may be the compressions' own. "+
			"This method is for walking and running; for CPR there is pulse-robust.", n, windows))
	}
	if atMotion, likeNoise := t.Count(AtMotion), t.Count(LikeNoise); atMotion+likeNoise > t.Count(Clear, Unchecked) {
		all = append(all, fmt.Sprintf("Most of the rates may be no pulse: of %d windows, "+
			"%d are at a multiple of half the motion's rate, and %d are no clearer than noise. "+
			"The same doubt holds for the beats and SpO2.", windows, atMotion, likeNoise))
	}
	return all
}
