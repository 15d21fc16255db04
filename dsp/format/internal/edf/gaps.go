package edf

import (
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// placeRecords turns the records' time stamps into onsets that never overlap.
// It returns the first record's stamp and every onset from there.
func (e *file) placeRecords(stamps []float64) (firstSec float64, onsets []float64) {
	if len(e.tracks) == 0 {
		if math.IsNaN(stamps[0]) {
			return 0, nil
		}
		return stamps[0], nil
	}
	firstSec = e.firstStamp(stamps)
	gapped := strings.Contains(e.variant, "DF+D")
	slackSec := e.recordSec / 2
	if gapped {
		slackSec /= float64(e.mostSamples())
	}
	onsets = make([]float64, len(stamps))
	var moved []int
	gaps, runStart := 0, 0
	for i := range onsets {
		onsets[i] = onsets[runStart] + float64(i-runStart)*e.recordSec
		switch aheadSec := stamps[i] - firstSec - onsets[i]; {
		case math.Abs(aheadSec) <= slackSec, math.IsNaN(aheadSec) && !gapped:
		case aheadSec > 0 && i > 0 && e.believable(stamps[i:], aheadSec, slackSec):
			onsets[i], runStart = stamps[i]-firstSec, i
			gaps++
		default:
			moved = append(moved, i)
		}
	}
	if len(moved) > 0 {
		e.warnings.Add("%d data records, the first being record %d, have a time stamp that is missing or out of line; each is put next to its neighbour", len(moved), moved[0]+1)
	}
	if gaps > 0 && !gapped {
		e.warnings.Add("the file is marked as continuous, but its time stamps show %d gaps, which are kept", gaps)
	}
	return firstSec, e.withinLimit(onsets)
}

// firstStamp returns the first record's stamp, or infers it from the next two
// if it is missing or comes after them.
func (e *file) firstStamp(stamps []float64) float64 {
	if len(stamps) > 2 && stamps[1] < stamps[2] && !(stamps[0] < stamps[1]) {
		return stamps[1] - e.recordSec
	}
	if math.IsNaN(stamps[0]) {
		return 0
	}
	return stamps[0]
}

// believable reports whether a gap before the first of these stamps is real.
// The next stamp must bear it out; the last record has none, and is believed
// unless its gap dwarfs the recording.
func (e *file) believable(stamps []float64, gapSec, slackSec float64) bool {
	if len(stamps) > 1 {
		return !(stamps[1] < stamps[0]+e.recordSec-slackSec)
	}
	return gapSec < max(3600, 10*float64(e.recordCount)*e.recordSec)
}

// withinLimit drops the records that lie beyond more gap than memory should hold.
func (e *file) withinLimit(onsets []float64) []float64 {
	perRecord := float64(e.samplesPerRecord())
	limit := source.MaxWithGaps(perRecord * float64(len(onsets)))
	beyond := slices.IndexFunc(onsets, func(sec float64) bool { return math.Round(sec/e.recordSec+1)*perRecord > limit })
	if beyond < 1 {
		return onsets
	}
	e.warnings.Add("data records %d to %d, from %g s on, are left out: the gaps before them are too long to hold in memory", beyond+1, len(onsets), onsets[beyond])
	return onsets[:beyond]
}
