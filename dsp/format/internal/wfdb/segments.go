package wfdb

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// A joined signal is a channel in pieces, each under the frame at which it begins.
type joined struct {
	signal.Channel
	perFrame int
	pieces   map[int][]float64
}

// readSegments joins the segments of a record. A first segment without length
// lays out signals that the others may have or lack, in any order.
func (r *reader) readSegments(h *header) ([]signal.Channel, error) {
	var signals []*joined
	var failure error
	var ends []int // the frame after each segment
	frame, heldEnd := 0, 0
	for i, s := range h.segments {
		r.doneBefore, r.share = float64(i)/float64(len(h.segments)), 1/float64(len(h.segments))
		channels, err := r.readSegment(h, s)
		if errors.Is(err, source.ErrTooLarge) {
			return nil, fmt.Errorf("segment %s: %w", s.name, err)
		}
		if stop := r.step(1); stop != nil {
			return nil, stop
		}
		if err != nil {
			failure = cmp.Or(failure, fmt.Errorf("segment %s: %w", s.name, err))
			r.warnings.Add("segment %s is left as a gap: %v", s.name, err)
		}
		taken := map[*joined]bool{}
		for place, c := range channels {
			to := matching(signals, taken, c, place, h.segments[0].frames > 0)
			if to == nil {
				if len(signals) == source.MaxChannels {
					return nil, fmt.Errorf("segment %s: the record has more than %d signals", s.name, source.MaxChannels)
				}
				if slices.ContainsFunc(signals, func(j *joined) bool { return j.Name == c.Name && !taken[j] }) {
					r.warnings.Add("%s has another unit or rate in segment %s, and goes on as a channel of its own", c.Name, s.name)
				}
				to = &joined{c, int(math.Round(c.RateHz / h.frameRateHz)), map[int][]float64{}}
				signals = append(signals, to)
			}
			taken[to] = true
			if piece := c.Samples[:min(len(c.Samples), min(s.frames, source.MaxSamples)*to.perFrame)]; len(piece) > 0 {
				to.pieces[frame], heldEnd = piece, frame+len(piece)/to.perFrame
				ends = append(ends, heldEnd)
			}
		}
		frame = min(frame+s.frames, maxCount)
	}
	if heldEnd == 0 {
		return nil, cmp.Or(failure, errors.New("no segment of the WFDB record holds samples"))
	}
	return r.join(signals, append(ends, frame))
}

func (r *reader) readSegment(record *header, s segment) ([]signal.Channel, error) {
	if s.name == absent {
		return nil, nil
	}
	h, err := r.readHeader(s.name + headerSuffix)
	switch {
	case err != nil:
		return nil, err
	case len(h.segments) > 0:
		return nil, errors.New("it has segments of its own")
	case math.Abs(h.frameRateHz/record.frameRateHz-1) > 1e-4:
		return nil, fmt.Errorf("it has %g frames a second, and the record has %g", h.frameRateHz, record.frameRateHz)
	}
	h.frameRateHz = record.frameRateHz
	if s.frames == 0 {
		return h.emptyChannels(), nil
	}
	if h.frames != 0 && h.frames != s.frames {
		r.warnings.Add("segment %s states %d frames; the record's %d are used", s.name, h.frames, s.frames)
	}
	h.frames = s.frames
	return r.readSignals(h)
}

// matching returns the signal that c continues: the one in its place if the
// layout is fixed, and otherwise the one with its name.
func matching(signals []*joined, taken map[*joined]bool, c signal.Channel, place int, fixed bool) *joined {
	fits := func(j *joined) bool { return !taken[j] && j.Unit == c.Unit && j.RateHz == c.RateHz }
	if i := slices.IndexFunc(signals, func(j *joined) bool { return fits(j) && j.Name == c.Name }); i >= 0 {
		return signals[i]
	}
	if fixed && place < len(signals) && fits(signals[place]) {
		return signals[place]
	}
	return nil
}

// join makes channels that last until the latest of ends that memory allows.
func (r *reader) join(signals []*joined, ends []int) (channels []signal.Channel, err error) {
	width := 0.0
	for _, s := range signals {
		width += float64(s.perFrame)
	}
	frames := 0
	for _, end := range ends {
		if float64(end)*width <= max(r.stored, source.MaxWithGaps(min(r.stored, float64(r.bytes)))) {
			frames = max(frames, end)
		}
	}
	if last := slices.Max(ends); frames == 0 {
		return nil, fmt.Errorf("with its gaps, the record has %d frames, too many to hold in memory", last)
	} else if frames < last {
		r.warnings.Add("only the first %d of %d frames are read: with its gaps, the rest is too long to hold in memory", frames, last)
	}
	if err := source.AffordSamples(float64(frames) * width); err != nil {
		return nil, err
	}
	for _, s := range signals {
		s.Samples = series.Missing(frames * s.perFrame)
		for frame, piece := range s.pieces {
			copy(s.Samples[min(frame, frames)*s.perFrame:], piece)
		}
		channels = append(channels, s.Channel)
	}
	return channels, nil
}
