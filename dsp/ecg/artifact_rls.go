package ecg

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/roscope/roscope/dsp/ecg/internal/regress"
)

const (
	// With a shorter memory, neighbouring harmonics would stand in for each other.
	shortestMemorySec = 0.25
	// A harmonic is removed if its squared amplitude is this many times what the
	// ECG near its frequency gives by chance, which happens once in e³ ≈ 20 times.
	leastSignificance = 3
	// Blocks of this length make "near" about half a hertz.
	blockSec = 1
)

// followHarmonics returns the RLS estimate of the artefact, or nil if there is none.
func (m model) followHarmonics(s span) []float64 {
	fit, ok := m.fit(s, m.harmonics)
	if !ok {
		return nil
	}
	return fit.Track(m.forgetting(fit))
}

// harmonics returns the cosine and sine of each multiple of the compressions'
// phase that the rate can hold.
func (m model) harmonics(s span) *mat.Dense {
	z := phasor(s.of(m.fundamental.Samples))
	var advance complex128
	for t := 1; t < len(z); t++ {
		advance += z[t] * cmplx.Conj(z[t-1])
	}
	count := 1
	for count < m.p.Harmonics && float64(count+1)*cmplx.Phase(advance) < 0.9*math.Pi {
		count++
	}
	waves := mat.NewDense(len(z), 2*count, nil)
	for t, v := range z {
		turn := v / complex(cmplx.Abs(v), 0)
		row, wave := waves.RawRowView(t), turn
		for k := range count {
			row[2*k], row[2*k+1] = real(wave), imag(wave)
			wave *= turn
		}
	}
	return waves
}

// forgetting returns λ for each harmonic. A strong one is followed quickly, as
// its changes matter most; a weak one slowly, so that it takes little of the ECG.
// One that does not stand out from the ECG around it gets 0, and is left alone.
func (m model) forgetting(fit *regress.Fit) []float64 {
	factors := make([]float64, len(fit.Coefficients)/2)
	for k := range factors {
		pair := fit.Coefficients[2*k:][:2]
		if k > 0 && floats.Dot(pair, pair) < leastSignificance*fit.Uncertainty(k, m.p.samples(blockSec)) {
			continue
		}
		memorySec := m.p.MemorySec / math.Sqrt(powerRatio(floats.Dot(pair, pair)/2, fit))
		factors[k] = math.Exp(-1 / (max(memorySec, shortestMemorySec) * m.p.RateHz))
	}
	return factors
}
