package wav

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

func TestFilesThatPythonWrites(t *testing.T) {
	want := map[string][]string{"u1.wav": {"u1 [] 100 Hz from 0: [0 128 255]"}, "i3.wav": {"i3 [] 100 Hz from 0: [-70000 1 70000]"}}
	for _, name := range []string{"i2", "i4", "f4", "f8"} {
		want[name+".wav"] = []string{name + " 1 [] 100 Hz from 0: [1 2 3]", name + " 2 [] 100 Hz from 0: [-4 -5 -6]"}
	}
	readertest.CheckAll(t, Read, readertest.Written(t, "testdata/write.py"), want)
}

func pack(values ...any) []byte { return readertest.Pack(binary.LittleEndian, values...) }

func chunk(id string, values ...any) []byte {
	body := pack(values...)
	return pack([]byte(id), len(body), body, make([]byte, len(body)%2))
}

// file leaves its own size at 0, as an interrupted recorder does.
func file(chunks ...[]byte) []byte {
	return pack([]byte("RIFF"), 0, []byte("WAVE"), slices.Concat(chunks...))
}

func formatChunk(code uint16, more ...any) []byte {
	return chunk("fmt ", code, uint16(1), 10, 20, uint16(2), uint16(16), pack(more...))
}

var (
	pcm      = formatChunk(1)
	samples  = []int16{1, 2, 3}
	withCues = file(chunk("JUNK", []byte("odd")), pcm, chunk("data", samples),
		chunk("cue ", 2, 7, make([]byte, 16), 1, 8, make([]byte, 16), 2),
		chunk("LIST", []byte("adtl"), chunk("labl", 7, []byte("shock\x00")), chunk("ltxt", 7, 5)))
	rf64 = append([]byte("RF64"), file(chunk("ds64", int64(0), int64(6)), pcm, pack([]byte("data"), -1, samples), chunk("JUNK"))[4:]...)
)

func TestVariantsAndDamage(t *testing.T) {
	const x = "x [] 10 Hz from 0: [1 2 3]"
	stating := func(size int) []byte { return file(pcm, pack([]byte("data"), size, samples)) }
	for name, c := range map[string]struct {
		data []byte
		want []string
	}{
		"cue points":   {withCues, []string{x, "shock at 0.1", "marker at 0.2"}},
		"extensible":   {file(formatChunk(0xFFFE, make([]byte, 8), uint16(1), make([]byte, 14)), chunk("data", samples)), []string{x}},
		"RF64":         {rf64, []string{x}},
		"from a pipe":  {stating(-1), []string{x}},
		"never closed": {stating(0), []string{x, "!states 0 bytes of samples and has 6"}},
		"cut off":      {stating(1 << 30), []string{x, "!states 1073741824 bytes of samples and has 6"}},
		"stray bytes":  {append(stating(6), "not a chunk"...), []string{x, "!what follows byte 50"}},
		"compressed":   {file(formatChunk(7), chunk("data", samples)), []string{"!µ-law, which roscope does not read"}},
		"no samples":   {file(pcm), []string{"!data chunk is missing; the chunks end at byte 36"}},
		"no rate":      {file(chunk("fmt ", uint16(1), uint16(1), 0, 0, uint16(2), uint16(16)), chunk("data", samples)), []string{"!0 Hz"}},
	} {
		t.Run(name, func(t *testing.T) { readertest.Check(t, Read, &source.File{Name: "x.wav", Data: c.data}, c.want...) })
	}
}

func FuzzRead(f *testing.F) { readertest.Fuzz(f, Detect, Read, withCues, rf64) }
