package simulate_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/simulate"
)

// etCO2MmHg returns the mean EtCO2 of the breaths that begin in a stretch.
func etCO2MmHg(c *simulate.Case, fromSec, toSec float64) float64 {
	var all []float64
	for _, b := range c.Breaths {
		if b.InspirationSec >= fromSec && b.InspirationSec < toSec {
			all = append(all, b.EtCO2MmHg)
		}
	}
	return stat.Mean(all, nil)
}

func TestBreathsDescribeTheCapnogram(t *testing.T) {
	for _, continuous := range []bool{false, true} {
		p := withRAPAndCO2(t, "manual")
		p.Continuous, p.CO2ChoppingPercent = continuous, 0
		c := run(t, p)
		gas := c.Recording.Channels[co2]
		near(t, "breaths before the arrest", float64(slices.IndexFunc(c.Breaths, func(b simulate.Breath) bool {
			return b.InspirationSec >= arrestSec
		})), 6, 0)
		near(t, "plateaus", float64(len(peaks(gas, 5))), float64(len(c.Breaths)), 1) // the last may not end
		for i, b := range c.Breaths[:len(c.Breaths)-1] {
			nextSec := c.Breaths[i+1].InspirationSec
			near(t, "CO2 while the lungs fill", gas.Slice(b.InspirationSec+0.16, b.ExpirationSec).Stats().Max, 0, 1e-9)
			near(t, "top of the plateau", gas.Slice(b.ExpirationSec, nextSec).Stats().Max, b.EtCO2MmHg, 0.02)
			if nextSec-b.ExpirationSec < 25 {
				near(t, "CO2 as the next breath begins", gas.At(nextSec), b.EtCO2MmHg, 0.05)
			}
		}
	}
}

func TestCompressionsChopThePlateauFromAbove(t *testing.T) {
	for _, percent := range []float64{0, 40, 100} {
		p := withRAPAndCO2(t, "automated")
		p.CO2ChoppingPercent = percent
		c := run(t, p)
		// The second breath of the first pause, whose plateau lies under 30 compressions.
		b := c.Breaths[7]
		plateau := part(c, co2, b.ExpirationSec+4, b.ExpirationSec+16)
		near(t, "top", plateau.Stats().Max, b.EtCO2MmHg, 1e-9)
		near(t, "bottom", plateau.Stats().Min, b.EtCO2MmHg*(1-percent/100), 0.02)
		if percent > 0 {
			near(t, "dips", float64(len(peaks(plateau, 2))), 20, 1)
		}
	}
}

func TestEtCO2FollowsTheCirculation(t *testing.T) {
	p := withRAPAndCO2(t, "automated")
	p.Continuous, p.PostROSCSec = true, 300
	c := run(t, p)
	near(t, "before the arrest", etCO2MmHg(c, 0, arrestSec), 40, 1.5)
	near(t, "under CPR", etCO2MmHg(c, cprStartSec, shockSec), 20, 1.5)
	near(t, "after ROSC", etCO2MmHg(c, roscSec+10, cprStopSec), 20+22, 3)
	near(t, "in the end", etCO2MmHg(c, cprStopSec+250, cprStopSec+300), 40, 1.5)

	p.EtCO2MmHg, p.EtCO2RiseMmHg, p.DepthMM = 30, 0, 25
	near(t, "at half the depth and with no rise", etCO2MmHg(run(t, p), roscSec+10, cprStopSec), 15, 1.5)

	p = withRAPAndCO2(t, "transient-rosc")
	p.PostROSCSec = 200
	near(t, "after a second arrest", etCO2MmHg(run(t, p), cprStopSec+p.FadeSec, cprStopSec+200), 19, 2)
}
