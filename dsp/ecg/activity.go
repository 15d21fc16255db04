package ecg

import (
	"math"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// The fundamental of the compressions lies in this band.
	slowestHz, fastestHz = 1, 2.8
	activityRateHz       = 50
	// Strength is measured this far to each side: one compression in all.
	strengthReachSec = 0.3
	// What is strong for less than this is a knock, and no series of compressions.
	shortestSeriesSec = 1
	// A recording shorter than excerptSec is taken to be cut out of CPR, so the
	// search for its compressions is more lenient.
	excerptSec = 60
)

// activity is how strongly a reference moves at the rate of compressions.
type activity struct {
	// strength is 1 for the recording's typical compression, and 0 throughout if
	// there is none.
	strength signal.Channel
	none     bool
}

// fundamental returns c in the band of the compression rate, without delay.
// Acceleration has strong harmonics, so it is weighted as if it were depth.
func fundamental(c signal.Channel, kind compression.Kind) (signal.Channel, error) {
	band, err := filter.BandPass(2, slowestHz, fastestHz, c.RateHz)
	if err != nil {
		return c, err
	}
	if kind == compression.Acceleration {
		integrator, err := filter.LowPass(1, slowestHz, c.RateHz)
		if err != nil {
			return c, err
		}
		band = band.Then(integrator)
	}
	return zeroPhase(c, band), nil
}

// phasor returns the analytic signal of a segment of a fundamental, up to a
// positive factor. Slow compressions have their second harmonic in that band too,
// so what lies well above the segment's strongest frequency is faded out.
func phasor(x []float64) []complex128 {
	const fadeFrom, fadeTo = 1.45, 1.85 // times that frequency
	z := make([]complex128, powerOfTwo(2*len(x)))
	for i, v := range x {
		z[i] = complex(v, 0)
	}
	fourier.CoefficientsRadix2(z)
	clear(z[len(z)/2:])
	strongest := float64(max(1, cmplxs.MaxAbsIdx(z)))
	for i := range z {
		z[i] *= complex(max(0, min((fadeTo-float64(i)/strongest)/(fadeTo-fadeFrom), 1)), 0)
	}
	return fourier.SequenceRadix2(z)[:len(x)]
}

// rootMeanSquare returns that of c over the compression around each sample.
func rootMeanSquare(c signal.Channel) signal.Channel {
	squares := make([]float64, len(c.Samples))
	for i, v := range c.Samples {
		squares[i] = v * v
	}
	c.Samples = movingMean(squares, int(strengthReachSec*c.RateHz))
	for i, v := range c.Samples {
		c.Samples[i] = math.Sqrt(v)
	}
	return c
}

func measureActivity(r Reference) (*activity, error) {
	c, err := filter.Resample(r.Channel, activityRateHz)
	if err != nil {
		return nil, err
	}
	if c, err = fundamental(c, r.Kind); err != nil {
		return nil, err
	}
	a := &activity{strength: rootMeanSquare(c)}
	typical, err := typicalStrength(r, a.strength)
	if err != nil {
		return nil, err
	}
	if a.none = !(typical > 0); a.none {
		typical = math.Inf(1)
	}
	for i := range a.strength.Samples {
		a.strength.Samples[i] /= typical
	}
	a.strength.Unit = ""
	return a, nil
}

// typicalStrength returns the median strength at the compressions that package
// compression finds, or NaN. That package misses some, above all at the ends of a
// series, which does not matter to a median.
func typicalStrength(r Reference, strength signal.Channel) (float64, error) {
	if r.Kind == compression.None {
		r.Kind, r.Unit = compression.Impedance, "unknown"
	}
	reference, p := compression.Reference{Kind: r.Kind, Channels: []signal.Channel{r.Channel}}, compression.DefaultParams()
	found, err := compression.Detect(reference, p)
	if err == nil && len(found.Compressions) == 0 && r.EndSec()-r.StartSec < excerptSec {
		if found.Unit == "" { // nothing says how large a compression is
			return series.Quantile(0.9, strength.Samples), nil
		}
		p.MinAmplitudeOhm /= 4
		found, err = compression.Detect(reference, p)
	}
	if err != nil {
		return 0, err
	}
	var strengths []float64
	for _, c := range found.Compressions {
		strengths = append(strengths, strength.At(c.TimeSec))
	}
	return series.Quantile(0.5, strengths), nil
}

// gate returns, on the grid, 1 where the strength is at least least or is
// unknown, and 0 in the pauses. It fades within the pauses.
func (a *activity) gate(grid signal.Channel, least float64) []float64 {
	strengths := onGrid(a.strength, grid).Samples
	open := make([]float64, len(strengths))
	for from, to := range series.Runs(strengths, func(strength float64) bool { return !(strength < least) }) {
		if float64(to-from) >= shortestSeriesSec*grid.RateHz || from == 0 || to == len(open) {
			floats.AddConst(1, open[from:to])
		}
	}
	open = movingMean(open, int(strengthReachSec*grid.RateHz))
	for i, share := range open {
		open[i] = min(1, 2*share)
	}
	return open
}
