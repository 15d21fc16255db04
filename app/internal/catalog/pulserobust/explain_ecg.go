package pulserobust

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/robust"
)

// decidedByECG reports whether the ECG had a say in the window's finding.
func (w window) decidedByECG() bool {
	return w.ECG != nil && w.finding != robust.DeadPPG
}

// findingSentence returns the sentence of a finding that the spectrum alone does not give, or "".
func (w window) findingSentence() string {
	found := fmt.Sprintf("Pulse at %.0f /min: ", w.ratePerMin)
	switch w.finding {
	case robust.DeadPPG:
		return "Cannot tell: the PPG is constant in most of this window, as when the sensor is off."
	case robust.Unconfirmed:
		return "Cannot tell: the PPG has a rhythm, but the ECG shows no QRS complexes to confirm it, " +
			"so it may be compressions or movement. If the ECG is at fault, turn use_ecg off."
	case robust.OutOfStep:
		return "Cannot tell: the PPG has a rhythm at the heart's rate, but has not kept time with the QRS complexes " +
			"for long enough. It may be a brief pulse, or compressions at that rate, or the two clocks may differ."
	case robust.NoComplexes:
		return "No pulse: no organised rhythm is seen in the ECG, and the PPG follows nothing in it."
	case robust.OrganisedNoPulse:
		return fmt.Sprintf("No pulse: the ECG has an organised rhythm of %.0f /min, but the PPG does not follow it.",
			w.ECG.RatePerMin)
	case robust.FollowsComplexes:
		return found + "the PPG follows the QRS complexes."
	case robust.Carried:
		return found + "the ECG cannot be read here, so the pulse that followed the QRS complexes is carried on."
	case robust.FaintComplexes:
		return found + "it stands out in the PPG, and faint QRS complexes under the compressions have that rate."
	}
	return ""
}

func (w window) complexesTest() method.Test {
	e := w.ECG
	switch {
	case e.Credible:
		return method.Test{Text: fmt.Sprintf("ECG: QRS complexes at %.0f /min", e.RatePerMin), Verdict: method.Passed}
	case e.InStep:
		return method.Test{Text: "ECG: peaks apart from the compressions", Verdict: method.Failed}
	}
	return method.Test{Text: "ECG: QRS complexes", Verdict: method.Failed}
}

func (w window) lockTest() method.Test {
	if !w.ECG.Credible {
		return method.Test{Text: "Now: the PPG follows them", Verdict: method.Skipped}
	}
	return method.Test{
		Text:    fmt.Sprintf("Now: the PPG's lock is %s, needs %s", figure.Fixed(w.ECG.Lock, 1), figure.Fixed(w.ECG.NeededLock, 1)),
		Verdict: method.PassedIf(w.ECG.Lock > w.ECG.NeededLock),
	}
}

func (w window) ecgSection() method.Section {
	e := w.ECG
	section := method.Section{Title: "Lead " + e.Lead}
	if !(e.RatePerMin > 0) {
		section.Lines = []string{"It has no peaks that could be QRS complexes"}
		return section
	}
	section.Lines = []string{fmt.Sprintf("Its likeliest complexes are %s times as high as the peaks between them, and %s alike",
		figure.Fixed(e.Contrast, 1), wholePercent(e.Likeness))}
	if e.InStep {
		section.Lines = append(section.Lines, "They keep step with the compressions, so only those in a pause count")
	}
	if e.Credible {
		section.Lines = append(section.Lines,
			"The lock is how closely the PPG rises after them, in standard deviations of chance, at the likeliest delay")
	}
	if w.finding == robust.FollowsComplexes {
		section.Lines = append(section.Lines, fmt.Sprintf("That delay is %.2f s, the monitor's own included", e.DelaySec))
	}
	return section
}
