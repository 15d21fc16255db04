package motion

import (
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

// unused returns the parameters that have no bearing on this run.
func (a analysis) unused(in method.Input, chosen source) param.Unused {
	u := param.Unused{}
	if a.Loop == nil {
		const reason = "there is no motion reference"
		u.Add(reason, specs.InGroup("Loop and gate")...)
		u.Add(reason, "mu", "harmonics", "tau_sogi_s", "fll_hz", "axis", "pulse_nearby", "fit_margin_s")
	}
	mayUseLaser := chosen == autoSource || sourceNames[chosen] == string(method.Monitor)
	if len(in.Channels[method.Monitor]) == 0 || !mayUseLaser {
		u.Add("the motion is not taken from a laser", specs.InGroup("Laser")...)
	}
	if !a.hasRed() {
		u.Add("no channel has the role red", "spo2_a", "spo2_b", "spo2_c")
	}
	return u
}
