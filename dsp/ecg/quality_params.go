package ecg

import "fmt"

// QualityRateHz is the rate at which an Assessor works.
const QualityRateHz = 50

// QualityParams are the constants of an Assessor. Start from DefaultQualityParams.
type QualityParams struct {
	EMD EMDParams
	LMS LMSParams
	// PauseShare is the share of the typical compression's strength in the
	// reference below which a wave of the estimate is not counted. 0 to 1.
	PauseShare float64
	// EpochSec is the length of an epoch (section 3.1). 2 to 60.
	EpochSec float64
	// ToleranceHz is how far the ECG's spectral peak may lie from the fundamental
	// of the compressions (section 3.3, condition i). 0 to 2.
	ToleranceHz float64
	// The kurtosis is that of the estimate's power spectrum up to KurtosisHz (3 to
	// 25), and must be from MinKurtosis to MaxKurtosis (condition ii).
	KurtosisHz, MinKurtosis, MaxKurtosis float64
	// MinLocking is the least Epoch.Locking at which compressions are counted. It
	// is not in the paper. With 0 the reference's cycles are counted in any ECG. 0 to 1.
	MinLocking float64
}

// EMDParams give the clean-up of the ECG and the reference (section 3.1).
type EMDParams struct {
	// Sifts is the number of siftings of each mode. With 0 nothing is decomposed,
	// and only the trend is removed. 0 to 50.
	Sifts int
	// NoiseHz is how fast a half-wave of the first mode must be to be removed. 0 to 25.
	NoiseHz float64
	// BaselineHz is the frequency below which the rest is the residue. 0.01 to 1.
	BaselineHz float64
}

// LMSParams give the adaptive filter (section 3.2).
type LMSParams struct {
	// Mu is the normalised step size. 0.0001 to 1.
	Mu float64
	// Taps is the filter's length, centred on the present sample. 2 to 200.
	Taps int
}

// DefaultQualityParams returns the paper's values for the epochs and the
// verdict. It gives none for the rest.
func DefaultQualityParams() QualityParams {
	return QualityParams{
		EMD:        EMDParams{Sifts: 6, NoiseHz: 6, BaselineHz: 0.6},
		LMS:        LMSParams{Mu: 0.02, Taps: 31},
		PauseShare: 0.3,
		EpochSec:   5, ToleranceHz: 0.2,
		KurtosisHz: 5, MinKurtosis: 5, MaxKurtosis: 20,
		MinLocking: defaultMinLocking,
	}
}

func (p QualityParams) check() error {
	if !(p.MinKurtosis <= p.MaxKurtosis) {
		return fmt.Errorf("the least kurtosis, %g, must not be above the greatest, %g", p.MinKurtosis, p.MaxKurtosis)
	}
	return checkBounds(
		bound{"Sifts", float64(p.EMD.Sifts), 0, 50}, bound{"NoiseHz", p.EMD.NoiseHz, 0, 25}, bound{"BaselineHz", p.EMD.BaselineHz, 0.01, 1},
		bound{"Mu", p.LMS.Mu, 1e-4, 1}, bound{"Taps", float64(p.LMS.Taps), 2, 200},
		bound{"PauseShare", p.PauseShare, 0, 1}, bound{"EpochSec", p.EpochSec, 2, 60},
		bound{"ToleranceHz", p.ToleranceHz, 0, 2}, bound{"KurtosisHz", p.KurtosisHz, 3, 25},
		bound{"MinLocking", p.MinLocking, 0, 1},
	)
}
