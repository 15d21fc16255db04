package figure

import (
	"math"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

// The spectrogram of Wijshoff et al. 2015, figure 5: Hamming windows of 10 s,
// 1 s apart, padded with zeros to 60 s.
const (
	stftWindowSec = 10
	stftPaddedSec = 60
	// Above this rate the padding would add only detail that no screen shows.
	stftMaxPaddedHz = 64
)

// STFTRate returns the rate at which a channel is transformed to show it up to
// maxPerMin: a power of two, at which the transform is quick.
func STFTRate(c signal.Channel, maxPerMin float64) float64 {
	const usableShare = 0.42 // of the sampling rate, which keeps maxPerMin below the cutoff of filter.Resample
	neededHz := max(1, min(c.RateHz, maxPerMin/60/usableShare))
	return math.Exp2(math.Ceil(math.Log2(neededHz)))
}

// STFT returns the short-time Fourier spectra of c, resampled to rateHz, which
// STFTRate gives. Each is placed at the middle of its window. A channel shorter than one window has no columns.
func STFT(c signal.Channel, rateHz float64) (*Spectra, error) {
	nyquistPerMin := 30 * min(c.RateHz, rateHz)
	c, err := filter.Resample(c, rateHz)
	if err != nil {
		return nil, err
	}
	hop := int(rateHz)
	windowLen, paddedLen := stftWindowSec*hop, stftPaddedSec*hop
	if rateHz > stftMaxPaddedHz {
		paddedLen = windowLen
	}
	if _, err := spectrum.NewPeriodogram(windowLen, paddedLen, rateHz); err != nil {
		return nil, err
	}
	stepPerMin := 60 * rateHz / float64(paddedLen)
	return &Spectra{
		StartSec:   c.StartSec + stftWindowSec/2,
		StepSec:    1,
		Columns:    max(0, len(c.Samples)/hop-stftWindowSec+1),
		StepPerMin: stepPerMin,
		Bins:       int(nyquistPerMin/stepPerMin) + 1,
		NewWorker: func() func(int, []float64) {
			periodogram, _ := spectrum.NewPeriodogram(windowLen, paddedLen, rateHz) // checked above
			return func(column int, density []float64) {
				periodogram.Density(density, c.Samples[column*hop:][:windowLen])
			}
		},
	}, nil
}
