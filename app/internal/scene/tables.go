package scene

import (
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// timeColumns are the names of the columns that hold times of the case.
var timeColumns = []string{"time_s", "start_s", "end_s", "from_s", "to_s"}

// WithTimebase returns a table whose times are also given in the case's time base, unless that
// is the elapsed time. The table's own columns stay as they are. For a column such as time_s,
// time_clock or time_from_zero_s is added at the end.
func WithTimebase(c *cases.Case, t table.Table) table.Table {
	base := c.Timebase()
	if base == (figure.Timebase{}) {
		return t
	}
	t = slices.Clip(t)
	for _, column := range t {
		if !slices.Contains(timeColumns, column.Name) {
			continue
		}
		stem := strings.TrimSuffix(column.Name, "_s")
		if base.TimeOfDay {
			t = append(t, table.OfTexts(stem+"_clock", column.Numbers, func(sec float64) string { return base.Format(sec, 3) }))
		} else {
			t = append(t, table.Of(stem+"_from_zero_s", column.Numbers, func(sec float64) float64 { return sec - base.ZeroSec }))
		}
	}
	return t
}

// MeasurementsTable returns the case's measurements, with a row for each signal of each.
func MeasurementsTable(c *cases.Case) table.Table {
	type row struct {
		cases.Measurement
		cases.Reading
	}
	var rows []row
	for _, m := range c.Measurements {
		for _, r := range m.Readings {
			rows = append(rows, row{Measurement: m, Reading: r})
		}
	}
	return WithTimebase(c, table.Table{
		table.OfTexts("label", rows, func(r row) string { return r.Label }),
		table.Of("from_s", rows, func(r row) float64 { return r.FromSec }),
		table.Of("to_s", rows, func(r row) float64 { return r.ToSec }),
		table.Of("duration_s", rows, func(r row) float64 { return r.ToSec - r.FromSec }),
		table.OfTexts("signal", rows, func(r row) string { return r.Signal }),
		table.OfTexts("unit", rows, func(r row) string { return r.Unit }),
		table.Of("min", rows, func(r row) float64 { return r.Min }),
		table.Of("mean", rows, func(r row) float64 { return r.Mean }),
		table.Of("max", rows, func(r row) float64 { return r.Max }),
	})
}

// Signals returns what can be measured in a pane: its own signal, unless that is a series of states, and those laid over it.
func (s Shown) Signals() []signal.Channel {
	var signals []signal.Channel
	isStates := slices.ContainsFunc(s.Layers, func(l figure.Layer) bool { return l.Kind == figure.States })
	if own, has := s.Signal(); has && !isStates {
		own.Unit = s.Unit
		signals = append(signals, own)
	}
	for _, layer := range s.Layers {
		if layer.Overlaid {
			signals = append(signals, layer.Signal)
		}
	}
	return signals
}
