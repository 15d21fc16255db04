package numpy

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

func TestFilesThatNumPyWrites(t *testing.T) {
	const x = "x [] 10 Hz from 0: [1 2 3]"
	matrix := []string{"ECG [mV] 10 Hz from 0: [1 2 3]", "Débit [l/s] 10 Hz from 0: [4 5 6]"}
	readertest.CheckAll(t, Read, readertest.Written(t, "testdata/write.py"), map[string][]string{
		"types.npz": {"b [] 10 Hz from 0: [0 1 1]", "half [] 10 Hz from 0: [1 2 3]", "i [] 10 Hz from 0: [-1 -2 -3]",
			"u [] 10 Hz from 0: [1 2 3]", "f [] 10 Hz from 0: [0.5 1 1.5]", "!left out: z"},
		"rows.npz": matrix, "fortran.npz": matrix, "wide.npz": matrix, "padded.npz": matrix,
		"clock.npz": {x},
		"records.npy": {"flag [] 10 Hz from 0.1: [1 1 1]", "Ω [] 10 Hz from 0.1: [1 2 3]",
			"xy 1 [] 10 Hz from 0.1: [1 2 3]", "xy 2 [] 10 Hz from 0.1: [-1 -2 -3]"},
		"pickled.npy":        {"!no Python objects"},
		"cube.npz":           {x, "!left out: cube, pickled"},
		"wrong checksum.npz": {x, "!y is left out: zip: checksum error"},
	})
}

// npyFile has the values 1, 2 and 3, whatever its header says.
func npyFile(header string) []byte {
	return readertest.Pack(binary.LittleEndian, []byte(magic+"\x01\x00"), uint16(len(header)+1), []byte(header+"\n"), 1.0, 2.0, 3.0)
}

func withShape(shape string) []byte {
	return npyFile("{'descr': '<f8', 'fortran_order': False, 'shape': " + shape + ", }")
}

func TestHeaders(t *testing.T) {
	const x = "x [] 10 Hz from 0: [1 2 3]"
	for name, c := range map[string]struct {
		data []byte
		want []string
	}{
		"Python 2":        {withShape("(3L,)"), []string{x}},
		"cut off":         {withShape("(2000000000,)"), []string{x, "!it has 3 of its 2000000000 values"}},
		"a negative size": {withShape("(-3,)"), []string{"!states the shape [-3]"}},
		"cut in header":   {withShape("(3,)")[:30], []string{"!ends at byte 30, within its header"}},
		"another order":   {npyFile("{'shape': (3,), 'fortran_order': False, 'descr': '<f8'}"), []string{x}},
		"no dictionary":   {npyFile("'descr': 'shape': 'fortran_order': "), []string{"!header is damaged"}},
	} {
		t.Run(name, func(t *testing.T) {
			readertest.Check(t, Read, &source.File{Name: "x.npy", Data: c.data, RateHz: 10}, c.want...)
		})
	}
}

func FuzzRead(f *testing.F) {
	var own bytes.Buffer
	r := &signal.Recording{Channels: []signal.Channel{{RateHz: 1, Samples: []float64{1, 2}}}, Events: []signal.Event{{Label: "a"}}}
	if err := Write(&own, r); err != nil {
		f.Fatal(err)
	}
	readertest.Fuzz(f, Detect, Read, own.Bytes(), withShape("(3, 1)"),
		npyFile("{'descr': [('t', '<M8[ms]'), ('a', '<U1'), ('b', '<f2', (2,))], 'fortran_order': True, 'shape': (1,), }"))
}
