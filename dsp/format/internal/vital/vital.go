// Package vital reads the files of Vital Recorder: a header, then packets that
// describe a device, describe a track, or hold one record of a track.
package vital

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	magic = "VITA"

	packetTrack   = 0
	packetRecord  = 1
	packetCommand = 6
	packetDevice  = 9
	// packetRaw has the bytes that a device sent, of which the records are the decoded form.
	packetRaw = 10

	commandResetEvents = 6

	// Records are stamped by the computer as they arrive.
	jitterSec = 0.1
)

// Detect reports whether f, once gunzipped, is a Vital Recorder file.
func Detect(f *source.File) bool {
	// The zeros of the version number tell it from a table that begins "VITAL".
	return len(f.Data) >= 8 && bytes.HasPrefix(f.Data, []byte(magic)) && f.Data[6] == 0 && f.Data[7] == 0
}

type reader struct {
	*stitch.Builder
	devices map[uint32]string
	tracks  []*track
	byID    map[uint16]*track
	// fillsGaps is set for a packed file, which has each wave in one record.
	fillsGaps bool
	// unusable counts the packets that could not be read, and firstUnusable is the place of the first.
	unusable, firstUnusable int
}

// Read returns waves and numbers as channels, and text as events.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	file := cursor(f.Data)
	file.Bytes(8)
	header := cursor(file.Bytes(uint64(file.Uint16())))
	if file.Short {
		return nil, errors.New("the Vital Recorder file ends within its header")
	}
	minutesBehindUTC := header.Number(packed.Int16)
	r := reader{Builder: stitch.New(f), devices: map[uint32]string{}, byID: map[uint16]*track{}}
	header.Bytes(24) // the program's instance and version, and the times of the start and the end
	r.fillsGaps = header.Uint8() == 1 && !f.FirstEdition
	for n := 0; len(file.Rest) > 0; n++ {
		at := len(f.Data) - len(file.Rest)
		if n%4096 == 0 {
			if err := cmp.Or(f.Step(ctx, float64(at)/float64(len(f.Data))), r.checkLimits()); err != nil {
				return nil, fmt.Errorf("byte %d: %w", at, err)
			}
		}
		kind := file.Uint8()
		body := cursor(file.Bytes(uint64(file.Uint32())))
		if err := affordPacket(body); kind == packetRecord && err != nil {
			return nil, err
		}
		if file.Short {
			r.Warn("the file is cut off within the packet at byte %d", at)
		} else if !r.packet(kind, body) {
			r.unusable++
			r.firstUnusable = cmp.Or(r.firstUnusable, at)
		}
	}
	if r.unusable > 0 {
		r.Warn("%d damaged or unknown packets are left out, the first at byte %d", r.unusable, r.firstUnusable)
	}
	if err := r.addTracks(); err != nil {
		return nil, err
	}
	if len(r.Channels)+len(r.Events) == 0 {
		return nil, errors.New(strings.Join(append([]string{"the Vital Recorder file holds no records"}, r.Warnings...), "; "))
	}
	// Other devices show local time, so this clock does too.
	local := r.StartAtZero() - 60*minutesBehindUTC
	r.Start = time.UnixMicro(int64(math.Round(local * 1e6))).UTC()
	return &r.Recording, nil
}

func (r *reader) checkLimits() error {
	events := 0
	for _, t := range r.tracks {
		events += len(t.events)
	}
	return cmp.Or(source.CheckChannels(len(r.tracks)), source.CheckEvents(events))
}

// affordPacket asks for the memory of a packet far longer than the usual second of a wave.
func affordPacket(body *packed.Cursor) error {
	if len(body.Rest) < 1<<16 {
		return nil
	}
	return cmp.Or(source.CheckSamples(float64(len(body.Rest))), source.AffordSamples(float64(len(body.Rest))))
}

func cursor(data []byte) *packed.Cursor {
	return &packed.Cursor{Rest: data, Order: binary.LittleEndian}
}

// packet takes in one packet and reports whether it could be used.
func (r *reader) packet(kind uint8, body *packed.Cursor) bool {
	switch kind {
	case packetRaw:
		return true
	case packetDevice:
		id, model, name := body.Uint32(), body.Text(), body.Text()
		r.devices[id] = cmp.Or(name, model)
		return true
	case packetTrack:
		id := body.Uint16()
		description, ok := readDescription(body)
		if old := r.byID[id]; ok && (old == nil || old.description != description) {
			r.byID[id] = &track{description: description, fillsGaps: r.fillsGaps}
			r.tracks = append(r.tracks, r.byID[id])
		}
		return ok
	case packetRecord:
		info := cursor(body.Bytes(uint64(body.Uint16())))
		timeSec, t := info.Number(packed.Float64), r.byID[info.Uint16()]
		const year2200 = 7.3e9
		return !info.Short && t != nil && timeSec >= 0 && timeSec < year2200 && t.record(timeSec, body)
	case packetCommand:
		// The recorder writes all events anew when one is edited.
		if body.Uint8() == commandResetEvents {
			for _, t := range r.tracks {
				if t.name == eventTrack {
					t.events = nil
				}
			}
		}
		return true
	}
	return false
}

func (r *reader) addTracks() error {
	var empty []string
	for _, t := range r.tracks {
		c := signal.Channel{Name: t.name, Unit: t.unit, RateHz: t.rateHz}
		if device := r.devices[t.device]; device != "" {
			c.Name = device + "/" + t.name
		}
		var err error
		switch {
		case len(t.pieces) > 0 && t.rateHz > 0:
			err = r.AddPieces(c, t.pieces, jitterSec)
		case len(t.pieces) > 0:
			r.Warn("%s is left out, because it states no sampling rate", c.Name)
		case len(t.readings) > 0:
			err = r.AddReadings(c, t.readings)
		case t.kind != kindText:
			empty = append(empty, c.Name)
		}
		if err != nil {
			return err
		}
		r.Events = append(r.Events, t.events...)
	}
	r.WarnOf("tracks without data are left out", empty)
	return nil
}
