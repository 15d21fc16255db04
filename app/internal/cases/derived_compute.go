package cases

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/memory"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// The limits on all formulas of a case together, in the units of formula.Plan.
const (
	maxDerivedWork    = 4e9
	maxDerivedSamples = 500e6
)

// A computation is what came of a formula. It never changes.
type computation struct {
	// formula, with its names replaced by their places in from, and from are all that went into it.
	formula string
	from    []operand

	result     signal.Channel
	work       float64
	doubt      string
	allMissing bool
	mistake    *formula.Error
}

// An operand is a channel as a formula has read it.
type operand struct {
	samples method.Identity
	unit    string
}

// recompute brings the derived channels up to date. One whose formula and operands are as they
// were keeps its very samples, so that the methods keep their stages.
func (c *Case) recompute() {
	e := newEvaluator(context.Background(), c)
	for i := c.FileChannels(); i < len(c.Channels); i++ {
		e.update(i)
	}
}

// An evaluator updates derived channels, each once and after those that it uses.
type evaluator struct {
	ctx     context.Context
	c       *Case
	updated map[int]bool
}

// newEvaluator looks up the names in the case's formulas.
func newEvaluator(ctx context.Context, c *Case) *evaluator {
	for i := c.FileChannels(); i < len(c.Channels); i++ {
		var inputs []int
		for _, name := range formula.Names(c.Channels[i].formula) {
			if found := c.MatchChannels(name); len(found) == 1 {
				inputs = append(inputs, found[0])
			}
		}
		c.Channels[i].inputs = inputs
	}
	return &evaluator{ctx: ctx, c: c, updated: map[int]bool{}}
}

func (e *evaluator) update(i int) {
	ch := &e.c.Channels[i]
	if !ch.IsDerived() || e.updated[i] {
		return
	}
	e.updated[i] = true
	var from []operand
	for _, input := range ch.inputs {
		e.update(input)
		from = append(from, operand{samples: method.Identify(e.c.Signal(input)), unit: e.c.Channels[input].Unit})
	}
	old, nameless := ch.computed, withoutNames(ch.formula)
	plan, mistake := e.compile(i)
	switch {
	case mistake != nil:
		ch.computed = &computation{result: signal.Channel{RateHz: 1}, mistake: mistake}
	case old.mistake != nil || old.formula != nameless || !slices.Equal(old.from, from):
		result, _ := plan.Run(e.ctx) // whoever can cancel the context asks it
		ch.computed = &computation{
			formula: nameless, from: from, result: result, work: plan.Work, doubt: plan.Doubt,
			allMissing: result.Stats().Missing == len(result.Samples),
		}
	}
	ch.samples = ch.computed.result.Samples
	ch.Unit = cmp.Or(ch.givenUnit, ch.computed.result.Unit)
}

// withoutNames returns a formula with numbers for its names, so that renaming computes nothing.
func withoutNames(text string) string {
	names := formula.Names(text)
	return formula.Rename(text, func(name string) string { return strconv.Itoa(slices.Index(names, name)) })
}

// check returns the mistake of channel i, or nil. The channels that it uses must be up to date.
func (e *evaluator) check(i int) *formula.Error {
	_, mistake := e.compile(i)
	return mistake
}

func (e *evaluator) compile(i int) (plan *formula.Plan, mistake *formula.Error) {
	text := e.c.Channels[i].formula
	plan, err := formula.Compile(text, func(name string) (signal.Channel, error) { return e.lookUp(i, name) })
	if errors.As(err, &mistake) {
		return nil, mistake
	}
	if err := e.checkCost(i, plan); err != nil {
		return nil, &formula.Error{At: text, Reason: err.Error()}
	}
	return plan, nil
}

// lookUp returns the channel that the formula of channel user means by a name.
func (e *evaluator) lookUp(user int, name string) (signal.Channel, error) {
	c := e.c
	found := c.MatchChannels(name)
	if len(found) == 0 {
		return signal.Channel{}, fmt.Errorf("there is no channel %q; there are %s", name, c.ChannelList())
	}
	if len(found) > 1 {
		var choices []string
		for _, i := range found {
			choices = append(choices, formula.Quote(c.FormulaName(i)))
		}
		return signal.Channel{}, fmt.Errorf("several channels are called %q: write %s", name, strings.Join(choices, " or "))
	}
	switch i := found[0]; {
	case i == user:
		return signal.Channel{}, errors.New("a channel cannot be computed from itself")
	case slices.Contains(c.Uses(i), user):
		return signal.Channel{}, fmt.Errorf("this goes in a circle, as %q is itself computed from %q", name, c.Channels[user].Name)
	case c.Channels[i].Mistake() != nil:
		return signal.Channel{}, fmt.Errorf("%q has a mistake in its own formula", name)
	default:
		return c.Signal(i), nil
	}
}

// checkCost refuses a plan for channel i that is too much beside the derived channels before it
// and those that it uses.
func (e *evaluator) checkCost(i int, plan *formula.Plan) error {
	work, derivedSamples, fileSamples := plan.Work, plan.PeakSamples, 0.0
	for k, ch := range e.c.Channels {
		switch {
		case !ch.IsDerived():
			fileSamples += float64(len(ch.samples))
		case k != i && (k < i || e.updated[k]):
			work += ch.computed.work
			derivedSamples += float64(len(ch.samples))
		}
	}
	switch {
	case work > maxDerivedWork:
		return errors.New("this is more work than the formulas of a case may be together: use fewer steps, or a shorter recording")
	case derivedSamples > maxDerivedSamples:
		return fmt.Errorf("the formulas of this case would hold over %.0f million samples at once", maxDerivedSamples/1e6)
	}
	return memory.Check("the case with this formula", 8*(fileSamples+derivedSamples))
}
