// Package detector gives every pulse detector the same needs, tables, measures
// and status, so that detectors can be compared.
package detector

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
)

// Needs are a PPG and, if there is one, a source of compressions.
var Needs = []method.Need{
	{Roles: []method.Role{method.PPG}},
	{Roles: []method.Role{method.TTI, method.Accel, method.Depth}, OrMarks: true, Optional: true},
}

// TableNames names the tables that Tables returns.
var TableNames = []string{"seconds", "compressions", "waveforms"}

// CommonColumns is how many columns begin every table of seconds.
const CommonColumns = 4

// Tables returns a detection's tables. The baseline's change and the extra
// columns have a row for each state, and end the table of seconds. After them comes window_s if
// that is not the default of pulse, so that the table scores the same when it is read back.
func Tables(d *method.Detection, baselineChange signal.Channel, extra ...func() table.Column) method.TableFuncs {
	return method.TableFuncs{
		"seconds": func() table.Table {
			seconds := table.Table{
				table.Times(d.State),
				table.Numbers("state", d.State.Samples),
				table.Numbers("pulse_rate_per_min", d.RatePerMin.Samples),
				table.Numbers("baseline_change", baselineChange.Samples),
			}
			for _, column := range extra {
				seconds = append(seconds, column())
			}
			if d.WindowSec != pulse.DefaultParams().Spectrum.WindowSec {
				seconds = append(seconds, table.Numbers("window_s", slices.Repeat([]float64{d.WindowSec}, seconds.Rows())))
			}
			return seconds
		},
		"compressions": func() table.Table {
			return table.Table{compressions.Times(d.Compressions), compressions.Rates(d.Compressions)}
		},
		"waveforms": func() table.Table { return canceller.WaveformsTable(d.Filtered(), d.Clean()) },
	}
}

// Measures returns those of the compressions, the time that has a state, and the
// shares of that time with a detection and with a pulse rate.
func Measures(d *method.Detection) []method.Measure {
	var withState, detected, withRate float64
	for i, state := range d.State.Samples {
		if state >= 0 {
			withState++
		}
		if state > 0 {
			detected++
		}
		if d.RatePerMin.Samples[i] > 0 {
			withRate++
		}
	}
	hopSec := 1 / d.State.RateHz
	return append(compressions.Measures(d.Compressions), []method.Measure{
		{Key: "analysed_s", Label: "Time with a state", Unit: "s", Value: withState * hopSec},
		{Key: "detection_percent", Label: "State above 0", Unit: "%", Value: 100 * detected / withState, Decimals: 1},
		{Key: "pulse_rate_percent", Label: "Pulse rate found", Unit: "%", Value: 100 * withRate / withState, Decimals: 1},
	}...)
}

// Status puts the state at a time into words.
func Status(d *method.Detection, sec float64) method.Status {
	state, rate := d.State.At(sec), ""
	if perMin := d.RatePerMin.At(sec); !math.IsNaN(perMin) {
		rate = fmt.Sprintf(" · %.0f /min", perMin)
	}
	switch {
	case math.IsNaN(state):
		return method.Status{Text: "No state here", Hue: figure.Muted}
	case pulse.State(state) == pulse.NoDetection:
		return method.Status{Text: "No pulse detected", Hue: figure.Bad}
	case pulse.State(state) == pulse.BaselineDrop:
		return method.Status{Text: "Baseline drop, no rate", Hue: figure.Caution}
	case pulse.State(state) == pulse.PulseAndDrop:
		return method.Status{Text: "Pulse and drop" + rate, Hue: figure.Good}
	}
	return method.Status{Text: "Pulse detected" + rate, Hue: figure.Good}
}

// IndicatorPane returns a strip that is coloured by the state.
func IndicatorPane(state signal.Channel) figure.Pane {
	return figure.Pane{Layers: []figure.Layer{{Kind: figure.States, Signal: state}}}
}

// Percent writes a fraction for an explanation, in percent with two significant digits.
func Percent(share float64) string { return figure.Quantity(figure.Number(100*share, 2), "%") }
