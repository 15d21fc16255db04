// Package compressions serves the methods that read chest compressions: it picks
// the signal that they are found in, declares the parameters of their counting,
// and shows them as panes, columns and measures.
package compressions

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// Source is the user's choice of what compressions are taken from.
type Source int

// The sources. Auto tries the four after it in this order.
const (
	Auto Source = iota
	FromTTI
	FromAccel
	FromDepth
	FromMarks
	None
)

var sourceNames = []string{"auto", "tti", "accel", "depth", "marks", "none"}

// channelSources are the sources that are signals, in the order in which Auto tries them.
var channelSources = []struct {
	source Source
	role   method.Role
	kind   compression.Kind
}{
	{source: FromTTI, role: method.TTI, kind: compression.Impedance},
	{source: FromAccel, role: method.Accel, kind: compression.Acceleration},
	{source: FromDepth, role: method.Depth, kind: compression.Depth},
}

// SourceField declares the parameter compressions_from.
func SourceField(source *Source) param.Field {
	return param.Choice(source, param.Spec{
		Name: "compressions_from", Label: "Compressions from",
		Help: "What compressions are found in. " +
			"Auto takes the first that there is of TTI, acceleration, depth and a device's marks.",
	}, sourceNames...)
}

// Reference returns the input's channels or marks of that source, and warnings.
// It is an error if the input lacks a source that is asked for by name. The
// reference's kind is None for None, and if Auto finds nothing.
//
// If during is not nil, Auto passes over a channel that has no signal in the time
// of during, with a warning.
func Reference(in method.Input, source Source, during *signal.Channel) (compression.Reference, []string, error) {
	var warnings []string
	auto := source == Auto
	for _, option := range channelSources {
		channels := in.Channels[option.role]
		if len(channels) == 0 || !auto && source != option.source {
			continue
		}
		if auto && during != nil && !method.Varies(channels[0].Slice(during.StartSec, during.EndSec()).Samples) {
			warnings = append(warnings, fmt.Sprintf(
				"%s has no signal at the time of %s and is not used. Are the files on one clock?", channels[0].Name, during.Name))
			continue
		}
		return compression.Reference{Kind: option.kind, Channels: channels}, warnings, nil
	}
	if len(in.Marks) > 0 && (auto || source == FromMarks) {
		return compression.Reference{Kind: compression.Marks, MarksSec: numbers.EventTimes(in.Marks)}, warnings, nil
	}
	if !auto && source != None {
		err := fmt.Errorf("compressions_from is %s, and the recording has none", sourceNames[source])
		return compression.Reference{}, nil, err
	}
	return compression.Reference{}, warnings, nil
}
