package wav

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"golang.org/x/image/riff"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

// parts are the chunks of a file that matter.
type parts struct {
	format, samples, cues []byte
	// longSizes is the chunk in which an RF64 file states the size of its samples.
	longSizes []byte
	// notes is the list that gives cue points their labels and lengths.
	notes []byte
}

// eachChunk visits the chunks of a list, which begins with four letters for its
// type. It returns the offset of the first chunk that is not whole, or the list's length.
func eachChunk(list []byte, visit func(id string, body []byte) (goOn bool)) int {
	in := bytes.NewReader(list)
	_, chunks, err := riff.NewListReader(uint32(min(len(list), math.MaxUint32)), in)
	next := 4
	for err == nil && next < len(list) {
		var id riff.FourCC
		var size uint32
		if id, size, _, err = chunks.Next(); err != nil || !visit(string(id[:]), list[next+8:][:size]) {
			break
		}
		next += 8 + int(size+size&1)
	}
	if errors.Is(err, io.EOF) {
		return len(list)
	}
	return min(next, len(list))
}

// findParts goes by the file's real length, since a recorder that is interrupted
// or writes to a pipe never fills in the sizes.
func findParts(data []byte, b *stitch.Builder) (p parts, err error) {
	list := data[8:]
	stop := eachChunk(list, func(id string, body []byte) bool {
		switch id {
		case "fmt ":
			p.format = body
		case "ds64":
			p.longSizes = body
		case "cue ":
			p.cues = body
		case "LIST":
			if bytes.HasPrefix(body, []byte("adtl")) {
				p.notes = body
			}
		case "data":
			if p.samples != nil {
				b.Warn("it has a second data chunk, which is left out")
			} else if len(body) > 0 {
				p.samples = body
			}
			return p.samples != nil
		}
		return true
	})
	rest := packed.Cursor{Rest: list[stop:], Order: binary.LittleEndian}
	id, size := string(rest.Bytes(4)), uint64(rest.Uint32())
	if size == math.MaxUint32 && len(p.longSizes) >= 16 {
		size = binary.LittleEndian.Uint64(p.longSizes[8:])
	}
	switch held := uint64(len(rest.Rest)); {
	case p.format == nil || p.samples == nil && id != "data":
		return p, fmt.Errorf("its fmt chunk or its data chunk is missing; the chunks end at byte %d", 8+stop)
	case p.samples != nil:
		if !rest.Short {
			b.Warn("what follows byte %d is no whole chunk, and is left out", 8+stop)
		}
	case size > 0 && size <= held:
		p.samples = rest.Rest[:size]
	default:
		if p.samples = rest.Rest; size != math.MaxUint32 { // which stands for an unknown size
			b.Warn("it states %d bytes of samples and has %d, so it was cut off or not closed; all that it has is read", size, held)
		}
	}
	return p, nil
}

// events returns the cue points. One that has a length is a period.
func (p parts) events(rateHz float64) (events []signal.Event) {
	labels, frames := map[uint32]string{}, map[uint32]float64{}
	eachChunk(p.notes, func(id string, body []byte) bool {
		note := packed.Cursor{Rest: body, Order: binary.LittleEndian}
		switch cue := note.Uint32(); id {
		case "labl":
			text, _, _ := bytes.Cut(note.Rest, []byte{0})
			labels[cue] = source.Text(text)
		case "ltxt":
			frames[cue] = note.Number(packed.Uint32)
		}
		return len(labels)+len(frames) < 2*source.MaxEvents
	})
	const cueBytes = 24
	for list := p.cues[min(4, len(p.cues)):]; len(list) >= cueBytes && len(events) <= source.MaxEvents; list = list[cueBytes:] {
		cue, frame := binary.LittleEndian.Uint32(list), binary.LittleEndian.Uint32(list[20:])
		events = append(events, signal.Event{
			TimeSec: float64(frame) / rateHz, DurationSec: frames[cue] / rateHz, Label: cmp.Or(labels[cue], "marker"),
		})
	}
	return events
}
