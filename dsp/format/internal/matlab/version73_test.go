package matlab

import (
	"bytes"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/signal"
)

func TestVersion73ReadsAsVersion5(t *testing.T) {
	const first, second = " [] 10 Hz from 0: [1 2 3]", " [] 10 Hz from 0: [4 5 6]"
	want := map[string][]string{
		"objects 5":   {"x" + first, "!left out: cube, z"},
		"objects 7.3": {"x" + first, "!left out: cube, sparse, t, z"},
		"circle 5":    {"c{1}" + first},
		"circle 7.3":  {"!nested more than 32 deep"},
	}
	for name, lines := range map[string][]string{
		"matrix":    {"ECG [mV] 10 Hz from 0: [1 2 3]", "Ω" + second},
		"structs":   {"ECG [] 500 Hz from 0: [1 2 3]", "ABP [] 125 Hz from 0: [4 5 6]"},
		"fields":    {"s.z" + first, "s.a" + second},
		"CapnoBase": {"co2" + first, "artefact (co2) at 0", "artefact (co2) at 0.2", "breath at 0.1", "!left out: reference"},
		"cells":     {"c{2}" + first, "c{3}" + second, "!left out: c{1}"},
	} {
		want[name+" 5"], want[name+" 7.3"] = lines, lines
	}
	readertest.CheckAll(t, Read, readertest.Written(t, "testdata/write.py"), want)
}

// FuzzVersion73AndOwnLayout starts from files of h5py, SciPy and Write.
func FuzzVersion73AndOwnLayout(f *testing.F) {
	var own bytes.Buffer
	r := &signal.Recording{Channels: []signal.Channel{{RateHz: 1, Samples: []float64{1, 2}}}, Events: []signal.Event{{Label: "a"}}}
	if err := Write(&own, r); err != nil {
		f.Fatal(err)
	}
	files := readertest.Written(f, "testdata/write.py")
	readertest.Fuzz(f, Detect, Read, own.Bytes(), files["matrix 7.3"], files["structs 7.3"], files["objects 7.3"])
}
