package formula

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/filter"
)

const (
	// filterOrder is that of the Butterworth filters, each of which runs forwards and backwards.
	filterOrder = 4
	// notchQuality is a notch's frequency over its width, unless that is given.
	notchQuality = 30
	// settlingPeriods is how long a filter runs before the signal, in periods of its narrowest feature.
	settlingPeriods = 4
	// lowestShare is the lowest frequency, as a share of the rate, at which a filter is still exact.
	lowestShare = 1e-6
)

// frequency returns operand i, which must be one that the first operand's rate can hold.
func (c call) frequency(i int, what string) (hz float64, err error) {
	hz = c.args[i].number
	switch rateHz := c.args[0].rateHz; {
	case hz >= rateHz/2:
		return 0, c.wrong(i, "the %s is %g Hz, and must be below %.6g Hz, half the channel's rate", what, hz, rateHz/2)
	case hz < lowestShare*rateHz:
		return 0, c.wrong(i, "the %s is %g Hz, and must be at least %.3g Hz at this channel's rate", what, hz, lowestShare*rateHz)
	}
	return hz, nil
}

func lowPass(c call) (value, error) { return oneEdge(c, filter.LowPass) }

func highPass(c call) (value, error) { return oneEdge(c, filter.HighPass) }

func oneEdge(c call, design func(order int, cutoffHz, rateHz float64) (filter.Cascade, error)) (value, error) {
	hz, err := c.frequency(1, "cut-off")
	if err != nil {
		return value{}, err
	}
	cascade, err := design(filterOrder, hz, c.args[0].rateHz)
	if err != nil {
		return value{}, c.wrong(1, "%v", err)
	}
	return filtered(c.args[0], cascade.Apply, hz), nil
}

func bandPass(c call) (value, error) {
	lowHz, err := c.frequency(1, "cut-off")
	if err != nil {
		return value{}, err
	}
	highHz, err := c.frequency(2, "cut-off")
	if err != nil {
		return value{}, err
	}
	cascade, err := filter.BandPass(filterOrder, lowHz, highHz, c.args[0].rateHz)
	if err != nil {
		return value{}, c.wrong(2, "%v", err)
	}
	return filtered(c.args[0], cascade.Apply, min(lowHz, highHz-lowHz)), nil
}

// notch is the second-order notch, which is the signal less its first-order band-pass. The
// band's edges are widthHz apart, and their geometric mean is hz once all are prewarped.
func notch(c call) (value, error) {
	hz, err := c.frequency(1, "frequency")
	widthHz := hz / notchQuality
	if err == nil && len(c.args) > 2 {
		widthHz, err = c.frequency(2, "width")
	}
	if err != nil {
		return value{}, err
	}
	rateHz := c.args[0].rateHz
	centre := math.Tan(math.Pi * hz / rateHz)
	halfBand := math.Tan(math.Pi*widthHz/rateHz) * (1 + centre*centre) / 2
	high := halfBand + math.Hypot(halfBand, centre)
	unwarp := func(edge float64) float64 { return math.Atan(edge) * rateHz / math.Pi }
	band, err := filter.BandPass(1, unwarp(centre*centre/high), unwarp(high), rateHz)
	if err != nil {
		return value{}, c.wrong(1, "%v", err)
	}
	reject := func(x []float64) []float64 {
		y := band.Apply(x)
		for i := range y {
			y[i] = x[i] - y[i]
		}
		return y
	}
	return filtered(c.args[0], reject, widthHz), nil
}

// filtered runs a causal filter over a signal forwards and backwards, which delays nothing and
// squares its gain. Gaps are bridged for the filter, and are missing again in the result.
func filtered(v value, apply func([]float64) []float64, narrowestHz float64) value {
	settling := math.Ceil(settlingPeriods * v.rateHz / narrowestHz)
	return v.then(filterCost, func(x []float64) []float64 {
		y := slices.Clone(x)
		present := trimMissing(y)
		if len(present) == 0 {
			return y
		}
		bridgeGaps(present)
		pad := int(min(settling, float64(len(present)-1)))
		passed := mirrored(present, pad)
		for range 2 {
			passed = apply(passed)
			slices.Reverse(passed)
		}
		copy(present, passed[pad:])
		for i, sample := range x {
			if math.IsNaN(sample) {
				y[i] = sample
			}
		}
		return y
	})
}

// trimMissing returns the part of x from its first sample that is not missing to its last.
func trimMissing(x []float64) []float64 {
	for len(x) > 0 && math.IsNaN(x[0]) {
		x = x[1:]
	}
	for len(x) > 0 && math.IsNaN(x[len(x)-1]) {
		x = x[:len(x)-1]
	}
	return x
}

// bridgeGaps fills each gap with a straight line. Neither end of x may be missing.
func bridgeGaps(x []float64) {
	last := 0
	for i, sample := range x {
		if math.IsNaN(sample) {
			continue
		}
		for k := last + 1; k < i; k++ {
			x[k] = x[last] + (sample-x[last])*float64(k-last)/float64(i-last)
		}
		last = i
	}
}

// mirrored returns x with pad samples more at each end, mirrored through the end point so that
// level and slope go on. pad must be less than len(x).
func mirrored(x []float64, pad int) []float64 {
	y := make([]float64, len(x)+2*pad)
	copy(y[pad:], x)
	last := len(x) - 1
	for k := 1; k <= pad; k++ {
		y[pad-k] = 2*x[0] - x[k]
		y[pad+last+k] = 2*x[last] - x[last-k]
	}
	return y
}
