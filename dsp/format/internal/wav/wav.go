// Package wav reads WAV files, in which sound cards and many small recorders
// save signals. Samples keep the numbers that are stored, without a unit.
package wav

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

// Detect reports whether f is a WAV file, also of the variants that Read can only name.
func Detect(f *source.File) bool {
	signatures := []string{"RIFF", "RF64", "BW64", "RIFX"}
	return len(f.Data) >= 12 && string(f.Data[8:12]) == "WAVE" && slices.Contains(signatures, string(f.Data[:4]))
}

// Read returns the channels, which are named after the file, and the cue points as events.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	if bytes.HasPrefix(f.Data, []byte("RIFX")) {
		return nil, errors.New("this is a big-endian WAV file (RIFX), which roscope does not read; save it again as ordinary WAV")
	}
	b := stitch.New(f)
	parts, err := findParts(f.Data, b)
	if err != nil {
		return nil, err
	}
	c, err := parseCoding(parts.format)
	if err != nil {
		return nil, err
	}
	frames := len(parts.samples) / c.frameBytes
	if frames == 0 {
		return nil, errors.New("this WAV file has no samples")
	}
	total := float64(frames * c.channels)
	if err := cmp.Or(source.CheckChannels(c.channels), source.CheckSamples(total), source.AffordSamples(total)); err != nil {
		return nil, err
	}
	for i := range c.channels {
		channel := signal.Channel{Name: cmp.Or(strings.TrimSuffix(f.Name, path.Ext(f.Name)), "channel"), RateHz: c.rateHz}
		if c.channels > 1 {
			channel.Name = fmt.Sprint(channel.Name, " ", i+1)
		}
		channel.Samples = c.decode(parts.samples[:frames*c.frameBytes], i)
		if err := cmp.Or(b.Add(channel), f.Step(ctx, float64(i+1)/float64(c.channels))); err != nil {
			return nil, err
		}
	}
	b.Events = parts.events(c.rateHz)
	return &b.Recording, nil
}

// coding is how the samples are stored: frame after frame, each with one sample of every channel.
type coding struct {
	channels, frameBytes, sampleBytes int
	rateHz                            float64
	// number is 0 for integers of three bytes.
	number packed.Type
}

func parseCoding(format []byte) (c coding, err error) {
	const integers, floats, extensible = 1, 3, 0xFFFE
	fields := packed.Cursor{Rest: format, Order: binary.LittleEndian}
	code := fields.Uint16()
	c.channels = int(fields.Uint16())
	c.rateHz = fields.Number(packed.Uint32)
	fields.Uint32()
	c.frameBytes = int(fields.Uint16())
	bits := int(fields.Uint16())
	if code == extensible {
		fields.Bytes(8)
		code = fields.Uint16()
	}
	if fields.Short || c.channels == 0 {
		return c, errors.New("its fmt chunk is cut off or states no channel")
	}
	if code != integers && code != floats {
		name := map[uint16]string{2: "ADPCM", 6: "A-law", 7: "µ-law", 0x11: "IMA ADPCM", 0x31: "GSM", 0x55: "MP3"}[code]
		return c, fmt.Errorf("its samples are compressed with %s, which roscope does not read; export it as uncompressed WAV (PCM)",
			cmp.Or(name, fmt.Sprint("the codec number ", code)))
	}
	c.sampleBytes = c.frameBytes / c.channels
	types := map[int]packed.Type{1: packed.Uint8, 2: packed.Int16, 3: 0, 4: packed.Int32, 8: packed.Int64}
	if code == floats {
		types = map[int]packed.Type{4: packed.Float32, 8: packed.Float64}
	}
	var known bool
	if c.number, known = types[c.sampleBytes]; !known || c.frameBytes%c.channels != 0 || bits > 8*c.sampleBytes {
		return c, fmt.Errorf("its fmt chunk states %d channels of %d bits in frames of %d bytes", c.channels, bits, c.frameBytes)
	}
	return c, nil
}

// decode returns one channel of whole frames.
func (c coding) decode(frames []byte, channel int) []float64 {
	own := frames[channel*c.sampleBytes:]
	if c.number != 0 {
		return c.number.AppendEvery(nil, own, binary.LittleEndian, c.frameBytes)
	}
	samples := make([]float64, len(frames)/c.frameBytes)
	for i := range samples {
		b := own[i*c.frameBytes:]
		samples[i] = float64(int(int8(b[2]))<<16 | int(b[1])<<8 | int(b[0]))
	}
	return samples
}
