package simulate_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

// The channels of a recording.
const (
	ppg = iota
	tti
	abp
	ecg
	acceleration
	rap
	co2
)

// The timetable of short.
const (
	arrestSec, cprStartSec, shockSec = 30, 80, 185
	roscSec, cprStopSec, endSec      = 217, 305, 425
)

// short returns a preset for the typical animal, with shorter phases.
func short(t *testing.T, preset string) simulate.Params {
	t.Helper()
	p, err := simulate.Preset(preset)
	if err != nil {
		t.Fatal(err)
	}
	p.AnimalSpread = 0
	p.BaselineSec, p.HandsOffSec, p.CPRSec, p.PostROSCSec = 30, 50, 100, 120
	return p
}

// quiet is short without what would blur a measurement.
func quiet(t *testing.T) simulate.Params {
	t.Helper()
	p := short(t, "automated")
	p.NoiseFactor, p.SlowWavePercent, p.VentilationRatePerMin = 0, 0, 0
	p.DepthVariationPercent, p.PPGArtifactVariationPercent = 0, 0
	p.PulseIrregularityPercent, p.EarlyPulseSlowingPercent = 0, 0
	return p
}

func run(t *testing.T, p simulate.Params) *simulate.Case {
	t.Helper()
	c, err := simulate.Run(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func part(c *simulate.Case, channel int, fromSec, toSec float64) signal.Channel {
	return c.Recording.Channels[channel].Slice(fromSec, toSec)
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	between(t, what, got, want-tolerance, want+tolerance)
}

func between(t *testing.T, what string, got, low, high float64) {
	t.Helper()
	if !(got >= low && got <= high) {
		t.Errorf("%s is %.5g, want %.5g to %.5g", what, got, low, high)
	}
}

// line returns the amplitude of c at one frequency, through a Hann window.
func line(c signal.Channel, perMin float64) float64 {
	mean, n := c.Stats().Mean, float64(len(c.Samples))
	var sum complex128
	for i, v := range c.Samples {
		weight := 1 - math.Cos(2*math.Pi*float64(i)/n)
		sum += cmplx.Rect(weight*(v-mean), 2*math.Pi*perMin/60*c.Time(i))
	}
	return 2 * cmplx.Abs(sum) / n
}

// peaks returns the times of the local maxima that stand out by prominence
// from the lowest sample on each side.
func peaks(c signal.Channel, prominence float64) []float64 {
	var times []float64
	low, top := c.Samples[0], 0
	for i, v := range c.Samples {
		switch high := c.Samples[top]; {
		case high-low >= prominence && high-v >= prominence:
			times = append(times, c.Time(top))
			low, top = v, i
		case v < low:
			low, top = v, i
		case v > high:
			top = i
		}
	}
	return times
}

func height(c signal.Channel) float64 { return slices.Max(c.Samples) - slices.Min(c.Samples) }

func variationPercent(x []float64) float64 { return 100 * stat.StdDev(x, nil) / stat.Mean(x, nil) }

func intervals(times []float64) []float64 {
	var gaps []float64
	for i := 1; i < len(times); i++ {
		gaps = append(gaps, times[i]-times[i-1])
	}
	return gaps
}

func beatsIn(c *simulate.Case, fromSec, toSec float64) []float64 {
	return slices.DeleteFunc(slices.Clone(c.BeatsSec), func(sec float64) bool { return sec < fromSec || sec >= toSec })
}

func timesOf(events []signal.Event) []float64 {
	var times []float64
	for _, e := range events {
		times = append(times, e.TimeSec)
	}
	return times
}
