package ecgquality

import (
	"github.com/roscope/roscope/app/internal/param"
)

// unused returns the parameters that have no bearing on this run.
func (a *analysis) unused() param.Unused {
	u := param.Unused{}
	if a.params.EMD.Sifts == 0 {
		u.Add("0 siftings switch the EMD off", "noise_hz", "baseline_hz")
	}
	return u
}
