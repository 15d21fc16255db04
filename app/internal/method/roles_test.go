package method

import (
	"cmp"
	"math"
	"slices"
	"strings"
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
		{name: "CVP", unit: "mmHg", want: CVP},
		{name: "CO2 Waveform", unit: "mmHg", want: CO2},
		{name: "Right atrium", unit: "mmHg", want: CVP},
		{name: "RA", unit: "mmHg", want: CVP},
		{name: "RA", unit: "mV", want: ""},
		{name: "Central Venous Pressure", unit: "cmH2O", want: CVP},
		{name: "Jugular venous", unit: "mmHg", want: ""},
		{name: "PAP", unit: "mmHg", want: ""},
		{name: "CO₂", unit: "%", want: CO2},
		{name: "Primus/CO2", unit: "kPa", want: CO2},
		{name: "Capnography", want: CO2},
		{name: "etCO2", unit: "mmHg", want: CO2},
		{name: "CO2 - CO2100C", want: CO2},
		{name: "FiCO2", unit: "mmHg", want: ""},
		{name: "PaO2", unit: "mmHg", want: ""},
		{name: "Trend EtCO2", unit: "mmHg", want: ""},
		{name: "airflow", want: Flow},
		{name: "Resp Flow", unit: "L/min", want: Flow},
		{name: "Airway flow", want: Flow},
		{name: "Carotid flow", unit: "mL/min", want: ""},
		{name: "Aortic flow", want: ""},
		{name: "Paw", unit: "CMH2O", want: Airway},
		{name: "Primus/AWP", unit: "hPa", want: Airway},
		{name: "Airway pressure", unit: "mmHg", want: Airway},
		{name: "Pressure", unit: "cmH2O", want: Airway},
		{name: "Pressure", unit: "hPa", want: ""},
		{name: "Poeso", unit: "cmH2O", want: ""},
		{name: "RESP", want: ""},
		{name: "GSR", unit: "kOhms", want: ""},
		{name: "Skin impedance", unit: "Ohm", want: ""},
		{name: "Resistance", unit: "kΩ", want: ""},
		{name: "TTI", unit: "kOhm", want: TTI},
		{name: "EDA - GSR100C", unit: "microsiemens", want: ""},
		{name: "Pulse - PPG100C", unit: "Volts", want: PPG},
		{name: "EKG - ERS100C", unit: "mV", want: ECG},
		{name: "ECG Rate", unit: "BPM", want: ""},
		{name: "ECGBITREV", want: ECG},
		{name: "BVP", want: PPG},
		{name: "irValue", want: PPG},
		{name: "IRValue", want: PPG},
		{name: "rawIR", want: PPG},
		{name: "redLED", want: Red},
		{name: "PulseSensor", want: PPG},
		{name: "aVR", unit: "mV", want: ECG},
		{name: "Dose", unit: "mg", want: ""},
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

func TestRolesFollowFromAllChannelsTogether(t *testing.T) {
	// A channel is "name" or "name:unit", and "-" is no role.
	for channels, want := range map[string]string{
		"X:mg,Y:mg,Z:mg":                     "accel accel accel",
		"x,y,z,ir":                           "accel accel accel ppg",
		"X axis,Y axis,Z axis":               "accel accel accel",
		"X:uV,Y:uV,Z:uV":                     "- - -",
		"X:deg/s,Y:deg/s,Z:deg/s":            "- - -",
		"X:mm,Y:mm,Z:mm":                     "- - -",
		"X,Z":                                "- -",
		"X:g,Y:g,Z:Ohm":                      "accel accel tti",
		"Z,ECG":                              "tti ecg",
		"gyroX,gyroY,gyroZ,AcX,AcY,AcZ":      "- - - accel accel accel",
		"pos x,pos y,pos z":                  "- - -",
		"ACC X:g,ACC Y:g,ACC Z:g,BVP,EDA:µS": "accel accel accel ppg -",
		"acc 1 x,acc 2 x,acc 1 y,acc 2 y,acc 1 z,acc 2 z": "accel - accel - accel -",
		"Accel magnitude,ax,ay,az":                        "- accel accel accel",
		"PLETH,RED_ADC,IR_ADC":                            "- red ppg",
		"PLETH,IR_ADC":                                    "ppg -",
		"IR_AC,RED_RAW,IR_RAW":                            "- red ppg",
		"Pleth,Red light,Infrared":                        "- red ppg",
		"PPG,PPG red":                                     "ppg red",
		"R,IR,G":                                          "red ppg -",
		"R,G,B":                                           "- - -",
		"red,green,blue":                                  "- ppg -",
		"green,red,ir,ambient":                            "- red ppg -",
		"I1,I2,O1,O2,ECG":                                 "- - - - ecg",
		"ABP mean:mmHg,IBP1:mmHg,CVP:mmHg":                "- abp cvp",
		"EtCO2:mmHg,CO2:mmHg":                             "- co2",
		"Flow,Pressure":                                   "flow airway",
		"Flow,Pressure:mmHg":                              "flow abp",
	} {
		var all []signal.Channel
		for channel := range strings.SplitSeq(channels, ",") {
			name, unit, _ := strings.Cut(channel, ":")
			all = append(all, waveform(name, unit))
		}
		var got []string
		for _, role := range GuessRoles(all) {
			got = append(got, cmp.Or(string(role), "-"))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: %s, want %s", channels, got, want)
		}
	}
}
