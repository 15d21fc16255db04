package vital

import (
	"math"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	kindWave   = 1
	kindNumber = 2
	kindText   = 5

	// eventTrack holds what the user typed.
	eventTrack = "EVENT"
)

var storedTypes = map[uint8]packed.Type{
	1: packed.Float32, 2: packed.Float64, 3: packed.Int8, 4: packed.Uint8,
	5: packed.Int16, 6: packed.Uint16, 7: packed.Int32, 8: packed.Uint32,
}

// gapCounts has, for each type of whole number, the count that fills the gaps of a packed file.
var gapCounts = map[packed.Type]float64{
	packed.Int8: math.MinInt8, packed.Int16: math.MinInt16, packed.Int32: math.MinInt32,
	packed.Uint8: math.MaxUint8, packed.Uint16: math.MaxUint16, packed.Uint32: math.MaxUint32,
}

type description struct {
	kind                 uint8
	stored               packed.Type
	name, unit           string
	rateHz, gain, offset float64
	device               uint32
}

type track struct {
	description
	// fillsGaps says that the wave's records have gapCounts where samples are missing.
	fillsGaps bool
	pieces    []stitch.Piece
	readings  []stitch.Reading
	events    []signal.Event
}

// readDescription reads a track's packet, which may end after any field from
// the name on.
func readDescription(body *packed.Cursor) (d description, ok bool) {
	d.kind, d.stored, d.name = body.Uint8(), storedTypes[body.Uint8()], body.Text()
	ok = !body.Short && (d.kind == kindText || (d.kind == kindWave || d.kind == kindNumber) && d.stored != 0)
	d.unit = body.Text()
	body.Bytes(12) // the range and colour on screen
	d.rateHz = body.Number(packed.Float32)
	if d.gain = body.Number(packed.Float64); d.gain == 0 {
		d.gain = 1
	}
	d.offset = body.Number(packed.Float64)
	body.Uint8() // the place on screen
	d.device = body.Uint32()
	return d, ok
}

// record takes in the values of one record and reports whether they were whole.
func (t *track) record(timeSec float64, body *packed.Cursor) bool {
	switch t.kind {
	case kindWave:
		stored := body.Bytes(uint64(body.Uint32()) * uint64(t.stored.Size()))
		samples := t.stored.Append(nil, stored, body.Order)
		if gapCount, isWhole := gapCounts[t.stored]; isWhole {
			for i, count := range samples {
				samples[i] = count*t.gain + t.offset
				if t.fillsGaps && count == gapCount {
					samples[i] = math.NaN()
				}
			}
		}
		if len(samples) > 0 {
			t.pieces = append(t.pieces, stitch.Piece{StartSec: timeSec, Samples: samples})
		}
	case kindNumber:
		if value := body.Number(t.stored); !body.Short {
			t.readings = append(t.readings, stitch.Reading{TimeSec: timeSec, Value: value})
		}
	case kindText:
		body.Uint32() // unused
		if text := strings.ToValidUTF8(body.Text(), "�"); !body.Short {
			if t.name != eventTrack {
				text = t.name + ": " + text
			}
			t.events = append(t.events, signal.Event{TimeSec: timeSec, Label: text})
		}
	}
	return !body.Short
}
