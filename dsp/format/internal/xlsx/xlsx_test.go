package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// workbook has a sheet of notes, one of samples from cell B3 on, a list of
// events and a summary. Times are shown in the given format, and samples rounded.
func workbook(tb testing.TB, rows int, timeFormat string, stamp func(i int) float64) []byte {
	tb.Helper()
	f := excelize.NewFile()
	must(tb, f.SetCellStr("Sheet1", "A1", "Notes on pig 7"))
	for _, sheet := range []string{"Data", "Marks", "Summary"} {
		_, err := f.NewSheet(sheet)
		must(tb, err)
	}
	for column, format := range map[string]string{"B": timeFormat, "C": "0.0"} {
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
		must(tb, err)
		must(tb, f.SetColStyle("Data", column, style))
	}
	must(tb, f.SetSheetRow("Data", "B3", &[]string{"Time", "ABP [mmHg]"}))
	for i := range rows {
		must(tb, f.SetSheetRow("Data", fmt.Sprint("B", i+4), &[]float64{stamp(i), float64(i%7) + 0.125}))
	}
	must(tb, f.SetSheetRow("Marks", "A1", &[]string{"time_s", "label"}))
	must(tb, f.SetSheetRow("Marks", "A2", &[]string{"1.5", "shock"}))
	must(tb, f.SetSheetRow("Summary", "A1", &[]string{"mean", "max"}))
	must(tb, f.SetSheetRow("Summary", "A2", &[]float64{3, 6}))
	data, err := f.WriteToBuffer()
	must(tb, err)
	return data.Bytes()
}

func TestTimesAsNumbersAndAsDays(t *testing.T) {
	const rows, dayStep = 700, 0.004 / 86400
	for format, c := range map[string]struct {
		zero, step float64
		start      time.Time
	}{
		"0.0":                 {0, 0.004, time.Time{}},
		"mm:ss.000":           {0, dayStep, time.Time{}},
		"hh:mm:ss":            {0.5, dayStep, time.Date(1970, 1, 1, 12, 0, 0, 0, time.UTC)},
		"yyyy-mm-dd hh:mm:ss": {45352.75, dayStep, time.Date(2024, 3, 1, 18, 0, 0, 0, time.UTC)},
		"dd/mm/yy":            {45352.75, dayStep, time.Date(2024, 3, 1, 18, 0, 0, 0, time.UTC)},
	} {
		file := &source.File{Data: workbook(t, rows, format, func(i int) float64 { return c.zero + float64(i)*c.step }), RateHz: 250}
		r, err := Read(t.Context(), file, "", table.Options{})
		if err != nil || !Detect(file) || len(r.Channels) != 1 {
			t.Fatalf("%s: %v, %v", format, r, err)
		}
		if got := r.Channels[0]; got.RateHz != 250 || got.Unit != "mmHg" || len(got.Samples) != rows || got.Samples[8] != 1.125 || r.Start.Sub(c.start).Abs() > 2*time.Microsecond {
			t.Errorf("%s: %v Hz, %d samples from %v", format, got.RateHz, len(got.Samples), r.Start)
		}
		want := []string{`sheet "Sheet1" was left out: no rows of numbers were found`, `sheet "Summary" was left out: it has no time column`}
		if !slices.Equal(r.Warnings, want) || !slices.Equal(r.Events, []signal.Event{{TimeSec: 1.5, Label: "shock"}}) {
			t.Errorf("%s: warnings %q, events %v", format, r.Warnings, r.Events)
		}
	}
}

func small(tb testing.TB) []byte {
	tb.Helper()
	return workbook(tb, 20, "0.0", func(i int) float64 { return float64(i) / 10 })
}

// withSheet returns the workbook with the XML of its samples edited.
func withSheet(tb testing.TB, data []byte, edit func([]byte) []byte) []byte {
	tb.Helper()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(tb, err)
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, member := range archive.File {
		if member.Name != "xl/worksheets/sheet2.xml" {
			must(tb, w.Copy(member))
			continue
		}
		from, err := member.Open()
		must(tb, err)
		content, err := io.ReadAll(from)
		must(tb, err)
		to, err := w.Create(member.Name)
		must(tb, err)
		_, err = to.Write(edit(content))
		must(tb, err)
	}
	must(tb, w.Close())
	return out.Bytes()
}

func TestDamage(t *testing.T) {
	data := small(t)
	cut := withSheet(t, data, func(xml []byte) []byte {
		before, _, _ := bytes.Cut(xml, []byte(`<row r="14"`))
		return before
	})
	r, err := Read(t.Context(), &source.File{Data: cut}, "Data", table.Options{})
	if err != nil || len(r.Channels[0].Samples) != 10 || !strings.Contains(strings.Join(r.Warnings, ""), "cut off") {
		t.Errorf("a cut-off sheet gives %v, %v", r, err)
	}
	for want, data := range map[string][]byte{"cut off": data[:len(data)/2], "save it as .xlsx": []byte(compoundMagic), `no sheet "Pig", only Sheet1, Data`: data} {
		if _, err := Read(t.Context(), &source.File{Data: data}, "Pig", table.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzRead varies a sheet's XML, since a changed zip file only fails its checksum.
func FuzzRead(f *testing.F) {
	data := small(f)
	f.Add([]byte(`<worksheet><sheetData><row r="2"><c r="B2" s="1"><v>0.5</v></c><c t="s"><v>1</v></c></row><row><c><v>1</v></c></row></sheetData></worksheet>`))
	f.Fuzz(func(t *testing.T, xml []byte) {
		file := &source.File{Data: withSheet(t, data, func([]byte) []byte { return xml }), RateHz: 1}
		if r, err := Read(t.Context(), file, "Data", table.Options{}); err == nil && r == nil {
			t.Fatal("neither a recording nor an error")
		}
	})
}
