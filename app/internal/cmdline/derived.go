package cmdline

import (
	"slices"
	"strconv"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/formula"
)

// withoutMistakes returns a case without the derived channels that --derive would refuse, and c
// itself if there are none.
func withoutMistakes(c *cases.Case) *cases.Case {
	for i, ch := range slices.Backward(c.Channels) {
		if ch.Mistake() != nil {
			c = c.Clone()
			c.RemoveDerived(i)
		}
	}
	return c
}

// copyDerived gives plain the derived channels of c, with formulas that use the names that the
// files give their channels. A name that is taken there gets a number.
func copyDerived(plain, c *cases.Case) {
	first := c.FileChannels()
	var definitions []formula.Definition
	for _, ch := range c.Channels[first:] {
		definitions = append(definitions, ch.Definition())
	}
	now := make([]int, first)
	for i := range now {
		now[i] = i
	}
	plain.RestoreDerived(definitions, c.Channels[:first], now)
	for i := first; i < len(plain.Channels); i++ {
		d := plain.Channels[i].Definition()
		if !slices.ContainsFunc(plain.Channels[:i], func(ch cases.Channel) bool { return ch.Name == d.Name }) {
			continue
		}
		for n, name := 2, d.Name; n <= len(plain.Channels)+2; n++ { // one of so many is free
			d.Name = name + " " + strconv.Itoa(n)
			if _, err := plain.Define(i, d); err == nil {
				break
			}
		}
	}
}

// deriveFlags returns a --derive for each derived channel.
func deriveFlags(c *cases.Case) (words []string) {
	for _, ch := range c.Channels[c.FileChannels():] {
		words = append(words, "--derive", ch.Definition().String())
	}
	return words
}
