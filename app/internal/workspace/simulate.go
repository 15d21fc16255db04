package workspace

// The sliders of a simulation change the case's very signals, which is too slow
// for the main thread. So the values that the sliders ask for are kept apart until
// the signals have been made. The next signals are begun only once the last have
// been analysed, so that the panes keep moving however fast the hand is. The undo
// step is recorded when the slider moves, for the drag may be over when the signals come.

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/param"
)

// AddedPulse stands for the pulse that is mixed into a recording, where a function
// otherwise takes the place of a simulated source.
const AddedPulse = -1

// slowSimulation is the age at which one simulation no longer holds up the next.
const slowSimulation = time.Second

type simulating struct {
	queue *job.Queue
	// wanted is what the sliders ask for, or nil if the case has it.
	wanted *simulation
	// submitted is the simulation that the queue was last given.
	submitted *simulation
}

// A simulation gives new values to a simulated source or to the AddedPulse, which nil values remove.
type simulation struct {
	source int
	values param.Values
}

func (s *simulating) stop() {
	s.queue.Stop()
	s.wanted = nil
}

// SimulatedSource returns the place of the case's first simulated source, and reports whether there is one.
func (w *Workspace) SimulatedSource() (source int, found bool) {
	source = slices.IndexFunc(w.Case().Sources, func(s cases.Source) bool { return s.Simulator != nil })
	return source, source >= 0
}

// SimulationValues returns all values of a simulated source, or those of the
// AddedPulse, which are nil without one. They are the values that were last set,
// even if the case's signals do not have them yet.
func (w *Workspace) SimulationValues(source int) param.Values {
	if wanted := w.simulating.wanted; wanted != nil && wanted.source == source {
		return wanted.values
	}
	if source == AddedPulse {
		return w.Case().AddedPulse()
	}
	s := w.Case().Sources[source]
	return s.Simulator.Params.Complete(s.SimulatorValues)
}

// SetSimulationParam is SetParam for a simulated source or the AddedPulse. The case
// changes once the signals are made. If that fails, it is reported and the case stays.
func (w *Workspace) SetSimulationParam(source int, spec param.Spec, value float64) {
	if values := w.SimulationValues(source); values[spec.Name] != value {
		w.simulate("Change "+spec.Label, "case "+spec.Name, simulation{source: source, values: values.With(spec.Name, value)})
	}
}

// CanAddPulse reports whether TogglePulse may be called: the case has an added
// pulse, or has a PPG and nothing simulated.
func (w *Workspace) CanAddPulse() bool {
	_, hasPPG := w.Case().PulseChannel()
	_, simulated := w.SimulatedSource()
	return hasPPG && !simulated || w.Case().AddedPulse() != nil
}

// TogglePulse takes the added pulse out or, if there is none, adds one that begins
// at the cursor and shows the truth. It reports whether it has added one.
func (w *Workspace) TogglePulse() (added bool) {
	if w.SimulationValues(AddedPulse) != nil {
		w.simulate("Remove the added pulse", "", simulation{source: AddedPulse})
		return false
	}
	c := w.Case()
	channel, _ := c.PulseChannel()
	values, ppg := c.PulseSpecs(channel).Complete(nil), c.Signal(channel)
	if sec := math.Round(w.View().CursorSec); sec > ppg.StartSec && sec < ppg.EndSec() {
		values[cases.PulseStart] = sec
	}
	if !c.ShowTruth {
		w.ToggleTruth()
	}
	w.simulate("Add a pulse", "", simulation{source: AddedPulse, values: values})
	return true
}

// ToggleTruth lays what is known of a simulation over the estimates, or takes it away. That is no edit.
func (w *Workspace) ToggleTruth() {
	c := w.Case().Clone()
	c.ShowTruth = !c.ShowTruth
	w.setCase(c, ChoicesChanged)
}

func (w *Workspace) simulate(label, drag string, s simulation) {
	w.work.history.Record(w.Case(), label, drag)
	w.simulating.wanted = &s
	w.continueSimulating()
	w.notify(CaseChanged | ProgressChanged)
}

// continueSimulating begins what is wanted, if its turn has come.
func (w *Workspace) continueSimulating() {
	state := &w.simulating
	wanted := state.wanted
	heldUp := (state.queue.Busy() || w.runs.underWay()) && state.queue.SinceStart() < slowSimulation
	if wanted == nil || wanted == state.submitted || heldUp {
		return
	}
	state.submitted = wanted
	base, shown := w.Case(), w.Outcome()
	w.overdueUnless(func() bool { return w.Outcome() != shown || w.UpToDate() })
	state.queue.Submit(func(ctx context.Context) func() {
		applyTo, err := wanted.makeSignals(ctx, base)
		return func() {
			if state.wanted == wanted {
				state.wanted = nil
			}
			if err != nil {
				w.abandonSimulating(err)
				return
			}
			w.takeSimulated(applyTo(w.Case()))
		}
	})
}

func (w *Workspace) takeSimulated(c *cases.Case) {
	old := w.Case()
	sameChannels := slices.EqualFunc(old.Channels, c.Channels, func(a, b cases.Channel) bool {
		return a.Name == b.Name && slices.Equal(a.Roles, b.Roles)
	})
	if sameChannels && old.Origin() == c.Origin() {
		w.setCase(c, 0)
	} else {
		w.setCase(c, ChoicesChanged)
	}
}

func (w *Workspace) abandonSimulating(err error) {
	w.simulating.stop()
	w.options.Report(Problem{Title: "The case is not remade", Err: err})
	w.setCase(w.Case(), 0)
}

// makeSignals does the slow part, for the case as it was when the simulation was
// begun. The function that it returns puts the signals into the case as it is by
// then, and returns that case unchanged if the source is gone.
func (s *simulation) makeSignals(ctx context.Context, base *cases.Case) (applyTo func(*cases.Case) *cases.Case, err error) {
	if s.source == AddedPulse {
		mixed := s.mixInto(base)
		return func(c *cases.Case) *cases.Case {
			if c == base {
				return mixed
			}
			return s.mixInto(c)
		}, nil
	}
	if s.source >= len(base.Sources) || base.Sources[s.source].Simulator == nil {
		return func(c *cases.Case) *cases.Case { return c }, nil
	}
	made, err := cases.Simulate(ctx, base.Sources[s.source].Simulator, s.values)
	if err != nil {
		return nil, err
	}
	return func(c *cases.Case) *cases.Case {
		if s.source < len(c.Sources) && c.Sources[s.source].Simulator == made.Simulator {
			c = c.Clone()
			c.Replace(s.source, made)
		}
		return c
	}, nil
}

func (s *simulation) mixInto(c *cases.Case) *cases.Case {
	c = c.Clone()
	c.SetPulse(s.values)
	return c
}
