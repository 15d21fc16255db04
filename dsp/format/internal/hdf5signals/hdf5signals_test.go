package hdf5signals

import (
	"compress/gzip"
	"io"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
)

const first, second = " 10 Hz from 0: [1 2 3]", " 10 Hz from 0: [4 5 6]"

func TestLayoutsThatH5pyWrites(t *testing.T) {
	readertest.CheckAll(t, Read, readertest.Written(t, "testdata/write.py"), map[string][]string{
		"attributes": {"ecg [mV]" + first, "slow [] 2 Hz from 0: [4 5 6]"},
		"matrix":     {"ECG [mV]" + first, "ABP [mmHg]" + second},
		"records":    {"log/ppg [] 10 Hz from 0.1: [1 2 3]"},
		"JSON":       {"abp [mmHg]" + first},
		"netCDF":     {"p [] 10 Hz from 0: [81 NaN 83]"},
		"NWB":        {"acquisition/ECG [volts] 10 Hz from 5: [1 2 3]"},
		"bioread":    {"EKG [mV]" + first, "!count × scale + offset"},
		"PyTables":   {"x []" + first, "!left out: pickled (Python objects)"},
		"others": {"x []" + first, "!packed is left out: it uses the filter scale-offset", "!gain is not applied",
			"!complex (complex numbers), cube (of the shape [2 2 2]), elsewhere (a link to another file)"},
		"nothing": {"!error: this HDF5 file has no vector or matrix that can be read; packed is left out: it uses the filter scale-offset"},
		"OpenSignals": {"channel_1 (BVP) []" + first, "digital_1 [] 10 Hz from 0: [0 1 1]",
			"B/channel_1 (BVP) [] 10 Hz from 0: [1 2 NaN NaN 3]", "!B: its frame counter jumps"},
	})
}

// pandasFiles returns what pandas 1.5.3 wrote with to_hdf, of three rows 100 ms apart.
func pandasFiles(tb testing.TB) map[string][]byte {
	tb.Helper()
	files := map[string][]byte{}
	for _, name := range []string{"fixed", "table", "series"} {
		f, err := os.Open("testdata/pandas-" + name + ".h5.gz")
		if err != nil {
			tb.Fatal(err)
		}
		defer f.Close()
		r, err := gzip.NewReader(f)
		if err == nil {
			files[name], err = io.ReadAll(r)
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	return files
}

func TestFilesThatPandasWrote(t *testing.T) {
	columns := []string{"df/ppg []" + first, "df/abp [] 10 Hz from 0: [7 8 9]", "df/Débit []" + second}
	readertest.CheckAll(t, Read, pandasFiles(t), map[string][]string{
		"fixed": append(columns, "!left out: df/note"), "table": columns, "series": columns[:1],
	})
}

func FuzzRead(f *testing.F) {
	files := readertest.Written(f, "testdata/write.py")
	maps.Copy(files, pandasFiles(f))
	readertest.Fuzz(f, Detect, Read, slices.Collect(maps.Values(files))...)
}
