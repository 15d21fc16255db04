package acq

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// made describes a file of 100 ticks a second for the tests to build.
type made struct {
	revision   int
	order      binary.ByteOrder
	compressed bool
	channels   []madeChannel
	// strayBytes come before the list of sample types.
	strayBytes int
}

// A madeChannel's sample i is stored as first + i. Whole numbers have the scale 0.5 and the offset 1.
type madeChannel struct {
	count, divider, first int
	float                 bool
}

func (c madeChannel) stored(order binary.ByteOrder, i int) []byte {
	if c.float {
		return readertest.Pack(order, float64(c.first+i))
	}
	return readertest.Pack(order, int16(c.first+i))
}

func (c madeChannel) values() (values []float64) {
	for i := range c.count {
		if values = append(values, float64(c.first+i)); !c.float {
			values[i] = values[i]*0.5 + 1
		}
	}
	return values
}

func (m made) pack(values ...any) []byte { return readertest.Pack(m.order, values...) }

func (m made) bytes() []byte {
	modern := m.revision >= revision4
	file := bytes.Repeat([]byte{0}, 2414)
	copy(file, m.pack(int16(0), m.revision, len(file), int16(len(m.channels)), 0, 10.0))
	if m.compressed {
		copy(file[map[bool]int{false: 1936, true: 972}[modern]:], m.pack(1))
	}
	if m.revision >= 124 {
		file = append(file, m.pack(40, make([]byte, 36))...)
	}
	for i, c := range m.channels {
		header := make([]byte, 262)
		copy(header, m.pack(len(header), int16(i), fmt.Append(nil, "ch", i+1)))
		copy(header[68:], "mV")
		copy(header[88:], m.pack(c.count, 0.5, 1.0))
		copy(header[map[bool]int{false: 250, true: 152}[modern]:], m.pack(int16(c.divider)))
		file = append(file, header...)
	}
	file = append(file, map[bool][]byte{false: m.pack(int16(4), int16(0)), true: m.pack(8, 0)}[modern]...)
	if m.revision == revision4 { // a second block of settings, in which much looks like sample types
		block := bytes.Repeat(m.pack(int16(2)), 500)
		file = append(file, m.pack(4+len(block), block)...)
	} else {
		file = append(file, bytes.Repeat([]byte{0xFF}, m.strayBytes)...)
	}
	for _, c := range m.channels {
		file = append(file, m.pack(map[bool][]int16{false: {2, 2}, true: {8, 1}}[c.float])...)
	}
	if m.compressed {
		return slices.Concat(file, m.markers(), []byte("a journal"), m.streams())
	}
	return slices.Concat(file, m.interleaved(), m.markers())
}

func (m made) interleaved() (data []byte) {
	ticks := 0
	for _, c := range m.channels {
		ticks = max(ticks, c.count*c.divider)
	}
	for tick := range ticks {
		for _, c := range m.channels {
			if tick%c.divider == 0 && tick/c.divider < c.count {
				data = append(data, c.stored(m.order, tick/c.divider)...)
			}
		}
	}
	return data
}

func (m made) streams() (data []byte) {
	for _, c := range m.channels {
		var plain []byte
		for i := range c.count {
			plain = append(plain, c.stored(binary.LittleEndian, i)...)
		}
		var stream bytes.Buffer
		w, _ := zlib.NewWriterLevel(&stream, zlib.NoCompression)
		_, _ = w.Write(plain)
		w.Close()
		data = append(data, m.pack(60, make([]byte, 40), 3, 2, len(plain), stream.Len(), []byte("ch?mV"), stream.Bytes())...)
	}
	return data
}

// markers has one, "go" at tick 2.
func (m made) markers() []byte {
	if m.revision < revision4 {
		return m.pack(15, 1, 2, make([]byte, 6), int16(2), []byte("go\x00"))
	}
	more := 0
	for _, from := range []int{revisionLongMarkers, revisionMarkerDates} {
		if m.revision >= from {
			more += 8
		}
	}
	return m.pack(44+2*more, 2, make([]byte, 17+more), 2, make([]byte, 6), []byte("flag"), make([]byte, more), int16(3), []byte("go\x00"))
}

var twoRates = []madeChannel{{4, 1, 10, false}, {2, 2, 20, true}}

const (
	firstChannel  = "ch1 [mV] 100 Hz from 0: [6 6.5 7 7.5]"
	secondChannel = "ch2 [mV] 50 Hz from 0: [20 21]"
	theMarker     = "go at 0.02"
)

func TestEveryRevisionAndByteOrder(t *testing.T) {
	for _, revision := range []int{41, 45, 61, 84, 108, 121, 124, 128, 132, 140} {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			for _, compressed := range []bool{false, true} {
				data := made{revision, order, compressed, twoRates, revision % 7}.bytes()
				readertest.Check(t, Read, &source.File{Data: data}, firstChannel, secondChannel, theMarker)
			}
		}
	}
}

// The reader computes each sample's place, and the test's writer walks tick by tick.
func TestInterleavingOfAnyRatesAndLengths(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		ticks := 1 + random.IntN(300)
		if trial%50 == 0 {
			ticks += 2 * ticksPerBlock
		}
		m := made{revision: 132, order: binary.BigEndian}
		for range 1 + random.IntN(5) {
			c := madeChannel{divider: []int{1, 1, 2, 3, 4, 16, 512}[random.IntN(7)], first: random.IntN(99)}
			c.float = ticks > 300 || random.IntN(2) == 0
			c.count = max(1, []int{ticks, ticks + c.divider - 1, random.IntN(ticks)}[random.IntN(3)]/c.divider)
			m.channels = append(m.channels, c)
		}
		r, err := Read(t.Context(), &source.File{Data: m.bytes()})
		if err != nil || len(r.Warnings) > 0 {
			t.Fatalf("%+v: %v, %+v", m, err, r)
		}
		for i, c := range m.channels {
			if !slices.Equal(r.Channels[i].Samples, c.values()) {
				t.Fatalf("%+v: channel %d differs", m, i+1)
			}
		}
	}
}

func TestDamage(t *testing.T) {
	plain := made{132, binary.BigEndian, false, twoRates, 0}.bytes()
	compressed := made{132, binary.BigEndian, true, twoRates, 0}.bytes()
	with := func(data []byte, at int, values ...byte) []byte {
		return slices.Concat(data[:at], values, data[at+len(values):])
	}
	const firstHeader, samplesAt = 2454, 2994
	for name, c := range map[string]struct {
		data []byte
		want []string
	}{
		"cut in a header": {plain[:2800], []string{"!header of channel 2, at byte 2716, goes beyond the file's end"}},
		"no sample types": {plain[:samplesAt-2], []string{"!sample types is not at byte 2986"}},
		"no samples":      {plain[:samplesAt], []string{"!no sample can be read: the file ends at byte 2994"}},
		"cut in the samples": {plain[:samplesAt+15], []string{"ch1 [mV] 100 Hz from 0: [6 6.5 7]", "ch2 [mV] 50 Hz from 0: [20]",
			"!ends at byte 3009, and its samples should go on to byte 3018"}},
		"cut in the markers": {plain[:len(plain)-5], []string{firstChannel, secondChannel, "!markers at byte 3018 is cut off"}},
		"a negative count":   {with(plain, firstHeader+88, 0xFF), []string{"!channel 1, at byte 2454, states -16777212 samples"}},
		"too many channels":  {with(plain, 10, 2), []string{"!514 channels, and the limit"}},
		"a spectrum":         {with(plain, 13, 2), []string{firstChannel, secondChannel, theMarker, "!axis is not time"}},
		"cut in a stream": {compressed[:len(compressed)-12], []string{firstChannel, "ch2 [mV] 50 Hz from 0: [20]", theMarker,
			"!ch2: the file ends at byte"}},
		"a wrong checksum": {with(compressed, len(compressed)-1, 0), []string{firstChannel, theMarker,
			"!ch2: its compressed samples at byte 3", "!left out: ch2"}},
	} {
		t.Run(name, func(t *testing.T) { readertest.Check(t, Read, &source.File{Data: c.data}, c.want...) })
	}
}

func readShared(t *testing.T, name string) *signal.Recording {
	t.Helper()
	data, err := os.ReadFile(shared.Path(t, "formats/acq/"+name+".acq"))
	if err != nil {
		t.Fatal(err)
	}
	r, err := Read(t.Context(), &source.File{Data: data})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// The four files hold one recording, so each is a check on the others.
func TestVersionsOfOneRecordingAgree(t *testing.T) {
	const soundSec = 241 * 512 / 2000.0
	want := readShared(t, "physio-5.0.1")
	if start := want.Start.Format("2006-01-02 15:04"); start != "2016-02-02 16:30" || len(want.Warnings) > 0 {
		t.Errorf("starts at %s, with the warnings %q", start, want.Warnings)
	}
	if e := want.Events[1]; e.Label != "Breathe In" || e.TimeSec != 4.309 {
		t.Errorf("the second event is %+v", e)
	}
	for name, c := range map[string]struct {
		warning string
		toSec   float64
	}{
		"physio-5.0.1-c": {"moved later", math.Inf(1)},
		"physio-3.8.1":   {"from 61.696 s to the end look scrambled", soundSec},
		"physio-3.8.1-c": {"from 61.696 s to the end look scrambled", soundSec},
	} {
		got := readShared(t, name)
		if len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], c.warning) {
			t.Errorf("%s: warnings %q", name, got.Warnings)
		}
		if !slices.Equal(got.Events, want.Events) {
			t.Errorf("%s: events %v, want %v", name, got.Events, want.Events)
		}
		for i, channel := range got.Channels {
			if !slices.Equal(channel.Slice(0, c.toSec).Samples, want.Channels[i].Slice(0, c.toSec).Samples) {
				t.Errorf("%s: %s differs", name, channel.Name)
			}
		}
	}
}

func TestMarkersOfAnOldMacintoshFile(t *testing.T) {
	r := readShared(t, "r35_test")
	want := []signal.Event{{TimeSec: 0.06, Label: "marker"}, {TimeSec: 6.72, Label: "3-23/1"}, {TimeSec: 41.41, Label: "23-3/1"}}
	if len(r.Events) != 7 || !slices.Equal(r.Events[:3], want) || len(r.Warnings) > 0 {
		t.Errorf("events %v, warnings %q", r.Events, r.Warnings)
	}
}

func FuzzRead(f *testing.F) {
	readertest.Fuzz(f, Detect, Read,
		made{41, binary.LittleEndian, false, twoRates, 0}.bytes(), made{132, binary.BigEndian, true, twoRates, 3}.bytes())
}
