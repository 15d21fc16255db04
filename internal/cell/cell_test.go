package cell

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestNumberAgreesWithStrconv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[-+]?[0-9]{0,18}\.?[0-9]{0,18}([eE][-+]?[0-9]{1,3})?`).Draw(t, "text")
		want, err := strconv.ParseFloat(text, 64)
		for mark, spelled := range map[byte]string{Point: text, Comma: strings.ReplaceAll(text, ".", ",")} {
			if got, ok := Number([]byte(spelled), mark); ok != (err == nil) || (ok && got != want) {
				t.Fatalf("%q is %v, %v; want %v, %v", spelled, got, ok, want, err)
			}
		}
	})
}

func TestNumberGrouping(t *testing.T) {
	for text, want := range map[string]float64{"1,234.5": 1234.5, "-12,345,678": -12345678, "1 234": 1234, "1'234.5": 1234.5, "'−1.5'": -1.5, `="7"`: 7, "(1.5)": -1.5, "2.5-": -2.5, "１.５": 1.5} {
		if got, ok := Number([]byte(text), Point); !ok || got != want {
			t.Errorf("%q is %v, %v", text, got, ok)
		}
	}
	for _, text := range []string{"1,5", "0,004", "1234,567", "1,23,456", "1.234,5", ",123", "1,2345", "1 2", "0x10", "1_000", "Inf", "NaN", "1e999", "1-2"} {
		if got, ok := Number([]byte(text), Point); ok {
			t.Errorf("%q is %v", text, got)
		}
	}
}

func TestClockAgreesWithTime(t *testing.T) {
	layouts := []string{
		time.RFC3339Nano, "2006/01/02 15:04:05.000", "02.01.2006 15:04:05,000", "2/1/06 3:04:05.000 pm", "2 January 2006 15:04:05.000",
		"Jan 2, 2006, 3:04:05.000 PM -0700", "2006-01-02 15:04:05.000 UTC-07:00",
	}
	rapid.Check(t, func(t *rapid.T) {
		layout, zone := rapid.SampledFrom(layouts).Draw(t, "layout"), 0
		if strings.Contains(layout, "07") {
			zone = 1800 * rapid.IntRange(-24, 24).Draw(t, "zone")
		}
		want := time.UnixMilli(rapid.Int64Range(1e9, 3e12).Draw(t, "ms")).In(time.FixedZone("", zone))
		c, ok := ReadClock([]byte(want.Format(layout)), true)
		if !ok || !c.Time(c.Sec).Equal(want) || c.ZoneSec != zone {
			t.Fatalf("%s is %+v, %v", want.Format(layout), c, ok)
		}
	})
	for _, text := range []string{"12", "1.5", "1.2.3", "30.02.2024", "2024-13-01", "12:61:00", "12:00:00 sharp", "May", "1 234 567"} {
		if c, ok := ReadClock([]byte(text), false); ok {
			t.Errorf("%q is %+v", text, c)
		}
	}
}

func scanAll(text string, separator byte) (rows [][]string) {
	for s := NewScanner([]byte(text), separator); s.Next(); {
		rows = append(rows, s.Strings())
	}
	return rows
}

func TestScannerReadsWhatEncodingCSVWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOf(rapid.SliceOfN(rapid.StringOf(rapid.RuneFrom([]rune("a1,;\"\n\r"))), 1, 4)).Draw(t, "rows")
		var text bytes.Buffer
		if err := csv.NewWriter(&text).WriteAll(want); err != nil {
			t.Fatal(err)
		}
		if got := scanAll(text.String(), ','); !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%q is %q", text.String(), got)
		}
	})
}

func TestStrayQuoteSwallowsNoRows(t *testing.T) {
	want := [][]string{{"1", `"open`}, {"2", `5" tube`}, {"3", ""}}
	if got := scanAll("1,\"open\n2,5\" tube\n3,", ','); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q", got)
	}
}

func TestDecode(t *testing.T) {
	for _, c := range []struct{ data, encoding string }{
		{"°C", ""}, {"\xef\xbb\xbf\xb0C", ""}, {"\xb0C", ""}, {"\xa1C", "macintosh"}, {"\x81\x8bC", "Shift_JIS"}, {"°C\x00\x00", ""},
		{"\xfe\xff\x00\xb0\x00C", ""}, {"\xff\xfe\x00\x00\xb0\x00\x00\x00C\x00\x00\x00", ""},
	} {
		if text, err := Decode([]byte(c.data), c.encoding); err != nil || string(text.Bytes) != "°C" {
			t.Errorf("%q is %q, %v", c.data, text.Bytes, err)
		}
	}
	if _, err := Decode(nil, "morse"); err == nil {
		t.Error("an unknown encoding was accepted")
	}
	if head := Head([]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR")); head != nil {
		t.Errorf("a picture is the text %q", head)
	}
}
