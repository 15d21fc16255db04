package ecg_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/ecg"
)

func assess(t *testing.T, in ecg.Input) *ecg.Assessment {
	t.Helper()
	return must(ecg.NewAssessor(in).Run(t.Context(), ecg.DefaultQualityParams()))
}

func TestRateUnderAStrongSecondHarmonic(t *testing.T) {
	for _, perMin := range []float64{60, 80, 100, 130, 160} {
		in, _ := tones(perMin/60, 2)
		for _, e := range assess(t, in).Epochs {
			if !(math.Abs(e.RatePerMin-perMin) < 2 && math.Abs(e.Count-perMin/12) <= 1 && math.Abs(60*e.FundamentalHz-perMin) < 3) {
				t.Errorf("at %g /min: %+v", perMin, e)
			}
		}
	}
}

func TestEpochsOfSimulatedCPR(t *testing.T) {
	made, _ := simulated(t, 21, 120)
	var truthSec []float64
	for _, c := range made.Compressions {
		truthSec = append(truthSec, c.TimeSec)
	}
	for _, reference := range []string{"TTI", "Acceleration", "ABP"} {
		in := input(made.Recording, "ECG", reference)
		in.ECG = rescaled(in.ECG, 125, 1000, "uV")
		epochs := assess(t, in).Epochs
		if len(epochs) != 27 {
			t.Fatalf("135 s gave %d epochs", len(epochs))
		}
		for _, e := range epochs[:26] { // the last ends in a shock
			count, rate := e.Tally(truthSec)
			if !(math.Abs(e.Count-count) <= 1) || count >= 8 && !(math.Abs(e.RatePerMin-rate) < 4) || count == 0 && e.Good() {
				t.Errorf("with %s: %+v, want %g at %.1f /min", reference, e, count, rate)
			}
		}
	}
}

func TestVerdictNeedsTheCompressionsInTheECG(t *testing.T) {
	in, _ := tones(1.8, 0.5)
	in.ECG = wave("ECG", "mV", func(sec float64) float64 { return sine(1.35, sec) })
	for _, e := range assess(t, in).Epochs {
		if e.Good() {
			t.Errorf("an ECG at another rate is good: %+v", e)
		}
	}
}

func TestCleanUpRemovesNoiseAndBaseline(t *testing.T) {
	in, _ := tones(1.8, 0)
	random := rand.New(rand.NewPCG(1, 1))
	want := rescaled(wave("", "", func(sec float64) float64 { return sine(1.8, sec) }), ecg.QualityRateHz, 1, "").Slice(2, 18)
	in.ECG = wave("ECG", "mV", func(sec float64) float64 {
		return sine(1.8, sec) + 2*sine(0.2, sec) + 0.4*sine(14, sec) + 0.02*random.NormFloat64()
	})
	out := assess(t, in)
	if snr := ecg.SNR(want.Samples, out.ECG.Slice(2, 18).Samples); !(snr > 14) { // the 14 Hz alone would give 8 dB
		t.Errorf("the cleaned ECG has %.1f dB", snr)
	}
	if top := floats.Max(out.Reference.Slice(2, 18).Samples); !(top > 0.45) {
		t.Errorf("a reference without noise is down to %g Ω", top)
	}
}

func TestAnEpochWithAGapHasNoVerdict(t *testing.T) {
	in, _ := tones(1.8, 0.5)
	in.ECG.Samples[1800] = math.NaN()
	for i, e := range assess(t, in).Epochs {
		if math.IsNaN(e.Count) != (i == 1) || e.Good() == (i == 1) {
			t.Errorf("epoch %d: %+v", i, e)
		}
	}
}

func TestTallyLeavesPausesOut(t *testing.T) {
	count, rate := ecg.Epoch{FromSec: 5, ToSec: 10}.Tally([]float64{4.5, 5, 5.5, 6, 9, 9.5, 10})
	if count != 5 || rate != 120 {
		t.Errorf("got %g at %g /min, want 5 at 120", count, rate)
	}
}
