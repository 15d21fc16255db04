package hemodynamics

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/pressure"
)

// analysis is one run with all that its panes and tables read.
type analysis struct {
	*pressure.Result
	lines     *lines
	reference *reference
	params    params
	sums      sums
}

// cycleAt returns the cycle that holds a time, and reports whether there is one.
func (a *analysis) cycleAt(sec float64) (pressure.Cycle, bool) {
	i := sort.Search(len(a.Cycles), func(i int) bool { return a.Cycles[i].EndSec > sec })
	if i < len(a.Cycles) && a.Cycles[i].StartSec <= sec {
		return a.Cycles[i], true
	}
	return pressure.Cycle{}, false
}

// pauseAt returns the piece of a pause that holds a time, and reports whether there is one.
func (a *analysis) pauseAt(sec float64) (pressure.Pause, bool) {
	i := sort.Search(len(a.Pauses), func(i int) bool { return a.Pauses[i].EndSec > sec })
	if i < len(a.Pauses) && a.Pauses[i].StartSec <= sec {
		return a.Pauses[i], true
	}
	return pressure.Pause{}, false
}

// leftOutAt returns the stretch of a line that is left out at a time, and reports whether there is one.
func leftOutAt(l pressure.Line, sec float64) (pressure.LeftOut, bool) {
	i := sort.Search(len(l.LeftOut), func(i int) bool { return l.LeftOut[i].EndSec > sec })
	if i < len(l.LeftOut) && l.LeftOut[i].StartSec <= sec {
		return l.LeftOut[i], true
	}
	return pressure.LeftOut{}, false
}

// ofKind returns a value of each cycle of one kind.
func (a *analysis) ofKind(kind pressure.Kind, value func(pressure.Cycle) float64) (values []float64) {
	for i := range a.Cycles {
		if a.Cycles[i].Kind == kind {
			values = append(values, value(a.Cycles[i]))
		}
	}
	return values
}

// The words for how sure a cycle's kind is.
const (
	sure   = "sure"
	likely = "likely"
	unsure = "unsure"
	isSet  = "set"
)

// certainty says how sure a cycle's kind is. The shape of the wave alone is never enough for sure.
func (a *analysis) certainty(c pressure.Cycle) string {
	const sureFrom, likelyFrom = 4, 1.75
	isReferenced := c.Evidence.Reference > 0
	switch weight := math.Abs(c.Evidence.Sum()); {
	case a.params.Kind != pressure.Unknown && !isReferenced:
		return isSet
	case weight >= sureFrom:
		return sure
	case weight >= likelyFrom:
		return likely
	}
	return unsure
}

// kindFrom names the source that speaks most for a cycle's kind.
func (a *analysis) kindFrom(c pressure.Cycle) string {
	if a.certainty(c) == isSet {
		return "parameter"
	}
	e := c.Evidence
	weights := []float64{e.ECG, e.Shape, e.Marks, e.Venous, e.Reference}
	strongest := slices.Max(weights)
	if c.Kind == pressure.Beat {
		strongest = slices.Min(weights)
	}
	return [...]string{"ecg", "shape", "marks", "venous", "reference"}[max(0, slices.Index(weights, strongest))]
}

func (a *analysis) status(sec float64) method.Status {
	if out, is := leftOutAt(a.Arterial, sec); is {
		text := "Left out: " + out.Reason
		if out.IsFault {
			text += " · 7 keeps it"
		}
		return method.Status{Text: text, Hue: figure.Muted}
	}
	c, inCycle := a.cycleAt(sec)
	if !inCycle {
		if pause, inPause := a.pauseAt(sec); inPause {
			return method.Status{Text: "No pulse wave · " + mmHg(pause.ArterialMMHg, 0), Hue: figure.Muted}
		}
		return method.Status{Text: "Not measured here", Hue: figure.Muted}
	}
	text := "Beat"
	if c.Kind == pressure.Compression {
		text = "Compression"
	}
	if a.certainty(c) == unsure {
		text += "?"
	}
	text += fmt.Sprintf(" · %s/%s", figure.Rounded(c.Arterial.Systolic, 0), figure.Rounded(c.Arterial.Diastolic, 0))
	if perfusion := cpp.of(c); !math.IsNaN(perfusion) {
		text += " · CPP " + figure.Rounded(perfusion, 0)
	}
	status := method.Status{Text: text + " " + unit, Hue: figure.Muted}
	switch t := a.params.threshold; {
	case t.of.of(c) < t.mmHg:
		status.Hue = figure.Caution
	case t.of.of(c) >= t.mmHg:
		status.Hue = figure.Good
	}
	return status
}

func mmHg(value float64, decimals int) string {
	return figure.Quantity(figure.Rounded(value, decimals), unit)
}
