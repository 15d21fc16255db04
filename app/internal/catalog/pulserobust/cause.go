package pulserobust

import "github.com/roscope/roscope/dsp/robust"

// findingCauses names the ground of each finding that has only one.
var findingCauses = map[robust.Finding]string{
	robust.DeadPPG:          "the PPG is constant",
	robust.Unconfirmed:      "no QRS complexes to confirm a rhythm",
	robust.OutOfStep:        "out of step with the QRS complexes",
	robust.NoComplexes:      "no QRS complexes",
	robust.OrganisedNoPulse: "does not follow the QRS complexes",
	robust.BaselineOnly:     "baseline drop",
	robust.FollowsComplexes: "follows the QRS complexes",
	robust.Carried:          "carried on while the ECG is unreadable",
	robust.FaintComplexes:   "faint QRS complexes agree",
}

// cause is method.Detection.Cause. It tells apart what the explanation's sentence does.
func (a analysis) cause(sec float64) string {
	if cause, decisive := findingCauses[findingAt(a.Result, sec)]; decisive {
		return cause
	}
	w, ok := a.windowAt(sec)
	switch {
	case !ok:
		return "missing samples"
	case w.finding == robust.NothingInSpectrum && w.standsOut():
		return "not borne out by the windows around"
	case w.finding == robust.NothingInSpectrum:
		return "no rate stands out"
	case w.standsOut():
		return "a rate stands out"
	case w.best.Visible < hiddenShare:
		return "carried over while compressions hide it"
	}
	return "carried by the windows around"
}
