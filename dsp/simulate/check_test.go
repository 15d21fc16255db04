package simulate

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/dsp/signal"
)

// drawParams favours the ends of each range, and keeps the case short.
func drawParams(t *rapid.T) Params {
	p := Params{
		Seed:       rapid.Int().Draw(t, "Seed"),
		ROSC:       rapid.Bool().Draw(t, "ROSC"),
		Manual:     rapid.Bool().Draw(t, "Manual"),
		Continuous: rapid.Bool().Draw(t, "Continuous"),
		RAPAndCO2:  rapid.Bool().Draw(t, "RAPAndCO2"),
	}
	for _, l := range p.limits() {
		if l.high == maxPhaseSec {
			l.high = 20
		}
		value := rapid.OneOf(rapid.Just(l.low), rapid.Just(l.high), rapid.Float64Range(l.low, l.high)).Draw(t, l.name)
		field := reflect.ValueOf(&p).Elem().FieldByName(l.name)
		field.Set(reflect.ValueOf(value).Convert(field.Type()))
	}
	p.Shocks = min(p.Shocks, 3)
	return p
}

func TestAnyValidParamsWork(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawParams(t)
		c, err := Run(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		stopSec := p.BaselineSec + p.HandsOffSec + p.CPRSec + float64(p.Shocks)*(p.PreShockPauseSec+p.CycleSec)
		endSec := stopSec
		if p.ROSC {
			endSec += p.PostROSCSec
		}
		for _, channel := range append(c.Recording.Channels, c.Pulse, c.Depth) {
			if math.Abs(channel.EndSec()-endSec) > stepSec {
				t.Errorf("%s ends at %g s, want %g s", channel.Name, channel.EndSec(), endSec)
			}
			if i := slices.IndexFunc(channel.Samples, func(v float64) bool { return !(math.Abs(v) < 1e4) }); i >= 0 {
				t.Errorf("%s is %g at sample %d", channel.Name, channel.Samples[i], i)
			}
		}
		if p.FadeSec > 0 { // CPR may begin again
			stopSec = endSec
		}
		for _, events := range [][]signal.Event{c.Recording.Events, c.Compressions} {
			sorted := slices.IsSortedFunc(events, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
			if !sorted || (len(events) > 0 && events[len(events)-1].TimeSec > stopSec+timeSlackSec) {
				t.Errorf("events are out of order or after %g s: %v", stopSec, events)
			}
		}
	})
}

func TestAllPhasesEmpty(t *testing.T) {
	p := DefaultParams()
	p.BaselineSec, p.HandsOffSec, p.CPRSec, p.PreShockPauseSec, p.CycleSec, p.PostROSCSec = 0, 0, 0, 0, 0, 0
	c, err := Run(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	if _, toSec := c.Recording.Span(); toSec != 0 || len(c.Recording.Events) != 5 {
		t.Errorf("the case lasts %g s and has the events %v", toSec, c.Recording.Events)
	}
}
