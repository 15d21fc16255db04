package lesson

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/signal"
)

// quantities are all that a check can look at. What cannot be had is NaN, which passes no check.
var quantities = map[string]func(o Observation, name string) finding{
	"score":      Observation.score,
	"measure":    Observation.measure,
	"state":      Observation.state,
	"rate":       Observation.rate,
	"rate_error": Observation.rateError,
	"pane":       Observation.pane,
	"error":      Observation.paneError,
	"swing":      Observation.swing,
	"rms":        Observation.rms,
	"cursor":     Observation.cursor,
	"selection":  Observation.selection,
	"mark":       Observation.mark,
	"parameter":  Observation.parameter,
	"value":      Observation.caseValue,
}

func (o Observation) cursor(string) finding { return clockTime("Cursor", o.CursorSec) }

func (o Observation) parameter(name string) finding {
	return valueOf(o.Case.Method.Params, o.Case.Values(), name)
}

func (o Observation) score(key string) finding {
	if o.Score == nil {
		f := findMeasure(score.Score{}.Measures(), key)
		return missing(f.Label, "no score")
	}
	return findMeasure(o.Score.Measures(), key)
}

func (o Observation) measure(key string) finding {
	if o.Result == nil {
		return missing("", "no result")
	}
	return findMeasure(o.Result.Measures, key)
}

func findMeasure(measures []method.Measure, key string) finding {
	if i := slices.IndexFunc(measures, func(m method.Measure) bool { return m.Key == key }); i >= 0 {
		return finding{Measure: measures[i]}
	}
	return missing("", "no such measure")
}

// detection returns the result's detection, or an empty one, whose signals are NaN at any
// time.
func (o Observation) detection() *method.Detection {
	if o.Result == nil || o.Result.Detection == nil {
		return &method.Detection{}
	}
	return o.Result.Detection
}

func (o Observation) state(string) finding {
	return number("State at the cursor", o.detection().State.At(o.CursorSec), 0, "")
}

func (o Observation) rate(string) finding {
	const label = "Pulse rate at the cursor"
	if perMin := o.detection().RatePerMin.At(o.CursorSec); perMin > 0 {
		return number(label, perMin, 0, "/min")
	}
	return missing(label, "none found")
}

// rateError returns how far the rate at the cursor is from the true one in the middle of its window.
func (o Observation) rateError(string) finding {
	truth, _ := o.Case.TrueLayer(cases.RatePaneID)
	truePerMin := truth.Signal.At(o.CursorSec - o.detection().WindowSec/2)
	f := o.rate("")
	f.Label = "Error of the rate at the cursor"
	f.Value = math.Abs(f.Value - truePerMin)
	return f
}

// paneSignal returns the signal of a pane, and a function that makes a finding of one of its values.
func (o Observation) paneSignal(id string) (signal.Channel, func(value float64) finding) {
	pane, _ := scene.Content(o.Case, id, o.Result)
	channel, _ := pane.Signal()
	return channel, func(value float64) finding {
		const digits, decimals = 3, 12
		f := number(pane.Title, value, decimals, pane.Unit)
		f.text = figure.Quantity(figure.Number(value, digits), pane.Unit)
		if pane.Unit == "V" && math.Abs(value) < 1 {
			f.text = figure.Number(1000*value, digits) + " mV"
		}
		return f
	}
}

func (o Observation) pane(id string) finding {
	channel, toFinding := o.paneSignal(id)
	return toFinding(channel.At(o.CursorSec))
}

// paneError returns how far a pane's signal is from its truth at the cursor. An error that is
// mere rounding beside the signal's swing nearby counts as 0.
func (o Observation) paneError(id string) finding {
	const (
		nearbySec     = 5
		roundingShare = 1e-6
	)
	channel, toFinding := o.paneSignal(id)
	truth, _ := o.Case.TrueLayer(id)
	difference := math.Abs(channel.At(o.CursorSec) - truth.Signal.At(o.CursorSec))
	nearby := channel.Slice(o.CursorSec-nearbySec, o.CursorSec+nearbySec).Stats()
	if difference < roundingShare*(nearby.Max-nearby.Min) {
		difference = 0
	}
	f := toFinding(difference)
	f.Label = "Error at the cursor"
	return f
}

func (o Observation) swing(id string) finding {
	channel, toFinding := o.paneSignal(id)
	stats := channel.Slice(o.SelectionSec[0], o.SelectionSec[1]).Stats()
	return toFinding(stats.Max - stats.Min)
}

func (o Observation) rms(id string) finding {
	channel, toFinding := o.paneSignal(id)
	samples := slices.DeleteFunc(slices.Clone(channel.Slice(o.SelectionSec[0], o.SelectionSec[1]).Samples), math.IsNaN)
	return toFinding(math.Sqrt(floats.Dot(samples, samples) / float64(len(samples))))
}

func (o Observation) selection(part string) finding {
	from, to := o.SelectionSec[0], o.SelectionSec[1]
	f := map[string]finding{
		"from":   clockTime("Selection begins", from),
		"to":     clockTime("Selection ends", to),
		"length": number("Selection", to-from, 2, "s"),
		"rate":   number("Rate, 60/Δt", 60/(to-from), 0, "/min"),
	}[part]
	if to <= from {
		return missing(f.Label, "no selection")
	}
	return f
}

// mark returns the time of the student's own mark of that label nearest to the cursor.
func (o Observation) mark(label string) finding {
	title := "Your " + label + " mark"
	f := missing(title, "none yet")
	for _, e := range o.Case.Events {
		farther := math.Abs(f.Value-o.CursorSec) < math.Abs(e.TimeSec-o.CursorSec) // false until one is found
		if e.Source == cases.ByUser && strings.EqualFold(e.Label, label) && !farther {
			f = clockTime(title, e.TimeSec)
		}
	}
	return f
}

// caseValue returns a parameter of the first source's simulator.
func (o Observation) caseValue(name string) finding {
	source := o.Case.Sources[0]
	if source.Simulator == nil {
		return missing("", "not simulated")
	}
	return valueOf(source.Simulator.Params, source.SimulatorValues, name)
}

func valueOf(specs param.Specs, values param.Values, name string) finding {
	spec, err := specs.Find(name)
	if err != nil {
		return missing("", "another method is in use")
	}
	value := specs.Complete(values)[name]
	f := number(spec.Label, value, 12, spec.Unit)
	f.text = figure.Quantity(spec.Format(value), spec.Unit)
	return f
}
