package ecg

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

// The band of the mean frequency (figure 4 of the paper on lagged regression).
const meanFromHz, meanToHz = 0.1, 50

// SNR returns 10·log10(Var(truth)/Var(truth − estimate)) in dB. For the ECG as
// recorded that is the SNR of section 2.1, and for the cleaned one the restored SNR
// of section 2.4. It is NaN if a sample is missing or the lengths differ.
func SNR(truth, estimate []float64) float64 {
	if len(truth) != len(estimate) {
		return math.NaN()
	}
	errs := floats.SubTo(make([]float64, len(truth)), truth, estimate)
	return 10 * math.Log10(stat.Variance(truth, nil)/stat.Variance(errs, nil))
}

// Mix returns the mixture of a clean ECG and an artefact of the same length,
// scaled so that its SNR is snrDB (section 2.1). It is NaN if a sample is missing
// or the lengths differ.
func Mix(clean, artifact []float64, snrDB float64) []float64 {
	if len(clean) != len(artifact) {
		return series.Missing(len(clean))
	}
	scale := stat.StdDev(clean, nil) / stat.StdDev(artifact, nil) * math.Pow(10, -snrDB/20)
	return floats.AddScaledTo(make([]float64, len(clean)), clean, scale, artifact)
}

// Spectrum returns the power density of c, which is a few seconds long, at
// multiples of stepHz up to 50 Hz. It is NaN if a sample is missing, and empty
// for fewer than two.
func Spectrum(c signal.Channel) (density []float64, stepHz float64) {
	padded := powerOfTwo(max(1, len(c.Samples)))
	periodogram, err := spectrum.NewPeriodogram(len(c.Samples), padded, c.RateHz)
	if err != nil {
		return nil, math.NaN()
	}
	stepHz = c.RateHz / float64(padded)
	density = make([]float64, int(min(meanToHz/stepHz, float64(padded/2)))+1)
	periodogram.Density(density, c.Samples)
	return density, stepHz
}

// MeanFrequency returns MF in Hz: the centroid of Spectrum from 0.1 Hz on, or NaN.
func MeanFrequency(c signal.Channel) float64 {
	density, stepHz := Spectrum(c)
	var moment, power float64
	for i, d := range density {
		if hz := float64(i) * stepHz; hz >= meanFromHz {
			moment, power = moment+hz*d, power+d
		}
	}
	return moment / power
}
