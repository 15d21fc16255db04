package pulse

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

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
	band      stage.Memo[BandParams, signal.Channel]
	detection stage.Memo[compression.Params, compression.Result]
	locked    stage.Memo[*compression.Result, compression.Result]
	cycles    stage.Memo[cyclesKey, cycles]
	clean     stage.Memo[cleanKey, signal.Channel]
	decimated stage.Memo[decimatedKey, signal.Channel]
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
		filtered *signal.Channel
		cycles   *cycles
		lms      adaptive.HarmonicLMS
	}
	decimatedKey struct {
		clean  *signal.Channel
		params DecimationParams
	}
	spectraKey struct {
		decimated *signal.Channel
		rows      rows
		params    SpectrumParams
	}
	searchKey struct {
		spectra *[]Spectrum
		found   *compression.Result
		params  SearchParams
	}
	baselineKey struct {
		raw      *signal.Channel
		rows     rows
		inverted bool
		params   BaselineParams
	}
)

type cycles struct{ phase, envelope signal.Channel }

// NewAnalyzer returns an analyzer of a PPG, at any rate, and a record of the
// compressions on the same time axis.
func NewAnalyzer(ppg signal.Channel, reference compression.Reference) *Analyzer {
	return &Analyzer{ppg: ppg, reference: reference}
}

// Run analyses the recording. If the LMS is unstable at p, the error wraps
// adaptive.ErrDiverges and the result holds the stages before the LMS.
func (a *Analyzer) Run(ctx context.Context, p Params) (*Result, error) {
	front, err := a.runFront(ctx, p)
	if err != nil {
		return nil, err
	}
	result := &Result{
		Filtered: *front.filtered, Phase: front.cycles.phase, Envelope: front.cycles.envelope, Compressions: front.found,
		Baseline: front.baseline.level, BaselineChange: front.baseline.change, Kind: front.baseline.kind,
		Warnings: slices.Clone(front.found.Warnings),
	}
	lms := adaptive.HarmonicLMS{Mu: p.Mu, Harmonics: p.Harmonics}
	clean, err := a.clean.Get(ctx, cleanKey{front.filtered, front.cycles, lms}, func() (*signal.Channel, error) {
		clean := *front.filtered
		var err error
		if len(front.found.Compressions) > 0 {
			clean.Samples, err = lms.Cancel(clean.Samples, front.cycles.phase.Samples, front.cycles.envelope.Samples)
		}
		return &clean, err
	})
	if errors.Is(err, adaptive.ErrDiverges) {
		return result, err
	} else if err != nil {
		return nil, err
	}
	decimated, err := a.decimated.Get(ctx, decimatedKey{clean, p.Decimation}, func() (*signal.Channel, error) {
		return decimate(*clean, p.Decimation.CutoffHz, p.Decimation.Orders)
	})
	if err != nil {
		return nil, err
	}
	spectra, err := a.spectra.Get(ctx, spectraKey{decimated, front.rows, p.Spectrum}, func() (*[]Spectrum, error) {
		return estimateSpectra(ctx, a.ppg, *decimated, front.rows, p.Spectrum)
	})
	if err != nil {
		return nil, err
	}
	found, err := a.search.Get(ctx, searchKey{spectra, front.found, p.Search}, func() (*search, error) {
		return searchAll(*spectra, front.found, front.rows, p.Search), nil
	})
	if err != nil {
		return nil, err
	}
	result.Clean, result.Decimated, result.Spectra = *clean, *decimated, *spectra
	result.Decisions, result.RatePerMin, result.search = found.decisions, found.rate, found
	result.State = indicate(found, front.baseline.change, p.DeltaBL)
	result.Warnings = append(result.Warnings, a.cautions(result, p)...)
	return result, nil
}

// front is what comes before the LMS.
type front struct {
	filtered *signal.Channel
	found    *compression.Result
	cycles   *cycles
	baseline *baseline
	rows     rows
}

// runFront runs the PPG's branch beside that of the compressions.
func (a *Analyzer) runFront(ctx context.Context, p Params) (front, error) {
	raw, err := a.input.Get(ctx, p.Band.Invert, func() (*signal.Channel, error) { return prepare(a.ppg, p.Band.Invert) })
	if err != nil {
		return front{}, err
	}
	var f front
	if f.rows, err = layRows(*raw, p); err != nil {
		return front{}, err
	}
	var branches errgroup.Group
	branches.Go(func() (err error) {
		if f.filtered, err = a.band.Get(ctx, p.Band, func() (*signal.Channel, error) { return bandPass(*raw, p.Band) }); err != nil {
			return err
		}
		f.baseline, err = a.baseline.Get(ctx, baselineKey{raw, f.rows, p.Band.Invert, p.Baseline}, func() (*baseline, error) {
			return followBaseline(*raw, f.rows, p.Band.Invert, p.Baseline)
		})
		return err
	})
	branches.Go(func() (err error) {
		if f.found, err = a.detection.Get(ctx, p.Compression, func() (*compression.Result, error) {
			return compression.Detect(a.reference, p.Compression)
		}); err != nil {
			return err
		}
		if p.Tracker == FLL {
			if f.found, err = a.locked.Get(ctx, f.found, func() (*compression.Result, error) { return lockOn(ctx, f.found, p.Compression) }); err != nil {
				return err
			}
		}
		f.cycles, err = a.cycles.Get(ctx, cyclesKey{f.found, p.RampPeriods}, func() (*cycles, error) {
			c := &cycles{phase: *raw, envelope: *raw}
			c.phase.Unit, c.envelope.Unit = "rad", ""
			c.phase.Samples, c.envelope.Samples = compression.Phase(f.found.Compressions, *raw, p.RampPeriods)
			return c, nil
		})
		return err
	})
	err = branches.Wait()
	return f, err
}

// indicate combines the pulse rate with the baseline rule (section II-H).
func indicate(found *search, change signal.Channel, deltaBL float64) signal.Channel {
	state := change
	state.Samples = make([]float64, len(change.Samples))
	for i, decision := range found.decisions {
		switch decision.Outcome {
		case Missing:
			state.Samples[i] = math.NaN()
		case Identified:
			state.Samples[i] = float64(PulseFound)
		}
		if change.Samples[i] < deltaBL {
			state.Samples[i] += float64(BaselineDrop)
		}
	}
	return state
}

// cautions tells what the user must know to read the result rightly.
func (a *Analyzer) cautions(r *Result, p Params) []string {
	var all []string
	if a.reference.Kind == compression.None {
		all = append(all, "There is no record of compressions, so nothing is cancelled: compressions would be mistaken for a pulse.")
	}
	if r.Kind == Monitor {
		all = append(all, fmt.Sprintf("%s is taken for a monitor's PPG, which has lost its baseline, so the baseline rule is off.", a.ppg.Name))
	}
	if gain := 1 / (1 - p.Mu*float64(p.Harmonics)); gain > 1.5 && len(r.Compressions.Compressions) > 0 {
		all = append(all, fmt.Sprintf("The LMS is close to diverging: it amplifies what it leaves up to %.1f times.", gain))
	}
	if len(r.Decisions) == 0 {
		all = append(all, fmt.Sprintf("%s is shorter than one window.", a.ppg.Name))
	} else if missing := r.State.Stats().Missing; missing > 0 {
		all = append(all, fmt.Sprintf("%d of %d windows have no state, because the PPG or the compression reference has missing samples there.",
			missing, len(r.Decisions)))
	}
	return all
}
