package matlab

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

func pack(values ...any) []byte { return readertest.Pack(binary.LittleEndian, values...) }

func tagged(kind int, values ...any) []byte {
	data := pack(values...)
	return pack(kind, string(data), make([]byte, -len(data)&7))
}

func array(class int, name string, rows, columns int, content ...[]byte) []byte {
	return tagged(elementArray, tagged(6, class, 0), tagged(5, rows, columns), tagged(1, []byte(name)), slices.Concat(content...))
}

func matrix(name string, rows int, values ...float64) []byte {
	return array(firstNumeric, name, rows, len(values)/rows, tagged(9, values))
}

func row(name string, values ...float64) []byte { return matrix(name, 1, values...) }

func chars(name string, rows int, text string) []byte {
	return array(classChar, name, rows, len(text)/rows, tagged(elementUTF8, []byte(text)))
}

func texts(name string, items ...string) []byte {
	var cells [][]byte
	for _, item := range items {
		cells = append(cells, chars("", 1, item))
	}
	return array(classCell, name, 1, len(items), cells...)
}

func structs(name string, fields []string, values ...[]byte) []byte {
	var names []byte
	for _, field := range fields {
		names = append(names, (field + "\x00\x00\x00\x00\x00\x00\x00\x00")[:8]...)
	}
	return array(classStruct, name, 1, len(values)/len(fields), tagged(5, 8), tagged(1, names), slices.Concat(values...))
}

func compressed(variable []byte) []byte {
	var buffer bytes.Buffer
	writer, _ := zlib.NewWriterLevel(&buffer, zlib.NoCompression)
	_, _ = writer.Write(variable)
	writer.Close()
	return pack(elementCompressed, buffer.String())
}

func file(variables ...[]byte) []byte {
	return pack(make([]byte, 124), uint16(version5), []byte("IM"), slices.Concat(variables...))
}

var (
	structArray = file(compressed(structs("ch", []string{"name", "unit", "Fs", "data"},
		chars("", 1, "ECG"), chars("", 1, "mV"), row("", 500), row("", 1, 2, 3),
		chars("", 1, "ABP"), chars("", 1, "mmHg"), row("", 125), row("", 4, 5))))
	labChart = file(row("data", 1, 2, 3, 4, 5), matrix("datastart", 2, 1, 3, 4, -1), matrix("dataend", 2, 2, 3, 5, -1),
		matrix("samplerate", 2, 2, 1, 2, 0), chars("titles", 2, "EACBGP"), chars("unittext", 1, "V"), matrix("unittextmap", 2, 1, -1, 1, -1),
		row("blocktimes", 738000, 738000+2.0/86400), row("tickrate", 2, 2), row("com", -1, 2, 1, 1, 1), chars("comtext", 1, "shock"))
	version4 = slices.Concat(pack(0, 1, 1, 0, "fs\x00", 5.0), pack(30, 2, 1, 0, "x\x00", []int16{1, -2}))
)

func TestLayouts(t *testing.T) {
	fs, x := row("fs", 250), row("x", 1, 2, 3)
	const plainX = "x [] 250 Hz from 0: [1 2 3]"
	ramp, zeros := make([]float64, 20), make([]float64, 20)
	for i := range ramp {
		ramp[i] = 3 + float64(i)/50
	}
	whole := file(fs, compressed(matrix("m", 2, 1, 4, 2, 5, 3, 6)))
	for name, c := range map[string]struct {
		data []byte
		want []string
	}{
		"rate":           {file(x, row("Sampling_Rate", 250)), []string{plainX}},
		"interval":       {file(x, row("dt", 0.004)), []string{plainX}},
		"rate in header": {file(x, structs("hdr", []string{"fs"}, row("", 250))), []string{plainX}},
		"vague rate":     {file(row("rate", 100), fs, x), []string{plainX, "!left out: rate"}},
		"patient's name": {file(chars("name", 1, "pig 4"), fs, x), []string{plainX, "!left out: name"}},
		"no rate":        {file(x), []string{"!states no sampling rate"}},
		"rate for each": {file(x, row("y", 4, 5), row("fs_x", 250), row("yFs", 10)),
			[]string{plainX, "y [] 10 Hz from 0: [4 5]"}},
		"time": {file(row("t_ms", 2000, 2004, 2012, 2016), row("x", 1, 2, 3, 4), row("marks", 7, 8)),
			[]string{"x [] 250 Hz from 2: [1 2 NaN 3 4]", "!skips ahead", "!no rate are left out, unless a rate is given: marks"}},
		"time in samples": {file(row("t", 1, 2, 3), fs, x), []string{plainX, "!do not agree"}},
		"rows":            {whole, []string{"m 1 [] 250 Hz from 0: [1 2 3]", "m 2 [] 250 Hz from 0: [4 5 6]"}},
		"cut off": {whole[:len(whole)-18],
			[]string{"m 1 [] 250 Hz from 0: [1 2]", "m 2 [] 250 Hz from 0: [4 5]", "!cut off"}},
		"AcqKnowledge": {file(matrix("data", 3, 1, 2, 3, 4, 5, 6), row("isi", 4), chars("isi_units", 1, "ms"),
			chars("labels", 2, "EACBGP"), texts("units", "mV", "")),
			[]string{"ECG [mV] 250 Hz from 0: [1 2 3]", "ABP [] 250 Hz from 0: [4 5 6]"}},
		"named time column": {file(matrix("m", 3, 1, 1.5, 2, 4, 5, 6), texts("names", "Time [s]", "TTI [Ohm]")),
			[]string{"TTI [Ohm] 2 Hz from 1: [4 5 6]"}},
		"unnamed time column": {file(matrix("m", 20, slices.Concat(ramp, zeros)...)),
			[]string{fmt.Sprint("m 2 [] 50 Hz from 3: ", zeros), "!taken as the time"}},
		"struct array": {structArray, []string{"ECG [mV] 500 Hz from 0: [1 2 3]", "ABP [mmHg] 125 Hz from 0: [4 5]"}},
		"LabChart":     {labChart, []string{"ECG [V] 2 Hz from 0: [1 2 NaN NaN 4 5]", "ABP [] 1 Hz from 0: [3]", "shock at 2.5"}},
		"letters are no units": {file(fs, x, row("h", 1, 2, 3), row("s", 1, 2, 3)),
			[]string{plainX, "h [] 250 Hz from 0: [1 2 3]", "s [] 250 Hz from 0: [1 2 3]"}},
		"rate as text": {file(x, chars("fs", 1, "250 Hz")), []string{plainX}},
		"start":        {file(x, fs, row("t0", 2)), []string{"x [] 250 Hz from 2: [1 2 3]"}},
		"EEGLAB's times in ms": {file(structs("EEG", []string{"data", "srate", "times"}, row("", 1, 2, 3), row("", 250), row("", 0, 4, 8))),
			[]string{"EEG.data [] 250 Hz from 0: [1 2 3]"}},
		"a struct of rates": {file(x, structs("fs", []string{"x"}, row("", 250))), []string{plainX}},
		"times since 1970":  {file(x, row("Timestamp", 1710417600000, 1710417600004, 1710417600008)), []string{plainX}},
		"unnamed time vector": {file(row("a", ramp...), row("b", zeros...)),
			[]string{fmt.Sprint("b [] 50 Hz from 3: ", zeros), "!a rises evenly"}},
		"events": {file(x, fs, structs("events", []string{"time_s", "label"}, row("", 1, 2), texts("", "VF", "shock"))),
			[]string{plainX, "VF at 1", "shock at 2"}},
		"LabChart's simple blocks": {file(matrix("data_block1", 1, 1, 2), row("ticktimes_block1", 0, 0.5),
			matrix("data_block2", 1, 3, 4), row("ticktimes_block2", 0, 0.5), row("comtick_block2", 1), chars("comtext_block2", 1, "VF")),
			[]string{"Channel 1 [] 2 Hz from 0: [1 2 3 4]", "VF at 1.5", "block 2 at 1", "!no usable time"}},
		"version 4": {version4, []string{"x [] 5 Hz from 0: [1 -2]"}},
		"wild size": {file(array(firstNumeric, "x", 1<<30, 1<<30, tagged(9, 1.0))), []string{"!x has 1 values"}},
	} {
		t.Run(name, func(t *testing.T) { readertest.Check(t, Read, &source.File{Data: c.data}, c.want...) })
	}
}

func TestStatedRateWinsOverGivenOne(t *testing.T) {
	readertest.Check(t, Read, &source.File{Data: version4, RateHz: 99}, "x [] 5 Hz from 0: [1 -2]")
}

func FuzzRead(f *testing.F) {
	readertest.Fuzz(f, Detect, Read, structArray, labChart, version4,
		file(structs("s", []string{"t", "x", "labels"}, row("", 1, 2, 4), matrix("", 3, 1, 2, 3, 4, 5, 6), texts("", "a", "b"))))
}
