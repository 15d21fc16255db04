package method

import (
	"math"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

func waveform(name, unit string) signal.Channel {
	return signal.Channel{Name: name, Unit: unit, RateHz: 100, Samples: []float64{math.NaN(), 0, 1}}
}

func TestRoleOfAChannel(t *testing.T) {
	for _, c := range []struct {
		name, unit string
		want       Role
	}{
		{name: "PLETH", unit: "NU", want: PPG},
		{name: "SpO2 Waveform", want: PPG},
		{name: "GE alt/PLETH", want: PPG},
		{name: "ppg_ir", unit: "V", want: PPG},
		{name: "PPG1", want: PPG},
		{name: "LEDC1", want: PPG},
		{name: "SpO₂ wave", want: PPG},
		{name: "PPG red", unit: "V", want: Red},
		{name: "LEDC2", want: Red},
		{name: "Infrared", want: PPG},
		{name: "Infra-red", want: PPG},
		{name: "SpO2", unit: "%", want: ""},
		{name: "Pads Impedance", unit: "mOhm", want: TTI},
		{name: "Z", unit: "Ω", want: TTI},
		{name: "ch3", unit: "Ohm", want: TTI},
		{name: "ThoracicImpedance", want: TTI},
		{name: "Resp", unit: "Ohm", want: ""},
		{name: "IBP1", unit: "mmHg", want: ABP},
		{name: "ART", want: ABP},
		{name: "Pressure", unit: "mmHg", want: ABP},
		{name: "CVP", unit: "mmHg", want: ""},
		{name: "CO2 Waveform", unit: "mmHg", want: ""},
		{name: "Start", want: ""},
		{name: "II", unit: "mV", want: ECG},
		{name: "MLII", unit: "mV", want: ECG},
		{name: "V5", unit: "mV", want: ECG},
		{name: "Paddles (Generic)", unit: "mV", want: ECG},
		{name: "EEG Fp1", unit: "uV", want: ""},
		{name: "PPG", unit: "mV", want: PPG},
		{name: "CPR Acceleration", want: Accel},
		{name: "accX", want: Accel},
		{name: "z", unit: "g", want: Accel},
		{name: "Absolute acceleration", unit: "m/s^2", want: ""},
		{name: "Depth", unit: "mm", want: Depth},
		{name: "Monitor diode", unit: "V", want: Monitor},
		{name: "Compression-free PPG", unit: "V", want: ""},
	} {
		got := GuessRoles([]signal.Channel{waveform(c.name, c.unit)})[0]
		if got != c.want {
			t.Errorf("%q in %q is taken for %q, want %q", c.name, c.unit, got, c.want)
		}
	}
}

func TestARoleGoesToTheChannelsThatFitBest(t *testing.T) {
	flat := waveform("PPG", "")
	flat.Samples = []float64{3, math.NaN(), 3}
	slow := waveform("PLETH", "")
	slow.RateHz = 1
	got := GuessRoles([]signal.Channel{
		flat, slow, waveform("SpO2", ""), waveform("Pleth", ""), waveform("V", "mV"), waveform("II", "mV"),
		waveform("ax", "g"), waveform("ay", "g"), waveform("az", "g"),
	})
	if want := []Role{"", "", "", PPG, "", ECG, Accel, Accel, Accel}; !slices.Equal(got, want) {
		t.Errorf("roles %q, want %q", got, want)
	}
}

func TestOnlyOnePPGIsGuessed(t *testing.T) {
	wave := []float64{0, 1}
	got := GuessRoles([]signal.Channel{{Name: "SpO2", RateHz: 100, Samples: wave}, {Name: "Pleth", RateHz: 100, Samples: wave}})
	if !slices.Equal(got, []Role{"", PPG}) {
		t.Errorf("got %q", got)
	}
}
