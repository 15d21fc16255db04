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
		{"PLETH", "NU", PPG}, {"SpO2 Waveform", "", PPG}, {"GE alt/PLETH", "", PPG}, {"ppg_ir", "V", PPG}, {"PPG1", "", PPG}, {"LEDC1", "", PPG},
		{"SpO₂ wave", "", PPG}, {"PPG red", "V", Red}, {"LEDC2", "", Red}, {"Infrared", "", PPG}, {"Infra-red", "", PPG}, {"SpO2", "%", ""},
		{"Pads Impedance", "mOhm", TTI}, {"Z", "Ω", TTI}, {"ch3", "Ohm", TTI}, {"ThoracicImpedance", "", TTI}, {"Resp", "Ohm", ""},
		{"IBP1", "mmHg", ABP}, {"ART", "", ABP}, {"Pressure", "mmHg", ABP}, {"CVP", "mmHg", ""}, {"CO2 Waveform", "mmHg", ""}, {"Start", "", ""},
		{"II", "mV", ECG}, {"MLII", "mV", ECG}, {"V5", "mV", ECG}, {"Paddles (Generic)", "mV", ECG}, {"EEG Fp1", "uV", ""}, {"PPG", "mV", PPG},
		{"CPR Acceleration", "", Accel}, {"accX", "", Accel}, {"z", "g", Accel}, {"Absolute acceleration", "m/s^2", ""},
		{"Depth", "mm", Depth}, {"Monitor diode", "V", Monitor}, {"Compression-free PPG", "V", ""},
	} {
		if got := GuessRoles([]signal.Channel{waveform(c.name, c.unit)})[0]; got != c.want {
			t.Errorf("%q in %q is taken for %q, want %q", c.name, c.unit, got, c.want)
		}
	}
}

func TestARoleGoesToTheChannelsThatFitBest(t *testing.T) {
	flat, slow := waveform("PPG", ""), waveform("PLETH", "")
	flat.Samples, slow.RateHz = []float64{3, math.NaN(), 3}, 1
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
