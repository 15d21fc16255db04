package ecg

import (
	"context"
	"math/cmplx"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// A crest that follows another sooner than this, 200 /min, is part of it.
	shortestIntervalSec = 0.3
	// The amplitude and phase of the estimate's fundamental are averaged twice over
	// this many samples to each side.
	trackReach = QualityRateHz
	// The filters ring before and after a series. A crest is such an echo if the
	// strength within echoSec of it is more than 1/echoShare of its own.
	echoSec, echoShare = 0.6, 0.5
)

// followFundamental returns a cosine in phase with the part of the estimate that is
// at the reference's rate of the moment. No fixed band would do: the second harmonic
// often outgrows the fundamental, and at 80 /min it is a possible rate itself.
func followFundamental(ctx context.Context, estimate signal.Channel, reference Reference) (signal.Channel, error) {
	carrier, err := fundamental(reference.Channel, reference.Kind)
	if err != nil {
		return estimate, err
	}
	x := estimate.Samples
	estimate.Samples, err = blend(ctx, len(x), segments(unbroken(1, x), emdLen, emdHop), func(s span) []float64 {
		z := phasor(s.of(carrier.Samples))
		inPhase, quadrature := make([]float64, len(z)), make([]float64, len(z))
		for t, v := range s.of(x) {
			inPhase[t], quadrature[t] = v*real(z[t]), -v*imag(z[t])
		}
		for range 2 {
			inPhase, quadrature = movingMean(inPhase, trackReach), movingMean(quadrature, trackReach)
		}
		wave := make([]float64, len(z))
		for t := range z {
			if turned := complex(inPhase[t], quadrature[t]) * z[t]; turned != 0 {
				wave[t] = real(turned) / cmplx.Abs(turned)
			}
		}
		return wave
	})
	return estimate, err
}

// findCrests returns the times of the wave's maxima, those in pauses aside.
func findCrests(wave, strength signal.Channel, pauseShare float64) []float64 {
	var crests []float64
	x := wave.Samples
	for i := 1; i < len(x)-1; i++ {
		if !(x[i] > 0 && x[i] > x[i-1] && x[i] >= x[i+1]) {
			continue
		}
		offset, _ := series.Vertex(x[i-1], x[i], x[i+1])
		sec := wave.Time(i) + offset/wave.RateHz
		own := strength.At(sec)
		paused := own < pauseShare || own < echoShare*strength.Slice(sec-echoSec, sec+echoSec).Stats().Max
		if !paused && (len(crests) == 0 || sec-crests[len(crests)-1] >= shortestIntervalSec) {
			crests = append(crests, sec)
		}
	}
	return crests
}
