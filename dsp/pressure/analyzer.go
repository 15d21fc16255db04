package pressure

import (
	"context"
	"errors"
	"fmt"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// slowestHz is the least sampling rate of an arterial line.
const slowestHz = 20

// Analyzer measures one recording, and remembers the stages that the next run may reuse. It is not for concurrent use.
type Analyzer struct {
	arterial, venous signal.Channel
	ecg              *ecg

	lines  stage.Memo[struct{}, lines]
	read   stage.Memo[float64, pair[signal.Channel]]
	waves  stage.Memo[float64, []wave]
	timing stage.Memo[timingKey, timing]
	faults stage.Memo[faultsKey, pair[faults]]
}

// A pair has one thing for each line.
type pair[T any] struct{ arterial, venous T }

// lines holds all that no parameter changes. The venous pulses are those as large as a compression's.
type lines struct {
	pair[*line]
	venousPulses []wave
}

type timingKey struct {
	waves     *[]wave
	reference *compression.Counted
}

type timing struct {
	*matching
	cycles []timedWave
}

type faultsKey struct {
	timing       *timing
	maxStillMMHg float64
}

// NewAnalyzer returns an analyzer for an arterial and a venous pressure, both in mmHg, and an ECG lead, all on one clock. They
// may differ in rate, start and gaps. For a venous line or a lead that is lacking, pass the zero Channel. It does no work yet.
func NewAnalyzer(arterial, venous, lead signal.Channel) *Analyzer {
	return &Analyzer{arterial: arterial, venous: venous, ecg: newECG(lead)}
}

func (p Params) check() error {
	switch {
	case p.Diastole < End || p.Diastole > Mean || p.Kind < Unknown || p.Kind > Beat:
		return errors.New("Diastole and Kind must each be one of their constants")
	case !(p.MinPulseMMHg > 0 && p.MaxStillMMHg > 0):
		return errors.New("MinPulseMMHg and MaxStillMMHg must be above 0")
	case !(p.LowPassHz == 0 || p.LowPassHz >= 1):
		return fmt.Errorf("the low-pass, at %g Hz, must be at 1 Hz or more, or at 0 for none", p.LowPassHz)
	case !(p.MarginSec >= 0 && p.JoinSec >= 0 && p.MarginSec+p.JoinSec <= 3600):
		return errors.New("MarginSec and JoinSec must be from 0 to an hour in all")
	}
	return nil
}

// Run measures the cycles. The events are in order of time; of them it reads exclude and keep, and a
// person's arrest, cpr-start, cpr-stop and rosc.
//
// It calls count once, on another goroutine while it searches the lines, for the compressions of a reference. These
// may be nil, and may cover only a part of the time. They are told from the last run's by their address.
func (a *Analyzer) Run(
	ctx context.Context, p Params, count func() (*compression.Counted, error), events []signal.Event,
) (*Result, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if !(a.arterial.RateHz >= slowestHz) {
		return nil, fmt.Errorf("%s has %.3g samples a second, and a pulse wave needs %d or more",
			a.arterial.Name, a.arterial.RateHz, slowestHz)
	}
	var (
		reference *compression.Counted
		lines     *lines
		found     *[]wave
	)
	err := stage.Both(
		func() (err error) { reference, err = count(); return err },
		func() (err error) { lines, found, err = a.search(ctx, p.MinPulseMMHg); return err })
	if err != nil {
		return nil, err
	}
	read, err := a.read.Get(ctx, p.LowPassHz, func() (*pair[signal.Channel], error) {
		return onBoth(a, func(c signal.Channel) (signal.Channel, error) { return lowPassed(c, p.LowPassHz) })
	})
	if err != nil {
		return nil, err
	}
	timed, err := a.timing.Get(ctx, timingKey{found, reference}, func() (*timing, error) {
		m := matchAll(lines, *found, reference, p.MinPulseMMHg)
		return &timing{matching: m, cycles: timeWaves(lines.arterial, pulsesOf(m.waves))}, nil
	})
	if err != nil {
		return nil, err
	}
	faulty, err := a.faults.Get(ctx, faultsKey{timed, p.MaxStillMMHg}, func() (*pair[faults], error) {
		return &pair[faults]{
			arterial: arterialFaults(lines.arterial, *found, timed.matching, timed.cycles, p),
			venous:   venousFaults(lines.venous, lines.arterial, timed.cycles, p),
		}, nil
	})
	if err != nil {
		return nil, err
	}
	w := witnesses{
		arterial:  usableLine{line: lines.arterial, read: read.arterial, reasons: faulty.arterial.leftOut(p, events)},
		venous:    usableLine{line: lines.venous, read: read.venous, reasons: faulty.venous.leftOut(p, events)},
		reference: reference,
		ecg:       a.ecg,
		marks:     phaseMarksOf(events),
	}
	result := &Result{Arterial: w.arterial.result(), Venous: w.venous.result(), DelaySec: timed.delaySec}
	if timed.unrelated {
		w.reference = nil
		result.Warnings = []string{fmt.Sprintf(
			"The waves of %s are not in step with the reference's compressions, so the reference is not used. "+
				"Are the files on one clock?", a.arterial.Name)}
	}
	result.Cycles = w.measure(timed.cycles, p)
	result.Pauses = w.pauses(timed.cycles)
	return result, nil
}

// search runs the stages that need no reference.
func (a *Analyzer) search(ctx context.Context, minPulseMMHg float64) (*lines, *[]wave, error) {
	both, err := a.lines.Get(ctx, struct{}{}, func() (*lines, error) {
		made, err := onBoth(a, newLine)
		if err != nil {
			return nil, err
		}
		return &lines{pair: *made, venousPulses: venousCompressions(made.venous)}, nil
	})
	if err != nil {
		return nil, nil, err
	}
	found, err := a.waves.Get(ctx, minPulseMMHg, func() (*[]wave, error) {
		all := findWaves(both.arterial, minPulseMMHg)
		return &all, nil
	})
	return both, found, err
}

// onBoth does the same work on the two lines, side by side.
func onBoth[T any](a *Analyzer, work func(signal.Channel) (T, error)) (*pair[T], error) {
	var done pair[T]
	err := stage.Both(
		func() (err error) { done.arterial, err = work(a.arterial); return err },
		func() (err error) { done.venous, err = work(a.venous); return err })
	return &done, err
}
