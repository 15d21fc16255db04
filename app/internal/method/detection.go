package method

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
)

// tables returns the three tables of a pulse detector. The further columns go
// at the end of the table of seconds.
func (d *Detection) tables(baselineChange signal.Channel, further ...func() table.Column) map[string]func() table.Table {
	return map[string]func() table.Table{
		"seconds": func() table.Table {
			seconds := table.Table{
				table.Times(d.State), table.Numbers("state", d.State.Samples),
				table.Numbers("pulse_rate_per_min", d.RatePerMin.Samples), table.Numbers("baseline_change", baselineChange.Samples),
			}
			for _, column := range further {
				seconds = append(seconds, column())
			}
			return seconds
		},
		"compressions": func() table.Table {
			return table.Table{compressionTimes(d.Compressions), compressionRates(d.Compressions)}
		},
		"waveforms": func() table.Table { return waveformsTable(d.Filtered(), d.Clean()) },
	}
}

func (d *Detection) measures() []Measure {
	var stated, detected, rated float64
	for i, state := range d.State.Samples {
		if state >= 0 {
			stated++
		}
		if state > 0 {
			detected++
		}
		if d.RatePerMin.Samples[i] > 0 {
			rated++
		}
	}
	hopSec := 1 / d.State.RateHz
	return append(compressionMeasures(d.Compressions),
		Measure{Key: "analysed_s", Label: "Time with a state", Unit: "s", Value: stated * hopSec},
		Measure{Key: "detection_percent", Label: "State above 0", Unit: "%", Value: 100 * detected / stated, Decimals: 1},
		Measure{Key: "pulse_rate_percent", Label: "Pulse rate found", Unit: "%", Value: 100 * rated / stated, Decimals: 1},
	)
}

func (d *Detection) status(sec float64) Status {
	state := d.State.At(sec)
	switch {
	case math.IsNaN(state):
		return Status{"No state here", figure.Muted}
	case pulse.State(state) == pulse.NoDetection:
		return Status{"No pulse detected", figure.Bad}
	case pulse.State(state) == pulse.BaselineDrop:
		return Status{"Baseline drop, no rate", figure.Caution}
	case pulse.State(state) == pulse.PulseAndDrop:
		return Status{fmt.Sprintf("Pulse and drop · %.0f /min", d.RatePerMin.At(sec)), figure.Good}
	}
	return Status{fmt.Sprintf("Pulse detected · %.0f /min", d.RatePerMin.At(sec)), figure.Good}
}

func indicatorPane(state signal.Channel) figure.Pane {
	return figure.Pane{Layers: []figure.Layer{{Kind: figure.States, Signal: state}}}
}
