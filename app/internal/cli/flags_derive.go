package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/formula"
)

// deriveFlags holds the values of --derive.
type deriveFlags []formula.Definition

// parseDeriveFlags finds the mistakes that are such whatever the files hold.
func parseDeriveFlags(flags []string) (definitions deriveFlags, err error) {
	for _, flag := range flags {
		d, err := formula.ParseDefinition(flag)
		if err != nil {
			return nil, usagef("--derive: %w", withCaret(err))
		}
		if slices.ContainsFunc(definitions, func(other formula.Definition) bool { return other.Name == d.Name }) {
			return nil, usagef("--derive: %q is defined twice", d.Name)
		}
		definitions = append(definitions, d)
	}
	return definitions, nil
}

// apply adds the channels, and returns the indices of those that are new. One with the name of a
// case file's derived channel takes its place. The formulas may use one another in any order.
func (definitions deriveFlags) apply(c *cases.Case) (made []int, err error) {
	// All get their names first, so that no name means one channel in one formula and another in the next.
	indices := make([]int, len(definitions))
	for n, d := range definitions {
		indices[n] = slices.IndexFunc(c.Channels, func(ch cases.Channel) bool { return ch.IsDerived() && ch.Name == d.Name })
		if indices[n] >= 0 {
			continue
		}
		if indices[n], err = c.Define(cases.NewChannel, formula.Definition{Name: d.Name, Unit: d.Unit}); err != nil {
			return made, fmt.Errorf("--derive: %w", err)
		}
		made = append(made, indices[n])
	}
	for n, d := range definitions {
		if _, err := c.Define(indices[n], d); err != nil {
			return made, fmt.Errorf("--derive: %w", err)
		}
	}
	for _, i := range indices {
		if c.Channels[i].Mistake() != nil {
			return made, describeMistake(c, i)
		}
	}
	return made, nil
}

// describeMistake returns the mistake of channel i or, if it comes of another
// formula's mistake, that one.
func describeMistake(c *cases.Case, i int) error {
	for _, used := range c.Uses(i) {
		if c.Channels[used].Mistake() != nil && !slices.Contains(c.Uses(used), i) {
			return describeMistake(c, used)
		}
	}
	mistake := *c.Channels[i].Mistake()
	mistake.Before = c.Channels[i].Definition().Head() + mistake.Before
	return fmt.Errorf("--derive: %w", &mistake)
}

// withCaret adds to an error the place of any mistake in a formula. That is for a terminal only.
func withCaret(err error) error {
	if mistake := (*formula.Error)(nil); errors.As(err, &mistake) {
		return fmt.Errorf("%w\n%s", err, mistake.Caret())
	}
	return err
}
