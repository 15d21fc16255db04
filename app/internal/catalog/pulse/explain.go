package pulse

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/detector"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/pulse"
)

// window is what the algorithm recorded of one window. The explanation only puts
// that record into words; it decides nothing.
type window struct {
	pulse.Explanation
	pulse.Decision
	row        int
	spectrum   pulse.Spectrum
	search     pulse.SearchParams
	slowPerMin float64 // fl, equation 21
}

// rowAt returns the row of the window whose end is nearest to a time. A time outside the rows
// gives −1 or their number, however far out it is.
func (a analysis) rowAt(sec float64) int {
	position := (sec-a.State.StartSec)*a.State.RateHz + 0.5
	return int(math.Floor(max(-1, min(position, float64(len(a.Decisions))))))
}

// windowAt returns the window whose end is nearest to a time, and reports whether there is one.
func (a analysis) windowAt(sec float64) (window, bool) {
	row := a.rowAt(sec)
	record, ok := a.Explain(row)
	if !ok {
		return window{}, false
	}
	return window{
		Explanation: record,
		Decision:    a.Decisions[row],
		row:         row,
		spectrum:    a.Spectra[row],
		search:      a.params.Search,
		slowPerMin:  a.params.Spectrum.SlowPerMin,
	}, true
}

func (a analysis) explain(sec float64) method.Explanation {
	w, ok := a.windowAt(sec)
	if !ok {
		return method.Explanation{
			TimeSec: sec, FromSec: sec, ToSec: sec,
			Sentence: "No state: no full window of the PPG ends here.",
		}
	}
	e := method.Explanation{TimeSec: a.State.Time(w.row), FromSec: w.FromSec, ToSec: w.ToSec, Sentence: w.sentence()}
	if w.Outcome == pulse.Missing {
		return e
	}
	if w.Outcome != pulse.Flat {
		chart := a.spectrumChart(w)
		e.Chart = &chart
		e.Tests = w.tests()
	}
	baseline := a.baselineTest(w.row)
	e.Tests = append(e.Tests, baseline)
	if baseline.Verdict == method.Passed {
		e.Sentence += " The baseline is dropping, as it does when circulation returns."
	}
	sections := []method.Section{
		{Title: "Peaks", Lines: w.peakLines()},
		{Title: "Search", Lines: w.searchLines()},
		{Title: "Extremes not taken as compressions", Lines: rejectionLines(a.Compressions, w.FromSec, w.ToSec+1)},
	}
	e.Sections = slices.DeleteFunc(sections, func(s method.Section) bool { return len(s.Lines) == 0 })
	return e
}

func (w window) sentence() string {
	switch w.Outcome {
	case pulse.Missing:
		return "No state: the PPG or the compression reference has missing samples in this window."
	case pulse.Flat:
		return "No pulse: the PPG is constant."
	case pulse.NotPeriodic:
		return fmt.Sprintf("No pulse: the signal is not periodic, for %s of its power cannot be predicted.",
			detector.Percent(w.spectrum.ErrorShare))
	case pulse.SlowWaves:
		return fmt.Sprintf("No pulse: %s of the power is below %g /min.", detector.Percent(w.spectrum.SlowShare), w.slowPerMin)
	case pulse.Unrelated:
		return "No pulse: no candidate peak has a harmonic, a sum or a difference."
	case pulse.Tied:
		return "No pulse: candidates tie, and the window before does not settle it."
	case pulse.Unconfirmed:
		return fmt.Sprintf("No pulse yet: %.4g /min won, but the window before does not confirm it.", w.TentativePerMin)
	}
	reason := "its family of peaks is the strongest, and the window before agrees."
	if w.TookDifference {
		reason = "it is far stronger than the winner, which is read as its sum with the compression rate."
	}
	return fmt.Sprintf("Pulse at %.4g /min: %s", w.TentativePerMin, reason)
}

// tests lists the tests in the order in which the algorithm takes them. Those
// after the one that ended it were not reached.
func (w window) tests() []method.Test {
	periodic := w.test(pulse.NotPeriodic, fmt.Sprintf("Periodic: error %s, limit %s",
		detector.Percent(w.spectrum.ErrorShare), detector.Percent(w.search.MaxErrorShare)))
	slow := w.test(pulse.SlowWaves, fmt.Sprintf("Slow waves %s, limit %s",
		detector.Percent(w.spectrum.SlowShare), detector.Percent(w.search.MaxSlowShare)))
	if len(w.CompressionsPerMin) == 0 {
		slow = method.Test{Text: "Slow waves: tested only during compressions", Verdict: method.Skipped}
	}
	family := w.test(pulse.Unrelated, "A peak has a harmonic, sum or difference")
	previous := "none"
	if !math.IsNaN(w.PreviousPerMin) {
		previous = fmt.Sprintf("%.4g", w.PreviousPerMin)
	}
	confirmed := w.test(pulse.Unconfirmed,
		fmt.Sprintf("Within %g /min of the window before (%s)", w.search.TolerancePerMin, previous))
	if w.Outcome == pulse.Tied {
		confirmed.Verdict = method.Failed
	}
	return []method.Test{periodic, slow, family, confirmed}
}

// test returns the test whose failure gives that outcome. Outcomes are numbered in the order of the tests.
func (w window) test(failure pulse.Outcome, text string) method.Test {
	if w.Outcome < failure {
		return method.Test{Text: text, Verdict: method.Skipped}
	}
	return method.Test{Text: text, Verdict: method.PassedIf(w.Outcome > failure)}
}

func (a analysis) baselineTest(row int) method.Test {
	if a.Kind == pulse.Monitor {
		return method.Test{Text: "Baseline drop: off for a monitor's PPG", Verdict: method.Skipped}
	}
	change := detector.Percent(a.BaselineChange.Samples[row])
	state := pulse.State(a.State.Samples[row])
	return method.Test{
		Text:    fmt.Sprintf("Baseline drop: change %s, limit %s", change, detector.Percent(a.params.DeltaBL)),
		Verdict: method.PassedIf(state == pulse.BaselineDrop || state == pulse.PulseAndDrop),
	}
}
