package robust_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/robust"
	"github.com/roscope/roscope/dsp/robust/internal/trial"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// differs names a part of two results that is not the very same up to a time.
func differs(a, b *robust.Result, untilSec float64) string {
	for name, pair := range map[string][2]signal.Channel{
		"state": {a.State, b.State}, "rate": {a.RatePerMin, b.RatePerMin}, "confidence": {a.Confidence, b.Confidence},
		"baseline": {a.BaselineChange, b.BaselineChange}, "filtered": {a.Filtered, b.Filtered}, "clean": {a.Clean, b.Clean}, "envelope": {a.Envelope, b.Envelope},
		"heart rate": {a.HeartRatePerMin, b.HeartRatePerMin}, "amplitude": {a.Amplitude, b.Amplitude},
		"irregularity": {a.Irregularity, b.Irregularity},
	} {
		until := func(c signal.Channel) []float64 { return c.Samples[:c.Index(untilSec+1e-3)] }
		if !slices.EqualFunc(until(pair[0]), until(pair[1]), func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) }) {
			return name
		}
	}
	until := func(r *robust.Result) []compression.Compression {
		return slices.DeleteFunc(slices.Clone(r.Compressions), func(c compression.Compression) bool { return c.TimeSec > untilSec })
	}
	if !slices.Equal(until(a), until(b)) {
		return "compressions"
	}
	if rows := a.State.Index(untilSec + 1e-3); !slices.Equal(a.Findings[:rows], b.Findings[:rows]) {
		return "findings"
	}
	// Beats are final 4 s later than rows, and pauses 6 s. They hold NaN, so their text is compared.
	lists := func(r *robust.Result) string {
		return fmt.Sprint(
			slices.DeleteFunc(slices.Clone(r.ComplexesSec), func(sec float64) bool { return sec > untilSec-4 }),
			slices.DeleteFunc(slices.Clone(r.Beats), func(b robust.Beat) bool { return b.TimeSec > untilSec-4 }),
			slices.DeleteFunc(slices.Clone(r.Pauses), func(p robust.Pause) bool { return p.ToSec > untilSec-6 }))
	}
	if lists(a) != lists(b) {
		return "complexes, beats or pauses"
	}
	return ""
}

func changed(c signal.Channel, change func(sec, v float64) float64) signal.Channel {
	c.Samples = slices.Clone(c.Samples)
	for i, v := range c.Samples {
		c.Samples[i] = change(c.Time(i), v)
	}
	return c
}

// cutOff returns the references as they were at a time.
func cutOff(references []compression.Reference, sec float64) []compression.Reference {
	var parts []compression.Reference
	for _, r := range references {
		part := compression.Reference{Kind: r.Kind, MarksSec: slices.DeleteFunc(slices.Clone(r.MarksSec), func(mark float64) bool { return mark >= sec })}
		for _, c := range r.Channels {
			part.Channels = append(part.Channels, c.Slice(math.Inf(-1), sec))
		}
		parts = append(parts, part)
	}
	return parts
}

// Each recording changes late in a way that would sway a guess made from all of it.
func TestCuttingOffChangesNoEarlierRow(t *testing.T) {
	const lateSec = 50
	late := func(before, after float64) func(sec, v float64) float64 {
		return func(sec, v float64) float64 {
			if sec < lateSec {
				return before * v
			}
			return after * v
		}
	}
	ppg := wave("", 61.038, func(sec float64) float64 { return 100 + 3*pushes(sec) + 0.1*beats(90, sec) })
	ppg.StartSec = 0.37
	ppg.Samples[2500] = math.NaN()
	stroke := wave("", 10, pushes)
	var marks []float64
	for sec := 0.3; sec < 90; sec += 0.6 {
		if pushes(sec) > 0 {
			marks = append(marks, sec)
		}
	}
	bedside := trial.Bedside(3, true)
	for name, c := range map[string]struct {
		ppg        signal.Channel
		references []compression.Reference
	}{
		"the PPG loses its baseline": {changed(ppg, func(sec, v float64) float64 { return v - late(0, 1)(sec, 100) }), nil},
		"the baseline falls":         {changed(ppg, func(sec, v float64) float64 { return v - max(0, sec-lateSec) }), []compression.Reference{impedance(stroke)}},
		"the scale grows":            {ppg, []compression.Reference{impedance(changed(stroke, late(1, 1000)))}},
		"another axis wins": {ppg, []compression.Reference{
			{Kind: compression.Acceleration, Channels: []signal.Channel{stroke, changed(stroke, late(0.1, -30))}},
		}},
		"the impedance comes late": {ppg, []compression.Reference{impedance(changed(stroke, late(math.NaN(), 1))), {Kind: compression.Marks, MarksSec: marks}}},
		"a monitor's PPG":          {bedside.PPG.Slice(120, 210), []compression.Reference{bedside.Reference}},
	} {
		for _, lookaheadSec := range []float64{robust.MinLookaheadSec, 3, 5.5, 30} {
			whole := run(t, lookaheadSec, c.ppg, c.references...)
			for _, lengthSec := range []float64{7, 11, 23.9, 42, 45.63, 49, 53.01, 70.5, 88} {
				cutSec := math.Floor(c.ppg.StartSec) + lengthSec
				part := run(t, lookaheadSec, c.ppg.Slice(0, cutSec), cutOff(c.references, cutSec)...)
				if what := differs(whole, part, cutSec-lookaheadSec); what != "" {
					t.Errorf("%s, look-ahead %g s: a cut at %g s changes the %s", name, lookaheadSec, cutSec, what)
				}
			}
		}
	}
}

func TestALongerLookaheadIsUsed(t *testing.T) {
	ppg, tti := wave("", 100, func(sec float64) float64 { return 3*pushes(sec) + 0.5*beats(100, sec) }), impedance(wave("Ohm", 100, pushes))
	// Only the first pause, at 18 s, shows this pulse.
	wantRate(t, run(t, 30, ppg, tti), 12, 15, 100)
	wantRate(t, run(t, 3, ppg, tti), 12, 15, 0)
}

func TestCuttingOffChangesNoEarlierRowWithAnECG(t *testing.T) {
	data := trial.Data(shared.Path(t, "data"))
	arrests, err := data.Arrests(t.Context(), trial.Tuning)
	host, hostErr := data.ManualHost(t.Context())
	donors, donorErr := data.Donors(t.Context(), trial.Tuning)
	if err := errors.Join(err, hostErr, donorErr); err != nil {
		t.Fatal(err)
	}
	wide := donors[slices.IndexFunc(donors, func(d trial.Donor) bool { return d.Name == "296" })]
	for _, c := range append(arrests, wide.Case, wide.Into(host, 0.7)) {
		until := func(sec float64) robust.Signals {
			s := robust.Signals{PPG: c.PPG.Slice(0, sec), References: cutOff(c.Signals().References, sec)}
			for _, lead := range c.ECG {
				s.ECG = append(s.ECG, lead.Slice(0, sec))
			}
			for _, resp := range c.Respiration {
				s.Respiration = append(s.Respiration, resp.Slice(0, sec))
			}
			return s
		}
		for _, lookaheadSec := range []float64{robust.MinLookaheadSec, 3, 30} {
			whole := runAll(t, lookaheadSec, until(100))
			for _, cutSec := range []float64{11, 32, 45.63, 53.01, 70, 88.99} {
				if what := differs(whole, runAll(t, lookaheadSec, until(cutSec)), cutSec-lookaheadSec); what != "" {
					t.Errorf("%s, look-ahead %g s: a cut at %g s changes the %s", c.Name, lookaheadSec, cutSec, what)
				}
			}
		}
	}
}
