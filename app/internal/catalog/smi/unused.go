package smi

import (
	"github.com/roscope/roscope/app/internal/param"
)

// unused returns the parameters that have no bearing on this run.
func (a analysis) unused() param.Unused {
	u := param.Unused{}
	if !a.hasPPG() {
		u.Add("no channel has the role ppg", "mu")
	}
	return u
}
