package motion

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// The baseline is smooth, so it is computed this many times in a period of its
	// cutoff and interpolated, which is off by less than 0.1 %.
	baselineKnots = 100
	// What a filter leaves of a constant is below this share of it.
	rounding = 1e-11
	// delayHz is the rate of the pulse whose delay in the low-pass is taken off.
	delayHz = 1.5
	// Samples in the first startUpSec are a sensor's start-up if they lie more than
	// startUpRanges times the range of the next settledSec outside that range.
	startUpSec, settledSec, startUpRanges = 0.2, 2, 2
)

// band is a signal split as in section 3.3.3.
type band struct{ filtered, baseline signal.Channel }

// bandPass filters a channel at RateHz. The filters' delay is taken off.
func bandPass(c signal.Channel, p BandParams) (band, error) {
	low, err := filter.LowPass(p.LowPassOrder, p.LowPassHz, RateHz)
	if err != nil {
		return band{}, fmt.Errorf("low-pass: %w", err)
	}
	if !(p.BaselineHz >= 0.01 && p.BaselineHz < p.LowPassHz) {
		return band{}, fmt.Errorf("the baseline's cutoff is %g Hz, and must be from 0.01 Hz to below the low-pass's %g Hz", p.BaselineHz, p.LowPassHz)
	}
	_, phase := low.Response(delayHz)
	delay := max(0, int(math.Round(-phase/(2*math.Pi*delayHz)*RateHz)))
	kernel := newBaselineKernel(p.BaselineHz)
	filtered, baseline := series.Missing(len(c.Samples)), series.Missing(len(c.Samples))
	for from, to := range series.Stretches(c.Samples) {
		x := slices.Concat(c.Samples[from:to], slices.Repeat(c.Samples[to-1:to], delay))
		x = low.Apply(x)[delay:]
		kernel.apply(baseline[from:to], x)
		floats.SubTo(filtered[from:to], x, baseline[from:to])
	}
	least := rounding * series.RMS(c.Samples)
	for n, v := range filtered {
		if math.Abs(v) < least {
			filtered[n] = 0
		}
	}
	return band{series.Like(c, c.Unit, filtered), series.Like(c, c.Unit, baseline)}, nil
}

// A baselineKernel is h_bl of equation 3.4, with the sums of its first weights.
type baselineKernel struct{ weights, sums []float64 }

func newBaselineKernel(cutoffHz float64) baselineKernel {
	half := int(math.Round(RateHz / cutoffHz))
	k := baselineKernel{make([]float64, 2*half+1), make([]float64, 2*half+2)}
	for n := range k.weights {
		k.weights[n] = 0.54 + 0.46*math.Cos(math.Pi*float64(n-half)/float64(half))
		if angle := 2 * math.Pi * cutoffHz * float64(n-half) / RateHz; n != half {
			k.weights[n] *= math.Sin(angle) / angle
		}
	}
	floats.CumSum(k.sums[1:], k.weights)
	return k
}

// apply centres the kernel on each sample. Near an end, the part of it that
// lies on x is scaled to a sum of 1.
func (k baselineKernel) apply(dst, x []float64) {
	half := len(k.weights) / 2
	at := func(n int) float64 {
		from, to := max(0, half-n), min(len(k.weights), half+len(x)-n)
		return floats.Dot(k.weights[from:to], x[n-half+from:n-half+to]) / (k.sums[to] - k.sums[from])
	}
	dst[0] = at(0)
	for n, step := 0, max(1, half/baselineKnots); n < len(x)-1; n += step {
		next := min(n+step, len(x)-1)
		floats.Span(dst[n:next+1], dst[n], at(next))
	}
}

// withoutStartUp marks as missing the wild samples with which many optical
// sensors begin, and returns how many they are. A filter would ring with them
// for longer than a short recording lasts.
func withoutStartUp(c signal.Channel) (signal.Channel, int) {
	head := c.Index(c.StartSec + startUpSec)
	settled := c.Slice(c.Time(head), c.Time(head)+settledSec).Stats()
	slack := startUpRanges * (settled.Max - settled.Min)
	for n := head; n > 0 && slack > 0; n-- {
		if v := c.Samples[n-1]; v < settled.Min-slack || v > settled.Max+slack {
			c.Samples = slices.Concat(series.Missing(n), c.Samples[n:])
			return c, n
		}
	}
	return c, 0
}

// hasBaseline tells raw light intensity, whose pulse is at most a tenth of its
// level, from a monitor's PPG.
func (b band) hasBaseline() bool {
	const maxSwing = 0.05 // mean size, which is about a third of the height
	var swing, level float64
	for n, v := range b.filtered.Samples {
		if series.Finite(v) {
			swing, level = swing+math.Abs(v), level+b.baseline.Samples[n]
		}
	}
	return swing < maxSwing*math.Abs(level)
}

// strongestSteps returns the index of the reference that is most like the
// thesis's vertical axis. Comparing slopes favours the step rate over its half,
// at which the arms swing.
func strongestSteps(references []signal.Channel) int {
	strengths := make([]float64, len(references))
	for i, c := range references {
		for n := 1; n < len(c.Samples); n++ {
			if slope := c.Samples[n] - c.Samples[n-1]; series.Finite(slope) {
				strengths[i] += slope * slope
			}
		}
	}
	return floats.MaxIdx(strengths)
}
