package cprquality

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
)

// This file shows the time that counts neither as compressions nor as a pause.

// reasons has the key of each reason's measure, and the hue of its ticks.
var reasons = []struct {
	reason compression.Reason
	key    string
	hue    figure.Hue
}{
	{compression.NoSignal, "left_out_no_signal_s", figure.Amber},
	{compression.Excluded, "left_out_excluded_s", figure.Muted},
	{compression.AfterROSC, "left_out_after_rosc_s", figure.Good},
	{compression.AfterCPRStop, "left_out_after_cpr_stop_s", figure.Blue},
	{compression.Stray, "left_out_stray_s", figure.Violet},
}

// leftOutAt returns why a time is left out, or "" if it is not.
func (a *analysis) leftOutAt(sec float64) compression.Reason {
	k := sort.Search(len(a.LeftOut), func(k int) bool { return a.LeftOut[k].EndSec > sec })
	if k < len(a.LeftOut) && a.LeftOut[k].StartSec <= sec {
		return a.LeftOut[k].Reason
	}
	return ""
}

func (a *analysis) leftOutSec(reason compression.Reason) (sec float64) {
	for _, out := range a.LeftOut {
		if out.Reason == reason {
			sec += out.EndSec - out.StartSec
		}
	}
	return sec
}

// leftOutMeasures returns the whole time left out, and then that of each reason.
func (a *analysis) leftOutMeasures() []method.Measure {
	all := []method.Measure{{Key: "left_out_s", Label: "Time left out", Unit: "s", Decimals: 1}}
	for _, r := range reasons {
		sec := a.leftOutSec(r.reason)
		all[0].Value += sec
		all = append(all, method.Measure{Key: r.key, Label: "Left out: " + string(r.reason), Unit: "s", Value: sec, Decimals: 1})
	}
	return all
}

func (a *analysis) leftOutTable() table.Table {
	return table.Table{
		table.Of("start_s", a.LeftOut, func(out compression.LeftOut) float64 { return out.StartSec }),
		table.Of("end_s", a.LeftOut, func(out compression.LeftOut) float64 { return out.EndSec }),
		table.Of("duration_s", a.LeftOut, func(out compression.LeftOut) float64 { return out.EndSec - out.StartSec }),
		table.OfTexts("reason", a.LeftOut, func(out compression.LeftOut) string { return string(out.Reason) }),
	}
}

// leftOutLayers hatches the foot of a pane where time is left out, with a layer for each reason that occurs.
func (a *analysis) leftOutLayers() []figure.Layer {
	fromSec, toSec := a.span()
	stepSec := 1 / panes.TimeGrid("", fromSec, toSec).RateHz
	var layers []figure.Layer
	for _, r := range reasons {
		layer := figure.Layer{Kind: figure.Marks, Name: "left out: " + string(r.reason), Hue: r.hue}
		for _, out := range a.LeftOut {
			for k := 0.0; out.Reason == r.reason && k*stepSec < out.EndSec-out.StartSec; k++ {
				layer.TimesSec = append(layer.TimesSec, out.StartSec+k*stepSec)
			}
		}
		if len(layer.TimesSec) > 0 {
			layers = append(layers, layer)
		}
	}
	return layers
}

// leftOutWarnings tells of the time that marks and stray compressions have taken out, and of shocks within it.
func (a *analysis) leftOutWarnings() []string {
	var parts, all []string
	for _, r := range reasons {
		if sec := a.leftOutSec(r.reason); sec > 0 && r.reason != compression.NoSignal && r.reason != compression.Stray {
			parts = append(parts, fmt.Sprintf("%.1f s %s", sec, r.reason))
		}
	}
	if len(parts) > 0 {
		all = append(all, fmt.Sprintf("Marks leave time out of the fraction and the pauses: %s. The table left-out lists it.",
			strings.Join(parts, ", ")))
	}
	for _, out := range a.LeftOut {
		if out.Reason == compression.Stray {
			all = append(all, fmt.Sprintf("%s to %s is left out: it has only a few stray compressions, far from all others.",
				figure.Clock(out.StartSec, 0), figure.Clock(out.EndSec, 0)))
		}
	}
	afterROSC := func(s compression.Shock) bool { return a.leftOutAt(s.TimeSec) == compression.AfterROSC }
	if i := slices.IndexFunc(a.Shocks, afterROSC); i >= 0 {
		all = append(all, fmt.Sprintf("The shock at %s follows a rosc, so its pauses are not known. Mark the arrest before it.",
			figure.Clock(a.Shocks[i].TimeSec, 0)))
	}
	return append(all, a.unseenShockWarnings()...)
}

// unseenShockWarnings tells of the shocks whose pauses are partly missing signal, as when a defibrillator stops recording.
func (a *analysis) unseenShockWarnings() []string {
	const leastSec = 0.5
	var (
		count   int
		mostSec float64
	)
	for _, s := range a.Shocks {
		sec := max(a.unseenSec(s.TimeSec-s.PauseBeforeSec, s.TimeSec), a.unseenSec(s.TimeSec, s.TimeSec+s.PauseAfterSec))
		if sec >= leastSec {
			count++
			mostSec = max(mostSec, sec)
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("At %d of %d shocks a pause includes up to %.1f s without signal, so the true one may be shorter.",
		count, len(a.Shocks), mostSec)}
}

// unseenSec returns for how long the signal is missing between two times, and 0 if either is NaN.
func (a *analysis) unseenSec(fromSec, toSec float64) (sec float64) {
	for _, out := range a.LeftOut {
		if shared := min(toSec, out.EndSec) - max(fromSec, out.StartSec); shared > 0 && out.Reason == compression.NoSignal {
			sec += shared
		}
	}
	return sec
}
