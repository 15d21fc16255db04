package method

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/pulse"
)

// pulseWindow is what the algorithm recorded of one window. This file only puts
// that record into words; it decides nothing.
type pulseWindow struct {
	pulse.Explanation
	pulse.Decision
	row      int
	spectrum pulse.Spectrum
	search   pulse.SearchParams
	slow     float64 // fl
}

func (r pulseRun) windowAt(sec float64) (pulseWindow, bool) {
	row := r.window(sec)
	record, ok := r.Explain(row)
	if !ok {
		return pulseWindow{}, false
	}
	return pulseWindow{record, r.Decisions[row], row, r.Spectra[row], r.params.Search, r.params.Spectrum.SlowPerMin}, true
}

func (r pulseRun) explain(sec float64) Explanation {
	w, ok := r.windowAt(sec)
	if !ok {
		return Explanation{TimeSec: sec, FromSec: sec, ToSec: sec, Sentence: "No state: no full window of the PPG ends here."}
	}
	e := Explanation{TimeSec: r.State.Time(w.row), FromSec: w.FromSec, ToSec: w.ToSec, Sentence: w.sentence()}
	if w.Outcome == pulse.Missing {
		return e
	}
	if w.Outcome != pulse.Flat {
		chart := r.spectrumChart(w)
		e.Chart, e.Tests = &chart, w.tests()
	}
	baseline := r.baselineTest(w.row)
	if e.Tests = append(e.Tests, baseline); baseline.Verdict == Passed {
		e.Sentence += " The baseline is dropping, as it does when circulation returns."
	}
	e.Sections = slices.DeleteFunc([]Section{
		{"Peaks", w.peakLines()},
		{"Search", w.searchLines()},
		rejections(r.Compressions, w.FromSec, w.ToSec+1),
	}, func(s Section) bool { return len(s.Lines) == 0 })
	return e
}

func percent(share float64) string { return figure.Quantity(figure.Number(100*share, 2), "%") }

func (w pulseWindow) sentence() string {
	switch w.Outcome {
	case pulse.Missing:
		return "No state: the PPG or the compression reference has missing samples in this window."
	case pulse.Flat:
		return "No pulse: the PPG is constant."
	case pulse.NotPeriodic:
		return fmt.Sprintf("No pulse: the signal is not periodic, for %s of its power cannot be predicted.", percent(w.spectrum.ErrorShare))
	case pulse.SlowWaves:
		return fmt.Sprintf("No pulse: %s of the power is below %g /min.", percent(w.spectrum.SlowShare), w.slow)
	case pulse.Unrelated:
		return "No pulse: no candidate peak has a harmonic, a sum or a difference."
	case pulse.Tied:
		return "No pulse: candidates tie, and the window before does not settle it."
	case pulse.Unconfirmed:
		return fmt.Sprintf("No pulse yet: %g /min won, but the window before does not confirm it.", w.TentativePerMin)
	}
	if w.TookDifference {
		return fmt.Sprintf("Pulse at %g /min: it is far stronger than the winner, which is read as its sum with the compression rate.", w.TentativePerMin)
	}
	return fmt.Sprintf("Pulse at %g /min: its family of peaks is the strongest, and the window before agrees.", w.TentativePerMin)
}

// tests lists the tests in the order in which the algorithm takes them. Those
// after the one that ended it were not reached.
func (w pulseWindow) tests() []Test {
	test := func(failure pulse.Outcome, text string) Test {
		if w.Outcome < failure {
			return Test{text, Skipped}
		}
		return Test{text, verdict(w.Outcome > failure)}
	}
	slow := test(pulse.SlowWaves, fmt.Sprintf("Slow waves %s, limit %s", percent(w.spectrum.SlowShare), percent(w.search.MaxSlowShare)))
	if len(w.CompressionsPerMin) == 0 {
		slow = Test{"Slow waves: tested only during compressions", Skipped}
	}
	family := test(pulse.Unrelated, "A peak has a harmonic, sum or difference")
	agreement := test(pulse.Unconfirmed, fmt.Sprintf("Within %g /min of the window before (%s)", w.search.TolerancePerMin, cmp.Or(rateText(w.PreviousPerMin), "none")))
	if w.Outcome == pulse.Tied {
		agreement.Verdict = Failed
	}
	return []Test{
		test(pulse.NotPeriodic, fmt.Sprintf("Periodic: error %s, limit %s", percent(w.spectrum.ErrorShare), percent(w.search.MaxErrorShare))),
		slow, family, agreement,
	}
}

func rateText(perMin float64) string {
	if math.IsNaN(perMin) {
		return ""
	}
	return fmt.Sprintf("%g", perMin)
}

func (r pulseRun) baselineTest(row int) Test {
	if r.Kind == pulse.Monitor {
		return Test{"Baseline drop: off for a monitor's PPG", Skipped}
	}
	state := pulse.State(r.State.Samples[row])
	return Test{
		fmt.Sprintf("Baseline drop: change %s, limit %s", percent(r.BaselineChange.Samples[row]), percent(r.params.DeltaBL)),
		verdict(state == pulse.BaselineDrop || state == pulse.PulseAndDrop),
	}
}

// The parts that a peak can play.
const (
	excludedPeak  = "excluded"
	candidatePeak = "candidate"
	unusedPeak    = "not used"
)

// part returns what the search made of a peak of the spectrum.
func (w pulseWindow) part(peak pulse.Peak) string {
	i := slices.Index(w.Peaks, peak)
	switch {
	case w.Outcome <= pulse.SlowWaves:
		return unusedPeak
	case i < 0:
		return excludedPeak
	case peak.PerMin == w.TentativePerMin && w.Outcome == pulse.Identified:
		return "pulse"
	case peak.PerMin == w.TentativePerMin:
		return "tentative"
	}
	part := unusedPeak
	for _, f := range w.Families {
		winner := w.Peaks[f.Candidate].PerMin == w.TentativePerMin
		if w.TookDifference {
			winner = f.Difference >= 0 && w.Peaks[f.Difference].PerMin == w.TentativePerMin
		}
		last := f.Among == w.Families[len(w.Families)-1].Among
		switch {
		case winner && last && (i == f.Sum || w.TookDifference && i == f.Candidate):
			return "sum"
		case winner && last && i == f.Harmonic:
			return "harmonic"
		case winner && last && i == f.Difference:
			return "difference"
		case i == f.Candidate:
			part = candidatePeak
		}
	}
	return part
}

func (w pulseWindow) decibels(density float64) string {
	return figure.Fixed(10*math.Log10(density/w.spectrum.Peaks[0].Density), 1) + " dB"
}

func (w pulseWindow) peakLines() []string {
	var lines []string
	if len(w.CompressionsPerMin) > 0 {
		lines = append(lines, fmt.Sprintf("%d compressions at %.1f /min", len(w.CompressionsPerMin), w.CompressionPerMin))
	}
	for _, peak := range w.spectrum.Peaks {
		part := w.part(peak)
		if part == excludedPeak && peak.PerMin < w.search.MinPeakPerMin {
			part += ", too slow"
		} else if part == excludedPeak {
			part += ", at a compression rate"
		}
		lines = append(lines, fmt.Sprintf("%g /min, %s: %s", peak.PerMin, w.decibels(peak.Density), part))
	}
	return lines
}

func (w pulseWindow) searchLines() []string {
	var lines []string
	for i, f := range w.Families {
		if i == 0 || f.Among != w.Families[i-1].Among {
			lines = append(lines, fmt.Sprintf("Among the %d largest peaks:", f.Among))
		}
		var relatives []string
		for n, relative := range []int{f.Harmonic, f.Sum, f.Difference} {
			if relative >= 0 {
				relatives = append(relatives, fmt.Sprintf("%s %g", [...]string{"harmonic", "sum", "difference"}[n], w.Peaks[relative].PerMin))
			}
		}
		text := "no relative, no score"
		if len(relatives) > 0 {
			text = strings.Join(relatives, ", ") + "; score " + w.decibels(f.Score)
		}
		lines = append(lines, fmt.Sprintf("  %g /min: %s", w.Peaks[f.Candidate].PerMin, text))
	}
	return lines
}
