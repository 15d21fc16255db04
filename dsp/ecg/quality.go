package ecg

import (
	"context"
	"slices"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// Assessor judges the CPR in one recording, again and again. It repeats only the
// stages that read a changed parameter, and is not for concurrent use. Section
// numbers are those of the paper on CPR quality by EMD and an LMS filter.
type Assessor struct {
	in        Input
	activity  stage.Memo[bool, activity]
	cycles    stage.Memo[float64, cycles]
	resampled stage.Memo[bool, pair]
	cleaned   stage.Memo[EMDParams, pair]
	estimate  stage.Memo[estimateKey, signal.Channel]
	wave      stage.Memo[*signal.Channel, signal.Channel]
}

// A pair is the ECG and the reference on one grid.
type pair struct{ ecg, reference signal.Channel }

type estimateKey struct {
	cleaned *pair
	params  LMSParams
}

// Assessment is what an Assessor found. Its signals are at QualityRateHz.
type Assessment struct {
	// ECG and Reference are cleaned up by EMD, and Estimate is the part of that
	// ECG which the LMS predicts from that reference: the estimated CPR signal.
	ECG, Reference, Estimate signal.Channel
	// CompressionsSec are the crests of the estimate's fundamental. They come once
	// in a compression, but at a point of it that depends on the electrodes. There
	// are none where the ECG's locking is below QualityParams.MinLocking.
	CompressionsSec []float64
	// Epochs follow each other from the first whole second of the ECG.
	Epochs   []Epoch
	Warnings []string
}

// NewAssessor returns an assessor of the input, whose reference is the thoracic
// impedance in the paper. It does no work yet.
func NewAssessor(in Input) *Assessor { return &Assessor{in: in} }

// Run assesses the recording.
func (a *Assessor) Run(ctx context.Context, p QualityParams) (*Assessment, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	active, err := a.activity.Get(ctx, true, func() (*activity, error) { return measureActivity(a.in.witness()) })
	if err != nil {
		return nil, err
	}
	cleaned, err := a.cleaned.Get(ctx, p.EMD, func() (*pair, error) { return a.cleanUp(ctx, p.EMD) })
	if err != nil {
		return nil, err
	}
	estimate, err := a.estimate.Get(ctx, estimateKey{cleaned, p.LMS}, func() (*signal.Channel, error) {
		return estimateCPR(ctx, *cleaned, active, p.LMS)
	})
	if err != nil {
		return nil, err
	}
	wave, err := a.wave.Get(ctx, estimate, func() (*signal.Channel, error) {
		wave, err := followFundamental(ctx, *estimate, Reference{Channel: cleaned.reference, Kind: a.in.Reference.Kind})
		return &wave, err
	})
	if err != nil {
		return nil, err
	}
	all, err := a.cycles.Get(ctx, p.PauseShare, func() (*cycles, error) { return measureCycles(ctx, a.in, active, p.PauseShare) })
	if err != nil {
		return nil, err
	}
	isUnseen := func(sec float64) bool { return all.lockingAt(sec) < p.MinLocking }
	out := &Assessment{
		ECG: cleaned.ecg, Reference: cleaned.reference, Estimate: *estimate,
		CompressionsSec: slices.DeleteFunc(findCrests(*wave, active.strength, p.PauseShare), isUnseen),
		Warnings:        a.in.uncovered(*estimate),
	}
	if active.none {
		out.Warnings = append(out.Warnings, a.in.noCompressions())
	}
	const allowedShare = 0.05
	out.Warnings = append(out.Warnings, a.in.unseenWarning(*all, p.MinLocking, allowedShare,
		"They are not counted, and their epochs are not good: the ECG cannot tell how the CPR was there.")...)
	if out.Epochs, err = out.judgeEpochs(ctx, a.in.ECG, *all, p); err != nil {
		return nil, err
	}
	return out, nil
}

func (a *Assessor) cleanUp(ctx context.Context, p EMDParams) (*pair, error) {
	raw, err := a.resampled.Get(ctx, true, func() (*pair, error) {
		ecg, err := filter.Resample(a.in.ECG, QualityRateHz)
		if err != nil {
			return nil, err
		}
		reference, err := resampleOnto(a.in.Reference.Channel, ecg)
		return &pair{ecg, reference}, err
	})
	if err != nil {
		return nil, err
	}
	cleaned := *raw
	for _, c := range []*signal.Channel{&cleaned.ecg, &cleaned.reference} {
		if c.Samples, err = withoutNoiseAndBaseline(ctx, c.Samples, p); err != nil {
			return nil, err
		}
	}
	return &cleaned, nil
}
