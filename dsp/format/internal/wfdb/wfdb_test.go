package wfdb

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/mewkiz/flac"
	"github.com/mewkiz/flac/frame"
	"github.com/mewkiz/flac/meta"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

type files map[string]string

func (s files) file(name string) *source.File {
	dir := fstest.MapFS{}
	for name, text := range s {
		dir[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return &source.File{Name: name, Data: []byte(s[name]), Dir: dir}
}

// words encodes samples in format 16, or the words of an annotation file.
func words(values ...int) string {
	var data []byte
	for _, v := range values {
		data = binary.LittleEndian.AppendUint16(data, uint16(v))
	}
	return string(data)
}

// flacOf encodes blocks that each hold the numbers 0 to 15.
func flacOf(tb testing.TB, blocks int) string {
	tb.Helper()
	var data bytes.Buffer
	encoder, err := flac.NewEncoder(&data, &meta.StreamInfo{BlockSizeMin: 16, BlockSizeMax: 16, SampleRate: 96000, NChannels: 1, BitsPerSample: 16})
	for ; blocks > 0 && err == nil; blocks-- {
		err = encoder.WriteFrame(&frame.Frame{
			Header: frame.Header{HasFixedBlockSize: true, BlockSize: 16, SampleRate: 96000, BitsPerSample: 16},
			Subframes: []*frame.Subframe{{
				SubHeader: frame.SubHeader{Pred: frame.PredVerbatim}, NSamples: 16,
				Samples: []int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
			}},
		})
	}
	if err != nil {
		tb.Fatal(err)
	}
	return data.String()
}

func describe(r *signal.Recording) (text string) {
	for _, c := range r.Channels {
		text += fmt.Sprintf("%s/%s@%v%v ", c.Name, c.Unit, c.RateHz, c.Samples)
	}
	for _, e := range r.Events {
		text += fmt.Sprintf("%s:%s@%v ", e.Rater, e.Label, e.TimeSec)
	}
	return strings.TrimSpace(text)
}

const (
	line = "r.dat 16 1/V 16 0 0 0 0 x\n"
	x123 = "x/V@10[1 2 3]"
)

type readCase struct {
	files    files
	want     string
	warnings []string
}

// checkCases reads r.hea, beside an r.dat of 1, 2, 3 unless a case has its own.
func checkCases(t *testing.T, cases map[string]readCase) {
	t.Helper()
	for name, c := range cases {
		if c.files["r.dat"] == "" {
			c.files["r.dat"] = words(1, 2, 3)
		}
		r, err := Read(t.Context(), c.files.file("r.hea"))
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := describe(r); got != c.want || !slices.EqualFunc(r.Warnings, c.warnings, strings.Contains) {
			t.Errorf("%s: read %s with warnings %q, want %s and %q", name, got, r.Warnings, c.want, c.warnings)
		}
	}
}

func TestSignals(t *testing.T) {
	twoBlocks := flacOf(t, 2)
	checkCases(t, map[string]readCase{
		"defaults":     {files{"r.hea": "r 1\r\nr.dat 16\r\n"}, "signal 1/mV@250[0.005 0.01 0.015]", nil},
		"baseline":     {files{"r.hea": "r 1 10\nr.dat\t16+2 -2(1)/\xb0C 16 7 0 0 0 a b"}, "a b/°C@10[-0.5 -1]", nil},
		"missing":      {files{"r.hea": "r 1 10\n" + line, "r.dat": words(1, math.MinInt16)}, "x/V@10[1 NaN]", nil},
		"differences":  {files{"r.hea": "r 1 10\nr.dat 8 1/V 8 0 5 0 0 x", "r.dat": "\x00\x80\x7f"}, "x/V@10[5 -123 4]", nil},
		"skew":         {files{"r.hea": "r 1 10 2\nr.dat 16x2:1 1/V 16 0 0 0 0 x", "r.dat": words(1, 2, 3, 4)}, "x/V@20[3 4 NaN NaN]", nil},
		"311 ends odd": {files{"r.hea": "r 1 10\nr.dat 311 1/V 10 0 0 0 0 x", "r.dat": "\x01\xfc\x0f"}, "x/V@10[1 -1]", nil},
		"filled up":    {files{"r.hea": "r 1 10 3\n" + line, "r.dat": words(1, 2, 3, 0, 0)}, x123, nil},
		"other folder": {files{"r.hea": "r 1 10\n../../" + line}, x123, nil},
		"longer":       {files{"r.hea": "r 1 10 1\n" + line}, "x/V@10[1]", []string{"holds 3 frames"}},
		"cut off":      {files{"r.hea": "r 1 10 999999999999\n" + line}, x123, []string{"3 of 999999999999"}},
		"checksum":     {files{"r.hea": "r 1 10 3\nr.dat 16 1/V 16 0 0 7 0 x"}, x123, []string{"checksum"}},
		"bad date":     {files{"r.hea": "r 1 10 3 1:2:3 31/31/2000\n" + line}, x123, []string{"no clock"}},
		"short header": {files{"r.hea": "r 2 10\n" + line}, x123, []string{"1 of its 2"}},
		"long header":  {files{"r.hea": "r 1 10\n" + line + line}, x123, []string{"line 3"}},
		"lost file":    {files{"r.hea": "r 2 10\nlost.dat 16\n" + line}, x123, []string{"lost.dat"}},
		"FLAC cut off": {
			files{"r.hea": "r 1 10\nr.dat 516+13 1/V 16 0 0 0 0 x", "r.dat": twoBlocks[:len(twoBlocks)-3]}, "x/V@10[13 14 15]", []string{"up to sample 16"},
		},
	})
}

func TestSegments(t *testing.T) {
	const first, layout = "a 1 10 3\n" + line, "l 2 10 0\n~ 0 1/V 16 0 0 0 0 y\n~ 0 1/V 16 0 0 0 0 x"
	checkCases(t, map[string]readCase{
		"layout": {
			files{"r.hea": "r/3 2 10\nl 0\n~ 1\na 3", "l.hea": layout, "a.hea": first}, "y/V@10[NaN NaN NaN NaN] x/V@10[NaN 1 2 3]", nil,
		},
		"renamed": {
			files{"r.hea": "r/2 1 10\na 3\nb 3", "a.hea": first, "b.hea": strings.Replace(first, " x", " z", 1)}, "x/V@10[1 2 3 1 2 3]", nil,
		},
		"other unit": {
			files{"r.hea": "r/2 1 10\na 3\nb 3", "a.hea": first, "b.hea": strings.Replace(first, "/V", "/uV", 1)},
			"x/V@10[1 2 3 NaN NaN NaN] x/uV@10[NaN NaN NaN 1 2 3]", []string{"another unit"},
		},
		"lost":     {files{"r.hea": "r/2 1 10\nb 1\na 3", "a.hea": first}, "x/V@10[NaN 1 2 3]", []string{"segment b"}},
		"itself":   {files{"r.hea": "r/2 1 10\nr 1\na 3", "a.hea": first}, "x/V@10[NaN 1 2 3]", []string{"segments of its own"}},
		"wild gap": {files{"r.hea": "r/3 1 10\na 3\n~ 99999999999\na 3", "a.hea": first}, x123, []string{"first 3 of"}},
	})
}

func TestAnnotations(t *testing.T) {
	mark := func(code, ticks int) string { return words(code<<10 | ticks) }
	text := func(s string) string { return mark(63, len(s)) + s + strings.Repeat("\x00", len(s)%2) }
	note := func(s string) string { return mark(22, 0) + text(s) }
	with := func(annotations string) files { return files{"r.hea": "r 1 10\n" + line, "r.atr": annotations} }
	const end = "\x00\x00"
	checkCases(t, map[string]readCase{
		"labels": {
			with(note("awake") + mark(1, 5) + mark(61, 1) + mark(28, 5) + text("(VF") + mark(59, 0) + words(1, 4) + mark(45, 0) + end),
			x123 + " atr:awake@0 atr:N@0.5 atr:+ (VF@1 atr:[45]@6555", nil,
		},
		"prologue": {
			with(note("## time resolution: 100") + note("## annotation type definitions") + note("45 C compression") + note("## end of definitions") + mark(45, 50) + end),
			x123 + " atr:C@0.5", nil,
		},
		"cut off":    {with(mark(5, 5) + mark(59, 0) + words(1)), x123 + " atr:V@0.5", []string{"cut off after 1"}},
		"other data": {with(mark(5, 5) + mark(55, 0)), x123, []string{"byte 2 has the unknown code 55"}},
		"text":       {with("some remarks\n"), x123, nil},
		"alone":      {files{"r.hea": "r 0 10", "r.atr": mark(1, 5) + end}, "atr:N@0.5", nil},
	})
}

func TestUnreadableRecordsNamePlaceAndCause(t *testing.T) {
	for header, want := range map[string]string{
		"# nothing":            "no record line",
		"r 1 fast\n" + line:    `line 1: the rate "fast"`,
		"r 1\n\nr.dat 16 much": `line 3: the gain "much"`,
		"r 1\nr.dat 17":        "no sample format 17",
		"r 1\nr.dat 516":       "not the FLAC stream",
		"r 1\nr.dat 16+99":     "no whole frame",
		"r 1\nlost.dat 16":     "lost.dat: file does not exist",
		"r/1 1\n~ 5":           "no segment",
		"r 0":                  "lists no signal",
	} {
		f := files{"r.hea": header, "r.dat": words(1, 2, 3)}.file("r.hea")
		if _, err := Read(t.Context(), f); !Detect(f) || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestStart(t *testing.T) {
	for stated, want := range map[string]string{
		"1:02:03.5 4/5/2006": "2006-05-04T01:02:03.5Z", "13:00:00": "1970-01-01T13:00:00Z", "2:03": "1970-01-01T00:02:03Z",
		"0:0:0 0/0/0": "0001-01-01T00:00:00Z",
	} {
		h, err := parseHeader([]byte("r 0 250 0 " + stated))
		if err != nil || h.start.Format(time.RFC3339Nano) != want || len(h.warnings) > 0 {
			t.Errorf("%s: header %+v, error %v", stated, h, err)
		}
	}
}

func TestDetect(t *testing.T) {
	folder := files{
		"r.hea": "r 1 10\n" + line, "renamed": "r 1 10\n" + line, "r.dat": words(1, 2), "r.csv": "t,x\n0,1\n", "r.edf": words(0),
		"other.dat": words(1, 2), "numbers.txt": "0 1 250\n1 16 200\n", "labels.txt": "lead 1\nII 16\n",
	}
	for name := range folder {
		if got, want := Detect(folder.file(name)), slices.Contains([]string{"r.hea", "renamed", "r.dat"}, name); got != want {
			t.Errorf("%s: detected is %v", name, got)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("r 2 10 2 1:2:3 4/5/2006\nr.dat 212x2:1+1 2(3)/V 12 0 0 1 0 x\nr.dat 212", words(1, 2, 3, 4, 5, 6), words(1<<10|5, 63<<10|1, 'x', 0))
	f.Add("r/3 1 10\na 3\n~ 2\na 1", words(1, 2, 3), "")
	f.Add("r 1\nr.dat 516", flacOf(f, 2), words(59<<10, 1, 1))
	f.Fuzz(func(t *testing.T, header, samples, annotations string) {
		r, err := Read(t.Context(), files{"r.hea": header, "a.hea": "a 1 10\n" + line, "r.dat": samples, "r.atr": annotations}.file("r.hea"))
		if err != nil {
			return
		}
		for _, c := range r.Channels {
			if !(c.RateHz > 0) || len(c.Samples) == 0 {
				t.Fatalf("%d samples at %v Hz", len(c.Samples), c.RateHz)
			}
		}
	})
}
