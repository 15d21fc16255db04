package table

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/signal"
)

// The clean table has 300 rows of two channels at 250 Hz.
const cleanRows = 300

func ppgAt(i int) float64 { return math.Round(1e3*math.Sin(float64(i)/9)) / 1e3 }
func ttiAt(i int) float64 { return math.Round(1e2*(1000+40*math.Cos(float64(i)/7))) / 1e2 }

// build writes the clean table with the given header and time stamps.
func build(header string, stamp func(i int) string) string {
	var text strings.Builder
	text.WriteString(header)
	for i := range cleanRows {
		fmt.Fprintf(&text, "%s%.3f,%.2f\n", stamp(i), ppgAt(i), ttiAt(i))
	}
	return text.String()
}

func scaled(format string, zero, step float64) func(int) string {
	return func(i int) string { return fmt.Sprintf(format, zero+step*float64(i)) }
}

var (
	seconds  = scaled("%.3f,", 0, 0.004)
	clean    = build("Time [s],PPG,TTI [µV]\n", seconds)
	german   = strings.NewReplacer(",", ";", ".", ",").Replace(clean)
	midnight = time.Date(2024, 3, 1, 23, 59, 59, 500e6, time.UTC)
)

func clocked(layout string) func(int) string {
	return func(i int) string { return midnight.Add(time.Duration(i)*4*time.Millisecond).Format(layout) + "," }
}

func read(t *testing.T, text string, rateHz float64) (*signal.Recording, error) {
	t.Helper()
	return Read(t.Context(), &source.File{Name: "x.csv", Data: []byte(text), RateHz: rateHz}, Options{})
}

// readClean fails unless the text gives the clean table's samples, and the
// given warning or none.
func readClean(t *testing.T, text string, rateHz float64, warning string) *signal.Recording {
	t.Helper()
	r, err := read(t, text, rateHz)
	if err != nil || len(r.Channels) != 2 {
		t.Fatalf("%.200s: %.300v, %v", text, fmt.Sprint(r), err)
	}
	for k, at := range []func(int) float64{ppgAt, ttiAt} {
		want := make([]float64, cleanRows)
		for i := range want {
			want[i] = at(i)
		}
		if c := r.Channels[k]; c.RateHz != 250 || c.StartSec != 0 || !slices.Equal(c.Samples, want) {
			t.Errorf("%s: %v Hz from %v s, %d samples, %.100s", c.Name, c.RateHz, c.StartSec, len(c.Samples), fmt.Sprint(c.Samples))
		}
	}
	if all := strings.Join(r.Warnings, "\n"); !strings.Contains(all, warning) || (warning == "" && all != "") {
		t.Errorf("warnings %q, want %q", all, warning)
	}
	return r
}

func encoded(e encoding.Encoding) string {
	text, _ := e.NewEncoder().String(clean)
	return text
}

func TestSpellingsGiveTheCleanTable(t *testing.T) {
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, c := range map[string]struct{ text, warning string }{
		"clean":              {clean, ""},
		"tabs":               {swap(",", "\t"), ""},
		"semicolons":         {swap(",", ";"), ""},
		"bars":               {swap(",", " | "), ""},
		"spaces":             {swap(",", " "), ""},
		"aligned":            {swap(",", "    ", "\n", "\n  "), ""},
		"padded":             {swap(",", ", "), ""},
		"decimal comma":      {german, ""},
		"comma and tabs":     {swap(",", "\t", ".", ","), ""},
		"comma and spaces":   {swap(",", " ", ".", ","), ""},
		"quoted commas":      {`"` + strings.TrimSuffix(swap(",", `","`, ".", ",", "\n", "\"\n\""), `"`), ""},
		"quoted lines":       {`"` + strings.TrimSuffix(swap("\n", "\"\n\""), `"`), ""},
		"thousands":          {strings.ReplaceAll(german, ";10", ";1.0"), ""},
		"thin thousands":     {strings.ReplaceAll(german, ";10", ";1\u202f0"), ""},
		"Swiss thousands":    {swap(",10", ";1'0", ",", ";"), ""},
		"minus sign":         {swap("-", "−"), ""},
		"CR LF":              {swap("\n", "\r\n"), ""},
		"CR":                 {swap("\n", "\r"), ""},
		"CR CR LF":           {swap("\n", "\r\r\n"), ""},
		"blank lines":        {"\n" + swap("\n", "\n\n"), ""},
		"empty rows":         {swap("\n0.400,", "\n,,\n0.400,") + ",,\n,,\n", ""},
		"no last line end":   {strings.TrimSpace(clean), ""},
		"trailing separator": {swap("\n", ",\n"), ""},
		"leading separator":  {"," + strings.TrimSuffix(swap("\n", "\n,"), ","), ""},
		"separator line":     {"sep=;\n" + german, ""},
		"UTF-8 mark":         {"\ufeff" + clean, ""},
		"UTF-16":             {encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), ""},
		"UTF-16 unmarked":    {encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)), ""},
		"Windows-1252":       {encoded(charmap.Windows1252), "Windows-1252"},
		"unit row":           {build("Time,PPG,TTI\ns,,µV\n", seconds), ""},
		"bracketed unit row": {build("Time,PPG,TTI\n(s),[-],[µV]\n", seconds), ""},
		"round brackets":     {build("t (sec),PPG,TTI (µV)\n", seconds), ""},
		"slashes":            {build("Time / s,PPG,TTI / µV\n", seconds), ""},
		"commas in names":    {build("\"Time, s\",PPG,\"TTI, µV\"\n", seconds), ""},
		"PhysioNet":          {build("'Elapsed time','PPG','TTI'\n'hh:mm:ss.mmm','','µV'\n", scaled("'0:%06.3f',", 0, 0.004)), ""},
		"NumPy":              {"# " + swap(",", " "), ""},
		"pandas":             {build(",time,PPG,TTI [µV]\n", func(i int) string { return fmt.Sprint(i, ",", seconds(i)) }), ""},
		"R":                  {build("time,PPG,TTI [µV]\n", func(i int) string { return fmt.Sprintf(`"%d",%s`, i+1, seconds(i)) }), ""},
		"title":              {"Pig 7, second run\n\n" + clean, "row 1: left out"},
		"settings":           {"Date,2024-03-01,\nGain,2,4\n1,2,3\n# note\n" + clean, "rows 1 to 4: left out"},
		"long preamble":      {strings.Repeat("key,12\n", 900) + clean, "rows 1 to 900: left out"},
		"rule":               {strings.Replace(clean, "\n", "\n-----------\n", 1), "row 2: left out"},
		"footer":             {clean + "\nMean,0.1,1000\nEnd of export\n300\n", "rows 303 to 305: left out"},
		"remark":             {swap("\n0.008,", "\n# probe moved, 3 cm\n0.008,"), "row 4: left out"},
		"repeated header":    {swap("\n0.020,", "\nTime [s],PPG,TTI [µV]\n0.020,"), "row 7: left out"},
		"cut in a row":       {clean + "1.200,0.9", "row 302 is cut off"},
		"cut in a number":    {clean + "1.200,0.941,10", "row 302 is cut off"},
		"cut after a comma":  {clean + "1.200,0.941,", "row 302 is cut off"},
		"cut in the time":    {clean + "1.", "row 302 is cut off"},
		"milliseconds":       {build("time_ms,PPG,TTI [µV]\n", scaled("%.0f,", 0, 4)), ""},
		"unstated ms":        {build("Time,PPG,TTI [µV]\n", scaled("%.0f,", 0, 4)), "taken to be in ms"},
		"unstated µs":        {build("timestamp,PPG,TTI [µV]\n", scaled("%.0f,", 0, 4000)), "taken to be in us"},
		"minutes":            {build("Time [min],PPG,TTI [µV]\n", scaled("%.6e,", 0, 0.004/60)), ""},
		"unknown name":       {build("Idő,PPG,TTI [µV]\n", seconds), "taken as the time"},
		"rate above":         {build("Sampling rate (Hz): 250\nPPG,TTI [µV]\n", func(int) string { return "" }), "250 Hz was taken from the text"},
		"interval above":     {build("Sample interval,4 ms\nn,PPG,TTI [µV]\n", scaled("%.0f,", 1, 1)), "250 Hz was taken from the text"},
	} {
		t.Run(name, func(t *testing.T) {
			r := readClean(t, c.text, 0, c.warning)
			if a, b := r.Channels[0], r.Channels[1]; a.Name != "PPG" || a.Unit != "" || b.Name != "TTI" || b.Unit != "µV" || !r.Start.IsZero() || len(r.Events) > 0 {
				t.Errorf("%q [%s], %q [%s], from %v, events %v", a.Name, a.Unit, b.Name, b.Unit, r.Start, r.Events)
			}
		})
	}
}

func TestClockTimes(t *testing.T) {
	epoch := float64(midnight.UnixMilli())
	const header = "Time,PPG,TTI\n"
	for name, text := range map[string]string{
		"ISO":         build(header, clocked("2006-01-02T15:04:05.000Z")),
		"ISO, spaced": build("stamp,PPG,TTI\n", clocked("2006-01-02 15:04:05.999")),
		"zone": build(header, func(i int) string {
			return midnight.Add(time.Duration(i)*4e6).In(time.FixedZone("", -9000)).Format(time.RFC3339Nano) + ","
		}),
		"German":       build(header, clocked(`"02.01.2006 15:04:05,000"`)),
		"American":     build(header, clocked("1/2/06 3:04:05.000 PM")),
		"British":      build(header, clocked("02/01/2006 15:04:05.000")),
		"MATLAB":       build(header, clocked("02-Jan-2006 15:04:05.000")),
		"two columns":  build("Date,"+header, clocked("2006-01-02, 15:04:05.000")),
		"no header":    build("", clocked("2006-01-02 15:04:05.000")),
		"epoch":        build(header, scaled("%.3f,", epoch/1e3, 0.004)),
		"epoch, named": build("Time [s],PPG,TTI\n", scaled("%.3f,", epoch/1e3, 0.004)),
		"epoch in ms":  build(header, scaled("%.0f,", epoch, 4)),
		"epoch in ns":  build(header, scaled("%.0f000000,", epoch, 4)),
	} {
		t.Run(name, func(t *testing.T) {
			if r := readClean(t, text, 0, ""); !r.Start.Equal(midnight) {
				t.Errorf("starts at %v", r.Start)
			}
		})
	}
	if r := readClean(t, build(header, clocked("15:04:05.000")), 0, ""); r.Start.Format("15:04:05.000") != "23:59:59.500" {
		t.Errorf("a time of day starts at %v", r.Start)
	}
	both := build("Clock,Time [s],PPG,TTI\n", func(i int) string { return clocked("2006-01-02 15:04:05")(i) + seconds(i) })
	if r := readClean(t, both, 0, `"Clock" is no channel`); !r.Start.Equal(midnight.Truncate(time.Second)) {
		t.Errorf("a second time column gives %v", r.Start)
	}
	days := build(header, scaled("%.11f,", 25569+epoch/864e5, 0.004/86400))
	if r := readClean(t, days, 0, "taken to be in d"); r.Start.Sub(midnight).Abs() > time.Millisecond {
		t.Errorf("a count of days starts at %v", r.Start)
	}
}

func TestRateFromTheUser(t *testing.T) {
	for _, text := range []string{
		build("PPG,TTI\n", func(int) string { return "" }),
		build("", func(int) string { return "" }),
		build("Sample,PPG,TTI\n", scaled("%.0f,", 1, 1)),
		build("Time [samples],PPG,TTI\n", scaled("%.0f,", 0, 1)),
		build("", scaled("%.0f,", 0, 1)),
	} {
		if _, err := read(t, text, 0); !errors.Is(err, source.ErrNeedRate) {
			t.Errorf("%.30q gives %v", text, err)
		}
		readClean(t, text, 250, "")
	}
	readClean(t, clean, 250, "")
	var across [3]string
	for line := range strings.Lines(clean) {
		for i, c := range strings.Split(strings.TrimSpace(line), ",") {
			across[i] += c + ","
		}
	}
	readClean(t, strings.Join(across[:], "\n"), 0, "the table was turned")
	if r, err := read(t, build("Volume,PPG,TTI\n", scaled("%.1f,", 0, 0.5)), 250); err != nil || len(r.Channels) != 3 {
		t.Errorf("a ramp was not kept as a channel: %v", err)
	}
	readClean(t, clean, 100, "own rate of 250 Hz was used")
	readClean(t, build("", seconds), 0, "column 1 rises evenly")
}

func TestSmallTables(t *testing.T) {
	for text, want := range map[string]string{
		"PPG\n1,5\n2,25\n-3\n":                                   "PPG [] 10 Hz [1.5 2.25 -3]",
		"1\n5\n\n2\n\n":                                          "Column 1 [] 10 Hz [1 5 NaN 2]; row 3: no values; taken as missing samples",
		"a,b\n1,5\n7,25\n":                                       "a [] 10 Hz [1 7]; b [] 10 Hz [5 25]",
		"a,b\nNA,5\n7,\n-,null\n2,#N/A\n":                        "a [] 10 Hz [NaN 7 NaN 2]; b [] 10 Hz [5 NaN NaN NaN]; row 4: no values; taken as missing samples",
		"t,a\n0,ERR\n.1,Inf\n.2,3\n":                             `a [] 10 Hz [NaN NaN 3]; rows 2 to 3: column "a" holds "ERR", which is no number; the sample is missing`,
		"a,b\nERR,1\n4,2\n3,0\n":                                 `a [] 10 Hz [NaN 4 3]; b [] 10 Hz [1 2 0]; row 2: column "a" holds "ERR", which is no number; the sample is missing`,
		"t,a,b\n0,5,5\n.1,4\n.2,1,1\n":                           "a [] 10 Hz [5 4 1]; b [] 10 Hz [5 NaN 1]; row 3: fewer cells than the rows before; the last samples are missing",
		"t,SpO2,on\n0,98%,TRUE\n.1,97%,FALSE\n":                  "SpO2 [%] 10 Hz [98 97]; on [] 10 Hz [1 0]",
		"t,ECG (II),x[0],Rise time [s]\n0,1,2,3\n.1,1,2,4\n":     "ECG (II) [] 10 Hz [1 1]; x[0] [] 10 Hz [2 2]; Rise time [s] 10 Hz [3 4]",
		"T [°C],Time [s]\n37,0\n38,0.1\n":                        "T [°C] 10 Hz [37 38]",
		"Time [s],1,2\n0,5,6\n0.1,7,8\n":                         "1 [] 10 Hz [5 7]; 2 [] 10 Hz [6 8]",
		"time_s,depth_mm\n0,5\n0.1,7\n":                          "depth_mm [] 10 Hz [5 7]",
		"t,a,Marker\n0,5,0\n.1,4,1\n":                            "a [] 10 Hz [5 4]; Marker [] 10 Hz [0 1]",
		"t,a,Comment\n0,5,\n.1,4,\"x, y\"\n.2,1,7\n":             "a [] 10 Hz [5 4 1]; x, y at 0.1+0; 7 at 0.2+0",
		"t,a,phase\n0,5,VF\n.1,4,VF\n.2,1,CPR\n":                 "a [] 10 Hz [5 4 1]; VF at 0+0.1; CPR at 0.2+0",
		"t,a\n0,5\n.1,4,shock\n.2,1\n.3,1\n.4,2\n":               "a [] 10 Hz [5 4 1 1 2]; shock at 0.1+0",
		"t,a,id\n0,5,pig7\n.1,4,pig7\n":                          `a [] 10 Hz [5 4]; column "id" holds text in every row, and was left out`,
		"t;a\n0,0;1.234\n0,1;2.345\n":                            `a [] 10 Hz [1234 2345]; in numbers such as 2.345 in column "a", the mark was taken as grouping thousands`,
		"a;b\n1,234;1\n2,345;0\n":                                "a [] 10 Hz [1.234 2.345]; b [] 10 Hz [1 0]; in numbers such as 2,345, the mark was taken as decimal and not as grouping thousands",
		"Time,a,Time,b\n0,1,0,5\n0.1,2,0.05,6\n,,0.1,7\n":        "a [] 10 Hz [1 2]; b [] 20 Hz [5 6 7]",
		"t1 (s),a,t2 (s),b\n0,1,0,5\n0.1,2,0.05,6\n,,0.1,7\n":    "a [] 10 Hz [1 2]; b [] 20 Hz [5 6 7]",
		"Time,Event\n12:00:00,arrest\n12:01:30,shock; 200 J\n":   "arrest at 0+0; shock; 200 J at 90+0",
		"t,ch,v\n0,a,1\n0,b,5\n.1,a,2\n.1,b,6\n.2,a,3\n.2,b,7\n": "a [] 10 Hz [1 2 3]; b [] 10 Hz [5 6 7]",
	} {
		r, err := read(t, text, 10)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		var parts []string
		for _, c := range r.Channels {
			parts = append(parts, fmt.Sprintf("%s [%s] %g Hz %v", c.Name, c.Unit, c.RateHz, c.Samples))
		}
		for _, e := range r.Events {
			parts = append(parts, fmt.Sprintf("%s at %g+%g", e.Label, e.TimeSec, e.DurationSec))
		}
		if got := strings.Join(append(parts, r.Warnings...), "; "); got != want {
			t.Errorf("%q\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestSlowerColumnKeepsItsRate(t *testing.T) {
	r, err := read(t, build("Time [s],HR,PPG,TTI\n", func(i int) string {
		if i%25 == 3 {
			return seconds(i) + fmt.Sprint(i, ",")
		}
		return seconds(i) + ","
	}), 0)
	if err != nil {
		t.Fatal(err)
	}
	if c := r.Channels[0]; c.RateHz != 10 || c.StartSec != 0.012 || len(c.Samples) != 12 || c.Samples[2] != 53 {
		t.Errorf("got %+v", c)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"Dear all,\nthe files follow.\n":       "no rows of numbers",
		"Time [s],PPG\n":                       "no rows of numbers were found under the header",
		"Time [s],PPG\n0,000,1,5\n0,004,2,5\n": "row 2 has 4 numbers under 2 names",
		strings.Repeat("a,1,", 4500) + "1\n":   "9001 columns",
	} {
		if _, err := read(t, text, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gives %v, want %s", text, err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, &source.File{Data: []byte(clean)}, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		clean[:200], german[:200], "a b\ns V\n1 2\n3 4\n", "Date,Time,x\n1/2/24,23:59:59,1\n2/2/24,0:00:00,\"a\"\n",
		"time_s,duration_s,label,rater\n1,2,a,b\n", "start,stop\n1,2\n30,41\n", "Time [s],a,Time [s],b,Events\n0,1,0,1,x\n1,1,2,1,\"[{\"\"time_s\"\":1}]\"\n",
	} {
		f.Add([]byte(seed), int8(0), int8(0), int8(0))
	}
	f.Fuzz(func(t *testing.T, data []byte, header, first, column int8) {
		file := &source.File{Data: data, RateHz: 100}
		options := Options{HeaderRow: int(header), FirstDataRow: int(first), TimeColumn: int(column)}
		_, _, _ = Preview(t.Context(), file, options)
		r, err := Read(t.Context(), file, options)
		if err != nil {
			return
		}
		for _, c := range r.Channels {
			if !(c.RateHz > 0) || !kernel.IsFinite(c.EndSec()) {
				t.Fatalf("%v Hz from %v s", c.RateHz, c.StartSec)
			}
		}
		for _, e := range r.Events {
			if !kernel.IsFinite(e.TimeSec+e.DurationSec) || e.DurationSec < 0 {
				t.Fatalf("%+v", e)
			}
		}
	})
}

// BenchmarkRead reads an hour of four channels at 250 Hz.
func BenchmarkRead(b *testing.B) {
	data := []byte("Time [s],PPG,TTI [Ohm],ABP [mmHg],ECG [mV]\n")
	for i := range 3600 * 250 {
		data = fmt.Appendf(data, "%.3f,%.4f,%.4f,%.2f,%.4f\n", float64(i)/250, ppgAt(i), ppgAt(2*i), ttiAt(i)/10, ppgAt(3*i))
	}
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(b.Context(), &source.File{Data: data}, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
