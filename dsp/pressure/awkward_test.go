package pressure

import (
	"math"
	"math/rand/v2"
	"testing"
)

// This file tests on known waves that are awkward to read.

func TestNoiseAndHumDoNotRaiseTheSystole(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, ripple := range map[string]func(float64) float64{
		"noise": func(float64) float64 { return 2 * random.NormFloat64() },
		"50 Hz": func(sec float64) float64 { return 4 * math.Sin(2*math.Pi*50*sec) },
		"60 Hz": func(sec float64) float64 { return 4 * math.Sin(2*math.Pi*60*sec) },
	} {
		r := trial{arterial: sampled(1000, 0, 70, func(sec float64) float64 { return aorta.at(sec) + ripple(sec) })}.run(t)
		checkNear(t, name, meanOf(r.Cycles, func(c Cycle) float64 { return c.Arterial.Systolic }), 84.1, 1)
	}
}

// piston returns square strokes of 0.24 s at 100 /min with edges of 20 ms, and between them what relaxed gives
// for a share of the decompression.
func piston(topMMHg float64, relaxed func(share float64) float64) func(float64) float64 {
	return func(sec float64) float64 {
		t := math.Mod(sec, 0.6)
		if t >= 0.24 {
			return relaxed((t - 0.24) / 0.36)
		}
		if t < 0.12 {
			return relaxed(1) + (topMMHg-relaxed(1))*min(1, t/0.02)
		}
		return relaxed(0) + (topMMHg-relaxed(0))*min(1, (0.24-t)/0.02)
	}
}

func TestASteepDiastoleIsReadUpToAPistonsEdge(t *testing.T) {
	draining := func(share float64) float64 { return 45 - 20*share }
	sucking := func(share float64) float64 { return 5 - 20*math.Sin(math.Pi*share) }
	// Times are found to 10 ms, so the last 50 ms end from 5 to 15 ms before the edge. Their middle is 30 to 40 ms before it.
	early, late := 1-40.0/360, 1-30.0/360
	checkBetween := func(what string, got float64, relaxed func(float64) float64) {
		t.Helper()
		checkNear(t, what, got, (relaxed(early)+relaxed(late))/2, math.Abs(relaxed(early)-relaxed(late))/2+0.2)
	}
	for _, rateHz := range []float64{100, 1000} {
		arterial, venous := sampled(rateHz, 0, 30, piston(100, draining)), sampled(rateHz, 0, 30, piston(80, sucking))
		r := trial{arterial: arterial, venous: venous}.run(t)
		cycles := peaking(r, 2.9, 26.9)
		checkNear(t, "the compressions", float64(countKind(cycles, Compression)), 40, 0)
		for _, c := range cycles {
			checkBetween("diastolic", c.Arterial.Diastolic, draining)
			checkBetween("venous diastolic", c.Venous.Diastolic, sucking)
		}
	}
}

func TestAVenousPulseOfAnySizeCostsNoCompression(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for height := 4.0; height <= 26; height += 2 {
		var shares [120]float64
		for i := range shares {
			shares[i] = 1 + 0.12*random.NormFloat64()
		}
		unit := pump{perMin: 100, startSec: 5, stopSec: 65, height: height}
		venous := sampled(250, 0, 70, func(sec float64) float64 { return 6 + unit.at(sec)*shares[int((sec+1)/0.6)] })
		r := trial{arterial: aorta.line(250), venous: venous}.run(t)
		if n := countKind(r.Cycles, Compression); n != 100 || len(r.Cycles) != 100 {
			t.Errorf("with %g mmHg, %d of %d cycles are compressions", height, n, len(r.Cycles))
		}
	}
}
