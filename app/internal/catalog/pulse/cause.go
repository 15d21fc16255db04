package pulse

import "github.com/roscope/roscope/dsp/pulse"

// searchCauses names, for each outcome of the search, the test that ended it.
var searchCauses = [...]string{
	pulse.Missing:     "missing samples",
	pulse.Flat:        "the PPG is constant",
	pulse.NotPeriodic: "not periodic",
	pulse.SlowWaves:   "slow waves",
	pulse.Unrelated:   "no harmonic, sum or difference",
	pulse.Tied:        "candidates tie",
	pulse.Unconfirmed: "not confirmed by the window before",
	pulse.Identified:  "a family of peaks",
}

// cause is method.Detection.Cause. In state 0 it names the test that failed, and above that what passed.
func (a analysis) cause(sec float64) string {
	row := a.rowAt(sec)
	if row < 0 || row >= len(a.Decisions) {
		return ""
	}
	switch a.State.Samples[row] {
	case float64(pulse.BaselineDrop):
		return "baseline drop"
	case float64(pulse.PulseAndDrop):
		return "a family of peaks and a baseline drop"
	}
	return searchCauses[a.Decisions[row].Outcome]
}
