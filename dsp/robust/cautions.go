package robust

import (
	"fmt"
	"slices"
)

// cautions tells what the user must know to read the result rightly.
func (a *Analyzer) cautions(r *Result, p Params) []string {
	var all []string
	add := func(format string, values ...any) { all = append(all, fmt.Sprintf(format, values...)) }
	in, ppg := r.in, a.signals.PPG.Name
	hasECG := slices.ContainsFunc(in.hearts, func(h heart) bool { return h.lead != nil })
	switch watched := slices.ContainsFunc(in.rhythm.from, func(f *follower) bool { return f != nil }); {
	case !watched && !hasECG:
		add("There is no record of compressions at the time of %s, so nothing is cancelled: "+
			"compressions would be mistaken for a pulse.", ppg)
	case !watched:
		add("There is no record of compressions at the time of %s and none were found, so nothing is cancelled.", ppg)
	case in.strokes.onMonitor:
		add("Compressions are taken from %s, which is not made to show them. Check the marks.", r.Reference.Name)
	case in.strokes.selfScaled:
		add("%s is in no known unit, so its strongest rhythm so far is taken to be compressions. Check the marks.",
			r.Reference.Name)
	}
	for _, c := range a.signals.ECG {
		switch {
		case p.IgnoreECG || len(r.Windows) == 0:
		case c.RateHz < minECGHz:
			add("%s is sampled at %g Hz and is not used: QRS complexes need %d Hz.", c.Name, c.RateHz, minECGHz)
		case !hasECG:
			add("%s has no signal at the time of %s and is not used. Are the files on one clock?", c.Name, ppg)
		}
	}
	if len(r.Windows) == 0 {
		add("%s is shorter than one window of %d s.", ppg, WindowSec)
	}
	var counts [len(findingNames)]int
	for _, finding := range r.Findings {
		counts[finding]++
	}
	for finding, reason := range [...]string{
		MissingSamples: fmt.Sprintf("the PPG or every compression reference has missing samples in the %d s before.", WindowSec),
		DeadPPG:        ppg + " is constant there, as when a sensor is off.",
		Unconfirmed:    "the PPG's rhythm may be compressions or movement: the ECG has no QRS complexes to confirm it.",
		OutOfStep:      "the PPG's rhythm has the heart's rate, but has not kept time with the QRS complexes for long enough.",
	} {
		if counts[finding] > 0 {
			add("%d of %d seconds have no state, because %s", counts[finding], len(r.Windows), reason)
		}
	}
	return all
}
