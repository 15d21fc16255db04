package motion

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// prepared is the input on the first PPG's grid at RateHz.
type prepared struct {
	Input
	peaks    *rPeaks
	warnings []string
}

// colours holds a form of the first PPG and of the red one.
type colours [2]signal.Channel

// bands is the band-passed input.
type bands struct {
	ppgs, references   []signal.Channel
	filtered, baseline colours
	// raw says of each colour whether it has a baseline.
	raw       [2]bool
	strongest int
}

// hasMotionReference reports whether there is a reference that is not flat throughout.
func (b *bands) hasMotionReference() bool {
	return len(b.references) > 0 && series.RMS(b.references[b.strongest].Samples) > 0
}

// eachChannel calls work for every channel that is not the zero one, on all cores.
func eachChannel(ctx context.Context, channels []*signal.Channel, work func(c *signal.Channel) error) error {
	failures := make([]error, len(channels))
	err := stage.Each(ctx, len(channels), func() (func(int), error) {
		return func(i int) {
			if channels[i].RateHz != 0 {
				failures[i] = work(channels[i])
			}
		}, nil
	})
	return cmp.Or(err, cmp.Or(failures...))
}

// pointers returns the red PPG, the other PPGs and the references, in that order.
// It first copies the slices, so that changes do not reach the caller's.
func (in *Input) pointers() []*signal.Channel {
	in.PPGs, in.References = slices.Clone(in.PPGs), slices.Clone(in.References)
	all := []*signal.Channel{&in.Red}
	for _, group := range [][]signal.Channel{in.PPGs, in.References} {
		for i := range group {
			all = append(all, &group[i])
		}
	}
	return all
}

func prepare(ctx context.Context, in Input) (*prepared, error) {
	if len(in.PPGs) == 0 || slices.ContainsFunc(slices.Concat(in.PPGs, in.References), func(c signal.Channel) bool { return !(c.RateHz > 0) }) {
		return nil, errors.New("there is no PPG, or a channel has no sampling rate")
	}
	p := &prepared{Input: in, peaks: &rPeaks{}}
	channels := p.pointers()
	for _, c := range channels[:1+len(p.PPGs)] {
		var wild int
		if *c, wild = withoutStartUp(*c); wild > 0 {
			p.warnings = append(p.warnings, fmt.Sprintf("%s begins far from its level, so its first %.0f ms are left out.", c.Name, 1000*float64(wild)/c.RateHz))
		}
	}
	grid, err := filter.Resample(p.PPGs[0], RateHz)
	if err != nil {
		return nil, err
	}
	p.PPGs[0] = grid
	if err := eachChannel(ctx, append(channels, &p.ECG), func(c *signal.Channel) (err error) {
		*c, err = series.Onto(*c, grid)
		return err
	}); err != nil {
		return nil, err
	}
	p.References = slices.DeleteFunc(p.References, func(c signal.Channel) bool {
		absent := len(c.Samples) > 0 && c.Stats().Missing == len(c.Samples)
		if absent {
			p.warnings = append(p.warnings, fmt.Sprintf("%s has no samples at the time of %s and is not used. Are the files on one clock?", c.Name, grid.Name))
		}
		return absent
	})
	if p.ECG.RateHz != 0 {
		p.peaks, err = findRPeaks(p.ECG)
	}
	return p, err
}

func bandPassAll(ctx context.Context, in Input, p BandParams) (*bands, error) {
	b, channels := &bands{}, in.pointers()
	err := eachChannel(ctx, channels, func(c *signal.Channel) error {
		split, err := bandPass(*c, p)
		if i := slices.Index([]*signal.Channel{&in.PPGs[0], &in.Red}, c); i >= 0 {
			b.filtered[i], b.baseline[i], b.raw[i] = split.filtered, split.baseline, split.hasBaseline()
		}
		*c = split.filtered
		return err
	})
	if b.ppgs, b.references = in.PPGs, in.References; len(b.references) > 0 {
		b.strongest = strongestSteps(b.references)
	}
	return b, err
}
