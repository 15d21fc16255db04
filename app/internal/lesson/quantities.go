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
	"score": Observation.score, "measure": Observation.measure,
	"state": Observation.state, "rate": Observation.rate, "rate_error": Observation.rateError,
	"pane": Observation.pane, "error": Observation.paneError, "swing": Observation.swing, "rms": Observation.rms,
	"cursor":    func(o Observation, _ string) finding { return moment("Cursor", o.CursorSec) },
	"selection": Observation.selection, "mark": Observation.mark,
	"parameter": func(o Observation, name string) finding { return valueOf(o.Case.Method.Params, o.Case.Values(), name) },
	"value":     Observation.caseValue,
}

func (o Observation) score(key string) finding {
	if o.Score == nil {
		f := among(score.Score{}.Measures(), key)
		return missing(f.Label, "no score")
	}
	return among(o.Score.Measures(), key)
}

func (o Observation) measure(key string) finding {
	if o.Result == nil {
		return missing("", "no result")
	}
	return among(o.Result.Measures, key)
}

func among(measures []method.Measure, key string) finding {
	if i := slices.IndexFunc(measures, func(m method.Measure) bool { return m.Key == key }); i >= 0 {
		return finding{Measure: measures[i]}
	}
	return missing("", "no such measure")
}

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

func (o Observation) rateError(string) finding {
	truth, _ := o.Case.TrueLayer(cases.RatePaneID)
	f := o.rate("")
	f.Label, f.Value = "Error of the rate at the cursor", math.Abs(f.Value-truth.Signal.At(o.CursorSec-o.detection().WindowSec/2))
	return f
}

// paneSignal returns the signal of a pane, and a function that makes a finding of one of its values.
func (o Observation) paneSignal(id string) (signal.Channel, func(value float64) finding) {
	pane, _ := scene.Content(o.Case, id, o.Result)
	channel, _ := pane.Signal()
	return channel, func(value float64) finding {
		const digits, decimals = 3, 12
		f := number(pane.Title, value, decimals, pane.Unit)
		if f.text = figure.Quantity(figure.Number(value, digits), pane.Unit); pane.Unit == "V" && math.Abs(value) < 1 {
			f.text = figure.Number(1000*value, digits) + " mV"
		}
		return f
	}
}

func (o Observation) pane(id string) finding {
	channel, found := o.paneSignal(id)
	return found(channel.At(o.CursorSec))
}

func (o Observation) paneError(id string) finding {
	const nearSec, rounding = 5, 1e-6
	channel, found := o.paneSignal(id)
	truth, _ := o.Case.TrueLayer(id)
	off, near := math.Abs(channel.At(o.CursorSec)-truth.Signal.At(o.CursorSec)), channel.Slice(o.CursorSec-nearSec, o.CursorSec+nearSec).Stats()
	if off < rounding*(near.Max-near.Min) {
		off = 0
	}
	f := found(off)
	f.Label = "Error at the cursor"
	return f
}

func (o Observation) swing(id string) finding {
	channel, found := o.paneSignal(id)
	stats := channel.Slice(o.SelectionSec[0], o.SelectionSec[1]).Stats()
	return found(stats.Max - stats.Min)
}

func (o Observation) rms(id string) finding {
	channel, found := o.paneSignal(id)
	samples := slices.DeleteFunc(slices.Clone(channel.Slice(o.SelectionSec[0], o.SelectionSec[1]).Samples), math.IsNaN)
	return found(math.Sqrt(floats.Dot(samples, samples) / float64(len(samples))))
}

func (o Observation) selection(part string) finding {
	from, to := o.SelectionSec[0], o.SelectionSec[1]
	f := map[string]finding{
		"from": moment("Selection begins", from), "to": moment("Selection ends", to),
		"length": number("Selection", to-from, 2, "s"), "rate": number("Rate, 60/Δt", 60/(to-from), 0, "/min"),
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
		if e.Source == cases.ByUser && strings.EqualFold(e.Label, label) && !(math.Abs(f.Value-o.CursorSec) < math.Abs(e.TimeSec-o.CursorSec)) {
			f = moment(title, e.TimeSec)
		}
	}
	return f
}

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
