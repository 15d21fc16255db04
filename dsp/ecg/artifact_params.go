package ecg

import (
	"fmt"
	"math"
)

// Algorithm is a way to estimate the artefact.
type Algorithm int

// The algorithms.
const (
	// ALR is adaptive lagged regression (section 2.3.2).
	ALR Algorithm = iota
	// OLS is regression on the same lagged copies with constant coefficients (section 2.3.1).
	OLS
	// RLS follows the harmonics of the compressions by recursive least squares.
	// It is not in the paper, and takes only their phase from the reference.
	RLS
)

// ArtifactParams are the constants of a Remover. Start from DefaultArtifactParams.
type ArtifactParams struct {
	Algorithm Algorithm
	// RateHz is f, the rate at which the artefact is estimated. 20 to 100.
	RateHz float64
	// LowHz and HighHz give the band-pass of the reference (section 2.2). An upper
	// edge that RateHz cannot hold is lowered. 0.02 to 1, and 2 to 45.
	LowHz, HighHz float64
	// SegmentSec is the length of each fit. Segments overlap by half. 4 to 60.
	SegmentSec float64
	// LagStepSec (δ, 0.025 to 0.5) is the time between two copies of the reference,
	// from MinLagSec (lmin, −0.5 to 0) to MaxLagSec (lmax, 0 to 0.5). A copy with a
	// negative lag holds the future. One copy has the lag 0.
	LagStepSec, MinLagSec, MaxLagSec float64
	// Alpha is α of Q = α·R²·‖y‖², with y in units of the standard deviation of
	// the OLS residual and ‖y‖² taken per sample. With 0 ALR is all but OLS. 0 to 1.
	Alpha float64
	// AheadSec is how far the fixed-point smoother looks ahead. 0 to 3.
	AheadSec float64
	// Harmonics is the most that RLS follows, the fundamental included. 1 to 12.
	Harmonics int
	// MemorySec is the time constant with which RLS forgets a harmonic that is as
	// strong as the rest of the ECG. One of twice the amplitude has half. 0.05 to 100.
	MemorySec float64
	// PauseShare is the share of the typical compression's strength below which
	// there is a pause, and the ECG is left as it is. With 0 there are none. 0 to 1.
	PauseShare float64
}

// DefaultArtifactParams returns the paper's values where it gives them. The lags,
// Alpha, Harmonics and MemorySec come from its grid search, which TestGridSearch repeats.
func DefaultArtifactParams() ArtifactParams {
	return ArtifactParams{
		RateHz: 40, LowHz: 0.1, HighHz: 15, SegmentSec: 10,
		LagStepSec: 0.05, MinLagSec: -0.3, MaxLagSec: 0.2,
		Alpha: 1e-4, AheadSec: 1,
		Harmonics: 8, MemorySec: 0.5,
		PauseShare: 0.15,
	}
}

func (p ArtifactParams) check() error {
	if p.Algorithm < ALR || p.Algorithm > RLS {
		return fmt.Errorf("there is no algorithm %d", p.Algorithm)
	}
	return checkBounds(
		bound{"RateHz", p.RateHz, 20, 100}, bound{"LowHz", p.LowHz, 0.02, 1}, bound{"HighHz", p.HighHz, 2, 45},
		bound{"SegmentSec", p.SegmentSec, 4, 60}, bound{"LagStepSec", p.LagStepSec, 0.025, 0.5},
		bound{"MinLagSec", p.MinLagSec, -0.5, 0}, bound{"MaxLagSec", p.MaxLagSec, 0, 0.5},
		bound{"Alpha", p.Alpha, 0, 1}, bound{"AheadSec", p.AheadSec, 0, 3},
		bound{"Harmonics", float64(p.Harmonics), 1, 12}, bound{"MemorySec", p.MemorySec, 0.05, 100},
		bound{"PauseShare", p.PauseShare, 0, 1},
	)
}

func (p ArtifactParams) samples(sec float64) int { return int(math.Round(sec * p.RateHz)) }

// lags returns the lag of each copy of the reference, in samples.
func (p ArtifactParams) lags() []int {
	step := max(1, p.samples(p.LagStepSec))
	var lags []int
	for lag := p.samples(p.MinLagSec) / step * step; lag <= p.samples(p.MaxLagSec); lag += step {
		lags = append(lags, lag)
	}
	return lags
}

// LagsSec returns the lag of each copy of the reference, as rounded to RateHz.
// It returns nil for parameters that are out of range.
func (p ArtifactParams) LagsSec() []float64 {
	if p.check() != nil {
		return nil
	}
	var all []float64
	for _, lag := range p.lags() {
		all = append(all, float64(lag)/p.RateHz)
	}
	return all
}
