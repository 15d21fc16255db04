package simulate_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestSensorsShowEachBeat(t *testing.T) {
	c := run(t, short(t, "automated"))
	for _, beats := range [][]float64{beatsIn(c, 1, arrestSec), beatsIn(c, cprStopSec+5, endSec)} {
		rWaves := peaks(part(c, ecg, beats[0]-0.1, beats[len(beats)-1]+0.1), 0.7)
		if len(rWaves) != len(beats) {
			t.Fatalf("%d R waves for %d beats", len(rWaves), len(beats))
		}
		for i, sec := range beats[:len(beats)-2] {
			near(t, "R wave", rWaves[i], sec, 0.005)
			between(t, "fall of the PPG after a beat", c.Pulse.At(sec+0.13)-c.Pulse.At(sec+0.33), 0.005, 0.03)
		}
		fromSec, toSec := beats[0], beats[len(beats)-1]
		counted := 60 * float64(len(beats)-1) / (toSec - fromSec)
		near(t, "true rate", c.PulseRate.Slice(fromSec, toSec).Stats().Mean, counted, 1.5)
	}
}

func TestArterialPressure(t *testing.T) {
	c := run(t, quiet(t))
	beats := beatsIn(c, 0, arrestSec)
	for i, sec := range beats[:len(beats)-1] {
		wave := part(c, abp, sec+0.05, beats[i+1]+0.05)
		near(t, "systolic and dicrotic waves", float64(len(peaks(wave, 2))), 2, 0)
		between(t, "systolic pressure", slices.Max(wave.Samples), 90, 120)
		between(t, "diastolic pressure", slices.Min(wave.Samples), 55, 80)
	}
	pressure := c.Recording.Channels[abp]
	between(t, "pressure 1 s into the arrest", pressure.At(arrestSec+1), 30, 60)
	between(t, "pressure before CPR", pressure.At(cprStartSec-1), 10, 20)
	between(t, "diastolic pressure under CPR", slices.Min(part(c, abp, 90, 95).Samples), 20, 35)
}

func TestFibrillationEndsWithTheShockThatSucceeds(t *testing.T) {
	p := quiet(t)
	p.Shocks, p.CycleSec, p.ROSCDelaySec = 2, 40, 40
	c := run(t, p)
	const secondShockSec = shockSec + 45
	for _, toSec := range []float64{cprStartSec, shockSec, secondShockSec} {
		between(t, "waves a second", float64(len(peaks(part(c, ecg, toSec-4, toSec), 0.05)))/4, 4, 9)
	}
	between(t, "ECG after the last shock", height(part(c, ecg, secondShockSec+1, secondShockSec+1.5)), 0, 0.02)
	between(t, "ECG of compressions", line(part(c, ecg, secondShockSec+3, secondShockSec+15), 100), 0.15, 1)
}

func TestEarlyPulseIsSlowWeakAndIrregular(t *testing.T) {
	p := short(t, "automated")
	c := run(t, p)
	early, late := intervals(beatsIn(c, shockSec, roscSec)), intervals(beatsIn(c, cprStopSec+15, endSec))
	near(t, "settled rate", 60/stat.Mean(late, nil), p.PulseRatePerMin, 4)
	near(t, "early rate", 60/stat.Mean(early, nil), 0.77*p.PulseRatePerMin, 12)
	near(t, "settled irregularity", variationPercent(late), p.PulseIrregularityPercent, 1)
	between(t, "early irregularity", variationPercent(early), 15, 35)
	size := func(sec float64) float64 { return stat.StdDev(c.Pulse.Slice(sec, sec+10).Samples, nil) }
	between(t, "early size against settled", size(roscSec-20)/size(endSec-10), 0.05, 0.4)
}

func TestPulseAtCompressionRate(t *testing.T) {
	p := short(t, "pulse-at-compression-rate")
	p.AnimalSpread = 1
	for p.Seed = range 4 {
		// The canceller's notch reaches 5 /min to each side.
		rate := run(t, p).PulseRate.Slice(roscSec+15, cprStopSec).Stats()
		near(t, "lowest rate", rate.Min, 100, 5)
		near(t, "highest rate", rate.Max, 100, 5)
	}
}
