package simulate_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/simulate"
)

// withRAPAndCO2 is short with all seven channels, and without noise.
func withRAPAndCO2(t *testing.T, preset string) simulate.Params {
	t.Helper()
	p := short(t, preset)
	p.RAPAndCO2, p.NoiseFactor = true, 0
	return p
}

// perfusionMmHg returns the mean perfusion pressure of the cycles that begin in a stretch.
func perfusionMmHg(c *simulate.Case, fromSec, toSec float64) float64 {
	var all []float64
	for _, cycle := range c.Cycles {
		if cycle.FromSec >= fromSec && cycle.FromSec < toSec {
			all = append(all, cycle.PerfusionMmHg())
		}
	}
	return stat.Mean(all, nil)
}

func TestCyclesDescribeTheChannels(t *testing.T) {
	for _, preset := range []string{"automated", "manual"} {
		c := run(t, withRAPAndCO2(t, preset))
		compressions, beats, lastSec := 0, 0, 0.0
		for _, cycle := range c.Cycles {
			between(t, "start of a cycle", cycle.FromSec, lastSec-1e-9, cycle.ToSec)
			lastSec = cycle.ToSec
			first, end := int(math.Ceil(cycle.FromSec*250-1e-3)), int(math.Ceil(cycle.ToSec*250-1e-3))
			for channel, truth := range map[int]simulate.Pressures{abp: cycle.Arterial, rap: cycle.Venous} {
				samples := c.Recording.Channels[channel].Samples[first:end]
				near(t, "systolic pressure", truth.SystolicMmHg, slices.Max(samples), 1e-9)
				near(t, "diastolic pressure", truth.DiastolicMmHg, samples[len(samples)-1], 1e-9)
				near(t, "mean pressure", truth.MeanMmHg, stat.Mean(samples, nil), 1e-9)
			}
			if cycle.Compression {
				between(t, "deepest point", c.Compressions[compressions].TimeSec, cycle.FromSec, cycle.ToSec)
				near(t, "depth at the end of decompression", c.Depth.Samples[end-1], 0, 1e-9)
				compressions++
			} else {
				near(t, "depth during a beat", slices.Max(c.Depth.Samples[first:end]), 0, 0)
				between(t, "length of a beat", cycle.ToSec-cycle.FromSec, 0.2, 1.2)
				beats++
			}
		}
		near(t, "compressions", float64(compressions), float64(len(c.Compressions)), 0)
		free := len(beatsIn(c, 0, arrestSec)) + len(beatsIn(c, cprStopSec, endSec))
		between(t, "beats", float64(beats), float64(free-3), float64(free+60)) // some lie in the pauses after ROSC
	}
}

func TestRightAtrialPressure(t *testing.T) {
	c := run(t, withRAPAndCO2(t, "automated"))
	between(t, "mean before the arrest", part(c, rap, 0, arrestSec).Stats().Mean, 4, 10)
	near(t, "aortic less atrial pressure without flow", part(c, abp, 79, 80).Stats().Mean-part(c, rap, 79, 80).Stats().Mean, 0, 0.5)
	between(t, "perfusion pressure under CPR", perfusionMmHg(c, 100, 180), 12, 25)
	between(t, "perfusion pressure of the beats", perfusionMmHg(c, 400, endSec), 50, 100)
	cycle := c.Cycles[slices.IndexFunc(c.Cycles, func(c simulate.Cycle) bool { return c.FromSec > 90 })]
	between(t, "atrial peak as a share of the aortic", cycle.Venous.SystolicMmHg/cycle.Arterial.SystolicMmHg, 0.7, 1.3)
	between(t, "undershoot", cycle.Venous.DiastolicMmHg-part(c, rap, cycle.FromSec, cycle.ToSec).Stats().Min, 1, 15)
}

func TestAVasopressorRaisesThePerfusionPressureAlone(t *testing.T) {
	p := withRAPAndCO2(t, "no-rosc")
	p.VasopressorDelaySec = 60
	control := run(t, p)
	p.VasopressorMmHg = 15
	treated := run(t, p)
	if same := sameChannels(control, treated, cprStartSec+60); len(same) != 7 {
		t.Errorf("before the drug only the channels %v are unchanged", same)
	}
	if same, want := sameChannels(control, treated, 680), []int{ppg, tti, ecg, acceleration, rap, co2}; !slices.Equal(same, want) {
		t.Errorf("the channels %v are unchanged, want %v", same, want)
	}
	near(t, "rise", perfusionMmHg(treated, 240, 680)-perfusionMmHg(control, 240, 680), 15, 2)
}

func TestAnimalsDifferInPerfusionAndEtCO2(t *testing.T) {
	p := withRAPAndCO2(t, "automated")
	p.AnimalSpread, p.BaselineSec, p.CPRSec, p.CycleSec, p.ROSC = 1, 0, 60, 0, false
	var perfusion, etCO2 []float64
	for p.Seed = range 20 {
		c := run(t, p)
		perfusion, etCO2 = append(perfusion, perfusionMmHg(c, 70, 110)), append(etCO2, etCO2MmHg(c, 70, 110))
	}
	between(t, "variation of the perfusion pressure", variationPercent(perfusion), 5, 30)
	between(t, "variation of EtCO2", variationPercent(etCO2), 5, 30)
	near(t, "mean EtCO2", stat.Mean(etCO2, nil), p.EtCO2MmHg, 2)
}
