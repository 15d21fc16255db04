package method

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/signal"
)

// ecgReferenceChoice is 0 for auto, or else one more than an index into ecgReferenceRoles.
type ecgReferenceChoice int

var (
	ecgReferenceRoles = []Role{ABP, TTI, Accel, Depth}
	ecgReferenceKinds = map[Role]compression.Kind{TTI: compression.Impedance, Accel: compression.Acceleration, Depth: compression.Depth}
)

func ecgReferenceField(choice *ecgReferenceChoice, autoOrder string) param.Field {
	names := []string{"auto"}
	for _, role := range ecgReferenceRoles {
		names = append(names, string(role))
	}
	return param.Choice(choice, param.Spec{Name: "reference_from", Label: "Reference",
		Help: "The signal that the artefact is predicted from. Auto takes a channel with the role reference, else the first that there is of " + autoOrder + "."}, names...)
}

// ecgInput returns the ECG with the chosen reference. Auto tries the role
// Reference, and then the others in the order given.
func (in Input) ecgInput(choice ecgReferenceChoice, order ...Role) (ecg.Input, error) {
	order = slices.Insert(order, 0, Reference)
	if choice > 0 {
		order = ecgReferenceRoles[choice-1:][:1]
	}
	recorded, _ := in.First(ECG)
	out := ecg.Input{ECG: recorded, Reference: in.ecgReference(order...)}
	if len(out.Reference.Samples) == 0 {
		return out, fmt.Errorf("no channel with the role %s has a signal at the time of %s", Need{Roles: order}, recorded.Name)
	}
	if out.Reference.Kind == compression.None {
		out.Witness = in.ecgReference(TTI, Accel, Depth)
	}
	return out, nil
}

// ecgReference returns the first of the roles' channels that runs beside the ECG
// for at least half as long as any of them does. It is empty if none does at all.
func (in Input) ecgReference(order ...Role) ecg.Reference {
	recorded, _ := in.First(ECG)
	var best ecg.Reference
	var bestSec float64
	for _, role := range order {
		channels := in.Channels[role]
		if role == Reference {
			channels = slices.DeleteFunc(slices.Clone(channels), in.isTrueECG)
		}
		if len(channels) == 0 {
			continue
		}
		reference := ecg.Reference{Channel: strongestAxis(channels), Kind: ecgReferenceKinds[role]}
		during := reference.Slice(recorded.StartSec, recorded.EndSec())
		if sec := float64(len(during.Samples)-during.Stats().Missing) / during.RateHz; sec > 2*bestSec && varies(during.Samples) {
			best, bestSec = reference, sec
		}
	}
	return best
}

// strongestAxis returns the channel with the most compression in it.
func strongestAxis(axes []signal.Channel) signal.Channel {
	if len(axes) > 1 {
		if found, err := compression.Detect(compression.Reference{Kind: compression.Acceleration, Channels: axes}, compression.DefaultParams()); err == nil {
			return axes[max(0, slices.IndexFunc(axes, func(c signal.Channel) bool { return c.Name == found.Used.Name }))]
		}
	}
	return axes[0]
}

// isTrueECG reports whether a channel with the role Reference is itself an ECG,
// by its unit or name. It is then the truth to compare with, and no regressor.
func (in Input) isTrueECG(c signal.Channel) bool {
	recorded, _ := in.First(ECG)
	role, _ := matchRole(c)
	return strings.EqualFold(c.Unit, recorded.Unit) && (role == ECG || c.Unit != "" && (role == "" || role == Reference))
}

func ecgPauseField(share *float64, consequence string) param.Field {
	return param.Float(share, param.Spec{Name: "pause_share", Label: "Pause below", Max: 1,
		Help: "There is a pause where the compressions are weaker than this share of the recording's typical one. " + consequence})
}

// ecgSpectrumCurve returns a power density up to topHz, passed through scale.
func ecgSpectrumCurve(name string, hue figure.Hue, density []float64, stepHz, topHz float64, scale func(float64) float64) figure.Series {
	curve := figure.Series{Name: name, Hue: hue}
	for i := 0; i < len(density) && float64(i)*stepHz <= topHz; i++ {
		curve.X, curve.Y = append(curve.X, float64(i)*stepHz), append(curve.Y, scale(density[i]))
	}
	return curve
}
