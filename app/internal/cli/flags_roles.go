package cli

import (
	"fmt"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
)

// roleFlags holds the channel names given for each role.
type roleFlags map[method.Role][]string

// parseChannelFlags parses the values of --channel, each ROLE=NAME.
func parseChannelFlags(flags []string) (roleFlags, error) {
	names := roleFlags{}
	for _, flag := range flags {
		roleName, name, found := strings.Cut(flag, "=")
		if !found {
			return nil, usagef("--channel %s is not of the form ROLE=NAME", flag)
		}
		role, err := method.ParseRole(roleName)
		if err != nil {
			return nil, usagef("--channel %s: %w", flag, err)
		}
		names[role] = append(names[role], name)
		if len(names[role]) > role.Capacity() {
			return nil, usagef("--channel %s: the role %s takes at most %d", flag, role, role.Capacity())
		}
	}
	return names, nil
}

// apply overrides the guesses: a named channel has only the roles given to it.
// An empty name leaves a role without a channel.
func (names roleFlags) apply(c *cases.Case) error {
	chosen := map[method.Role][]int{}
	for _, role := range method.Roles() {
		for _, name := range names[role] {
			if name == "" {
				continue
			}
			i, err := c.FindChannel(name)
			if err != nil {
				return fmt.Errorf("--channel %s=%s: %w", role, name, err)
			}
			c.SetRole(i, "")
			chosen[role] = append(chosen[role], i)
		}
	}
	for _, role := range method.Roles() {
		if names[role] != nil {
			c.Assign(role, chosen[role]...)
		}
	}
	return nil
}
