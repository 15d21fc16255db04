package lifepak

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

const (
	waveforms = `<?xml version="1.0" encoding="Windows-1252"?><ECGRecord><PatientDemographics patientID="p"/>
<Record acquisitionDate="2020-01-02" acquisitionTime="23:59:00.000"><RecordData><Channel>Impedance</Channel>
<Waveforms><XValues><XOffset>01:00:01.5</XOffset><SampleRate>2</SampleRate></XValues>
<YValues unit="` + "\xb5" + `V"><RealValue><Data>1,,2.5</Data></RealValue></YValues></Waveforms>
<Waveforms><XValues><XOffset>01:00:03.5</XOffset><SampleRate>2</SampleRate></XValues>
<YValues unit="` + "\xb5" + `V"><RealValue><Data>4,56</Data></RealValue></YValues></Waveforms></RecordData></Record></ECGRecord>`
	log = `<Report Type="CprEventLog" PatientID="p"><DeviceType>LP15</DeviceType><PowerOn>2020-01-02T23:59:00</PowerOn><Events>
<Event Type="Defib"><ElapsedTime>PT1H2.5S</ElapsedTime></Event>
<Event Type="DeviceCompression"><ElapsedTime>PT1M</ElapsedTime><Values><Value Type="Rate">101,5</Value></Values></Event>
<Event Type="ChestCompression"><ElapsedTime>PT2M</ElapsedTime><Values><Value Type="DeletedByUser">Yes</Value></Values></Event>
</Events></Report>`
	report = `<Report Type="Continuous" PatientID="p"><Events>
<Event Type="Defib"><DateTime>2020-01-03T00:59:02.5</DateTime></Event>
<Event Type="QRSSense_Internal"><DateTime>2020-01-03T00:00:00</DateTime></Event>
<Event Type="Annotations"><DateTime>2020-01-03T00:00:10</DateTime><Label>Adrenalin</Label></Event>
</Events><PowerOnDateTime>2020-01-02T23:59:00</PowerOnDateTime></Report>`

	channel            = "Impedance [µV] 2 Hz from 3601.5: [1 NaN 2.5 NaN 4 56]"
	shock, compression = "shock at 3602.5", "compression at 60, 0 mm, 101.5 /min"
)

func folder(files map[string]string, name string) *source.File {
	dir := fstest.MapFS{}
	for name, text := range files {
		dir[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return &source.File{Name: name, Data: dir[name].Data, Dir: dir}
}

func TestAnyFileOpensTheWholeCase(t *testing.T) {
	files := map[string]string{"case/w.xml": waveforms, "case/l.xml": log, "case/r.XML": report}
	for name := range files {
		readertest.Check(t, Read, folder(files, name), channel, shock, compression, "Adrenalin at 70")
	}
}

func TestOtherCasesAreNotMixedIn(t *testing.T) {
	files := map[string]string{
		"w.xml":         waveforms,
		"patient.xml":   strings.Replace(log, `"p"`, `"q"`, 1),
		"other-day.xml": strings.Replace(log, "01-02T", "01-01T", 1),
	}
	readertest.Check(t, Read, folder(files, "w.xml"), channel, "!no compression marks")
	readertest.Check(t, Read, &source.File{Data: []byte(log)}, shock, compression, "!no waveforms")
}

func TestCutOffKeepsWholeValues(t *testing.T) {
	cut, _, _ := strings.Cut(waveforms, "6</Data>")
	files := map[string]string{"w.xml": cut, "l.xml": log[:len(log)-40]}
	readertest.Check(t, Read, folder(files, "w.xml"),
		strings.Replace(channel, " 56", "", 1), shock, compression, "!cut off", "!l.xml: the file is cut off")
}

func TestVitalSignsAreTrends(t *testing.T) {
	entry := func(eventType, elapsed, description string, values ...string) string {
		text := `<Event Type="` + eventType + `"><ElapsedTime>` + elapsed + `</ElapsedTime>` +
			`<Description>` + description + `</Description><Values>`
		for _, v := range values {
			name, value, _ := strings.Cut(v, "=")
			text += `<Value Type="` + name + `">` + value + `</Value>`
		}
		return text + `</Values></Event>`
	}
	data := `<Report Type="EventLog"><Events>` +
		entry("Annotations", "PT1S", "Vitals", "VitalsHeartRate=", "VitalsIP1Mean=70", "VitalsIP1MeanStatus=0",
			"VitalsPaddlesType=254") +
		entry("Defib", "PT2S", "Shock 1", "DefibEnergy=200", "VitalsIP1Mean=0", "VitalsIP1MeanStatus=4", "VitalsTemp=36,5") +
		entry("Defib", "PT3S", "Schock 2, 300 J", "VitalsHeartRate=61", "VitalsCO2=---") +
		`</Events></Report>`
	readertest.Check(t, Read, &source.File{Data: []byte(data)},
		"Trend HR [/min] 1 Hz from 3: [61]", "Trend IP1 Mean [mmHg] 1 Hz from 1: [70]", "Trend Temp [] 1 Hz from 2: [36.5]",
		"Vitals at 1", "shock at 2, 200 J", "shock at 3, 300 J", "!no numbers are left out of: VitalsCO2")
}

func FuzzRead(f *testing.F) {
	readertest.Fuzz(f, Detect, Read, []byte(waveforms), []byte(log), []byte(report))
}
