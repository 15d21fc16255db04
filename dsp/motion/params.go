package motion

// Params are the constants of the algorithm, grouped by the stage that reads
// them. Start from DefaultParams.
type Params struct {
	Band BandParams
	// Axis is the reference channel that the loop follows, counted from 1. With 0
	// it is the one with the strongest steps.
	Axis int
	Loop LoopParams
	// Mu is the LMS step size μ, per sample at 250 Hz. Harmonics is the number of
	// multiples of half the step rate that are cancelled (equation 3.14).
	Mu          float64
	Harmonics   int
	Pulses      PulseParams
	Calibration Calibration
	Track       TrackParams
}

// BandParams give the band-pass of the PPGs and the reference (section 3.3.3).
type BandParams struct {
	LowPassHz    float64
	LowPassOrder int
	// BaselineHz is fc of equation 3.4.
	BaselineHz float64
}

// LoopParams give the frequency-locked loop (section 3.3.4) and its gate (3.3.5).
type LoopParams struct {
	// SOGISec is τSOGI, CutoffHz is fcFLL, and StartHz is the first frequency.
	SOGISec, CutoffHz, StartHz float64
	// The loop jumps to the largest spectral peak from MinHz to MaxHz, in the last
	// SpectrumSec, if it is more than RelockHz away from it.
	MinHz, MaxHz, SpectrumSec, RelockHz float64
	// The gate opens when the frequency changes by less than OpenHzPerSec, and
	// closes above CloseHzPerSec (equation 3.16). GateSec is τG.
	OpenHzPerSec, CloseHzPerSec, GateSec float64
}

// PulseParams give the detection of pulses (section 3.4.3).
type PulseParams struct {
	// A candidate is a pulse if its pulsatility is at least MinShare of the mean of
	// those in the rest before the motion. With Nearby, or if there is no such
	// rest, it is compared with the candidates around it.
	MinShare float64
	Nearby   bool
	// Invert is for a PPG that rises with each beat. Light intensity falls.
	Invert bool
}

// Calibration gives SpO2 = A·ρ² + B·ρ + C in percent (equation 3.27).
type Calibration struct{ A, B, C float64 }

// TrackParams give the pulse-rate track, which is not in the thesis.
type TrackParams struct {
	WindowSec, HopSec    float64
	MinPerMin, MaxPerMin float64
	// MarginSec widens a window on both sides for the fit of the reference.
	MarginSec float64
	// DriftPerMin is the standard deviation of the rate's change in 2 s.
	DriftPerMin float64
	// Floor, in units of the spectrum's mean, bounds what one window can say against a rate.
	Floor float64
	// LookAheadSec is how much later a window may be and still bear on a rate.
	LookAheadSec float64
}

// DefaultParams returns the thesis's values. It gives no calibration; the one here
// fits the sensor of the OxiWear recordings, and no other.
func DefaultParams() Params {
	return Params{
		Band: BandParams{LowPassHz: 4, LowPassOrder: 6, BaselineHz: 0.5},
		Loop: LoopParams{
			SOGISec: 0.7, CutoffHz: 0.1, StartHz: 1.5,
			MinHz: 1, MaxHz: 3, SpectrumSec: 5, RelockHz: 0.5,
			OpenHzPerSec: 0.1, CloseHzPerSec: 0.5, GateSec: 0.2,
		},
		Mu: 0.001, Harmonics: 4,
		Pulses:      PulseParams{MinShare: 0.7},
		Calibration: Calibration{B: -34.3, C: 111.6},
		Track:       TrackParams{WindowSec: 8, HopSec: 2, MinPerMin: 35, MaxPerMin: 220, MarginSec: 4, DriftPerMin: 3, Floor: 0.3, LookAheadSec: 60},
	}
}
