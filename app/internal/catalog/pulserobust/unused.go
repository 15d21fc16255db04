package pulserobust

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

// unused returns the parameters that have no bearing on this run.
func (a analysis) unused(in method.Input) param.Unused {
	u := param.Unused{}
	if !slices.ContainsFunc(a.BaselineChange.Samples, func(change float64) bool { return !math.IsNaN(change) }) {
		u.Add("a monitor's PPG has no baseline", "delta_bl")
	}
	if _, has := in.First(method.ECG); !has {
		u.Add("no channel has the role ecg", "use_ecg")
	}
	return u
}
