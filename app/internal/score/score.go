// Package score holds a method's pulse detection against a case's marks and its arterial
// pressure (ABP), as Table I of Wijshoff et al. 2015 does (docs/scoring.md).
package score

import (
	"math"
	"slices"
)

// Score is a row of Table I of Wijshoff et al. 2015, with the compression
// reduction of the thesis. It is never changed once made.
type Score struct {
	// CompressionRate is fcc in /min, over the compressions of the marked CPR.
	CompressionRate Spread
	// Reduction is Δcmp of the thesis's equation 5.18 in %, over the series of
	// compressions during arrest.
	Reduction Spread
	// CorrectRates counts the pulse rates that agree with the ABP (section II-F3).
	CorrectRates Count
	// Delay is ΔT = T_I − T_C in seconds, over the returns that have a T_I.
	Delay Spread
	// Specificity and Sensitivity are the indicator's, SpICO and SeICO; those of
	// the pulse rate alone are SpPR and SePR. They count windows, one a second
	// unless the hop is changed.
	Specificity, Sensitivity, RateSpecificity, RateSensitivity Count
	// ExcludedSec and StatelessSec would have counted but for an exclude mark,
	// or but for a gap in the result.
	ExcludedSec, StatelessSec float64
	// CountedSec is the time that the windows of Specificity and Sensitivity stand for.
	CountedSec float64
	// Returns has an entry for each ROSC, which is one at most in most cases.
	Returns []Return

	// The rest is not pooled. WrongSec holds the times at which the indicator is wrong, in order.
	WrongSec []float64
	// Stretches holds every wrong window once, in order of time, if the Scorer was asked for them.
	Stretches []Stretch
	// Notes tell what could not be scored, and why.
	Notes []string
}

// Return is one return of the circulation.
type Return struct {
	// MarkedSec is T_C, the median of the raters' marks.
	MarkedSec float64
	Raters    int
	// DetectedSec is T_I, or NaN if the detection never became consistent.
	DetectedSec float64
}

// Pool adds up scores as the last row of Table I does: counts are summed, and
// means are over all values of all cases.
func Pool(scores []Score) Score {
	var p Score
	for _, s := range scores {
		p.CompressionRate = p.CompressionRate.plus(s.CompressionRate)
		p.Reduction = p.Reduction.plus(s.Reduction)
		p.CorrectRates = p.CorrectRates.plus(s.CorrectRates)
		p.Delay = p.Delay.plus(s.Delay)
		p.Specificity = p.Specificity.plus(s.Specificity)
		p.Sensitivity = p.Sensitivity.plus(s.Sensitivity)
		p.RateSpecificity = p.RateSpecificity.plus(s.RateSpecificity)
		p.RateSensitivity = p.RateSensitivity.plus(s.RateSensitivity)
		p.ExcludedSec += s.ExcludedSec
		p.StatelessSec += s.StatelessSec
		p.CountedSec += s.CountedSec
		p.Returns = append(p.Returns, s.Returns...)
	}
	return p
}

// NextWrong returns the first wrong second after sec or, backwards, the last
// before it, and reports whether there is one.
func (s Score) NextWrong(sec float64, backwards bool) (wrongSec float64, found bool) {
	const slackSec = 1e-6
	i, _ := slices.BinarySearch(s.WrongSec, sec+slackSec)
	if backwards {
		i, _ = slices.BinarySearch(s.WrongSec, sec-slackSec)
		i--
	}
	if i < 0 || i >= len(s.WrongSec) {
		return math.NaN(), false
	}
	return s.WrongSec[i], true
}
