package depth

import (
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/catalog/internal/guideline"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/depth"
)

// unused returns the parameters that have no bearing on this run.
func (a *analysis) unused(algorithm depth.Algorithm) param.Unused {
	u := param.Unused{}
	if algorithm == depth.Spectral {
		u.Add("only for the algorithms lf and zcv; with sa it shapes just the waveforms", "highpass_hz", "highpass_order")
	} else {
		u.Add("only for the algorithm sa", "window_s", "harmonics")
	}
	if math.IsNaN(numbers.Mean(depths.MM(a.Estimates))) {
		guideline.NoteNoDepths(u)
	}
	return u
}
