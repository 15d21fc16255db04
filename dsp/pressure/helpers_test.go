package pressure

import (
	"math"
	"slices"
	"sort"
	"testing"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// A trial is the input of one run.
type trial struct {
	arterial, venous, ecg signal.Channel
	reference             *compression.Counted
	events                []signal.Event
	change                func(*Params)
}

func (in trial) count() (*compression.Counted, error) { return in.reference, nil }

func (in trial) run(tb testing.TB) *Result {
	tb.Helper()
	p := DefaultParams()
	if in.change != nil {
		in.change(&p)
	}
	result, err := NewAnalyzer(in.arterial, in.venous, in.ecg).Run(tb.Context(), p, in.count, in.events)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func count(tb testing.TB, reference compression.Reference) *compression.Counted {
	tb.Helper()
	counted, err := compression.Count(tb.Context(), reference, compression.DefaultCountParams())
	if err != nil {
		tb.Fatal(err)
	}
	return counted
}

func impedance(tb testing.TB, c signal.Channel) *compression.Counted {
	tb.Helper()
	return count(tb, compression.Reference{Kind: compression.Impedance, Channels: []signal.Channel{c}})
}

// sampled returns a function of time as a channel in mmHg.
func sampled(rateHz, fromSec, toSec float64, mmHg func(sec float64) float64) signal.Channel {
	c := signal.Channel{Name: "line", Unit: "mmHg", RateHz: rateHz, StartSec: fromSec}
	for i := range int((toSec - fromSec) * rateHz) {
		c.Samples = append(c.Samples, mmHg(c.Time(i)))
	}
	return c
}

// replaced returns a copy of a channel with other values between two times, given the time since the first.
func replaced(c signal.Channel, fromSec, toSec float64, mmHg func(sinceSec float64) float64) signal.Channel {
	c.Samples = slices.Clone(c.Samples)
	for i := c.Index(fromSec); i < c.Index(toSec); i++ {
		c.Samples[i] = mmHg(c.Time(i) - fromSec)
	}
	return c
}

func constant(mmHg float64) func(float64) float64 { return func(float64) float64 { return mmHg } }

// peaking returns the cycles whose arterial peak lies between two times.
func peaking(r *Result, fromSec, toSec float64) []Cycle {
	first := func(sec float64) int {
		return sort.Search(len(r.Cycles), func(i int) bool { return r.Cycles[i].Arterial.SystolicSec >= sec })
	}
	return r.Cycles[first(fromSec):first(toSec)]
}

func countKind(cycles []Cycle, kind Kind) (n int) {
	for _, c := range cycles {
		if c.Kind == kind {
			n++
		}
	}
	return n
}

// leftOutSec returns how much of the time between two moments is left out of a line.
func leftOutSec(l Line, fromSec, toSec float64) (sec float64) {
	for _, out := range l.LeftOut {
		sec += max(0, min(out.EndSec, toSec)-max(out.StartSec, fromSec))
	}
	return sec
}

func checkNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.2f, want %.2f ± %g", what, got, want, tolerance)
	}
}

func percent(part, whole int) float64 { return 100 * float64(part) / float64(whole) }
