package robust

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/internal/track"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
)

// highPassHz is low and its filter gentle: a steep one would shape slow waves
// into a peak that looks like a slow pulse.
const highPassHz = 0.3

// Analyzer runs the detector on one recording, again and again. It repeats only
// the stages that read a changed parameter, and those after them. It is not for
// concurrent use.
type Analyzer struct {
	ppg        signal.Channel
	references []compression.Reference

	input     stage.Memo[bool, input]
	cancelled stage.Memo[cancelledKey, cancelled]
	evidence  stage.Memo[evidenceKey, [][]float64]
	beliefs   stage.Memo[beliefsKey, []track.Belief]
	baseline  stage.Memo[baselineKey, baseline]
}

// Each key is all that its stage reads.
type (
	cancelledKey struct {
		in       *input
		reachSec int
	}
	evidenceKey struct {
		cancelled *cancelled
		marginDB  float64
	}
	beliefsKey struct {
		evidence *[][]float64
		lag      int
	}
	baselineKey struct {
		beliefsKey
		deltaBL float64
		kind    pulse.PPGKind
	}
)

// input is the recording on the grid, and what follows from it alone.
type input struct {
	grid
	raw, filtered []float64
	rhythm        *rhythm
	delays        []int
	breathsPerMin []float64
	strokes       strokes
	// change is the relative change of the baseline at each row, and level its size.
	change, level []float64
}

// NewAnalyzer returns an analyzer of a PPG and any number of records of the
// compressions on the same time axis, at any rate from 10 Hz and in any unit.
// At each moment the first reference that has a signal is used.
func NewAnalyzer(ppg signal.Channel, references ...compression.Reference) *Analyzer {
	return &Analyzer{ppg: ppg, references: references}
}

// Run analyses the recording.
func (a *Analyzer) Run(ctx context.Context, p Params) (*Result, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	in, err := a.input.Get(ctx, p.Invert, func() (*input, error) { return a.prepare(ctx, p.Invert) })
	if err != nil {
		return nil, err
	}
	lag := int(min(p.LookaheadSec, math.MaxInt32)) - windowLeadSec
	reachSec := min(lag, WindowSec)
	out, err := a.cancelled.Get(ctx, cancelledKey{in, reachSec}, func() (*cancelled, error) { return cancelAll(ctx, in, reachSec) })
	if err != nil {
		return nil, err
	}
	evidence, err := a.evidence.Get(ctx, evidenceKey{out, p.MarginDB}, func() (*[][]float64, error) {
		return weighAll(ctx, out.windows, p.MarginDB)
	})
	if err != nil {
		return nil, err
	}
	r := &Result{
		Filtered: in.channel(a.ppg.Name, a.ppg.Unit, in.filtered), Clean: in.channel(a.ppg.Name, a.ppg.Unit, out.clean),
		Envelope: in.channel("", "", in.strokes.envelope), Compressions: in.strokes.all, Reference: in.strokes.channel,
		Windows: out.windows, marginDB: p.MarginDB,
	}
	if err := a.follow(ctx, r, in, beliefsKey{evidence, lag}, p); err != nil {
		return nil, err
	}
	r.decide(in.grid, p)
	r.Warnings = a.cautions(r, in)
	return r, nil
}

// follow runs the tracker without the baseline's help and with it, side by side.
func (a *Analyzer) follow(ctx context.Context, r *Result, in *input, key beliefsKey, p Params) error {
	model := heartModel(key.lag)
	return stage.Both(func() (err error) {
		r.baseline, err = a.baseline.Get(ctx, baselineKey{key, p.DeltaBL, p.Kind}, func() (*baseline, error) {
			return in.weighBaseline(ctx, r.Windows, *key.evidence, model, p)
		})
		return err
	}, func() error {
		beliefs, err := a.beliefs.Get(ctx, key, func() (*[]track.Belief, error) {
			beliefs, err := model.Follow(ctx, *key.evidence, rates)
			return &beliefs, err
		})
		if err == nil {
			r.beliefs = *beliefs
		}
		return err
	})
}

// prepare runs the PPG's branch beside that of the compressions.
func (a *Analyzer) prepare(ctx context.Context, invert bool) (*input, error) {
	g, err := newGrid(a.ppg)
	if err != nil {
		return nil, err
	}
	in := &input{grid: g}
	err = stage.Both(func() error { return in.takePPG(a.ppg, invert) }, func() (err error) {
		in.rhythm, err = followRhythm(ctx, g, a.references)
		return err
	})
	if err != nil {
		return nil, err
	}
	return in, stage.Both(func() error {
		in.strokes, in.breathsPerMin = listStrokes(g, in.rhythm), findBreaths(g, in.rhythm)
		return nil
	}, func() error {
		in.delays = findDelays(g, in.filtered, in.rhythm)
		return nil
	})
}

func (in *input) takePPG(ppg signal.Channel, invert bool) error {
	high, err := filter.HighPass(2, highPassHz, RateHz)
	if err != nil {
		return err
	}
	if in.raw, _, err = in.sample(ppg); err != nil {
		return err
	}
	if invert {
		floats.Scale(-1, in.raw)
	}
	in.filtered = high.Apply(in.raw)
	return in.followBaseline()
}

// cautions tells what the user must know to read the result rightly.
func (a *Analyzer) cautions(r *Result, in *input) []string {
	var all []string
	if !slices.ContainsFunc(in.rhythm.from, func(f *follower) bool { return f != nil }) {
		all = append(all, fmt.Sprintf("There is no record of compressions at the time of %s, so nothing is cancelled: compressions would be mistaken for a pulse.", a.ppg.Name))
	}
	if in.strokes.selfScaled {
		all = append(all, fmt.Sprintf("%s is in no known unit, so its strongest rhythm so far is taken to be compressions. Check the marks.", r.Reference.Name))
	}
	if len(r.Windows) == 0 {
		all = append(all, fmt.Sprintf("%s is shorter than one window of %d s.", a.ppg.Name, WindowSec))
	} else if missing := r.State.Stats().Missing; missing > 0 {
		all = append(all, fmt.Sprintf("%d of %d seconds have no state, because the PPG or every compression reference has missing samples in the %d s before.",
			missing, len(r.Windows), WindowSec))
	}
	return all
}
