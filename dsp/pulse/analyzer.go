package pulse

import (
	"context"
	"errors"
	"slices"

	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// Analyzer runs the algorithm on one recording, again and again. It repeats
// only the stages that read a changed parameter, and those after them. It is
// not for concurrent use.
type Analyzer struct {
	ppg       signal.Channel
	reference compression.Reference

	input     stage.Memo[bool, signal.Channel]
	band      stage.Memo[BandParams, flow]
	detection stage.Memo[compression.Params, compression.Result]
	locked    stage.Memo[*compression.Result, compression.Result]
	cycles    stage.Memo[cyclesKey, cycles]
	clean     stage.Memo[cleanKey, flow]
	decimated stage.Memo[decimatedKey, decimated]
	spectra   stage.Memo[spectraKey, []Spectrum]
	search    stage.Memo[searchKey, search]
	baseline  stage.Memo[baselineKey, baseline]
}

// Each key is all that its stage reads.
type (
	cyclesKey struct {
		found       *compression.Result
		rampPeriods float64
	}
	cleanKey struct {
		filtered *flow
		cycles   *cycles
		lms      adaptive.HarmonicLMS
	}
	decimatedKey struct {
		clean  *flow
		params DecimationParams
	}
	spectraKey struct {
		clean  *decimated
		rows   rows
		params SpectrumParams
	}
	searchKey struct {
		spectra *[]Spectrum
		cycles  *cycles
		params  SearchParams
	}
	baselineKey struct {
		raw      *signal.Channel
		rows     rows
		inverted bool
		params   BaselineParams
	}
)

// NewAnalyzer returns an analyzer of a PPG, at any rate, and a record of the
// compressions on the same time axis.
func NewAnalyzer(ppg signal.Channel, reference compression.Reference) *Analyzer {
	return &Analyzer{ppg: ppg, reference: reference}
}

// Run analyses the recording. If the LMS is unstable at p, the error wraps
// adaptive.ErrDiverges and the result holds the stages before the LMS.
func (a *Analyzer) Run(ctx context.Context, p Params) (*Result, error) {
	raw, err := a.input.Get(ctx, p.Band.Invert, func() (*signal.Channel, error) { return prepare(a.ppg, p.Band.Invert) })
	if err != nil {
		return nil, err
	}
	rows, err := layRows(*raw, p)
	if err != nil {
		return nil, err
	}
	filtered, err := a.band.Get(ctx, p.Band, func() (*flow, error) { return bandPass(*raw, p.Band) })
	if err != nil {
		return nil, err
	}
	result := &Result{Filtered: filtered.stored, Clean: func() signal.Channel { return signal.Channel{} }}
	err = stage.Both(
		func() error { return a.addBaseline(ctx, result, raw, rows, p) },
		func() error { return a.addPulseRate(ctx, result, filtered, rows, p) },
	)
	if errors.Is(err, adaptive.ErrDiverges) {
		return result, err
	} else if err != nil {
		return nil, err
	}
	result.State = indicate(result.search, result.BaselineChange, p.DeltaBL)
	result.Warnings = append(result.Warnings, a.cautions(result, p)...)
	return result, nil
}

// addCompressions is section II-C.
func (a *Analyzer) addCompressions(ctx context.Context, r *Result, grid signal.Channel, p Params) (*cycles, error) {
	found, err := a.detection.Get(ctx, p.Compression, func() (*compression.Result, error) {
		return compression.Detect(a.reference, p.Compression)
	})
	if err == nil && p.Tracker == FLL {
		found, err = a.locked.Get(ctx, found, func() (*compression.Result, error) { return lockOn(ctx, found, p.Compression) })
	}
	if err != nil {
		return nil, err
	}
	c, err := a.cycles.Get(ctx, cyclesKey{found, p.RampPeriods}, func() (*cycles, error) { return newCycles(found, grid, p.RampPeriods), nil })
	if err == nil {
		r.Compressions, r.Phase, r.Envelope, r.Warnings = found, c.phase, c.envelope, slices.Clone(found.Warnings)
	}
	return c, err
}

// addPulseRate is sections II-C to II-F.
func (a *Analyzer) addPulseRate(ctx context.Context, r *Result, filtered *flow, rows rows, p Params) error {
	c, err := a.addCompressions(ctx, r, filtered.grid, p)
	if err != nil {
		return err
	}
	lms := adaptive.HarmonicLMS{Mu: p.Mu, Harmonics: p.Harmonics}
	clean, err := a.clean.Get(ctx, cleanKey{filtered, c, lms}, func() (*flow, error) { return cancelCompressions(filtered, c, lms) })
	if err != nil {
		return err
	}
	spectra, err := a.addSpectra(ctx, r, clean, rows, p)
	if err != nil {
		return err
	}
	if r.search, err = a.search.Get(ctx, searchKey{spectra, c, p.Search}, func() (*search, error) {
		return searchAll(*spectra, c, rows, p.Search), nil
	}); err != nil {
		return err
	}
	r.Clean, r.Spectra, r.Decisions, r.RatePerMin = clean.stored, *spectra, r.search.decisions, r.search.rate
	return nil
}

// addSpectra is section II-E. The spectra of a new signal are estimated while it
// is still being cancelled and decimated.
func (a *Analyzer) addSpectra(ctx context.Context, r *Result, clean *flow, rows rows, p Params) (*[]Spectrum, error) {
	spectraOf := func(d *decimated) (*[]Spectrum, error) {
		return a.spectra.Get(ctx, spectraKey{d, rows, p.Spectrum}, func() (*[]Spectrum, error) {
			return estimateSpectra(ctx, a.ppg, d, rows, p.Spectrum)
		})
	}
	d, err := a.decimated.Get(ctx, decimatedKey{clean, p.Decimation}, func() (*decimated, error) {
		d, err := decimate(clean.grid, clean.blocks, p.Decimation.CutoffHz, p.Decimation.Orders)
		if err != nil {
			return nil, err
		}
		return d, stage.Both(func() error {
			_, err := spectraOf(d)
			return err
		}, func() error { return d.fill(ctx) })
	})
	if err != nil {
		return nil, err
	}
	r.Decimated = d.Channel
	return spectraOf(d)
}

// addBaseline is section II-G.
func (a *Analyzer) addBaseline(ctx context.Context, r *Result, raw *signal.Channel, rows rows, p Params) error {
	b, err := a.baseline.Get(ctx, baselineKey{raw, rows, p.Band.Invert, p.Baseline}, func() (*baseline, error) {
		return followBaseline(ctx, *raw, rows, p.Band.Invert, p.Baseline)
	})
	if err == nil {
		r.Baseline, r.BaselineChange, r.Kind = b.level, b.change, b.kind
	}
	return err
}
