package hemodynamics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/pressure"
)

func (a *analysis) warnings() []string {
	all := slices.Concat(a.lines.warnings, a.reference.warnings, a.Warnings)
	if len(a.Cycles) == 0 {
		all = append(all, fmt.Sprintf("No compressions or beats are found in %s.", a.lines.arterial.Name))
	}
	return slices.Concat(all, faultWarnings(a.Arterial), faultWarnings(a.Venous), a.venousWarnings(), a.kindWarnings())
}

// faultWarnings tells for how long a line is left out for faults, and for which.
func faultWarnings(l pressure.Line) []string {
	var (
		sec     float64
		reasons []string
	)
	for _, out := range l.LeftOut {
		if !out.IsFault {
			continue
		}
		sec += out.EndSec - out.StartSec
		if !slices.Contains(reasons, out.Reason) {
			reasons = append(reasons, out.Reason)
		}
	}
	if len(reasons) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%.0f s of %s are shaded and left out (%s). "+
		"To keep a stretch, mark keep in it: click there and press 7.", sec, l.Signal.Name, strings.Join(reasons, ", "))}
}

// venousWarnings tells of a venous line that is lacking, or does not fit the arterial one.
func (a *analysis) venousWarnings() []string {
	// In any circulation the mean venous pressure is less than this far above the arterial.
	const swappedMMHg = 15
	arterial, venous := a.lines.arterial, a.lines.venous
	var warning string
	switch {
	case !a.lines.hasVenous() && a.params.threshold.of == cpp:
		warning = "The threshold is for the coronary perfusion pressure, which takes a venous line."
	case !a.lines.hasVenous():
		return nil
	case venous.StartSec >= arterial.EndSec() || venous.EndSec() <= arterial.StartSec:
		warning = fmt.Sprintf("%s has no signal at the time of %s. Are the files on one clock?", venous.Name, arterial.Name)
	case a.lines.venousExcessMMHg > swappedMMHg:
		warning = fmt.Sprintf("%s is on average %.0f mmHg above %s. Are the two swapped, or is a unit wrong?",
			venous.Name, a.lines.venousExcessMMHg, arterial.Name)
	default:
		return nil
	}
	return []string{warning}
}

// kindWarnings tells of the cycles whose kind rests on their shape, and of those whose shape contradicts the reference.
func (a *analysis) kindWarnings() (all []string) {
	// A few such cycles lie at the edges of any bout.
	const fewest, clearShape = 10, 2
	var guessed, contradicting int
	for _, c := range a.Cycles {
		e := c.Evidence
		switch {
		case a.certainty(c) == isSet:
		case a.kindFrom(c) == "shape":
			guessed++
		case c.Kind == pressure.Beat && e.Reference < 0 && e.Shape >= clearShape && e.Venous >= 0:
			contradicting++
		}
	}
	if guessed >= min(fewest, max(len(a.Cycles), 1)) {
		all = append(all, fmt.Sprintf("For %d of %d cycles it is the wave's shape that tells a compression from a beat, "+
			"which can be wrong. Marks of cpr-start and cpr-stop, or the parameter kind, settle it.", guessed, len(a.Cycles)))
	}
	if contradicting >= fewest {
		all = append(all, fmt.Sprintf("%d cycles look like compressions, but count as beats because %s has none there. "+
			"If that is loose or on another clock, set compressions_from to none.", contradicting, a.reference.count.SourceName()))
	}
	return all
}
