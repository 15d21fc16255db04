package zoll

import (
	"fmt"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

func export(records ...string) []byte {
	return []byte(`{"ZOLL":{"FullDisclosure":[{"FullDisclosureRecord":[` + strings.Join(records, ",") + `]}]}}`)
}

func entry(kind string, msec int, fields string) string {
	return fmt.Sprintf(`{%q:{"StdHdr":{"MsecTime":%d},%s}}`, kind, msec, fields)
}

func co2(msec int, samples, status string) string {
	return entry("ContinWaveRec", msec, `"Waveform":[{"WaveSetting":{"UnitsVal":"mmHg"},"WaveRec":{"WaveType":15,`+
		`"WaveTypeVar":"CO2 mmHg, Waveform","SampleTime":1000000,"UnpackedSamples":[`+samples+`],"SampleStatus":[`+status+`]}}]`)
}

var sample = export(
	entry("DataChannels", 0, `"DataChannel":[{"ChanType":15,"Scalar":10,"ScalarType":2}]`),
	co2(3000, "10", "0"), co2(6000, "20, 30,-1", "0,1,8"), co2(9008, "45.5,null", ""),
	entry("TrendRpt", 4000, `"Trend":{"Temp":[{"TrendData":{"DataState":"valid","Val":{"#text":365,"@UnitsVal":"Degrees C"}}}],`+
		`"Hr":{"TrendData":{"DataState":"invalid","Val":{"#text":9,"@UnitsVal":"Beats per minute"}}}}`),
	entry("AnnotationEvt", 1000, `"@EvtName":"Fan Turned On","TreatmentSummary":0`),
	entry("AnnotationEvt", 2000, `"@EvtName":"Adrenaline","TreatmentSummary":1`),
	entry("CprCompression", 7000, `"TimeStamp":7400,"CompDisp":2000,"CompRate":110`),
	entry("DefibFireEvt", 8000, `"EnergySel":150`),
)

func TestRead(t *testing.T) {
	check := func(data []byte, want ...string) {
		t.Helper()
		readertest.Check(t, Read, &source.File{Data: data}, want...)
	}
	whole := []string{
		"CO2 Waveform [mmHg] 1 Hz from 5: [1 2 3 NaN 4.55 NaN]", "Trend Temp1 [°C] 1 Hz from 4: [36.5]",
		"Adrenaline at 2", "compression at 7.4, 50.8 mm, 110 /min", "shock at 8, 150 J",
	}
	check(sample, whole...)
	check(sample[:len(sample)-12], append(whole[:4:4], "!cut off")...)
	check(export(co2(0, `"x"`, ""), entry("PaceEvt", 0, `"a":1`), entry("DefibFireEvt", 8000, `"a":1`)),
		"shock at 8", "!at byte 52", "!not read: PaceEvt")
	check([]byte(`{"ZOLL":{}}`), "!full disclosure")
}

func TestScales(t *testing.T) {
	wave := func(waveType int, unit string) string {
		return fmt.Sprintf(`{"WaveSetting":{"UnitsVal":%q},"WaveRec":{"WaveType":%d,"SampleTime":4000,"UnpackedSamples":[400,-200]}}`,
			unit, waveType)
	}
	data := export(
		entry("DataChannels", 0, `"DataChannel":[{"ChanType":1,"Scalar":2500,"ScalarType":1},`+
			`{"ChanType":23,"Scalar":5925,"ScalarType":3}]`),
		entry("ContinWaveRec", 0, `"Waveform":[`+wave(1, "None or unspecified")+","+wave(23, "Milliohms")+","+wave(22, "")+`]`),
	)
	const unscaled = "Filtered ECG [] 250 Hz from 0: [400 -200]"
	readertest.Check(t, Read, &source.File{Data: data},
		"Pads ECG [mV] 250 Hz from 0: [1 -0.5]", "Pads Impedance [] 250 Hz from 0: [400 -200]", unscaled, "!5925, of type 3")
	readertest.Check(t, Read, &source.File{Data: data, FirstEdition: true},
		"Pads ECG [] 250 Hz from 0: [400 -200]", "Pads Impedance [mOhm] 250 Hz from 0: [400 -200]", unscaled)
}

func FuzzRead(f *testing.F) {
	restarted := device{startsSec: []float64{0, 112.5}, slowPPM: 1300, compresses: true, endSec: 125}
	readertest.Fuzz(f, Detect, Read, sample, restarted.export())
}
