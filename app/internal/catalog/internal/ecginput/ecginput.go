// Package ecginput pairs a case's ECG with the reference: the signal from which
// the compressions' artefact in the ECG is predicted.
package ecginput

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/signal"
)

// Source is the user's choice of the reference: Auto, or one of sourceRoles counted from 1.
type Source int

// Auto leaves the choice to Choose.
const Auto Source = 0

var (
	sourceRoles = []method.Role{method.ABP, method.TTI, method.Accel, method.Depth}
	// kinds has the roles that show compressions and no pulse. Any other is of the kind None.
	kinds = map[method.Role]compression.Kind{
		method.TTI:   compression.Impedance,
		method.Accel: compression.Acceleration,
		method.Depth: compression.Depth,
	}
)

// SourceField declares the parameter reference_from. Its help ends in autoOrder,
// which lists in words the roles that the method passes to Choose.
func SourceField(source *Source, autoOrder string) param.Field {
	names := []string{"auto"}
	for _, role := range sourceRoles {
		names = append(names, string(role))
	}
	return param.Choice(source, param.Spec{
		Name: "reference_from", Label: "Reference",
		Help: "The signal that the artefact is predicted from. " +
			"Auto takes a channel with the role reference, else the first that there is of " + autoOrder + ".",
	}, names...)
}

// PauseField declares the parameter pause_share. Its help ends in inPause, a
// sentence on what the method does in a pause.
func PauseField(share *float64, inPause string) param.Field {
	return param.Float(share, param.Spec{
		Name: "pause_share", Label: "Pause below",
		Max:  1,
		Help: "There is a pause where the compressions are weaker than this share of the recording's typical one. " + inPause,
	})
}

// Choose returns the ECG with the reference of that source. Auto tries the role
// Reference, and then the roles of autoOrder. It is an error if none of them has
// a signal in the time of the ECG. A reference that may show a pulse, such as the
// ABP, gets as its witness a channel that shows compressions only, if there is one.
func Choose(in method.Input, source Source, autoOrder ...method.Role) (ecg.Input, error) {
	roles := append([]method.Role{method.Reference}, autoOrder...)
	if source != Auto {
		roles = []method.Role{sourceRoles[source-1]}
	}
	recorded, _ := in.First(method.ECG)
	out := ecg.Input{ECG: recorded, Reference: bestReference(in, roles...)}
	if len(out.Reference.Samples) == 0 {
		return out, fmt.Errorf("no channel with the role %s has a signal at the time of %s",
			method.Need{Roles: roles}, recorded.Name)
	}
	if out.Reference.Kind == compression.None {
		out.Witness = bestReference(in, method.TTI, method.Accel, method.Depth)
	}
	return out, nil
}

// bestReference returns a channel of the first role that has a signal in the time
// of the ECG. A later role takes its place by covering more than twice as much of
// that time. The reference is empty if no role has a signal then.
func bestReference(in method.Input, roles ...method.Role) ecg.Reference {
	recorded, _ := in.First(method.ECG)
	var best ecg.Reference
	var bestSec float64
	for _, role := range roles {
		channels := in.Channels[role]
		if role == method.Reference {
			channels = slices.DeleteFunc(slices.Clone(channels), func(c signal.Channel) bool { return IsTrueECG(c, recorded) })
		}
		if len(channels) == 0 {
			continue
		}
		reference := ecg.Reference{Channel: strongestAxis(channels), Kind: kinds[role]}
		during := reference.Slice(recorded.StartSec, recorded.EndSec())
		coveredSec := float64(len(during.Samples)-during.Stats().Missing) / during.RateHz
		if coveredSec > 2*bestSec && method.Varies(during.Samples) {
			best, bestSec = reference, coveredSec
		}
	}
	return best
}

// strongestAxis returns the channel with the most compression in it, or the first if that cannot be told.
func strongestAxis(axes []signal.Channel) signal.Channel {
	if len(axes) == 1 {
		return axes[0]
	}
	reference := compression.Reference{Kind: compression.Acceleration, Channels: axes}
	found, err := compression.Detect(reference, compression.DefaultParams())
	if err != nil {
		return axes[0]
	}
	used := slices.IndexFunc(axes, func(c signal.Channel) bool { return c.Name == found.Used.Name })
	return axes[max(0, used)]
}

// IsTrueECG reports whether c, a channel with the role Reference, is itself an
// ECG: it has the recorded ECG's unit, and its name or that unit says so. It is
// then the truth to compare with, and nothing to predict the artefact from.
func IsTrueECG(c, recorded signal.Channel) bool {
	if !strings.EqualFold(c.Unit, recorded.Unit) {
		return false
	}
	role := method.SuggestedRole(c)
	if role == "" || role == method.Reference {
		return c.Unit != ""
	}
	return role == method.ECG
}
