package cases

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// Derived is the Source of a channel that a formula computes. Such channels come after all
	// others, and their Index counts among them.
	Derived = -1
	// MaxDerived is the most derived channels that a case may have.
	MaxDerived = 64
	// NewChannel stands, in place of an index, for a derived channel that is yet to be added.
	NewChannel = -1
)

// ErrManyDerived is the error for more than MaxDerived.
var ErrManyDerived = fmt.Errorf("a case can have at most %d derived channels", MaxDerived)

// newDerived returns a channel that is yet to be computed.
func newDerived(d formula.Definition) Channel {
	return Channel{Source: Derived, Name: d.Name, scale: 1, formula: d.Formula, givenUnit: d.Unit, computed: &computation{}}
}

// IsDerived reports whether a formula computes the channel. If so, it has no source, scale or added pulse.
func (ch Channel) IsDerived() bool { return ch.Source == Derived }

// Definition returns what the user has said of a derived channel.
func (ch Channel) Definition() formula.Definition {
	return formula.Definition{Name: ch.Name, Formula: ch.formula, Unit: ch.givenUnit}
}

// Mistake returns why a derived channel has no samples, or nil if it has some or is a file's.
func (ch Channel) Mistake() *formula.Error {
	if ch.computed == nil {
		return nil
	}
	return ch.computed.mistake
}

// FileChannels counts the channels that are not derived, and so is the index of the first that is.
func (c *Case) FileChannels() int {
	n := len(c.Channels)
	for n > 0 && c.Channels[n-1].IsDerived() {
		n--
	}
	return n
}

// Define gives derived channel i, or a NewChannel, a definition, and returns its index. It fails
// on a name that is unfit or taken, and then changes nothing. A formula with a mistake is kept:
// see Channel.Mistake, and CheckDefinition to know beforehand.
func (c *Case) Define(i int, d formula.Definition) (int, error) {
	if err := c.checkLabel(i, d); err != nil {
		return i, err
	}
	i = c.put(i, d)
	c.recompute()
	return i, nil
}

// CheckDefinition returns the error that Define would give, or else the formula's mistake as a
// *formula.Error. It computes nothing.
func (c *Case) CheckDefinition(i int, d formula.Definition) error {
	if err := c.checkLabel(i, d); err != nil {
		return err
	}
	trial := c.Clone()
	if mistake := newEvaluator(context.Background(), trial).check(trial.put(i, d)); mistake != nil {
		return mistake
	}
	return nil
}

// Preview returns the channel that Define would make, with what there is to note of it, and
// leaves the case as it is. An unfit name is passed over. The error is the context's or a
// *formula.Error.
func (c *Case) Preview(ctx context.Context, i int, d formula.Definition) (result signal.Channel, notes []string, err error) {
	if c.checkLabel(i, d) != nil {
		d.Name = "" // a name that is taken would make the formula ambiguous
	}
	trial := c.Clone()
	i = trial.put(i, d)
	e := newEvaluator(ctx, trial)
	if mistake := e.check(i); mistake != nil {
		return result, nil, mistake
	}
	e.update(i)
	if ctx.Err() != nil {
		return result, nil, ctx.Err()
	}
	return trial.Signal(i), trial.derivedNotes(i), nil
}

func (c *Case) checkLabel(i int, d formula.Definition) error {
	if i == NewChannel && len(c.Channels)-c.FileChannels() >= MaxDerived {
		return ErrManyDerived
	}
	other := slices.IndexFunc(c.Channels, func(ch Channel) bool { return ch.Name == d.Name })
	if keepsName := i != NewChannel && c.Channels[i].Name == d.Name; other >= 0 && !keepsName {
		return fmt.Errorf("channel %d is already called %q: give this one another name", other+1, d.Name)
	}
	return d.CheckLabel()
}

// put is Define without its check, and computes nothing.
func (c *Case) put(i int, d formula.Definition) int {
	c.notePlaces()
	if i == NewChannel {
		i = len(c.Channels)
		c.Channels = append(c.Channels, newDerived(d))
	}
	c.Channels[i].Name = d.Name
	c.Channels[i].givenUnit = d.Unit
	c.followPlaces()
	c.Channels[i].formula = d.Formula
	return i
}

// RestoreDerived gives derived channels to a case that has none. Their formulas were written for
// the files' channels in known, of which only the names and units count. now has the index that
// each of those has in the case, or −1. Unlike Define it takes any names.
func (c *Case) RestoreDerived(definitions []formula.Definition, known []Channel, now []int) {
	before := &Case{Channels: slices.Clone(known)}
	for index, i := range now {
		if i >= 0 {
			c.Channels[i].former = place{among: before, index: index}
		}
	}
	for _, d := range definitions {
		ch := newDerived(d)
		ch.former = place{among: before, index: len(before.Channels)}
		before.Channels = append(before.Channels, ch)
		c.Channels = append(c.Channels, ch)
	}
	c.followPlaces()
	c.recompute()
}

// ShowChannel gives channel i a pane, above the indicator or else last, unless one shows it already.
func (c *Case) ShowChannel(i int) {
	layout := c.Layout()
	shows := func(p Pane) bool {
		shown, ofChannel := c.PaneChannel(p.ID)
		return ofChannel && shown == i && !p.STFT
	}
	if !slices.ContainsFunc(layout, shows) {
		c.SetLayout(WithPane(layout, Pane{ID: c.Channels[i].ChannelID(), Weight: 1}))
	}
}

// RemoveDerived takes out derived channel i with its panes. The formulas that use it stay, each
// with a Mistake.
func (c *Case) RemoveDerived(i int) {
	renamed := map[string]string{c.Channels[i].ChannelID(): ""}
	for later := i + 1; later < len(c.Channels); later++ {
		renamed[c.Channels[later].ChannelID()] = c.Channels[later-1].ChannelID()
	}
	c.RenamePanes(func(id string) string {
		if now, changes := renamed[id]; changes {
			return now
		}
		return id
	})
	c.changeChannels(func() { c.Channels = slices.Delete(c.Channels, i, i+1) })
}

// Uses returns the channels that channel i is computed from, directly or through others.
func (c *Case) Uses(i int) (used []int) {
	seen := map[int]bool{}
	for queue := slices.Clone(c.Channels[i].inputs); len(queue) > 0; queue = queue[1:] {
		if !seen[queue[0]] {
			seen[queue[0]] = true
			used = append(used, queue[0])
			queue = append(queue, c.Channels[queue[0]].inputs...)
		}
	}
	return used
}

// SourcesOf returns, in rising order, the sources that the samples of channel i come from.
func (c *Case) SourcesOf(i int) (sources []int) {
	for _, k := range append(c.Uses(i), i) {
		if !c.Channels[k].IsDerived() {
			sources = append(sources, c.Channels[k].Source)
		}
	}
	slices.Sort(sources)
	return slices.Compact(sources)
}

// derivedWarnings tells of each derived channel that has no samples, or doubtful ones.
func (c *Case) derivedWarnings() (warnings []string) {
	for i := c.FileChannels(); i < len(c.Channels); i++ {
		for _, note := range c.derivedNotes(i) {
			warnings = append(warnings, fmt.Sprintf("The derived channel %q: %s.", c.Channels[i].Name, note))
		}
	}
	return warnings
}

func (c *Case) derivedNotes(i int) (notes []string) {
	ch := c.Channels[i]
	if mistake := ch.Mistake(); mistake != nil {
		return []string{"it has no samples until its formula is mended, as " + mistake.Reason}
	}
	if ch.computed.allMissing {
		notes = append(notes, "all its samples are missing")
	}
	if ch.computed.doubt != "" && ch.givenUnit == "" {
		notes = append(notes, ch.computed.doubt+"; if that is meant, give it a unit")
	}
	if sources := c.SourcesOf(i); len(sources) > 1 {
		for _, source := range sources {
			if source > 0 && c.Sources[source].Clock == (Clock{}) {
				notes = append(notes, "it uses "+c.Sources[source].Name()+", which has not been aligned")
			}
		}
	}
	return notes
}
