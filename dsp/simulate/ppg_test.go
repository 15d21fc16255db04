package simulate_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func TestSpectralLines(t *testing.T) {
	p := quiet(t)
	p.Continuous, p.PulseRatePerMin = true, 135
	mixed := part(run(t, p), ppg, roscSec+35, cprStopSec-1)
	p.InteractionPercent = 0
	c := run(t, p)
	plain := part(c, ppg, roscSec+35, cprStopSec-1)

	floor := 1e-4 * line(plain, 100)
	for k := 1.0; k <= 9; k++ {
		between(t, fmt.Sprint("harmonic ", k), line(plain, 100*k), 20*floor, 1)
		between(t, fmt.Sprint("gap after harmonic ", k), line(plain, 100*k+52), 0, floor)
	}
	pulse := line(c.Pulse.Slice(roscSec+35, cprStopSec-1), 135)
	near(t, "pulse in the PPG against the truth", line(plain, 135)/pulse, 1, 0.01)
	for _, perMin := range []float64{135 - 100, 135 + 100} {
		between(t, fmt.Sprint("interaction at ", perMin), line(mixed, perMin)/pulse, 0.08, 1)
		between(t, fmt.Sprint("no interaction at ", perMin), line(plain, perMin)/pulse, 0, 0.005)
	}
}

func TestPulseIsWhatTheBeatsAddToThePPG(t *testing.T) {
	p := short(t, "manual")
	p.InteractionPercent = 0
	with := run(t, p)
	p.PPGPulsePercent = 0
	rest := run(t, p).Recording.Channels[ppg].Samples
	floats.Add(rest, with.Pulse.Samples)
	near(t, "largest error", floats.Distance(rest, with.Recording.Channels[ppg].Samples, math.Inf(1)), 0, 1e-12)
}

func TestSizesAreAsStated(t *testing.T) {
	p := quiet(t)
	p.PulseRatePerMin, p.PulseStrength = 120, 0.5
	c := run(t, p)
	percent := func(fromSec, toSec float64) float64 {
		wave := part(c, ppg, fromSec, toSec)
		return 100 * height(wave) / wave.Stats().Mean
	}
	near(t, "pulse", percent(endSec-1, endSec), p.PPGPulsePercent*p.PulseStrength, 0.05)
	near(t, "artefact", percent(117, 118), p.PPGArtifactPercent, 0.2)
}

func TestArtifactSettlesInEachSeries(t *testing.T) {
	c := run(t, quiet(t))
	for series := 1; series < 4; series++ {
		size := func(i int) float64 {
			sec := c.Compressions[30*series+i].TimeSec
			return stat.StdDev(part(c, ppg, sec-0.3, sec+0.3).Samples, nil)
		}
		between(t, "third compression against the end", size(2)/size(28), 0.6, 0.92)
		near(t, "twentieth compression against the end", size(19)/size(28), 1, 0.02)
	}
}

func TestSlowWaves(t *testing.T) {
	p := quiet(t)
	p.Continuous, p.CPRSec = true, 600
	without := part(run(t, p), ppg, 100, 680)
	p.SlowWavePercent = 1
	waves := part(run(t, p), ppg, 100, 680)
	floats.Div(waves.Samples, without.Samples)
	near(t, "size in percent", 100*stat.StdDev(waves.Samples, nil), 1, 0.15)
	between(t, "waves a minute", float64(len(peaks(waves, 0.002)))*60/580, 4, 20)
}

func TestBaselineDrops(t *testing.T) {
	for _, percent := range []float64{0, 15, 40} {
		p := quiet(t)
		p.BaselineDropPercent, p.PPGArtifactPercent = percent, 0
		c := run(t, p)
		drop := func(fromSec, toSec float64) float64 {
			return 100 * (1 - part(c, ppg, toSec, toSec+3).Stats().Mean/part(c, ppg, fromSec-3, fromSec).Stats().Mean)
		}
		near(t, "drop at ROSC", drop(roscSec-12, roscSec+15), percent, 1)
		near(t, "drop when CPR starts", drop(cprStartSec, cprStartSec+10), 0.4*percent, 1)
	}
}
