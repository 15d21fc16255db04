package pulse

import "github.com/roscope/roscope/dsp/compression"

// Params are the constants of the algorithm, grouped by the stage that reads
// them. Start from DefaultParams.
type Params struct {
	Band        BandParams
	Compression compression.Params
	// Tracker says what marks the cycles in the band-passed reference.
	Tracker Tracker
	// RampPeriods is the share of a compression over which the envelope rises
	// and falls (equations 8 and 9).
	RampPeriods float64
	// Mu is the LMS step size μ, per sample at 250 Hz, and Harmonics is K.
	Mu         float64
	Harmonics  int
	Decimation DecimationParams
	// HopSec is the time from one window to the next.
	HopSec   float64
	Spectrum SpectrumParams
	Search   SearchParams
	Baseline BaselineParams
	// DeltaBL is ΔBL: a relative baseline change below it is a drop (equation 26).
	DeltaBL float64
}

// BandParams give the filter from the raw PPG to ppg_ac (section II-B).
type BandParams struct {
	LowPassHz, HighPassHz       float64
	LowPassOrder, HighPassOrder int
	// Invert is for a PPG that rises when the light intensity falls.
	Invert bool
}

// DecimationParams give the low-pass before each of the three halvings of the
// rate (section II-E).
type DecimationParams struct {
	CutoffHz float64
	Orders   [3]int
}

// SpectrumParams give the AR spectrum (section II-E).
type SpectrumParams struct {
	// WindowSec is Tw and Order is P.
	WindowSec float64
	Order     int
	// StepPerMin is the spacing of the frequencies at which the spectrum is evaluated.
	StepPerMin float64
	// SlowPerMin is fl of equation 21.
	SlowPerMin float64
}

// SearchParams give the tests and the search for the pulse rate (section II-F).
type SearchParams struct {
	// MaxErrorShare is RP of equation 20 and MaxSlowShare is RD of equation 21.
	MaxErrorShare, MaxSlowShare float64
	// Peaks below MinPeakPerMin are left out, as are those within GuardPerMin of
	// the first GuardedHarmonics multiples of a compression rate.
	MinPeakPerMin, GuardPerMin float64
	GuardedHarmonics           int
	// FirstPeaks is how many of the largest peaks the search begins with.
	FirstPeaks int
	// MinRatePerMin and MaxRatePerMin bound the candidates.
	MinRatePerMin, MaxRatePerMin float64
	// TolerancePerMin is Δf.
	TolerancePerMin float64
	// The difference frequency is the pulse if it is DifferenceOverWinner (k1)
	// times as strong as the winner and DifferenceOverSum (k2) times the sum.
	DifferenceOverWinner, DifferenceOverSum float64
}

// PPGKind says whether a PPG still has its baseline.
type PPGKind int

// The kinds of PPG.
const (
	// Guess tells the other two apart by the pulsatile part against the level.
	Guess PPGKind = iota
	// Raw is light intensity, as in the paper.
	Raw
	// Monitor is a PPG whose baseline was removed. The baseline rule is off for it.
	Monitor
)

// BaselineParams give the baseline and its regression (section II-G).
type BaselineParams struct {
	CutoffHz    float64
	FilterOrder int
	// WindowSec is rounded up to Nbl, an odd number of samples.
	WindowSec float64
	Kind      PPGKind
}

// DefaultParams returns the paper's values.
func DefaultParams() Params {
	return Params{
		Band:        BandParams{LowPassHz: 12, LowPassOrder: 1, HighPassHz: 0.3, HighPassOrder: 4},
		Compression: compression.DefaultParams(),
		RampPeriods: 0.25,
		Mu:          0.002,
		Harmonics:   9,
		Decimation:  DecimationParams{CutoffHz: 12, Orders: [3]int{3, 6, 6}},
		HopSec:      1,
		Spectrum:    SpectrumParams{WindowSec: 5, Order: 18, StepPerMin: 1, SlowPerMin: 40},
		Search: SearchParams{
			MaxErrorShare: 0.05, MaxSlowShare: 0.5,
			MinPeakPerMin: 18, GuardPerMin: 5, GuardedHarmonics: 2,
			FirstPeaks: 3, MinRatePerMin: 40, MaxRatePerMin: 250, TolerancePerMin: 15,
			DifferenceOverWinner: 3, DifferenceOverSum: 10,
		},
		Baseline: BaselineParams{CutoffHz: 0.5, FilterOrder: 1, WindowSec: 5},
		DeltaBL:  -0.03,
	}
}
