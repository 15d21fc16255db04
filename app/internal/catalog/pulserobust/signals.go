package pulserobust

import (
	"regexp"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/robust"
	"github.com/roscope/roscope/dsp/signal"
)

// mostLeads bounds the time taken on a twelve-lead ECG.
const mostLeads = 3

var (
	respirationName = regexp.MustCompile(`(?i)(^|[^a-z])resp(iration|iratory)?([^a-z]|$)`)
	// A lead that a device has filtered may hold that filter's remains of the compressions.
	filteredName = regexp.MustCompile(`(?i)filter`)
	ohms         = regexp.MustCompile(`(?i)ohm|Ω`)
)

// gather returns what the detector reads of an input, with compressions from that source, and
// warnings. With Auto it hands over every reference, because picking one by the whole
// recording would look further ahead than is allowed.
func gather(in method.Input, source compressions.Source) (robust.Signals, []string, error) {
	ppg, _ := in.First(method.PPG)
	reference, warnings, err := compressions.Reference(in, source, &ppg)
	if err != nil {
		return robust.Signals{}, nil, err
	}
	if len(warnings) > 0 && reference.Kind == compression.None {
		warnings = append(warnings,
			"Where the reference is missing there is no state. Set compressions_from to none to do without one.")
	}
	s := robust.Signals{PPG: ppg, ECG: leads(in), References: []compression.Reference{reference}}
	s.NoCompressionsFromECG = source != compressions.Auto
	if source == compressions.Auto {
		s.References = allReferences(in)
		s.Respiration = unassigned(in, 1, func(c signal.Channel) bool { return respirationName.MatchString(c.Name) })
	}
	// A RESP that the user has given the role tti is still of no known size, and shows the heartbeat.
	if i := slices.IndexFunc(s.References, isRespiration); i >= 0 {
		s.Respiration = s.References[i].Channels
		s.References = slices.Delete(s.References, i, i+1)
	}
	return s, warnings, nil
}

func isRespiration(r compression.Reference) bool {
	return r.Kind == compression.Impedance && respirationName.MatchString(r.Channels[0].Name) &&
		!ohms.MatchString(r.Channels[0].Unit)
}

// allReferences returns a reference for each source that the input has, in Auto's order.
func allReferences(in method.Input) []compression.Reference {
	var all []compression.Reference
	for source := compressions.FromTTI; source < compressions.None; source++ {
		if reference, _, err := compressions.Reference(in, source, nil); err == nil {
			all = append(all, reference)
		}
	}
	return all
}

// leads returns the channel with the role ecg, and further leads that have its sample times and so its clock.
func leads(in method.Input) []signal.Channel {
	first, has := in.First(method.ECG)
	if !has {
		return nil
	}
	return append([]signal.Channel{first}, unassigned(in, mostLeads-1, func(c signal.Channel) bool {
		sameClock := c.RateHz == first.RateHz && c.StartSec == first.StartSec
		return sameClock && method.SuggestedRole(c) == method.ECG && !filteredName.MatchString(c.Name)
	})...)
}

// secondSite returns the second channel with the role ppg or else one that is named like a PPG, and reports whether there is one.
func secondSite(in method.Input) (signal.Channel, bool) {
	isPPG := func(c signal.Channel) bool { return method.SuggestedRole(c) == method.PPG && method.Varies(c.Samples) }
	sites := slices.Concat(in.Channels[method.PPG], unassigned(in, 1, isPPG))
	if len(sites) < 2 {
		return signal.Channel{}, false
	}
	return sites[1], true
}

// mayRead reports whether a channel without a role may serve as RESP, a further lead or a second site.
func mayRead(c signal.Channel) bool {
	role := method.SuggestedRole(c)
	isLead := role == method.ECG && !filteredName.MatchString(c.Name)
	return c.RateHz >= method.MinWaveformHz && (isLead || role == method.PPG || respirationName.MatchString(c.Name))
}

// unassigned returns the first waveforms without a role that pass a test, up to a number of them.
func unassigned(in method.Input, most int, passes func(signal.Channel) bool) (found []signal.Channel) {
	for _, c := range in.Unassigned {
		if len(found) < most && c.RateHz >= method.MinWaveformHz && passes(c) {
			found = append(found, c)
		}
	}
	return found
}
