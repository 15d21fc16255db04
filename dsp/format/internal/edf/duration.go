package edf

import (
	"math"
	"strconv"
)

// Bounds on a data record. The usual readers refuse one above maxRecordBytes.
const (
	shortRecordSec = 0.1
	longRecordSec  = 60
	maxRecordBytes = 10 << 20
)

// An extent is the rate of a signal and its samples from the start of the file.
type extent struct{ rateHz, samples float64 }

// How well a record duration suits the signals, from best to worst.
const (
	fitsWhole = iota // exact rates, and nothing to pad
	fitsExactly
	fitsClosely
	fitsBadly
)

// chooseRecordSec returns a record duration that the header can state and
// that holds a whole number of samples of every signal, or as nearly so as can
// be had. Among equals it takes the nearest to a second.
func chooseRecordSec(extents []extent) float64 {
	slowestHz, bytesPerSec, spanSec := math.Inf(1), 0.0, 0.0
	for _, x := range extents {
		slowestHz, bytesPerSec, spanSec = min(slowestHz, x.rateHz), bytesPerSec+2*x.rateHz, max(spanSec, x.samples/x.rateHz)
	}
	roomSec := 0.9 * maxRecordBytes / bytesPerSec
	longestSec := min(roomSec, max(longRecordSec, min(spanSec, 1000/slowestHz)))
	first := max(1, math.Ceil(min(shortRecordSec, roomSec/10)*slowestHz))

	const tries = 100_000
	bestSec, bestFit, bestCost := 0.0, fitsBadly+1, 0.0
	for k := range tries {
		sec := statable((first + float64(k)) / slowestHz)
		if k > 0 && sec > longestSec {
			break
		}
		fit, cost := judge(extents, sec)
		if fit < bestFit || fit == bestFit && cost < bestCost {
			bestSec, bestFit, bestCost = sec, fit, cost
		}
	}
	return bestSec
}

// statable rounds a duration to the header's eight characters.
func statable(sec float64) float64 {
	sec = min(max(sec, 1e-6), 1e8-1)
	scale := math.Pow10(max(0, numberWidth-1-len(strconv.Itoa(int(sec)))))
	return math.Round(sec*scale) / scale
}

func judge(extents []extent, recordSec float64) (fit int, cost float64) {
	var worstError, worstDrift float64
	padded := false
	for _, x := range extents {
		relative := x.rateError(recordSec)
		worstError, worstDrift = max(worstError, relative), max(worstDrift, relative*x.samples)
		padded = padded || math.Mod(x.samples, perRecord(x.rateHz, recordSec)) != 0
	}
	fromSecond := math.Abs(math.Log(recordSec))
	switch {
	case worstError < 1e-12 && !padded:
		return fitsWhole, fromSecond
	case worstError < 1e-12:
		return fitsExactly, fromSecond
	case worstError < 1e-6 && worstDrift < 0.25:
		return fitsClosely, fromSecond
	}
	return fitsBadly, worstError
}

// rateError is the fraction by which the header's rate misses the true one.
func (x extent) rateError(recordSec float64) float64 {
	return math.Abs(perRecord(x.rateHz, recordSec)/recordSec/x.rateHz - 1)
}
