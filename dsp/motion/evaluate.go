package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/internal/series"
)

// Evaluation is the thesis's assessment (section 3.4). Motion is the time in
// which the gate stays open for 8 s or more, and rest is all other time. What cannot be had is NaN.
type Evaluation struct {
	// Rest and Before are of the filtered PPGs, at rest and in motion. After is of
	// the clean ones in motion.
	Rest, Before, After Spread
	// MotionShare is the share of the time that is motion.
	MotionShare float64
	// ReferenceRatio is the reference's RMS in motion over that at rest.
	ReferenceRatio float64
	// StepRatePerMin and StepRateSD are the loop's mean and standard deviation in motion.
	StepRatePerMin, StepRateSD float64
}

// Spread sums up the beats of one condition.
type Spread struct {
	// ErrorSec and SpO2 are ranges from the 10th to the 90th percentile, of ΔIBI and of SpO2.
	ErrorSec, SpO2 float64
	// AssociatedShare is pA, the share of the candidates that have an R-peak.
	AssociatedShare float64
}

// Evaluate assesses the run, with SpO2 by the given calibration.
func (r *Result) Evaluate(c Calibration) Evaluation {
	var (
		rates         []float64
		moving, still []float64
	)
	isMoving := func(sec float64) bool { return r.steady.At(sec) == 1 }
	for n, v := range r.Reference.Samples {
		if r.steady.Samples[n] == 1 {
			moving, rates = append(moving, v), append(rates, r.Loop.RatePerMin.Samples[n])
		} else if series.Finite(v) {
			still = append(still, v)
		}
	}
	e := Evaluation{
		Rest:   r.Before.spread(c, func(sec float64) bool { return !isMoving(sec) }),
		Before: r.Before.spread(c, isMoving), After: r.After.spread(c, isMoving),
		MotionShare:    float64(len(moving)) / float64(len(moving)+len(still)),
		ReferenceRatio: series.RMS(moving) / series.RMS(still),
	}
	e.StepRatePerMin, e.StepRateSD = stat.MeanStdDev(rates, nil)
	if len(r.RPeaksSec) == 0 {
		e.Rest.AssociatedShare, e.Before.AssociatedShare, e.After.AssociatedShare = math.NaN(), math.NaN(), math.NaN()
	}
	return e
}

func (b *Beats) spread(c Calibration, counts func(sec float64) bool) Spread {
	var errorsSec, saturations []float64
	for _, beat := range b.All {
		if counts(beat.TimeSec) {
			errorsSec, saturations = append(errorsSec, beat.ErrorSec()), append(saturations, c.SpO2(beat.Ratio))
		}
	}
	count := func(timesSec []float64) (n float64) {
		for _, sec := range timesSec {
			if counts(sec) {
				n++
			}
		}
		return n
	}
	return Spread{ErrorSec: middleRange(errorsSec), SpO2: middleRange(saturations), AssociatedShare: count(b.associatedSec) / count(b.candidatesSec)}
}

// MedianSpO2 returns the median over the beats that have one, or NaN.
func (b *Beats) MedianSpO2(c Calibration) float64 {
	saturations := make([]float64, len(b.All))
	for i, beat := range b.All {
		saturations[i] = c.SpO2(beat.Ratio)
	}
	return series.Median(saturations)
}

// middleRange reorders x and returns its 90th less its 10th percentile.
func middleRange(x []float64) float64 {
	if x = slices.DeleteFunc(x, math.IsNaN); len(x) < 2 {
		return math.NaN()
	}
	return series.Quantile(0.9, x) - series.Quantile(0.1, x)
}
