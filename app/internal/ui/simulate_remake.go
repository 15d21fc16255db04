package ui

import (
	"context"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/param"
)

// This file remakes the signals of the case while a slider is dragged. Each
// remake waits until the last has been analysed, so that the panes keep moving
// however fast the hand is. The undo step is recorded when the slider moves, and
// not when the signals come, for by then the drag may have ended.

// slowRemake is the age at which a remake gives way to a newer one.
const slowRemake = time.Second

type remaker struct {
	lane *lane
	// wanted is what the sliders say, or nil if the case has it.
	wanted *remake
	// started is the remake that the lane was last given.
	started *remake
}

// A remake gives new values to a simulated source or, with addedPulse, to the added pulse.
type remake struct {
	source int
	values param.Values
}

const addedPulse = -1

// caseValues returns the values of a source's simulator or of the added pulse, as the sliders have them.
func (v *viewer) caseValues(source int) param.Values {
	if wanted := v.remaker.wanted; wanted != nil && wanted.source == source {
		return wanted.values
	} else if source == addedPulse {
		return v.c.AddedPulse()
	}
	s := v.c.Sources[source]
	return s.Simulator.Params.Complete(s.SimulatorValues)
}

func (v *viewer) setCaseValue(source int, spec param.Spec, value float64) {
	if values := v.caseValues(source); values[spec.Name] != value {
		v.remake("Change "+spec.Label, "case "+spec.Name, remake{source, values.With(spec.Name, value)})
	}
}

func (v *viewer) remake(label, key string, r remake) {
	v.history.Record(v.c, label, key)
	v.remaker.wanted = &r
	v.continueRemaking()
	v.showCase()
	v.updateMenus()
}

// continueRemaking starts on what is wanted, if its turn has come.
func (v *viewer) continueRemaking() {
	m, base := &v.remaker, v.c
	r := m.wanted
	if r == nil || r == m.started || (m.lane.busy() || v.answered != v.asked) && time.Since(m.lane.began) < slowRemake {
		return
	}
	m.started = r
	shown := v.outcome
	v.after(patience, func() {
		if v.outcome == shown && !v.current() {
			v.setOverdue(true)
		}
	})
	m.lane.submit(func(ctx context.Context) func() {
		change, err := r.prepare(ctx, base)
		return func() {
			if m.wanted == r {
				m.wanted = nil
			}
			if err != nil {
				v.giveUpRemaking(err)
			} else if c := change(v.c); c != nil {
				v.marking.selected = -1
				v.replace(c)
			} else {
				v.changed(false)
			}
		}
	})
}

func (v *viewer) giveUpRemaking(err error) {
	v.remaker.stop()
	v.report("The case is not remade", err)
	v.changed(false)
}

// prepare does the slow part. It returns a function that remakes the case as it
// is by then, or returns nil if the source is gone.
func (r *remake) prepare(ctx context.Context, base *cases.Case) (func(*cases.Case) *cases.Case, error) {
	if r.source == addedPulse {
		mix := func(c *cases.Case) *cases.Case {
			c = c.Clone()
			c.SetPulse(r.values)
			return c
		}
		mixed := mix(base)
		return func(c *cases.Case) *cases.Case {
			if c != base {
				return mix(c)
			}
			return mixed
		}, nil
	}
	if r.source >= len(base.Sources) || base.Sources[r.source].Simulator == nil {
		return func(*cases.Case) *cases.Case { return nil }, nil
	}
	made, err := cases.Simulate(ctx, base.Sources[r.source].Simulator, r.values)
	return func(c *cases.Case) *cases.Case {
		if r.source >= len(c.Sources) || c.Sources[r.source].Simulator != made.Simulator {
			return nil
		}
		c = c.Clone()
		c.Replace(r.source, made)
		return c
	}, err
}

// stop forgets what was wanted, as the case is about to be another.
func (m *remaker) stop() {
	m.lane.stop()
	m.wanted = nil
}
