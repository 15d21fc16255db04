package simulate_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestThirtyToTwo(t *testing.T) {
	c := run(t, short(t, "automated"))
	times := timesOf(c.Compressions)
	for i, gap := range intervals(times[:120]) {
		if i%30 < 29 {
			near(t, "interval", gap, 0.6, 1e-9)
			continue
		}
		near(t, "interval with a pause", gap, 0.6+3.8, 1e-9)
		breaths := peaks(part(c, tti, times[i]+0.4, times[i+1]-0.25), 0.4)
		near(t, "ventilations in a pause", float64(len(breaths)), 2, 0)
	}
}

func TestContinuousCompressionsAreVentilated(t *testing.T) {
	p := short(t, "automated")
	p.Continuous, p.VentilationRatePerMin = true, 10
	c := run(t, p)
	near(t, "longest interval", slices.Max(intervals(timesOf(c.Compressions[:166]))), 0.6, 1e-9)
	between(t, "TTI at 10 /min", line(part(c, tti, cprStartSec, 180), 10), 0.25, 1)
	between(t, "TTI in the hands-off time", height(part(c, tti, arrestSec+1, cprStartSec)), 0, 0.45)
}

func TestManualCPRVariesAsStated(t *testing.T) {
	p := short(t, "manual")
	p.CPRSec = 1500
	c := run(t, p)
	var rates, depths, pauses []float64
	for _, e := range c.Compressions {
		rates, depths = append(rates, e.RatePerMin), append(depths, e.DepthMM)
	}
	for i, gap := range intervals(timesOf(c.Compressions[:2000])) {
		if i%30 == 29 {
			pauses = append(pauses, gap-60/rates[i])
		}
	}
	near(t, "mean rate", stat.Mean(rates, nil), p.CompressionRatePerMin, 2)
	near(t, "mean depth", stat.Mean(depths, nil), p.DepthMM, 1)
	near(t, "mean pause", stat.Mean(pauses, nil), p.PauseSec, 0.4)
	near(t, "variation of the rate", variationPercent(rates), p.CompressionRateVariationPercent, 1)
	near(t, "variation of the depth", variationPercent(depths), p.DepthVariationPercent, 1.5)
	near(t, "variation of the pause", variationPercent(pauses), p.PauseVariationPercent, 6)
}

func TestSensorsShowEachCompression(t *testing.T) {
	for _, preset := range []string{"automated", "manual"} {
		c := run(t, short(t, preset))
		near(t, "strokes in the depth", float64(len(peaks(c.Depth, 10))), float64(len(c.Compressions)), 0)
		for _, e := range c.Compressions {
			near(t, "depth at a compression", c.Depth.At(e.TimeSec), e.DepthMM, 0.05)
			if e.TimeSec > shockSec {
				continue
			}
			startSec := e.TimeSec - 0.4*60/e.RatePerMin
			rise := func(channel int) float64 {
				return c.Recording.Channels[channel].At(e.TimeSec) - c.Recording.Channels[channel].At(startSec)
			}
			between(t, "rise of the TTI", rise(tti), 0.6, 2)
			between(t, "rise of the ABP", rise(abp), 25, 110)
		}
	}
}

func TestAccelerationIntegratesToDepth(t *testing.T) {
	for _, preset := range []string{"automated", "manual"} {
		worstMM := func(noise float64) float64 {
			p := short(t, preset)
			p.NoiseFactor = noise
			c := run(t, p)
			upward := part(c, acceleration, cprStartSec-1, shockSec)
			var speed, mm, worst float64
			for i, a := range upward.Samples {
				worst = max(worst, math.Abs(mm-c.Depth.At(upward.Time(i))))
				speed -= a / upward.RateHz
				mm += 1000 * speed / upward.RateHz
			}
			return worst
		}
		near(t, preset+": error of a perfect sensor", worstMM(0), 0, 0.01)
		between(t, preset+": drift of a real sensor", worstMM(1), 1000, math.Inf(1))
	}
}
