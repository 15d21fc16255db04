package ecgartifact

import (
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/ecg"
)

// unused returns the parameters that have no bearing on this run.
func (a *analysis) unused() param.Unused {
	u := param.Unused{}
	if a.params.Algorithm != ecg.ALR {
		u.Add("only for the algorithm alr", "alpha", "ahead_s")
	}
	if a.params.Algorithm == ecg.RLS {
		u.Add("only for the algorithms alr and ols", specs.InGroup("Lagged copies")...)
	} else {
		u.Add("only for the algorithm rls", "harmonics", "memory_s")
	}
	return u
}
