package grid

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// Block is a part of a file that was recorded without a break.
type Block struct {
	signal.Recording
	// ShiftSec is where the block's 0 s lies on the first block's axis, or NaN.
	ShiftSec float64
}

// Join puts blocks on one time axis, with missing samples between them. A block
// with no place of its own, or with one already taken, follows the one before.
// Channels are the same if their name, unit and rate are.
func Join(blocks []Block) (*signal.Recording, error) {
	r := &signal.Recording{}
	shifts, gaps, unplaced := placeBlocks(blocks, true)
	tracks, ok := gather(blocks, shifts)
	if !ok {
		shifts, gaps, unplaced = placeBlocks(blocks, false)
		if tracks, ok = gather(blocks, shifts); !ok {
			return nil, fmt.Errorf("the %d blocks are too long to join; export fewer", len(blocks))
		}
	}
	for _, t := range tracks {
		if err := source.AffordSamples(t.length); err != nil {
			return nil, err
		}
		r.Channels = append(r.Channels, t.channel())
	}
	for i, b := range blocks {
		r.Warnings = append(r.Warnings, b.Warnings...)
		for _, e := range b.Events {
			e.TimeSec += shifts[i]
			r.Events = append(r.Events, e)
		}
	}
	for _, i := range unplaced {
		from, _ := blocks[i].Span()
		r.Events = append(r.Events, signal.Event{TimeSec: from + shifts[i], Label: fmt.Sprint("block ", i+1)})
	}
	if gaps > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the file has %d blocks, each put at its own time; the samples between them are missing", len(blocks)))
	}
	if len(unplaced) > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf(
			"%d of the %d blocks have no usable time, or lie too far apart; each was put straight after the one before and marked by an event", len(unplaced), len(blocks)))
	}
	return r, nil
}

// placeBlocks returns the shift of each block, the number of gaps, and the
// blocks that are not where they say.
func placeBlocks(blocks []Block, byShift bool) (shifts []float64, gaps int, unplaced []int) {
	var endSec, slackSec float64
	for i, b := range blocks {
		from, to := b.Span()
		shift := 0.0
		if i > 0 {
			shift = endSec - from
			switch gap := b.ShiftSec - shift; {
			case math.Abs(gap) <= slackSec:
			case gap > 0 && byShift:
				shift, gaps = b.ShiftSec, gaps+1
			default:
				unplaced = append(unplaced, i)
			}
		}
		shifts, endSec = append(shifts, shift), to+shift
		// A stated interval is rounded, and so is the length that it gives a block.
		slackSec = (to - from) / 1000
		if len(b.Channels) > 0 {
			slackSec += 0.75 / b.Channels[0].RateHz
		}
	}
	return shifts, gaps, unplaced
}

// track is one channel's pieces, and the sample at which each begins.
type track struct {
	pieces []signal.Channel
	slots  []float64
	length float64
}

// gather sorts the blocks' channels into tracks, and reports whether these are affordable.
func gather(blocks []Block, shifts []float64) (tracks []*track, ok bool) {
	type identity struct {
		name, unit string
		rateHz     float64
		repeat     int
	}
	known := map[identity]*track{}
	stored, total := 0, 0.0
	for i, b := range blocks {
		repeats := map[string]int{}
		for _, c := range b.Channels {
			id := identity{c.Name, c.Unit, c.RateHz, repeats[c.Name]}
			repeats[c.Name]++
			if known[id] == nil {
				known[id] = &track{}
				tracks = append(tracks, known[id])
			}
			t := known[id]
			c.StartSec += shifts[i]
			t.pieces = append(t.pieces, c)
			slot := max(t.length, math.Round((c.StartSec-t.pieces[0].StartSec)*c.RateHz))
			total += slot + float64(len(c.Samples)) - t.length
			t.slots, t.length, stored = append(t.slots, slot), slot+float64(len(c.Samples)), stored+len(c.Samples)
		}
	}
	return tracks, affordable(total, stored, 1)
}

func (t *track) channel() signal.Channel {
	c := t.pieces[0]
	if len(t.pieces) > 1 {
		c.Samples = series.Missing(int(t.length))
		for i, piece := range t.pieces {
			copy(c.Samples[int(t.slots[i]):], piece.Samples)
		}
	}
	return c
}
