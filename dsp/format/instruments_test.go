package format

import (
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

func TestExpectedVitalAndTDMS(t *testing.T) {
	for _, name := range []string{"tdms/big_endian.tdms", "tdms/raw1.tdms",
		"vital/test_data_demo.vital", "vital/test_intellivue_demo1.vital"} {
		if r := checkExpected(t, name); len(r.Warnings) > 0 {
			t.Errorf("%s: warnings %q", name, r.Warnings)
		}
	}
}

func TestExpectedTDMSGroups(t *testing.T) {
	r := checkExpected(t, "tdms/Digital_Input.tdms",
		because("a name that several groups have follows that of its group", func(want *expectedFile, _ *signal.Recording) {
			for i, c := range want.Channels {
				want.Channels[i].Name = c.Group + "/" + c.Name
			}
		}))
	if len(r.Warnings) > 0 {
		t.Errorf("warnings %q", r.Warnings)
	}
}

func TestExpectedMATLAB(t *testing.T) {
	joinRows := func(rows int) difference {
		return because("each row of a matrix is a channel", func(want *expectedFile, got *signal.Recording) {
			joined := signal.Channel{Name: want.Channels[0].Name}
			for i := range got.Channels[0].Samples {
				for _, c := range got.Channels[:rows] {
					joined.Samples = append(joined.Samples, c.Samples[i])
				}
			}
			got.Channels = slices.Replace(got.Channels, 0, rows, joined)
		})
	}
	differences := map[string][]difference{
		"testmatrix_7.4_GLNX86.mat": {joinRows(3)},
		"testmulti_7.4_GLNX86.mat":  {joinRows(3)},
		"test_uneven_samp.mat":      {joinRows(2)},
		"testcell_7.4_GLNX86.mat": {because("a single number beside vectors is no signal", func(want *expectedFile, _ *signal.Recording) {
			want.Channels = want.Channels[1:]
		})},
	}
	files, err := os.ReadDir(shared.Path(t, "formats/mat"))
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range files {
		checkExpectedWith(t, "mat/"+f.Name(), Options{RateHz: 1}, differences[f.Name()]...)
	}
}

func openDeviceFile(t *testing.T, name string, options Options) *signal.Recording {
	t.Helper()
	r, err := openOnce(shared.Path(t, "data/"+name), options)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range r.Channels {
		t.Logf("%s [%s] %g Hz, %.3f to %.3f s, %+v", c.Name, c.Unit, c.RateHz, c.StartSec, c.EndSec(), c.Stats())
	}
	t.Logf("%v, %d events, warnings %q", r.Start, len(r.Events), r.Warnings)
	return r
}

func TestMATLABRecordings(t *testing.T) {
	if _, err := Open(t.Context(), shared.Path(t, "data/vf-ecg/cu01m.mat"), Options{}); !errors.Is(err, ErrNeedRate) {
		t.Errorf("without a rate: %v", err)
	}
	for _, name := range []string{"cu01m.mat", "cu05m.mat", "cu06m.mat", "cu07m.mat"} {
		c := openDeviceFile(t, "vf-ecg/"+name, Options{RateHz: 250}).Channels[0]
		if len(c.Samples) != 127232 || c.Stats().Min < -2048 {
			t.Errorf("%s: %d samples, %+v", name, len(c.Samples), c.Stats())
		}
	}
	if r := openDeviceFile(t, "treadmill/DATA_01_TYPE01.mat", Options{RateHz: 125}); len(r.Channels) != 6 || math.Abs(r.Channels[5].EndSec()-300) > 10 {
		t.Errorf("treadmill: %d channels", len(r.Channels))
	}
}

// excerptColumns reads a table without the help of this package.
func excerptColumns(t *testing.T, name string) (columns [][]float64) {
	t.Helper()
	file, err := os.Open(shared.Path(t, filepath.Join("data", name)))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns = make([][]float64, len(rows[0]))
	for _, row := range rows[1:] {
		for i, cell := range row {
			value, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				t.Fatal(err)
			}
			columns[i] = append(columns[i], value)
		}
	}
	return columns
}

// checkExcerpt compares a channel, from fromSec on, with a column at 250 Hz.
// They must agree within 2 % of the standard deviation. Parts of the excerpt may
// be earlySec early, and then a few samples at their ends may differ.
func checkExcerpt(t *testing.T, r *signal.Recording, name string, fromSec float64, column []float64, earlySec float64) {
	t.Helper()
	at := slices.IndexFunc(r.Channels, func(c signal.Channel) bool { return c.Name == name })
	if at < 0 {
		t.Fatalf("no channel %q", name)
	}
	c, tolerance := r.Channels[at], 0.02*stat.StdDev(column, nil)
	matches := func(sec, want float64) bool {
		whole, fraction := math.Modf((sec - c.StartSec) * c.RateHz)
		return math.Abs(c.Samples[int(whole)]*(1-fraction)+c.Samples[int(whole)+1]*fraction-want) <= tolerance
	}
	early, wrong := 0, 0
	for i, want := range column {
		switch sec := fromSec + float64(i)/250; {
		case matches(sec, want):
		case matches(sec+earlySec, want):
			early++
		default:
			wrong++
		}
	}
	if early > len(column)/10 || wrong > early/50 {
		t.Errorf("%s: of %d samples, %d are early and %d wrong", name, len(column), early, wrong)
	}
}

func eventsLabelled(r *signal.Recording, label string) []signal.Event {
	return slices.DeleteFunc(slices.Clone(r.Events), func(e signal.Event) bool { return e.Label != label })
}

func TestVitalRecording(t *testing.T) {
	r, excerpt := openDeviceFile(t, "animal-vf/vital_file.vit", Options{}), excerptColumns(t, "animal-vf/excerpt.csv")
	checkExcerpt(t, r, "GE alt/PLETH", 130, excerpt[1], 0)
	checkExcerpt(t, r, "GE alt/IBP1", 130, excerpt[3], 0)
	if n := len(r.Channels[0].Samples); n != 178642 || len(r.Warnings) > 0 {
		t.Errorf("%d samples, warnings %q", n, r.Warnings)
	}
}

func TestLIFEPAKRecording(t *testing.T) {
	t.Parallel()
	r, excerpt := openDeviceFile(t, "animal-vf/LP15.tar.gz", Options{}), excerptColumns(t, "animal-vf/excerpt.csv")
	checkExcerpt(t, r, "Impedance", 8164.66+130, excerpt[2], 0)
	checkExcerpt(t, r, "Paddles (Generic)", 8164.66+130, excerpt[4], 0)
	if n := len(eventsLabelled(r, signal.LabelCompression)); n != 1680 || len(r.Channels) != 4 {
		t.Errorf("%d compressions, %d channels", n, len(r.Channels))
	}
	shocks := eventsLabelled(r, signal.LabelShock)
	if !slices.EqualFunc(shocks, []float64{7374.4, 7554.8, 7734.4, 7914.1, 8095.0}, func(e signal.Event, sec float64) bool {
		return math.Abs(e.TimeSec-sec) < 0.1 && math.IsNaN(r.Channels[1].At(sec+1))
	}) {
		t.Errorf("shocks, each before a gap: %v", shocks)
	}
	rate := r.Channels[2]
	if shocks[0].EnergyJ != 300 || shocks[4].EnergyJ != 360 || rate.Name != "Trend HR" || rate.At(shocks[0].TimeSec+1) != 104 {
		t.Errorf("shocks %v, and %s is %g at the first", shocks, rate.Name, rate.At(shocks[0].TimeSec+1))
	}
}

func TestLUCASRecording(t *testing.T) {
	for _, name := range []string{"Lucas_file_Lucas.xml", "Lucas_file_CprEventLog.xml"} {
		r := openDeviceFile(t, "animal-vf/"+name, Options{})
		marks := eventsLabelled(r, signal.LabelCompression)
		if len(marks) != 249 || !agrees(marks[0].TimeSec, 1128.14) || math.Abs(marks[9].RatePerMin-102) > 1 || len(r.Warnings) > 0 {
			t.Errorf("%s: %d compressions, warnings %q", name, len(marks), r.Warnings)
		}
	}
}

func TestZOLLRecording(t *testing.T) {
	t.Parallel()
	r, excerpt := openDeviceFile(t, "human-manual-cpr/ZOLL_test_case.json.bz2", Options{}), excerptColumns(t, "human-manual-cpr/excerpt.csv")
	// The excerpt follows each frame's stamp, and some of those are 8 ms early.
	// Here the frames are joined as they were sampled.
	const countsPerMillivolt = 400
	floats.Scale(1.0/countsPerMillivolt, excerpt[4])
	for i, name := range []string{"SpO2 Waveform", "Pads Impedance", "CPR Acceleration", "Pads ECG"} {
		checkExcerpt(t, r, name, 158, excerpt[i+1], 0.008)
	}
	// The impedance jumps at 924.57 s.
	shocks := eventsLabelled(r, signal.LabelShock)
	if len(shocks) != 1 || math.Abs(shocks[0].TimeSec-924.57) > 0.05 || shocks[0].EnergyJ != 150 {
		t.Errorf("shocks: %v", shocks)
	}
	want, got := excerptColumns(t, "human-manual-cpr/excerpt-compressions.csv"), eventsLabelled(r.Slice(158, 411), signal.LabelCompression)
	if all := len(eventsLabelled(r, signal.LabelCompression)); all != 2555 || len(got) != len(want[0]) {
		t.Fatalf("%d compressions, %d in the excerpt", all, len(got))
	}
	for i, e := range got {
		if !agrees(e.TimeSec-158, want[0][i]) || math.Abs(e.DepthMM-want[1][i]) > 0.051 || e.RatePerMin != want[2][i] {
			t.Errorf("compression %d is %+v", i, e)
		}
	}
}
