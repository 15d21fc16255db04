package cli

import (
	"math"
	"strings"
	"testing"

	"github.com/roscope/roscope/testdata/shared"
)

// answerOn runs a command on a shared file with --json, and decodes what it prints.
func answerOn[T any](t *testing.T, command, file string, flags ...string) T {
	t.Helper()
	return decoded[T](t, succeed(t, append([]string{command, shared.Path(t, file), "--json"}, flags...)...))
}

type analysed struct {
	Channels map[string][]string
	Measures map[string]float64
	Warnings []string
	Rows     []struct {
		RatePerMin float64 `json:"pulse_rate_per_min"`
	}
}

// The right values are those of the READMEs beside the files.
func TestInputsGetTheirRoles(t *testing.T) {
	for file, want := range map[string]string{
		"inputs/accel_xyz_mg.txt":             "X=accel Y=accel Z=accel",
		"inputs/skin_resistance.csv":          "PPG=ppg",
		"inputs/pleth_and_raw_ir.csv":         "RED_ADC=red IR_ADC=ppg",
		"inputs/opensignals_counter.txt":      "ECG=ecg",
		"inputs/biopac_millisec.txt":          "Pulse - PPG100C=ppg ECG - ECG100C=ecg",
		"inputs/e4_BVP.csv":                   "BVP=ppg",
		"inputs/arduino_labels.txt --rate 50": "red=red ir=ppg",
		"inputs/arduino_equals.txt --rate 50": "IR=ppg RED=red",
		"inputs/tdms_groups.tdms":             "Baseline/ABP=abp",
		"inputs/vitals_CprEventLog.xml":       "",
		"capnobase/0009_8min.mat":             "co2=co2 ecg=ecg pleth=ppg",
		"data/animal-vf/capno.csv.bz2":        "CO2 Concentration=co2",
		"data/animal-vf/flow.csv.bz2":         "airflow=flow",
		"data/animal-vf/vital_file.vit":       "GE alt/IBP1=abp GE alt/PLETH=ppg",
	} {
		words := strings.Fields(file)
		var got []string
		for _, c := range answerOn[struct{ Channels []struct{ Name, Role string } }](t, "info", words[0], words[1:]...).Channels {
			if c.Role != "" {
				got = append(got, c.Name+"="+c.Role)
			}
		}
		if !strings.EqualFold(strings.Join(got, " "), want) {
			t.Errorf("%s: %q, want %s", file, got, want)
		}
	}
}

func TestInputsGiveTheirPulseRate(t *testing.T) {
	for _, test := range []struct {
		line, warning string
		// With gapsCost, it is the control: the same file gives no rate unless its gaps are bridged.
		gapsCost bool
	}{
		{line: "zero_dropouts.csv", warning: "missing samples: 12"},
		{line: "one_missing_every_4s.csv", warning: "bridged"},
		{line: "one_missing_every_4s.csv --method pulse-robust", warning: "bridged"},
		{line: "one_missing_every_4s.csv --set bridge_gaps_s=0", gapsCost: true},
		{line: "one_column.csv --rate 100", warning: "the only channel"},
		{line: "monitor_bursts_125hz.csv"},
		{line: "ppg.wav"},
	} {
		words := strings.Fields(test.line)
		answer := answerOn[analysed](t, "analyze", "inputs/"+words[0], append(words[1:], "--table", "seconds")...)
		right := 0
		for _, row := range answer.Rows {
			if math.Abs(row.RatePerMin-72) <= 2 {
				right++
			}
		}
		// A method needs some seconds before it reports a pulse.
		if found := len(answer.Rows) > 20 && right >= len(answer.Rows)-8; found == test.gapsCost || test.gapsCost && right > 0 {
			t.Errorf("%s: 72 /min in %d of %d s", test.line, right, len(answer.Rows))
		}
		if !strings.Contains(strings.Join(answer.Warnings, " "), test.warning) {
			t.Errorf("%s warns: %q", test.line, answer.Warnings)
		}
	}
}

func TestInputsGiveTheirMeasures(t *testing.T) {
	for _, test := range []struct {
		file, method, key string
		least, greatest   float64
	}{
		{"accel_xyz_mg.txt", "depth", "compression_rate_per_min", 109, 111},
		{"accel_xyz_mg.txt", "depth", "depth_mm", 49, 51},
		{"compression_list.csv", "cpr-quality", "compressions", 150, 150},
		{"compression_list.csv", "cpr-quality", "compression_rate_per_min", 109, 111},
		{"compression_list.csv", "cpr-quality", "depth_mm", 50, 52},
		{"pleth_and_raw_ir.csv", "motion", "beats", 71, 72},
		{"pleth_and_raw_ir.csv", "motion", "spo2_percent", 70, 100},
	} {
		measures := answerOn[analysed](t, "analyze", "inputs/"+test.file, "--method", test.method).Measures
		if got := measures[test.key]; !(got >= test.least && got <= test.greatest) {
			t.Errorf("%s: %s is not from %g to %g in %v", test.file, test.key, test.least, test.greatest, measures)
		}
	}
	if got := answerOn[analysed](t, "analyze", "inputs/one_column.csv", "--rate", "100").Channels["ppg"]; len(got) != 1 {
		t.Errorf("the PPG of one_column.csv is %q", got)
	}
}

func TestASlowChannelIsNamedAsTooSlow(t *testing.T) {
	c := invoke(t, "analyze", shared.Path(t, "inputs/ppg_9hz.csv"))
	if c.status != 1 || !strings.Contains(c.stderr, `"PPG" is too slow: it has 9.3 Hz`) {
		t.Errorf("status %d, %s", c.status, c.stderr)
	}
}

func TestInfoTellsTheEnergyOfAShock(t *testing.T) {
	const file = "inputs/vitals_CprEventLog.xml"
	if c := succeed(t, "info", shared.Path(t, file)); !strings.Contains(c.stdout, "shocks: 1:10.0 (200 J)") {
		t.Errorf("it prints %s", c.stdout)
	}
	got := answerOn[struct{ Shocks []map[string]float64 }](t, "info", file).Shocks
	if len(got) != 1 || got[0]["time_s"] != 70 || got[0]["energy_j"] != 200 {
		t.Errorf("the shocks are %v", got)
	}
}
