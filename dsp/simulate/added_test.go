package simulate_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

func TestPulseWaveHasItsRateHeightAndStart(t *testing.T) {
	for _, hz := range []float64{61.038, 250, 1000} {
		for _, perMin := range []float64{20, 73, 300} {
			like := signal.Channel{RateHz: hz, StartSec: 158, Samples: make([]float64, int(100*hz))}
			wave := simulate.PulseWave(like, 170, perMin, 0)
			steady := wave.Slice(180, 240)
			near(t, "height before the start", height(wave.Slice(158, 170)), 0, 0)
			near(t, "height", height(steady), 1, 0.02)
			near(t, "mean", steady.Stats().Mean, 0, 0.01)
			near(t, "rate", 60/stat.Mean(intervals(peaks(steady, 0.5)), nil), perMin, 0.002*perMin)
		}
	}
	beats := intervals(peaks(simulate.PulseWave(signal.Channel{RateHz: 250, Samples: make([]float64, 150_000)}, 0, 120, 10), 0.5))
	near(t, "irregular rate", 60/stat.Mean(beats, nil), 120, 3)
	between(t, "variation", variationPercent(beats), 8, 12)
}

func TestTransientPulseFadesAndCPRBeginsAgain(t *testing.T) {
	p := short(t, "transient-rosc")
	p.FadeSec, p.PostROSCSec = 60, 100
	c := run(t, p)
	events := c.Recording.Events[len(c.Recording.Events)-4:]
	stopSec := events[0].TimeSec
	var got []string
	for _, e := range events {
		got = append(got, fmt.Sprint(e.Label, " ", e.TimeSec-stopSec))
	}
	if want := []string{"cpr-stop 0", "arrest 60", "cpr-start 60", "cpr-stop 100"}; !slices.Equal(got, want) {
		t.Errorf("the last events are %v, want %v", got, want)
	}
	size := func(fromSec float64) float64 { return height(c.Pulse.Slice(stopSec+fromSec, stopSec+fromSec+3)) }
	between(t, "pulse half way", size(29)/size(0), 0.35, 0.65)
	between(t, "pulse at the end", size(57)/size(0), 0.02, 0.15)
	if n := len(beatsIn(c, stopSec+60, math.Inf(1))); n > 0 || !math.IsNaN(c.PulseRate.At(stopSec+61)) {
		t.Errorf("%d beats follow the second arrest, at a rate of %g", n, c.PulseRate.At(stopSec+61))
	}
	near(t, "depth while it fades", height(c.Depth.Slice(stopSec+1, stopSec+59)), 0, 0)
	near(t, "depth afterwards", height(c.Depth.Slice(stopSec+60, stopSec+70)), p.DepthMM, 3)

	p.FadeSec = 0
	if same := sameChannels(c, run(t, p), stopSec-1); len(same) != len(c.Recording.Channels) {
		t.Errorf("before it fades, only the channels %v are those of a lasting pulse", same)
	}
}

func TestSettledPulseRateIsThatOfTheBeats(t *testing.T) {
	p := short(t, "automated")
	p.PulseIrregularityPercent, p.PostROSCSec = 0, 200
	for p.Seed = range 3 {
		c := run(t, p)
		endSec := c.Pulse.EndSec()
		near(t, "settled rate", 60/stat.Mean(intervals(beatsIn(c, endSec-20, endSec)), nil), p.SettledPulseRatePerMin(), 0.1)
	}
}
