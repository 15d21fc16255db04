package cases

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// Channel is a channel of a source with what the user has made of it, or a derived one.
type Channel struct {
	// Source is an index of Case.Sources, or Derived. Index is one of that source's channels.
	Source, Index int
	// Name and Unit are changed by Case.Describe, so that the formulas follow.
	Name, Unit string
	// Roles is replaced, never changed in place.
	Roles []method.Role

	scale   float64
	samples []float64 // with any added pulse, and scaled
	added   *addedPulse

	// These are of a derived channel. inputs are the channels that its formula names.
	formula, givenUnit string
	inputs             []int
	computed           *computation
	// former is set only during changeChannels.
	former place
}

// Unedited returns a channel as its file has it, without a role or a place in a case.
func Unedited(original signal.Channel) Channel {
	return Channel{Name: original.Name, Unit: original.Unit, scale: 1, samples: original.Samples}
}

// Scale returns the factor on the file's values; a negative one inverts them.
func (ch Channel) Scale() float64 { return ch.scale }

// Role returns the channel's first role, or "".
func (ch Channel) Role() method.Role {
	if len(ch.Roles) == 0 {
		return ""
	}
	return ch.Roles[0]
}

// Original returns channel i as its source holds it: with the file's name, unit and samples,
// on the source's own clock. A derived channel is returned as its formula gives it.
func (c *Case) Original(i int) signal.Channel {
	if ch := c.Channels[i]; ch.IsDerived() {
		return ch.computed.result
	}
	return c.Sources[c.Channels[i].Source].Recording.Channels[c.Channels[i].Index]
}

// Signal returns channel i as the user has set it up, on the case's clock.
func (c *Case) Signal(i int) signal.Channel {
	ch := c.Channels[i]
	s := c.Original(i)
	if !ch.IsDerived() {
		s = c.Sources[ch.Source].channel(s)
	}
	s.Name = ch.Name
	s.Unit = ch.Unit
	s.Samples = ch.samples
	return s
}

// Describe gives channel i, which must be a file's, a name and a unit. The formulas that use it follow.
func (c *Case) Describe(i int, name, unit string) {
	c.changeChannels(func() {
		c.Channels[i].Name = name
		c.Channels[i].Unit = unit
	})
}

// SetScale sets the factor on the values of channel i, which must be a file's.
func (c *Case) SetScale(i int, scale float64) {
	if scale != c.Channels[i].scale {
		c.Channels[i].scale = scale
		c.remakeSamples(i)
		c.recompute()
	}
}

// remakeSamples computes the samples of channel i from the original ones, its added pulse and its scale.
func (c *Case) remakeSamples(i int) {
	ch := &c.Channels[i]
	ch.samples = c.Original(i).Samples
	if ch.added != nil {
		ch.samples = floats.AddTo(make([]float64, len(ch.samples)), ch.samples, ch.added.wave.Samples)
	}
	if ch.scale != 1 {
		ch.samples = floats.ScaleTo(make([]float64, len(ch.samples)), ch.scale, ch.samples)
	}
}

// Assign gives a role to the channels of these indices, as their first, and takes it from all
// others. Every channel keeps its other roles.
func (c *Case) Assign(role method.Role, channels ...int) {
	for i := range c.Channels {
		roles := slices.DeleteFunc(slices.Clone(c.Channels[i].Roles), func(r method.Role) bool { return r == role })
		if slices.Contains(channels, i) {
			roles = slices.Insert(roles, 0, role)
		}
		c.Channels[i].Roles = roles
	}
}

// Holders returns the indices of the channels that have a role, in rising order.
func (c *Case) Holders(role method.Role) []int {
	var holders []int
	for i, ch := range c.Channels {
		if slices.Contains(ch.Roles, role) {
			holders = append(holders, i)
		}
	}
	return holders
}

// SetRole makes role, which may be "", the only role of channel i. If the role then has more
// channels than is usual for it, the first of the others lose it.
func (c *Case) SetRole(i int, role method.Role) {
	c.Channels[i].Roles = nil
	if role == "" {
		return
	}
	holders := c.Holders(role)
	surplus := max(0, len(holders)+1-role.Usual())
	c.Assign(role, append(holders[surplus:], i)...)
}

// FindChannel returns the index of the one channel that MatchChannels finds. If there is none
// or several, the error lists the channels.
func (c *Case) FindChannel(name string) (int, error) {
	found := c.MatchChannels(name)
	if len(found) == 0 {
		return 0, fmt.Errorf("there is no channel %q; there are %s", name, c.ChannelList())
	} else if len(found) > 1 {
		return 0, fmt.Errorf("several channels are called %q: give a number from %s", name, c.ChannelList())
	}
	return found[0], nil
}

// MatchChannels returns the indices of the channels that a user may mean by a name. It tries
// the exact name, then a number counted from 1 with or without #, then the name in any case
// with or without its unit, and stops at the first of these that matches any channel.
func (c *Case) MatchChannels(name string) []int {
	name = strings.TrimSpace(name)
	byName := func(_ int, ch Channel) bool { return ch.Name == name }
	byNumber := func(i int, _ Channel) bool { return strconv.Itoa(i+1) == strings.TrimPrefix(name, "#") }
	byLooseName := func(_ int, ch Channel) bool {
		unit := ch.Unit
		if ch.IsDerived() {
			unit = ch.givenUnit // one that follows from a formula is not known until the names are
		}
		return strings.EqualFold(ch.Name, name) ||
			strings.EqualFold(ch.Name+" ["+unit+"]", name) ||
			strings.EqualFold(ch.Name+" ("+unit+")", name)
	}
	for _, matches := range []func(int, Channel) bool{byName, byNumber, byLooseName} {
		var found []int
		for i, ch := range c.Channels {
			if matches(i, ch) {
				found = append(found, i)
			}
		}
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

// ChannelList returns the channels' numbers and names, for a message.
func (c *Case) ChannelList() string {
	const maxListed = 24
	var names []string
	for i, ch := range c.Channels[:min(maxListed, len(c.Channels))] {
		names = append(names, fmt.Sprintf("%d %q", i+1, ch.Name))
	}
	if len(names) == 0 {
		return "no channels"
	} else if len(c.Channels) > maxListed {
		names = append(names, fmt.Sprintf("and %d more", len(c.Channels)-maxListed))
	}
	return strings.Join(names, ", ")
}
