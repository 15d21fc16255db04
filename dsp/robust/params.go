package robust

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/pulse"
)

// Params are the detector's settings. Start from DefaultParams.
type Params struct {
	// LookaheadSec bounds the future that any result may depend on: what is given
	// for a time t stays the same if the recording ends at t + LookaheadSec.
	LookaheadSec float64
	// MinConfidence is the confidence from which a pulse is reported.
	MinConfidence float64
	// MarginDB is the score above which a window speaks for a pulse.
	MarginDB float64
	// DeltaBL, below 0, is the relative change of the baseline in 5 s below which
	// it is said to drop. A falling baseline lowers the margin.
	DeltaBL float64
	Kind    pulse.PPGKind
	// Invert is for a raw PPG that rises when the light intensity falls.
	Invert bool
	// IgnoreECG decides by the PPG's spectrum alone, as if the recording had no ECG.
	IgnoreECG bool
}

// DefaultParams returns the settings for reviewing a recording.
func DefaultParams() Params {
	return Params{LookaheadSec: 30, MinConfidence: 0.5, MarginDB: 5, DeltaBL: pulse.DefaultParams().DeltaBL}
}

func (p Params) check() error {
	switch {
	case !(p.LookaheadSec >= MinLookaheadSec):
		return fmt.Errorf("a look-ahead of %g s is less than the %d s that the filters need", p.LookaheadSec, MinLookaheadSec)
	case !(p.MinConfidence > 0 && p.MinConfidence < 1):
		return fmt.Errorf("the least confidence, %g, must lie between 0 and 1", p.MinConfidence)
	case !(p.DeltaBL < 0):
		return fmt.Errorf("the baseline drop ΔBL, %g, must be below 0", p.DeltaBL)
	case !(math.Abs(p.MarginDB) <= 100):
		return fmt.Errorf("a margin of %g dB is outside −100 to 100 dB", p.MarginDB)
	}
	return nil
}
