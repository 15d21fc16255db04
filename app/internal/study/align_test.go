package study

import (
	"errors"
	"testing"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/align"
	"github.com/roscope/roscope/dsp/signal"
)

func TestAlignFindsTheClockOfASimulatedDevice(t *testing.T) {
	all := simulated(t, "manual", param.Values{"baseline_s": 5, "hands_off_s": 10, "cpr_s": 500, "post_rosc_s": 5}).Recording().Channels
	ppg, tti, abp, accel := all[0], all[1], all[2], all[4]
	want := Clock{OffsetSec: -321.5, DriftPPM: 200}
	onOwnClock := func(c signal.Channel) signal.Channel {
		c.StartSec, c.RateHz = (c.StartSec-want.OffsetSec)/1.0002, c.RateHz*1.0002
		return c
	}
	noCompressions := wave("TTI", "Ohm", 12, 600)
	for _, test := range []struct {
		first, second    []signal.Channel
		chosen           []int
		reference, other string
		toleranceSec     float64
	}{
		{[]signal.Channel{ppg, abp}, []signal.Channel{onOwnClock(accel), onOwnClock(tti)}, nil, "ABP", "TTI", 0.15},
		{[]signal.Channel{tti, abp}, []signal.Channel{onOwnClock(abp)}, nil, "ABP", "ABP", 0.01},
		{[]signal.Channel{tti, abp}, []signal.Channel{onOwnClock(abp)}, []int{0}, "TTI", "ABP", 0.15},
		{[]signal.Channel{noCompressions, accel}, []signal.Channel{onOwnClock(tti)}, nil, "Acceleration", "TTI", 0.15},
	} {
		c := New(madeSource("", test.first...))
		c.Add(madeSource("", test.second...))
		c.SetClock(0, Clock{OffsetSec: 1000})
		c.SetClock(1, Clock{55, -400}) // where it lies now must not matter
		got, err := c.Align(t.Context(), 1, test.chosen...)
		if err != nil || got.Reference != test.reference || got.Other != test.other || !near(got.OffsetSec, 1000+want.OffsetSec, test.toleranceSec) || !near(got.DriftPPM, want.DriftPPM, 20) {
			t.Errorf("%s with %s: got %+v, %v", test.reference, test.other, got, err)
		}
	}
	c := New(madeSource("", tti))
	c.Add(madeSource("", noCompressions))
	c.Add(madeSource("", all[3]))
	for source, want := range map[int]string{1: "TTI with TTI: ", 2: "has no TTI"} {
		_, err := c.Align(t.Context(), source)
		if wantError(t, err, want); !errors.Is(err, align.ErrNoMatch) {
			t.Errorf("%v is not ErrNoMatch", err)
		}
	}
	_, err := c.Align(t.Context(), 0)
	wantError(t, err, "other than the first")
}
