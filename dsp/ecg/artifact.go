package ecg

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// Remover takes the artefact of compressions out of one ECG, again and again. It
// repeats only the stages that read a changed parameter, and is not for
// concurrent use. Section numbers are those of the paper on adaptive lagged
// regression; see Rheinberger et al., "Removal of CPR artifacts from the
// ventricular fibrillation ECG by adaptive regression on lagged reference
// signals" (2008).
type Remover struct {
	in       Input
	activity stage.Memo[bool, activity]
	cycles   stage.Memo[float64, cycles]
	prepared stage.Memo[[3]float64, prepared]
}

// Removal is an ECG in two parts. Both have its sample times and unit, and are
// missing where it or the reference is, and in stretches of less than 2 s.
type Removal struct {
	// Artifact is ĉ, and Clean is v̂ = y − ĉ (section 2.4).
	Artifact, Clean signal.Channel
	// Reference is band-passed, and Gate is 1 during compressions and 0 in the
	// pauses. Both are at ArtifactParams.RateHz.
	Reference, Gate signal.Channel
	Warnings        []string

	model    model
	segments []span
}

// prepared holds the signals on one grid at the rate f (section 2.2).
type prepared struct{ ecg, reference, fundamental signal.Channel }

// NewRemover returns a remover for the input. It does no work yet.
func NewRemover(in Input) *Remover { return &Remover{in: in} }

// Run estimates the artefact and subtracts it.
func (r *Remover) Run(ctx context.Context, p ArtifactParams) (*Removal, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	active, err := r.activity.Get(ctx, true, func() (*activity, error) { return measureActivity(r.in.witness()) })
	if err != nil {
		return nil, err
	}
	signals, err := r.prepared.Get(ctx, [3]float64{p.RateHz, p.LowHz, p.HighHz}, func() (*prepared, error) { return prepare(r.in, p) })
	if err != nil {
		return nil, err
	}
	grid := signals.ecg
	out := &Removal{Reference: signals.reference, Gate: grid}
	out.Gate.Unit, out.Gate.Samples = "", active.gate(grid, p.PauseShare)
	out.model = model{signals, out.Gate.Samples, p}
	length := p.samples(p.SegmentSec)
	out.segments = segments(unbroken(p.samples(shortestSec), grid.Samples, signals.reference.Samples), length, length/2)
	if grid.Samples, err = blend(ctx, len(grid.Samples), out.segments, out.model.estimate); err != nil {
		return nil, err
	}
	if out.Artifact, out.Clean, err = subtract(r.in.ECG, grid); err != nil {
		return nil, err
	}
	if active.none && p.PauseShare > 0 {
		out.Warnings = []string{r.in.noCompressions() + " The ECG is left as it is, unless the pause share is set to 0."}
	}
	all, err := r.cycles.Get(ctx, p.PauseShare, func() (*cycles, error) { return measureCycles(ctx, r.in, active, p.PauseShare) })
	if err != nil {
		return nil, err
	}
	const allowedShare = 0.5
	out.Warnings = append(out.Warnings, r.in.unseenWarning(*all, defaultMinLocking, allowedShare,
		"There is little artefact to remove there, and what is removed may be the ECG itself.")...)
	out.Warnings = append(out.Warnings, r.in.uncovered(out.Clean)...)
	return out, nil
}

func prepare(in Input, p ArtifactParams) (*prepared, error) {
	ecg, err := filter.Resample(in.ECG, p.RateHz)
	if err != nil {
		return nil, err
	}
	reference, err := resampleOnto(in.Reference.Channel, ecg)
	if err != nil {
		return nil, err
	}
	band, err := filter.BandPass(2, p.LowHz, min(p.HighHz, 0.45*p.RateHz), p.RateHz)
	if err != nil {
		return nil, err
	}
	first, err := fundamental(reference, in.Reference.Kind)
	return &prepared{ecg, zeroPhase(reference, band), first}, err
}

// subtract brings the estimate to the rate of the ECG, which so keeps all that
// is too fast for the model (section 2.4).
func subtract(ecg, estimate signal.Channel) (artifact, clean signal.Channel, err error) {
	if artifact, err = resampleOnto(bridged(estimate), ecg); err != nil {
		return artifact, clean, err
	}
	clean = ecg
	clean.Samples = floats.SubTo(make([]float64, len(ecg.Samples)), ecg.Samples, artifact.Samples)
	for i, v := range clean.Samples {
		if !series.Finite(v) {
			artifact.Samples[i], clean.Samples[i] = math.NaN(), math.NaN()
		}
	}
	return artifact, clean, nil
}

// bridged extends each stretch by a sample at each end, which is what the change
// of rate has cost it.
func bridged(c signal.Channel) signal.Channel {
	c.Samples = append(slices.Clip(c.Samples), math.NaN())
	for _, s := range unbroken(1, c.Samples) {
		c.Samples[max(0, s.from-1)], c.Samples[s.to] = c.Samples[s.from], c.Samples[s.to-1]
	}
	return c
}

// Coefficients returns β̂ of the OLS regression, one for each of LagsSec, in the
// segment whose middle is nearest to sec. It returns nil in a pause or a gap.
func (r *Removal) Coefficients(sec float64) []float64 {
	at := r.Gate.Index(sec)
	var best span
	for _, s := range r.segments {
		if min(at-s.from, s.to-at) >= max(0, min(at-best.from, best.to-at)) {
			best = s
		}
	}
	if best.to == 0 || !(r.Gate.At(sec) > 0) {
		return nil
	}
	if fit, ok := r.model.fit(best, r.model.laggedCopies); ok {
		return fit.Coefficients
	}
	return nil
}
