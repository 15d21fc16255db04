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
	PPG       Role = "ppg"       // photoplethysmogram; the infrared one, if there are two colours
	Red       Role = "red"       // the red photoplethysmogram
	TTI       Role = "tti"       // transthoracic impedance
	ABP       Role = "abp"       // arterial blood pressure
	ECG       Role = "ecg"       // electrocardiogram
	Accel     Role = "accel"     // an axis of an accelerometer
	Depth     Role = "depth"     // compression depth, or a sensor's displacement
	Reference Role = "reference" // any other signal to predict an artefact from, or to compare with
	Monitor   Role = "monitor"   // a laser's monitor diode
	CVP       Role = "cvp"       // central venous or right atrial pressure
	CO2       Role = "co2"       // capnogram
	Flow      Role = "flow"      // flow of air in the airway
	Airway    Role = "airway"    // pressure in the airway
)

// Roles returns all roles.
func Roles() []Role {
	return []Role{PPG, Red, TTI, ABP, ECG, Accel, Depth, Reference, Monitor, CVP, CO2, Flow, Airway}
}

// ParseRole returns the role of that name, in any case. Its error lists the roles.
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

// Capacity returns how many channels can have the role. A method may read fewer.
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
