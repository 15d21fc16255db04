package tdms

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

const all = hasMetadata | newObjectList | hasRawData

func pack(values ...any) []byte { return readertest.Pack(binary.LittleEndian, values...) }

func segment(contents int, objects [][]byte, values ...any) []byte {
	var metadata []byte
	if contents&hasMetadata != 0 {
		metadata = pack(len(objects), slices.Concat(objects...))
	}
	data := pack(values...)
	return pack([]byte(dataTag), contents, 4713, uint64(len(metadata)+len(data)), uint64(len(metadata)), metadata, data)
}

func channel(name string, index []byte, properties ...[]byte) []byte {
	return pack("/'g'/'"+name+"'", index, len(properties), slices.Concat(properties...))
}

func shorts(count uint64) []byte               { return pack(20, 2, 1, count) }
func number(name string, value float64) []byte { return pack(name, 10, value) }
func text(name, value string) []byte           { return pack(name, typeString, value) }
func startTime(sec int64) []byte {
	return pack("wf_start_time", typeTimestamp, uint64(1<<63), 3.7e9+sec)
}

var (
	twoHz = number("wf_increment", 0.5)
	both  = [][]byte{channel("a", shorts(2), twoHz, text("unit_string", "V")), channel("it''s", shorts(2), twoHz)}
	// Two chunks; data alone; then the second channel stops.
	incremental = slices.Concat(
		segment(all, both, []int16{1, 2, -1, -2, 3, 4, -3, -4}),
		segment(hasRawData, nil, []int16{5, 6, -5, -6}),
		segment(hasMetadata|hasRawData, [][]byte{channel("it''s", pack(-1))}, []int16{7, 8}),
	)
	daqmx = segment(all|interleaved, [][]byte{
		channel("a", pack(daqmxAnalog, -1, 1, uint64(2), 1, 3, 0, 2, 0, 0, 2, 4, 1), twoHz, number("NI_Number_Of_Scales", 3),
			text("NI_Scale[1]_Scale_Type", "Polynomial"), number("NI_Scale[1]_Polynomial_Input_Source", 0),
			number("NI_Scale[1]_Polynomial_Coefficients[0]", 1), number("NI_Scale[1]_Polynomial_Coefficients[1]", 0),
			number("NI_Scale[1]_Polynomial_Coefficients[2]", 2), text("NI_Scale[2]_Scale_Type", "Linear"),
			number("NI_Scale[2]_Linear_Slope", 10), number("NI_Scale[2]_Linear_Input_Source", 1)),
		channel("line", pack(daqmxDigital, -1, 1, uint64(2), 1, 0, 1, 2, uint8(0), 0, 2, 4, 1), twoHz),
	}, []int16{9, 2, 9, 3}, []uint8{0b100, 0b011})
)

func TestRead(t *testing.T) {
	untimed := segment(all, [][]byte{channel("a", shorts(2))}, []int16{1, 2})
	for name, c := range map[string]struct {
		file source.File
		want []string
	}{
		"incremental": {source.File{Data: incremental}, []string{
			"a [V] 2 Hz from 0: [1 2 3 4 5 6 7 8]", "it's [] 2 Hz from 0: [-1 -2 -3 -4 -5 -6]"}},
		"cut off": {source.File{Data: incremental[:len(incremental)-1]}, []string{
			"a [V] 2 Hz from 0: [1 2 3 4 5 6 7]", "it's [] 2 Hz from 0: [-1 -2 -3 -4 -5 -6]", "!cut off"}},
		"interleaved": {source.File{Data: segment(all|interleaved, both, []int16{1, -1, 2, -2})}, []string{
			"a [V] 2 Hz from 0: [1 2]", "it's [] 2 Hz from 0: [-1 -2]"}},
		"DAQmx": {source.File{Data: daqmx}, []string{"a [] 2 Hz from 0: [90 190]", "line [] 2 Hz from 0: [1 0]"}},
		"pause": {source.File{Data: slices.Concat(
			segment(all, [][]byte{channel("a", shorts(2), twoHz, startTime(0))}, []int16{1, 2}),
			segment(all, [][]byte{channel("a", pack(sameIndex), startTime(2))}, []int16{3, 4}),
		)}, []string{"a [] 2 Hz from 0: [1 2 NaN NaN 3 4]"}},
		"time channel and text": {source.File{Data: segment(all, [][]byte{
			channel("note", pack(28, typeString, 1, uint64(1), uint64(6))), channel("Time [ms]", shorts(2)), channel("a", shorts(2)),
		}, "hi", []int16{1000, 1004, 1, 2})}, []string{"a [] 250 Hz from 1: [1 2]", "!left out: note"}},
		"unknown scale": {source.File{Data: segment(all, [][]byte{channel("a", shorts(1), twoHz, text("unit_string", "K"),
			number("NI_Number_Of_Scales", 1), text("NI_Scale[0]_Scale_Type", "RTD"))}, []int16{1})},
			[]string{"a [] 2 Hz from 0: [1]", "!RTD scale is not applied"}},
		"wild count": {source.File{Data: segment(all, [][]byte{channel("a", shorts(1<<62), twoHz)}, []int16{1})},
			[]string{"a [] 2 Hz from 0: [1]"}},
		"the file's scale and rate": {source.File{Data: segment(all, [][]byte{
			pack("/", -1, 3, text("NI_Scale[0]_Scale_Type", "Linear"), number("NI_Scale[0]_Linear_Slope", 2),
				number("Sample Rate (Hz)", 5)),
			channel("a", shorts(2), number("wf_increment", 1)),
		}, []int16{1, 2})}, []string{"a [] 5 Hz from 0: [2 4]"}},
		"no rate":    {source.File{Data: untimed}, []string{"!states no sampling rate"}},
		"given rate": {source.File{Data: untimed, RateHz: 5}, []string{"a [] 5 Hz from 0: [1 2]"}},
		"index file": {source.File{Data: []byte(indexTag)}, []string{"!open the .tdms file"}},
	} {
		t.Run(name, func(t *testing.T) { readertest.Check(t, Read, &c.file, c.want...) })
	}
}

func FuzzRead(f *testing.F) { readertest.Fuzz(f, Detect, Read, incremental, daqmx) }
