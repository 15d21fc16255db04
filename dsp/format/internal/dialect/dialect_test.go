package dialect

import (
	"math"
	"strings"
	"testing"
)

// What the dialects read as is tested in package table, which does the reading.

var seeds = []string{
	"a.acq\n5 msec/sample\n1 channels\nECG\nmV\nmin\tCH1\t\n\t2\t\n0\t1\t\n",
	"# OpenSignals Text File Format\n# {\"a\": {\"sensor\": [\"ECG\"], " +
		"\"column\": [\"nSeq\", \"A2\"], \"sampling rate\": 10}}\n# EndOfHeader\n1\t5\n",
	"1710417600.00\n64.0\n-15.63\n",
	strings.Repeat("12:00:00.034 -> 1 - Red 1: -2e3 mV, IR[3]\n", 9),
}

func TestOnlyDialectsAreRecognised(t *testing.T) {
	for _, text := range seeds {
		if table, err := Recognise(t.Context(), []byte(text), "x"); table == nil || err != nil {
			t.Errorf("%q is in no dialect: %v", text, err)
		}
	}
	for _, row := range []string{
		"0.004,1.5,2", "2024-03-14T12:00:00.5,1", "14-Mar-2024 12:00:00 5", "[12:00:00.004],5,6", "[12:00:00.004 14/03/2024]\t5\t6",
		"0.1,AA:11:22:33,5", "0.1 N 5", "0.1,ECG,5,mV", "1710417600", `1,"[{""time_s"":1}]"`, "Thu Mar 14 12:00:00 2024,5",
		"0.1,12 mV,98 %",
	} {
		if table, err := Recognise(t.Context(), []byte(strings.Repeat(row+"\n", 30)), "x"); table != nil || err != nil {
			t.Errorf("rows of %s are taken for a dialect: %v", row, err)
		}
	}
}

func FuzzRecognise(f *testing.F) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		table, err := Recognise(t.Context(), text, "BVP.csv")
		if err == nil && table != nil && (table.Separator == 0 || !(table.RateHz >= 0) || math.IsInf(table.RateHz, 0)) {
			t.Errorf("%+v", table)
		}
	})
}
