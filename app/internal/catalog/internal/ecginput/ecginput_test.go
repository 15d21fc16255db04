package ecginput

import (
	"testing"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

func TestECGReferenceIsChosen(t *testing.T) {
	channel := func(name, unit string, startSec float64) signal.Channel {
		return signal.Channel{Name: name, Unit: unit, RateHz: 1, StartSec: startSec, Samples: []float64{0, 1, 0, 1, 0, 1}}
	}
	for _, c := range []struct {
		reference, abp signal.Channel
		want           string
	}{
		{reference: channel("Reference", "mV", 0), abp: channel("ABP", "", 0), want: "ABP"},
		{reference: channel("True ECG", "mV", 0), abp: channel("ABP", "", 4), want: "TTI"},
		{reference: channel("Force", "N", 0), abp: channel("ABP", "", 0), want: "Force"},
		{reference: channel("Acceleration", "mV", 0), abp: channel("ABP", "", 0), want: "Acceleration"},
	} {
		in := method.Input{Channels: map[method.Role][]signal.Channel{
			method.ECG:       {channel("ECG", "mV", 0)},
			method.TTI:       {channel("TTI", "", 0)},
			method.ABP:       {c.abp},
			method.Reference: {c.reference},
		}}
		got, err := Choose(in, Auto, method.ABP, method.TTI)
		if err != nil || got.Reference.Name != c.want {
			t.Errorf("beside %s: got %s and %v, want %s", c.reference.Name, got.Reference.Name, err, c.want)
		}
	}
}
