package robust

import (
	"context"
	"math"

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
	signals Signals

	input     stage.Memo[inputKey, input]
	following stage.Memo[followingKey, []following]
	cancelled stage.Memo[cancelledKey, cancelled]
	evidence  stage.Memo[evidenceKey, [][]float64]
	beliefs   stage.Memo[beliefsKey, []track.Belief]
	baseline  stage.Memo[baselineKey, baseline]
}

// Each key is all that its stage reads.
type (
	inputKey     struct{ invert, ignoreECG bool }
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
	followingKey struct {
		cancelled *cancelled
		lag       int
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
	// hearts has what the ECG shows in each row, and is nil without an ECG.
	hearts []heart
	// change is the relative change of the baseline at each row, and level its size.
	change, level []float64
}

// NewAnalyzer returns an analyzer of a PPG and any number of records of the
// compressions on the same time axis, at any rate from 10 Hz and in any unit.
// At each moment the first reference that has a signal is used.
func NewAnalyzer(ppg signal.Channel, references ...compression.Reference) *Analyzer {
	return NewAnalyzerFor(Signals{PPG: ppg, References: references})
}

// Signals are all that the detector can use. They lie on one time axis, and only the PPG is needed.
type Signals struct {
	PPG signal.Channel
	// References are records of the compressions, as for NewAnalyzer.
	References []compression.Reference
	// ECG holds any number of leads, in any unit. A lead slower than 50 Hz is left out, with a warning.
	ECG []signal.Channel
	// Respiration holds a monitor's impedance for counting breaths (RESP), in any unit. It may
	// be clipped. Compressions are sought in it, and then in the ECG, where no reference has a signal.
	Respiration []signal.Channel
	// NoCompressionsFromECG keeps the ECG to its QRS complexes.
	NoCompressionsFromECG bool
}

// NewAnalyzerFor returns an analyzer that also uses the ECG and a monitor's respiration signal.
func NewAnalyzerFor(s Signals) *Analyzer {
	return &Analyzer{signals: s}
}

// Run analyses the recording.
func (a *Analyzer) Run(ctx context.Context, p Params) (*Result, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	in, err := a.input.Get(ctx, inputKey{p.Invert, p.IgnoreECG}, func() (*input, error) { return a.prepare(ctx, p) })
	if err != nil {
		return nil, err
	}
	lag := int(min(p.LookaheadSec, math.MaxInt32)) - windowLeadSec
	reachSec := min(lag, WindowSec)
	out, err := a.cancelled.Get(ctx, cancelledKey{in, reachSec}, func() (*cancelled, error) { return cancelAll(ctx, in, reachSec) })
	if err != nil {
		return nil, err
	}
	ppg := a.signals.PPG
	r := &Result{
		Filtered: in.channel(ppg.Name, ppg.Unit, in.filtered), Clean: in.channel(ppg.Name, ppg.Unit, out.clean),
		Envelope: in.channel("", "", in.strokes.envelope), Compressions: in.strokes.all, Reference: in.strokes.channel,
		Windows: out.windows, in: in, marginDB: p.MarginDB,
	}
	err = stage.Both(func() error { return a.followECG(ctx, r, followingKey{out, lag}) }, func() error {
		evidence, err := a.evidence.Get(ctx, evidenceKey{out, p.MarginDB}, func() (*[][]float64, error) {
			return weighAll(ctx, out.windows, p.MarginDB)
		})
		if err != nil {
			return err
		}
		return a.follow(ctx, r, in, beliefsKey{evidence, lag}, p)
	})
	if err != nil {
		return nil, err
	}
	r.decide(p)
	r.listComplexes()
	r.listBeats()
	r.listPauses()
	r.Warnings = a.cautions(r, p)
	return r, nil
}

// followECG runs the tracker of the PPG's lock to the QRS complexes, if there is an ECG.
func (a *Analyzer) followECG(ctx context.Context, r *Result, key followingKey) error {
	if r.in.hearts == nil {
		return nil
	}
	all, err := a.following.Get(ctx, key, func() (*[]following, error) { return followLocks(ctx, r.Windows, r.in.hearts, key.lag) })
	if err == nil {
		r.following = *all
	}
	return err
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
func (a *Analyzer) prepare(ctx context.Context, p Params) (*input, error) {
	g, err := newGrid(a.signals.PPG)
	if err != nil {
		return nil, err
	}
	in := &input{grid: g}
	var leads []*lead
	err = stage.Both(func() (err error) {
		if !p.IgnoreECG {
			leads, err = searchLeads(ctx, g, a.signals.ECG)
		}
		return err
	}, func() (err error) {
		if err := in.takePPG(a.signals.PPG, p.Invert); err != nil {
			return err
		}
		in.rhythm, err = followRhythm(ctx, g, a.signals.References)
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := in.rhythm.fillFromMonitor(g, a.signals, leads); err != nil {
		return nil, err
	}
	return in, stage.Both(func() (err error) {
		in.hearts, err = findHearts(ctx, g, leads, in.rhythm)
		return err
	}, func() error {
		in.strokes, in.breathsPerMin = listStrokes(g, in.rhythm), findBreaths(g, in.rhythm)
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
