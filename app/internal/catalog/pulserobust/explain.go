package pulserobust

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/detector"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/robust"
)

// hiddenShare is the share of a pulse that must survive the cancelling; below it, its rate is called hidden.
const hiddenShare = 0.3

// window is what the detector recorded of one second. The explanation only puts
// that record into words; it decides nothing.
type window struct {
	robust.Explanation
	robust.Window
	best    robust.Score
	finding robust.Finding
	// state has no meaning if the finding cannot tell.
	state          pulse.State
	endSec         float64
	ratePerMin     float64
	confidence     float64
	baselineChange float64
}

// windowAt returns the window that ends within half a second of a time, and reports whether it has all its samples.
func (a analysis) windowAt(sec float64) (window, bool) {
	row := a.State.Index(sec - 0.5 + 1e-3)
	record, ok := a.Explain(row)
	if !ok || math.Abs(a.State.Time(row)-sec) > 0.5 {
		return window{}, false
	}
	return window{
		Explanation:    record,
		Window:         a.Windows[row],
		best:           record.Scores[record.Best],
		finding:        a.Findings[row],
		state:          pulse.State(a.State.Samples[row]),
		endSec:         a.State.Time(row),
		ratePerMin:     a.RatePerMin.Samples[row],
		confidence:     a.Confidence.Samples[row],
		baselineChange: a.BaselineChange.Samples[row],
	}, true
}

func wholePercent(share float64) string { return figure.Quantity(figure.Fixed(100*share, 0), "%") }

func dB(v float64) string { return figure.Quantity(figure.Fixed(v, 1), "dB") }

func (a analysis) explain(sec float64) method.Explanation {
	w, ok := a.windowAt(sec)
	if !ok {
		return method.Explanation{
			TimeSec: sec, FromSec: sec, ToSec: sec,
			Sentence: "No state: no full window ends here, or the PPG or the compression reference has missing samples in it.",
		}
	}
	chart := w.scoreChart()
	e := method.Explanation{
		TimeSec:  w.endSec,
		FromSec:  w.endSec - robust.WindowSec,
		ToSec:    w.endSec,
		Sentence: w.sentence(),
		Chart:    &chart,
		Tests:    []method.Test{w.scoreTest(), w.baselineTest(), w.confidenceTest(a.params.MinConfidence)},
		Sections: []method.Section{w.scoreSection(), {Title: "Compressions", Lines: w.compressionLines()}},
	}
	if w.finding == robust.DeadPPG {
		e.Chart, e.Tests, e.Sections = nil, nil, nil
	}
	if w.decidedByECG() {
		e.Tests = []method.Test{w.complexesTest(), w.lockTest(), w.confidenceTest(a.params.MinConfidence)}
		e.Sections = slices.Insert(e.Sections, 0, w.ecgSection())
		if w.ECG.Average != nil && (w.finding == robust.FollowsComplexes || w.finding == robust.OrganisedNoPulse) {
			chart = w.averageChart(a.Clean.Unit)
		}
	}
	if a.second != nil {
		e.Sections = append(e.Sections, secondSiteSection(a.second, w.endSec))
	}
	return e
}

func secondSiteSection(second *robust.Result, sec float64) method.Section {
	line := findingAt(second, sec).String()
	if perMin := second.RatePerMin.At(sec); perMin > 0 {
		line += fmt.Sprintf(", at %.0f /min", perMin)
	}
	return method.Section{Title: "Second site, " + second.Clean.Name, Lines: []string{line}}
}

// standsOut reports whether this window by itself speaks for a pulse.
func (w window) standsOut() bool { return w.best.Evidence > 0 }

func (w window) sentence() string {
	if sentence := w.findingSentence(); sentence != "" {
		return sentence
	}
	found := fmt.Sprintf("Pulse at %.0f /min: ", w.ratePerMin)
	switch {
	case w.state == pulse.BaselineDrop:
		return "Circulation is likely, but has no rate: " +
			"the spectra alone do not suffice, and a falling baseline tips the balance."
	case w.state == pulse.NoDetection && w.standsOut():
		return fmt.Sprintf("No pulse: %.0f /min stands out in this window, but the windows around it do not bear that out.",
			w.best.RatePerMin)
	case w.state == pulse.NoDetection:
		return "No pulse: no rate stands far enough above its background."
	case w.standsOut():
		return found + "it stands out in this window, and the windows around it agree."
	case w.best.Visible < hiddenShare:
		return found + "the compressions hide this rate here, so it is carried over from where it could be seen."
	}
	return found + "it does not stand out in this window, but the windows around it outweigh that."
}

func (w window) scoreTest() method.Test {
	return method.Test{
		Text:    fmt.Sprintf("Now: %.0f /min scores %s, needs %s", w.best.RatePerMin, dB(w.best.DB), dB(w.best.NeededDB)),
		Verdict: method.PassedIf(w.standsOut()),
	}
}

func (w window) baselineTest() method.Test {
	switch {
	case math.IsNaN(w.baselineChange):
		return method.Test{Text: "Baseline: off for a monitor's PPG", Verdict: method.Skipped}
	case w.JustBegun:
		return method.Test{Text: "Baseline: no help early in compressions", Verdict: method.Skipped}
	}
	return method.Test{
		Text:    fmt.Sprintf("Baseline: %s in 5 s, helps by %s", detector.Percent(w.baselineChange), dB(w.BaselineHelpDB)),
		Verdict: method.PassedIf(w.BaselineHelpDB > 0),
	}
}

func (w window) confidenceTest(minConfidence float64) method.Test {
	if w.finding.CannotTell() {
		return method.Test{Text: "Over time: no confidence either way", Verdict: method.Skipped}
	}
	return method.Test{
		Text:    fmt.Sprintf("Over time: confidence %s, needs %s", wholePercent(w.confidence), wholePercent(minConfidence)),
		Verdict: method.PassedIf(w.state != pulse.NoDetection),
	}
}

// scoreSection lists what the best rate's score is made of.
func (w window) scoreSection() method.Section {
	s := w.best
	return method.Section{
		Title: fmt.Sprintf("Score of %.0f /min", s.RatePerMin),
		Lines: []string{
			fmt.Sprintf("%s above its background, of which %s is put down to uneven compressions",
				dB(s.LineDB), wholePercent(s.Uneven)),
			dB(s.RelativesDB) + " for its harmonics and its sum with the compression rate",
			dB(s.ShapeDB) + " for a waveform that is lopsided, as beats are",
			wholePercent(s.Visible) + " of a pulse at this rate survives the cancelling",
		},
	}
}

func (w window) compressionLines() []string {
	if w.CompressionPerMin == 0 {
		return []string{"None in this window, so nothing is cancelled"}
	}
	lines := []string{
		fmt.Sprintf("%.0f /min, in %s of the window", w.CompressionPerMin, wholePercent(w.CompressedShare)),
		fmt.Sprintf("The PPG is taken to follow the reference by %.2f s", w.DelaySec),
	}
	if w.Continuous {
		lines = append(lines, "No recent pause: breaths may modulate them, so rates near theirs need more")
		if w.BreathsPerMin > 0 {
			lines = append(lines,
				fmt.Sprintf("Breaths come at %.0f /min, so rates that far from theirs need most", w.BreathsPerMin))
		}
	}
	return lines
}
