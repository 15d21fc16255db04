package pulserobust

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/detector"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/robust"
	"github.com/roscope/roscope/dsp/signal"
)

func (a analysis) tables(detection *method.Detection) method.TableFuncs {
	all := detector.Tables(detection, a.BaselineChange)
	shared := all["seconds"]
	all["seconds"] = func() table.Table { return slices.Insert(shared(), detector.CommonColumns, a.secondsColumns()...) }
	all["beats"] = a.beatsTable
	all["pauses"] = a.pausesTable
	return all
}

// secondsColumns returns the columns that follow those of every detector.
func (a analysis) secondsColumns() table.Table {
	times := table.Times(a.State).Numbers
	columns := table.Table{
		table.Numbers("confidence", a.Confidence.Samples),
		findingsAt("finding", a.Result, times),
		table.Numbers("heart_rate_per_min", a.HeartRatePerMin.Samples),
		table.Numbers("pulse_amplitude", a.Amplitude.Samples),
		table.Numbers("pulse_irregularity", a.Irregularity.Samples),
	}
	if a.second == nil {
		return columns
	}
	return append(columns,
		valuesAt("site2_state", a.second.State, times),
		valuesAt("site2_pulse_rate_per_min", a.second.RatePerMin, times),
		valuesAt("site2_confidence", a.second.Confidence, times),
		findingsAt("site2_finding", a.second, times),
		valuesAt("site2_pulse_amplitude", a.second.Amplitude, times))
}

func (a analysis) beatsTable() table.Table {
	return table.Table{
		beatTimes(a.Result),
		table.Of("interval_s", a.Beats, func(b robust.Beat) float64 { return b.IntervalSec }),
		table.Of("amplitude", a.Beats, func(b robust.Beat) float64 { return b.Amplitude }),
		table.Of("qrs_delay_s", a.Beats, func(b robust.Beat) float64 { return b.DelaySec }),
	}
}

func beatTimes(r *robust.Result) table.Column {
	return table.Of("time_s", r.Beats, func(b robust.Beat) float64 { return b.TimeSec })
}

func (a analysis) pausesTable() table.Table {
	judged := numbers.Of(a.Pauses, func(p robust.Pause) float64 { return a.State.Time(p.Row) })
	columns := table.Table{
		table.Of("time_s", a.Pauses, func(p robust.Pause) float64 { return p.FromSec }),
		table.Of("duration_s", a.Pauses, func(p robust.Pause) float64 { return p.ToSec - p.FromSec }),
		valuesAt("state", a.State, judged),
		findingsAt("finding", a.Result, judged),
		valuesAt("pulse_rate_per_min", a.RatePerMin, judged),
		valuesAt("heart_rate_per_min", a.HeartRatePerMin, judged),
		valuesAt("confidence", a.Confidence, judged),
		table.Of("beats", a.Pauses, func(p robust.Pause) float64 { return float64(p.Beats) }),
	}
	if a.second == nil {
		return columns
	}
	return append(columns, valuesAt("site2_state", a.second.State, judged), findingsAt("site2_finding", a.second, judged))
}

func valuesAt(name string, c signal.Channel, timesSec []float64) table.Column {
	return table.Of(name, timesSec, c.At)
}

func findingsAt(name string, r *robust.Result, timesSec []float64) table.Column {
	return table.OfTexts(name, timesSec, func(sec float64) string { return findingAt(r, sec).String() })
}

// findingAt returns the finding of the row nearest to a time, or MissingSamples outside the rows.
func findingAt(r *robust.Result, sec float64) robust.Finding {
	if row := math.Round(sec - r.State.StartSec); row >= 0 && row < float64(len(r.Findings)) {
		return r.Findings[int(row)]
	}
	return robust.MissingSamples
}

// measures returns those that follow the measures of every detector.
func (a analysis) measures() []method.Measure {
	var cannotTell, organised, withPulse float64
	for _, finding := range a.Findings {
		if finding.CannotTell() {
			cannotTell++
		}
		if finding == robust.OrganisedNoPulse {
			organised++
		}
	}
	for _, pause := range a.Pauses {
		if a.RatePerMin.Samples[pause.Row] > 0 {
			withPulse++
		}
	}
	return []method.Measure{
		{Key: "cannot_tell_s", Label: "Cannot tell", Unit: "s", Value: cannotTell},
		{Key: "organised_no_pulse_s", Label: "Organised rhythm, no pulse", Unit: "s", Value: organised},
		{Key: "beats", Label: "Beats", Value: float64(len(a.Beats))},
		{Key: "pauses", Label: "Pauses", Value: float64(len(a.Pauses))},
		{Key: "pauses_with_pulse", Label: "Pauses with a pulse", Value: withPulse},
	}
}
