package hemodynamics

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/pressure"
)

// faultSigns says for each reason what was seen, and what that usually means.
var faultSigns = map[string]string{
	"flush":       "the pressure leaps far above the pulse, as when the line is rinsed from its pressure bag",
	"blood draw":  "the pressure goes far below zero, as when a syringe pulls on the line",
	"zeroing":     "the pressure steps to zero and lies still, as when the transducer is opened to the air",
	"closed line": "the line shows no pulse where it should, or climbs or stays high without one, as behind a closed tap",
	"damped line": "the pulse shrinks to a fraction while the mean pressure stays, as when a clot or a bubble is in the line",
	"noise":       "the waves are unlike one another, as when the line is knocked or moved",
	"excluded":    "it is marked exclude",
	"no signal":   "its samples are missing",
}

func (a *analysis) explain(sec float64) method.Explanation {
	if out, is := leftOutAt(a.Arterial, sec); is {
		sentence := leftOutSentence("arterial", out)
		return method.Explanation{TimeSec: sec, FromSec: out.StartSec, ToSec: out.EndSec, Sentence: sentence}
	}
	if c, is := a.cycleAt(sec); is {
		return a.explainCycle(c)
	}
	if pause, is := a.pauseAt(sec); is {
		return method.Explanation{TimeSec: sec, FromSec: pause.StartSec, ToSec: pause.EndSec, Sentence: fmt.Sprintf(
			"There is no whole cycle here, and the mean arterial pressure is %s. A cycle is a wave of at least %.3g mmHg, "+
				"in a series of three or more that are alike.", mmHg(pause.ArterialMMHg, 0), a.params.MinPulseMMHg)}
	}
	return method.Explanation{TimeSec: sec, Sentence: "Nothing is measured here: the arterial line has no signal, " +
		"or this cycle reaches into what is left out."}
}

func leftOutSentence(line string, out pressure.LeftOut) string {
	sentence := fmt.Sprintf("The %s line is left out from %s to %s: %s.",
		line, figure.Clock(out.StartSec, 1), figure.Clock(out.EndSec, 1), faultSigns[out.Reason])
	if out.IsFault {
		sentence += " To measure it all the same, press 7 (Mark keep) with the cursor in it, or with a part of it selected."
	}
	return sentence
}

func (a *analysis) explainCycle(c pressure.Cycle) method.Explanation {
	where := "just before the next beat"
	if c.Kind == pressure.Compression {
		where = "the " + diastoleWords[a.params.Diastole]
	}
	chart := a.cycleChart(c)
	e := method.Explanation{
		TimeSec: peakSec(c), FromSec: c.StartSec, ToSec: c.EndSec,
		Sentence: fmt.Sprintf("A %s with a systolic pressure of %s, a mean of %s, and a diastolic pressure (%s) of %s.",
			kindNames[c.Kind], mmHg(c.Arterial.Systolic, 0), mmHg(c.Arterial.Mean, 0), where, mmHg(c.Arterial.Diastolic, 0)),
		Chart: &chart,
		Sections: []method.Section{
			{Title: "Coronary perfusion pressure (CPP)", Lines: []string{a.perfusionLine(c)}},
			{Title: "Compression or beat", Lines: a.kindLines(c)},
		},
	}
	if t := a.params.threshold; !math.IsNaN(t.of.of(c)) {
		e.Tests = []method.Test{{
			Text:    fmt.Sprintf("%s of %s is at least %.4g mmHg", quantities[t.of].Label, mmHg(t.of.of(c), 1), t.mmHg),
			Verdict: method.PassedIf(t.of.of(c) >= t.mmHg),
		}}
	}
	return e
}

func (a *analysis) perfusionLine(c pressure.Cycle) string {
	if !a.lines.hasVenous() {
		return "There is none without a venous line: a channel with the role cvp, in a unit of pressure."
	}
	if !math.IsNaN(cpp.of(c)) {
		return fmt.Sprintf("Arterial %s less venous %s at the same moment is %s.",
			figure.Rounded(c.Arterial.Diastolic, 1), figure.Rounded(c.Venous.Diastolic, 1), mmHg(cpp.of(c), 1))
	}
	for _, sec := range []float64{c.StartSec, peakSec(c), c.EndSec} {
		if out, is := leftOutAt(a.Venous, sec); is {
			return leftOutSentence("venous", out)
		}
	}
	return "The venous line lacks a part of this cycle."
}

// kindLines tells what speaks for a compression and what for a beat.
func (a *analysis) kindLines(c pressure.Cycle) []string {
	if a.certainty(c) == isSet {
		return []string{fmt.Sprintf("The parameter kind says that it is a %s.", kindNames[c.Kind])}
	}
	lines := []string{fmt.Sprintf("A %s: %s.", kindNames[c.Kind], a.certainty(c))}
	for _, source := range []struct {
		weight                  float64
		forCompression, forBeat string
	}{
		{c.Evidence.Reference, "the compression reference has one here", "the compression reference has none here"},
		{c.Evidence.Venous, "the venous pulse is large, as when the chest is squeezed", "the venous pulse is small"},
		{c.Evidence.ECG, "the waves do not keep time with the ECG's QRS complexes", "each wave follows a QRS complex of the ECG"},
		{c.Evidence.Marks, "the marks put it in an arrest or in CPR", "the marks put it outside CPR"},
		{c.Evidence.Shape, "the waves' shape, level and rate", "the waves' shape, level and rate"},
	} {
		if source.weight > 0 {
			lines = append(lines, fmt.Sprintf("For a compression, with weight %.1f: %s.", source.weight, source.forCompression))
		} else if source.weight < 0 {
			lines = append(lines, fmt.Sprintf("For a beat, with weight %.1f: %s.", -source.weight, source.forBeat))
		}
	}
	return lines
}
