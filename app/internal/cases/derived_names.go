package cases

import (
	"slices"
	"strconv"

	"github.com/roscope/roscope/app/internal/formula"
)

// A formula is only text, and finds its channels by their names. So whatever adds, removes or
// renames channels notes first where each channel stands, and afterwards rewrites the names that
// would no longer find the same channel.

// A place is where a channel stood before a change. The zero value is that of a new channel.
type place struct {
	// among has only the channels, as they were.
	among *Case
	index int
}

// changeChannels makes a change to the list of channels, and has the formulas follow it.
func (c *Case) changeChannels(change func()) {
	c.notePlaces()
	change()
	c.followPlaces()
	c.recompute()
}

func (c *Case) notePlaces() {
	before := &Case{Channels: slices.Clone(c.Channels)}
	for i := range c.Channels {
		c.Channels[i].former = place{among: before, index: i}
	}
}

// followPlaces puts the channels in order, rewrites the formulas, and forgets the places.
func (c *Case) followPlaces() {
	rank := func(ch Channel) int {
		if ch.IsDerived() {
			return len(c.Sources)
		}
		return ch.Source
	}
	slices.SortStableFunc(c.Channels, func(a, b Channel) int { return rank(a) - rank(b) })
	first := c.FileChannels()
	for i := first; i < len(c.Channels); i++ {
		ch := &c.Channels[i]
		ch.Index = i - first
		if before := ch.former.among; before != nil {
			ch.formula = formula.Rename(ch.formula, func(name string) string { return c.nameAfterChange(before, name) })
		}
	}
	for i := range c.Channels {
		c.Channels[i].former = place{}
	}
}

// nameAfterChange returns the name that finds the channel that name found before.
func (c *Case) nameAfterChange(before *Case, name string) string {
	meant := before.MatchChannels(name)
	if len(meant) != 1 {
		return name
	}
	i := slices.IndexFunc(c.Channels, func(ch Channel) bool { return ch.former == place{among: before, index: meant[0]} })
	switch {
	case i < 0:
		return c.nameOfRemoved(before.Channels[meant[0]].Name)
	case slices.Equal(c.MatchChannels(name), []int{i}):
		return name
	}
	return c.FormulaName(i)
}

// FormulaName returns the plainest name by which a formula finds channel i: its own, that with
// its unit, or its number.
func (c *Case) FormulaName(i int) string {
	ch := c.Channels[i]
	names := []string{ch.Name}
	if !ch.IsDerived() && ch.Unit != "" { // a derived channel's unit can change with its operands
		names = append(names, ch.Name+" ("+ch.Unit+")")
	}
	for _, name := range append(names, strconv.Itoa(i+1)) {
		if formula.Writable(name) && slices.Equal(c.MatchChannels(name), []int{i}) {
			return name
		}
	}
	return "#" + strconv.Itoa(i+1) // another channel has that number for its name
}

// nameOfRemoved returns what a formula says in place of a channel that is gone. That is its name,
// so that the formula works again when the channel is back, unless this would find another.
func (c *Case) nameOfRemoved(name string) string {
	if !formula.Writable(name) {
		name = "channel"
	} else if _, err := strconv.Atoi(name); err != nil && len(c.MatchChannels(name)) == 0 {
		return name
	}
	return "removed " + name
}
