package method

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
)

// Role is what a channel is to the methods.
type Role string

// The roles.
const (
	PPG       Role = "ppg"
	Red       Role = "red"
	TTI       Role = "tti"
	ABP       Role = "abp"
	ECG       Role = "ecg"
	Accel     Role = "accel"
	Depth     Role = "depth"
	Reference Role = "reference"
	Monitor   Role = "monitor"
)

// Roles returns all roles.
func Roles() []Role { return []Role{PPG, Red, TTI, ABP, ECG, Accel, Depth, Reference, Monitor} }

// ParseRole returns the role of that name.
func ParseRole(name string) (Role, error) {
	role := Role(strings.ToLower(strings.TrimSpace(name)))
	if !slices.Contains(Roles(), role) {
		return "", fmt.Errorf("there is no role %q; there are %s", name, ListRoles(Roles()))
	}
	return role, nil
}

// Hue returns the colour of the role's channels.
func (r Role) Hue() figure.Hue {
	for _, c := range clues {
		if c.role == r {
			return c.hue
		}
	}
	return figure.Muted
}

// Capacity returns how many channels can have the role. Only motion reads a second PPG.
func (r Role) Capacity() int {
	if r == PPG {
		return 2
	}
	return r.Usual()
}

// Usual returns how many channels have the role unless the user asks for more.
func (r Role) Usual() int {
	if r == Accel || r == Reference {
		return 3
	}
	return 1
}

// ListRoles returns the names of some roles, with commas between them.
func ListRoles(roles []Role) string { return strings.Join(roleNames(roles), ", ") }

func roleNames(roles []Role) (names []string) {
	for _, role := range roles {
		names = append(names, string(role))
	}
	return names
}
