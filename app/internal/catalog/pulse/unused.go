package pulse

import (
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pulse"
)

// unused returns the parameters that have no bearing on this run.
func (a analysis) unused() param.Unused {
	u := param.Unused{}
	if a.Kind == pulse.Monitor {
		u.Add("a monitor's PPG has no baseline", append(specs.InGroup("Baseline"), "delta_bl")...)
	}
	switch a.reference.Kind {
	case compression.None:
		const reason = "there is no source of compressions"
		u.Add(reason, specs.InGroup("Compressions")...)
		u.Add(reason, "mu", "harmonics", "tracker", "r_d", "guard_per_min", "guarded_harmonics")
	case compression.Marks:
		u.Add("the device's marks are taken as they are", "tracker", "tti_low_hz", "tti_high_hz", "tti_order",
			"z_min", "z_max", "width_max_s", "n_d", "k_d", "k_t", "k_a")
	default: // a signal is searched with all of them
	}
	return u
}
