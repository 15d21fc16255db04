package ecg_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/signal"
)

func remove(t *testing.T, in ecg.Input, algorithm ecg.Algorithm) *ecg.Removal {
	t.Helper()
	p := ecg.DefaultArtifactParams()
	p.Algorithm = algorithm
	return must(ecg.NewRemover(in).Run(t.Context(), p))
}

func rescaled(c signal.Channel, rateHz, factor float64, unit string) signal.Channel {
	c = must(filter.Resample(c, rateHz))
	c.Unit, c.Samples = unit, floats.ScaleTo(make([]float64, len(c.Samples)), factor, c.Samples)
	return c
}

func TestEveryReferenceRestoresSimulatedVF(t *testing.T) {
	made, truth := simulated(t, 11, 60)
	truth = truth.Slice(10, 68)
	for _, reference := range []string{"ABP", "TTI", "Acceleration"} {
		in := input(made.Recording, "ECG", reference)
		before := ecg.SNR(truth.Samples, in.ECG.Slice(10, 68).Samples)
		for algorithm, name := range algorithms {
			if after := ecg.SNR(truth.Samples, remove(t, in, algorithm).Clean.Slice(10, 68).Samples); !(after > before+6) {
				t.Errorf("%s with %s: from %.1f to %.1f dB", name, reference, before, after)
			}
		}
	}
}

func TestRatesAndUnitsDoNotMatter(t *testing.T) {
	made, truth := simulated(t, 12, 20)
	in := tenSeconds(input(made.Recording, "ECG", "TTI"), 13, 23, 10)[0]
	truth = truth.Slice(13, 23)
	for algorithm, name := range algorithms {
		want := ecg.SNR(truth.Samples, remove(t, in, algorithm).Clean.Samples)
		for _, c := range []struct {
			ecgHz, ecgFactor, referenceHz, referenceFactor float64
			unit                                           string
		}{{125, 1000, 61.038, 1000, "mOhm"}, {1000, 1e-3, 200, -37, "counts"}, {360, 400, 500, 0.2, "Ohm"}} {
			other := in
			other.ECG, other.Reference.Channel = rescaled(in.ECG, c.ecgHz, c.ecgFactor, ""), rescaled(in.Reference.Channel, c.referenceHz, c.referenceFactor, c.unit)
			got := ecg.SNR(rescaled(truth, c.ecgHz, c.ecgFactor, "").Samples, remove(t, other, algorithm).Clean.Samples)
			if !(math.Abs(got-want) < 0.5) {
				t.Errorf("%s, %+v: %.1f dB in place of %.1f", name, c, got, want)
			}
		}
	}
}

func TestCoefficientsFindTheLag(t *testing.T) {
	made, _ := simulated(t, 13, 30)
	in, p := input(made.Recording, "ECG", "Acceleration"), ecg.DefaultArtifactParams()
	in.ECG = in.Reference.Channel
	in.ECG.StartSec += 0.1
	out := must(ecg.NewRemover(in).Run(t.Context(), p))
	if lag := p.LagsSec()[floats.MaxIdx(out.Coefficients(18))]; lag != 0.1 {
		t.Errorf("the largest weight is at %g s, want 0.1", lag)
	}
	if weights := out.Coefficients(1); weights != nil {
		t.Errorf("before the compressions there are the weights %v", weights)
	}
}

// In the animal the VF can be seen before and after the compressions.
func TestAnimalVF(t *testing.T) {
	recording := open(t, "animal-vf/excerpt.csv", 0)
	for _, reference := range []string{"ABP", "TTI"} {
		in := input(recording, "ECG", reference)
		handsOffHz := ecg.MeanFrequency(in.ECG.Slice(70, 80))
		for algorithm, name := range algorithms {
			out := remove(t, in, algorithm)
			recordedHz, cleanHz := ecg.MeanFrequency(in.ECG.Slice(57, 67)), ecg.MeanFrequency(out.Clean.Slice(57, 67))
			t.Logf("%s with %s: %.1f Hz as recorded, %.1f Hz cleaned, %.1f Hz just afterwards", name, reference, recordedHz, cleanHz, handsOffHz)
			if !(math.Abs(cleanHz-handsOffHz) < math.Abs(recordedHz-handsOffHz)/2) {
				t.Errorf("%s with %s does not halve the error of the mean frequency", name, reference)
			}
			if !slices.Equal(out.Clean.Slice(75, 130).Samples, in.ECG.Slice(75, 130).Samples) {
				t.Errorf("%s with %s changes the ECG after the compressions", name, reference)
			}
		}
	}
}

func TestWitnessSparesABeatingHeart(t *testing.T) {
	in, _ := tones(1.8, 0.5)
	in.Reference.Kind = compression.None
	in.Witness = ecg.Reference{Channel: wave("TTI", "Ohm", func(sec float64) float64 { return 0.01 * sine(1.8, sec) }), Kind: compression.Impedance}
	out := remove(t, in, ecg.ALR)
	if !slices.Equal(out.Clean.Samples, in.ECG.Samples) || !strings.Contains(strings.Join(out.Warnings, ""), "No compressions were found in TTI") {
		t.Errorf("the ECG is changed, or these warnings do not say why not: %q", out.Warnings)
	}
}

func TestGapsStayGaps(t *testing.T) {
	in, heart := tones(1.8, 0.5)
	for i := 2001; i < 2500; i++ {
		in.ECG.Samples[i] = math.NaN()
	}
	in.ECG.Samples[4003] = math.NaN()
	for algorithm, name := range algorithms {
		out := remove(t, in, algorithm)
		for i, v := range out.Clean.Samples {
			if math.IsNaN(v) != math.IsNaN(in.ECG.Samples[i]) || math.IsNaN(v) != math.IsNaN(out.Artifact.Samples[i]) {
				t.Fatalf("%s: sample %d is %g", name, i, v)
			}
		}
		if snr := ecg.SNR(heart.Slice(10.5, 15.5).Samples, out.Clean.Slice(10.5, 15.5).Samples); !(snr > 10) {
			t.Errorf("%s: %.1f dB between the gaps", name, snr)
		}
	}
	in.Reference.Channel = in.Reference.Slice(0, 5)
	if out := remove(t, in, ecg.ALR); !math.IsNaN(out.Clean.At(6)) || len(out.Warnings) != 1 {
		t.Errorf("after the reference's end the ECG is %g, with the warnings %q", out.Clean.At(6), out.Warnings)
	}
}

func TestBadParametersAndCancelling(t *testing.T) {
	in, _ := tones(1.8, 0.5)
	removal, quality := ecg.DefaultArtifactParams(), ecg.DefaultQualityParams()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ecg.NewRemover(in).Run(cancelled, removal); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled removal gave %v", err)
	}
	if _, err := ecg.NewAssessor(in).Run(cancelled, quality); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled assessment gave %v", err)
	}
	removal.Alpha, quality.LMS.Taps = math.NaN(), 0
	if _, err := ecg.NewRemover(in).Run(t.Context(), removal); err == nil || !strings.Contains(err.Error(), "Alpha") {
		t.Errorf("got %v for a bad Alpha", err)
	}
	if _, err := ecg.NewAssessor(in).Run(t.Context(), quality); err == nil || !strings.Contains(err.Error(), "Taps") {
		t.Errorf("got %v for bad Taps", err)
	}
}

func TestMeasuresHaveTheirClosedForms(t *testing.T) {
	slow, fast := wave("", "", func(sec float64) float64 { return sine(2, sec) }), wave("", "", func(sec float64) float64 { return sine(13, sec) })
	mixed := slow
	mixed.Samples = ecg.Mix(slow.Samples, fast.Samples, -10)
	if snr, hz := ecg.SNR(slow.Samples, mixed.Samples), ecg.MeanFrequency(mixed); math.Abs(snr+10) > 1e-9 || math.Abs(hz-(2+10*13)/11.0) > 0.01 {
		t.Errorf("got %g dB and %g Hz, want −10 and 12", snr, hz)
	}
}

func BenchmarkHour(b *testing.B) {
	made, _ := simulated(b, 1, 3590)
	in := input(made.Recording, "ECG", "TTI")
	for algorithm, name := range algorithms {
		b.Run(name, func(b *testing.B) {
			p := ecg.DefaultArtifactParams()
			p.Algorithm = algorithm
			for b.Loop() {
				must(ecg.NewRemover(in).Run(b.Context(), p))
			}
		})
	}
	b.Run("quality", func(b *testing.B) {
		for b.Loop() {
			must(ecg.NewAssessor(in).Run(b.Context(), ecg.DefaultQualityParams()))
		}
	})
}
