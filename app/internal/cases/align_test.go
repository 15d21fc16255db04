package cases_test

import (
	"errors"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/align"
	"github.com/roscope/roscope/dsp/signal"
)

func TestAlignFindsTheClockOfASimulatedDevice(t *testing.T) {
	all := casetest.Simulated(t, "manual", param.Values{
		"baseline_s": 5, "hands_off_s": 10, "cpr_s": 500, "post_rosc_s": 5,
	}).Recording().Channels
	ppg, tti, abp, accel := all[0], all[1], all[2], all[4]
	want := cases.Clock{OffsetSec: -321.5, DriftPPM: 200}
	onOwnClock := func(c signal.Channel) signal.Channel {
		c.StartSec = (c.StartSec - want.OffsetSec) / 1.0002
		c.RateHz *= 1.0002
		return c
	}
	noCompressions := casetest.Sine("TTI", "Ohm", 12, 600)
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
		c := cases.New(casetest.MadeSource("", test.first...))
		c.Add(casetest.MadeSource("", test.second...))
		c.SetClock(0, cases.Clock{OffsetSec: 1000})
		c.SetClock(1, cases.Clock{OffsetSec: 55, DriftPPM: -400}) // where it lies now must not matter
		got, err := c.Align(t.Context(), 1, test.chosen...)
		if err != nil ||
			got.Reference != test.reference ||
			got.Other != test.other ||
			!casetest.Near(got.OffsetSec, 1000+want.OffsetSec, test.toleranceSec) ||
			!casetest.Near(got.DriftPPM, want.DriftPPM, 20) {
			t.Errorf("%s with %s: got %+v, %v", test.reference, test.other, got, err)
		}
	}
	c := cases.New(casetest.MadeSource("", tti))
	c.Add(casetest.MadeSource("", noCompressions))
	c.Add(casetest.MadeSource("", all[3]))
	for source, want := range map[int]string{1: "TTI with TTI: ", 2: "has no TTI"} {
		_, err := c.Align(t.Context(), source)
		casetest.WantError(t, err, want)
		if !errors.Is(err, align.ErrNoMatch) {
			t.Errorf("%v is not ErrNoMatch", err)
		}
	}
	_, err := c.Align(t.Context(), 0)
	casetest.WantError(t, err, "other than the first")
}

func TestAlignByADerivedChannel(t *testing.T) {
	short := param.Values{"baseline_s": 5, "hands_off_s": 10, "cpr_s": 150, "post_rosc_s": 5}
	abp := casetest.Simulated(t, "manual", short).Recording().Channels[2]
	raw := signal.Channel{Name: "Input 3", RateHz: abp.RateHz, StartSec: 40, Samples: abp.Samples}
	c := cases.New(casetest.MadeSource("", abp))
	c.Add(casetest.MadeSource("", raw))
	c.SetClock(1, cases.Clock{OffsetSec: 7})
	got, err := c.Align(t.Context(), 1, derive(c, "Smooth = lowpass([Input 3], 10)"))
	if err != nil || got.Other != "Smooth" || !casetest.Near(got.OffsetSec, -40, 0.01) {
		t.Errorf("got %+v, %v", got, err)
	}
}
