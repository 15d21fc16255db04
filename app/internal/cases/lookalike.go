package cases

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/method"
)

// LookalikeWarnings warns of files that are probably separate cases, such as a study's animals,
// and were joined by mistake. A file that the user has aligned, or whose channel has been given
// one of the repeated roles, is taken as meant.
func (c *Case) LookalikeWarnings() []string {
	var warnings []string
	told := make([]bool, len(c.Sources))
	for first := range c.Sources {
		var (
			names []string
			roles []method.Role
		)
		for other := first + 1; other < len(c.Sources) && !told[first]; other++ {
			if told[other] || c.Sources[other].Clock != c.Sources[first].Clock {
				continue
			}
			if repeated := c.repeatedRoles(first, other); len(repeated) > 0 {
				told[other] = true
				names = append(names, c.Sources[other].Name())
				roles = append(roles, repeated...)
			}
		}
		if len(names) > 0 {
			slices.Sort(roles)
			warnings = append(warnings, fmt.Sprintf("These files are probably separate cases: %s has the same roles (%s) as %s. "+
				"Joined, only the first one's channels are analysed, with the events of all. "+
				"Open them one by one, or use analyze --each. If they are one experiment, align them.",
				c.Sources[first].Name(), method.ListRoles(slices.Compact(roles)), someOf(names)))
		}
	}
	return warnings
}

// someOf lists the first few names, and counts the rest.
func someOf(names []string) string {
	const most = 3
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// repeatedRoles returns the roles of two sources if they look like two recordings of one kind, and else nil.
// Two devices in one experiment often share a role or two, so it takes one of these:
//   - all channels have the same names;
//   - both have the same two or more roles;
//   - one has only roles that the other has, two or more, in channels of the same names.
func (c *Case) repeatedRoles(first, other int) []method.Role {
	given := map[string]method.Role{} // by the name in the first file
	for _, ch := range c.Channels {
		if ch.Source == first && ch.Role() != "" {
			given[c.Sources[first].Recording.Channels[ch.Index].Name] = ch.Role()
		}
	}
	firstNames, firstRoles := c.Sources[first].namesByRole(given)
	otherNames, otherRoles := c.Sources[other].namesByRole(given)
	var shared []method.Role
	namedAlike := true
	for role, names := range firstRoles {
		if otherRoles[role] != nil {
			shared = append(shared, role)
			namedAlike = namedAlike && slices.ContainsFunc(names, func(n string) bool { return slices.Contains(otherRoles[role], n) })
		}
	}
	inUse := slices.ContainsFunc(c.Channels, func(ch Channel) bool { return ch.Source == other && slices.Contains(shared, ch.Role()) })
	nested := len(shared) >= 2 && len(shared) == min(len(firstRoles), len(otherRoles))
	alike := slices.Equal(firstNames, otherNames) || nested && (len(firstRoles) == len(otherRoles) || namedAlike)
	if inUse || !alike {
		return nil
	}
	return shared
}

// namesByRole returns the names of the file's channels, and those of each role. A channel has
// the role that is given for its name, or else the one that its name and unit suggest.
func (s Source) namesByRole(given map[string]method.Role) (all []string, byRole map[method.Role][]string) {
	byRole = map[method.Role][]string{}
	for _, channel := range s.Recording.Channels {
		all = append(all, channel.Name)
		if role := cmp.Or(given[channel.Name], method.SuggestedRole(channel)); role != "" {
			byRole[role] = append(byRole[role], channel.Name)
		}
	}
	return all, byRole
}
