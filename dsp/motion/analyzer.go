package motion

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// Analyzer runs the algorithm on one recording, again and again. It repeats
// only the stages that read a changed parameter, and those after them. It is
// not for concurrent use.
type Analyzer struct {
	in Input

	prepared      stage.Memo[struct{}, prepared]
	bands         stage.Memo[BandParams, bands]
	loop          stage.Memo[loopKey, Loop]
	track         stage.Memo[trackKey, Track]
	clean         stage.Memo[cleanKey, colours]
	before, after stage.Memo[beatsKey, Beats]
}

// Each key is all that its stage reads.
type (
	loopKey struct {
		reference *signal.Channel
		params    LoopParams
	}
	trackKey struct {
		bands  *bands
		params TrackParams
	}
	cleanKey struct {
		bands *bands
		loop  *Loop
		lms   adaptive.HarmonicLMS
	}
	beatsKey struct {
		signals *colours
		loop    *Loop
		params  PulseParams
	}
)

// NewAnalyzer returns an analyzer of a recording.
func NewAnalyzer(in Input) *Analyzer { return &Analyzer{in: in} }

// Run analyses the recording. If the LMS is unstable at p, the error wraps adaptive.ErrDiverges.
func (a *Analyzer) Run(ctx context.Context, p Params) (*Result, error) {
	in, err := a.prepared.Get(ctx, struct{}{}, func() (*prepared, error) { return prepare(ctx, a.in) })
	if err != nil {
		return nil, err
	}
	b, err := a.bands.Get(ctx, p.Band, func() (*bands, error) { return bandPassAll(ctx, in.Input, p.Band) })
	if err != nil {
		return nil, err
	}
	r := &Result{RPeaksSec: in.peaks.timesSec}
	if r.Reference, r.Loop, err = a.follow(ctx, b, p); err != nil {
		return nil, err
	}
	lms := adaptive.HarmonicLMS{Mu: p.Mu, Harmonics: p.Harmonics}
	clean, err := a.clean.Get(ctx, cleanKey{b, r.Loop, lms}, func() (_ *colours, err error) {
		var clean colours
		for i := 0; i < len(clean) && b.filtered[i].RateHz > 0 && err == nil; i++ {
			clean[i], err = cancel(b.filtered[i], r.Loop, lms)
		}
		return &clean, err
	})
	if err != nil {
		return nil, err
	}
	r.PPG = Waveforms{Filtered: b.filtered[0], Baseline: b.baseline[0], Clean: clean[0]}
	r.Red = Waveforms{Filtered: b.filtered[1], Baseline: b.baseline[1], Clean: clean[1]}
	r.Track, err = a.track.Get(ctx, trackKey{b, p.Track}, func() (*Track, error) {
		return trackRate(ctx, b, in.CompressionsSec, p.Track)
	})
	if err != nil {
		return nil, err
	}
	r.steady = steadyMotion(r.Loop, r.PPG.Filtered)
	r.StepRatePerMin = r.stepRates(p.Track.WindowSec)
	beatsIn := func(memo *stage.Memo[beatsKey, Beats], signals *colours) (*Beats, error) {
		return memo.Get(ctx, beatsKey{signals, r.Loop, p.Pulses}, func() (*Beats, error) {
			return b.findBeats(signals, in.peaks, r.onsetSec(), p.Pulses), nil
		})
	}
	if r.Before, err = beatsIn(&a.before, &b.filtered); err != nil {
		return nil, err
	}
	if r.After, err = beatsIn(&a.after, clean); err != nil {
		return nil, err
	}
	r.Warnings = slices.Concat(in.warnings, r.cautions(b))
	return r, nil
}

// follow runs the loop on the chosen reference, if there are any.
func (a *Analyzer) follow(ctx context.Context, b *bands, p Params) (signal.Channel, *Loop, error) {
	if p.Axis < 0 || p.Axis > len(b.references) {
		return signal.Channel{}, nil, fmt.Errorf("axis %d was chosen, and the motion reference has %d", p.Axis, len(b.references))
	}
	if len(b.references) == 0 {
		return signal.Channel{}, nil, nil
	}
	reference := &b.references[b.strongest]
	if p.Axis > 0 {
		reference = &b.references[p.Axis-1]
	}
	loop, err := a.loop.Get(ctx, loopKey{reference, p.Loop}, func() (*Loop, error) { return Follow(ctx, *reference, p.Loop) })
	return *reference, loop, err
}

func (b *bands) findBeats(signals *colours, peaks *rPeaks, onsetSec float64, p PulseParams) *Beats {
	var candidates, strong [2][]pulse
	for i, c := range signals {
		var baseline []float64
		if b.raw[i] {
			baseline = b.baseline[i].Samples
		}
		candidates[i] = findCandidates(c, baseline, p.Invert)
		strong[i] = strongEnough(candidates[i], onsetSec, p)
	}
	return assemble(candidates[0], strong[0], strong[1], peaks)
}

// cautions tells what the user must know to read the result rightly.
func (r *Result) cautions(b *bands) []string {
	var all []string
	if r.Loop == nil {
		all = append(all, "There is no motion reference, so nothing is cancelled: steps would be mistaken for a pulse.")
	} else if !b.hasMotionReference() {
		all = append(all, "The motion reference is flat, so nothing is cancelled: steps would be mistaken for a pulse.")
	}
	if r.Red.Filtered.RateHz > 0 && b.raw != [2]bool{true, true} {
		all = append(all, "There is no SpO2: it needs both PPGs as raw light intensity, with their baselines.")
	}
	return append(all, r.Track.cautions()...)
}
