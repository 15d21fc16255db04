package robust

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// An irregular pulse has no sharp line in any one window. But its beats stay
// lopsided the same way, and its spectra add up to a hump around its mean rate.
const (
	// The skewness and the spectrum are remembered for about this many rows. No
	// window gives more than mostSkew, so that neither a knock nor a pulse's first beats are enough.
	skewMemory, spectrumMemory, mostSkew = 48, 10, 0.35
	// A window bears out the remembered skewness if it has this share of it.
	leastOfLasting = 0.5
	// Lasting skewness beyond that of noise adds lastingDB for each unit to the top of
	// the hump. Slow rates are left to their lines, because breaths are lopsided too.
	lastingNoise, lastingDB = 0.12, 45
	slowestHumpPerMin       = 45
	// A hump reaches this share of its rate each way.
	humpShare = 0.2
	// Within hiddenPerMin of the compressions, the hump of its second harmonic may stand in for a rate.
	hiddenPerMin = 20
	// An octave is this many steps between the rates that are tried.
	octave = 28
)

// slopeGain turns the power of the PPG into that of its slope, in which the
// humps of an irregular pulse and of its harmonic are about level.
func slopeGain(perMin float64) float64 { return perMin * perMin / (100 * 100) }

// remember gives each window what it has in common with those before it, back to the last gap.
func remember(windows []Window) {
	var (
		skew         float64
		pool         [Bins]band
		gain, weight [Bins]float64
	)
	for i := range gain {
		perMin := float64(i) * StepPerMin
		if gain[i] = slopeGain(perMin) * tilt(perMin); perMin < broadToPerMin {
			weight[i] = perMin
		}
	}
	all := make([]recent, len(windows))
	for row := range windows {
		w := &windows[row]
		if w.Power == nil {
			skew, pool = 0, [Bins]band{}
			continue
		}
		skew += (max(-mostSkew, min(w.skew, mostSkew)) - skew) / skewMemory
		w.riseSign = math.Copysign(1, skew)
		w.lastingSkew = max(0, min(math.Abs(skew), w.skew*math.Copysign(1/leastOfLasting, skew)))
		// Windows count alike, whatever their size, so that a knock is soon forgotten.
		size := floats.Dot(w.Power, weight[:]) + 1e-300
		w.recent = &all[row]
		for i, inverse := 0, 1/size; i < Bins; i++ {
			b, below := &pool[i], w.recent[i]
			b.power += (w.Power[i]*inverse - b.power) * (1.0 / spectrumMemory)
			b.visible += (max(w.Visible[i], leastVisible) - b.visible) * (1.0 / spectrumMemory)
			w.recent[i+1] = band{below.power + b.power*gain[i]*size, below.visible + b.visible}
		}
	}
}

// recent holds the running sums of the slope's mean spectrum over the last windows.
type recent [Bins + 1]band

func (r *recent) between(fromPerMin, toPerMin float64) band {
	return r[min(Bins, int(toPerMin*(1/StepPerMin))+1)].less(r[min(Bins, int(fromPerMin*(1/StepPerMin))+1)])
}

// secondShare returns the power of a rate's second harmonic in the PPG, over its own.
func (r *recent) secondShare(perMin float64) float64 {
	reach := 0.1 * perMin
	own, second := r.between(perMin-reach-StepPerMin, perMin+reach), r.between(2*perMin-reach-StepPerMin, 2*perMin+reach)
	return second.density() / (4*own.density() + 1e-300)
}

// loadHumps shares out among the rates what the lasting skewness is worth.
func (s *spectrum) loadHumps() {
	clear(s.humpDB[:])
	worthDB := lastingDB * (s.lastingSkew - lastingNoise)
	if !(worthDB > 0) {
		return
	}
	var humps [rates]float64
	mean := s.recent.between(broadFromPerMin, broadToPerMin).density() + floorShare*s.total + 1e-300
	for i, perMin := range &ratesPerMin {
		reach := humpShare * perMin
		density := s.recent.between(perMin-reach, perMin+reach).density() + s.recent.between(perMin-reach/2, perMin+reach/2).density()
		humps[i] = density / (mean + slopeGain(perMin)*s.uneven(perMin, reach))
	}
	top := floats.Max(humps[:])
	for i, perMin := range &ratesPerMin {
		hump := humps[i]
		if i+octave < rates && math.Abs(perMin-s.CompressionPerMin) < hiddenPerMin {
			hump = max(hump, humps[i+octave])
		}
		if share := hump / top; perMin > slowestHumpPerMin && share > 0 {
			s.humpDB[i] = worthDB * share * share
		}
	}
}
