package casefile

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/tomlfile"
	"github.com/roscope/roscope/dsp/signal"
)

// restoreChannels sets up the channels of the source that was added last as their entries
// say. In paneIDs it maps each saved channel's pane ID to the one that it has in c, or to ""
// if the channel is gone. A source without entries keeps its guessed roles.
func restoreChannels(c *cases.Case, source int, entries []channelEntry, paneIDs map[string]string) {
	if len(entries) == 0 {
		return
	}
	recording := c.Sources[source].Recording
	first := len(c.Channels) - len(recording.Channels)
	for i := range recording.Channels {
		c.Channels[first+i].Roles = nil
	}
	indices, changes := matchChannels(entries, recording.Channels)
	recording.Warnings = append(recording.Warnings, changes...)
	for saved, entry := range entries {
		savedID := cases.Channel{Source: source, Index: saved}.ChannelID()
		if indices[saved] < 0 {
			paneIDs[savedID] = ""
			continue
		}
		i := first + indices[saved]
		paneIDs[savedID] = c.Channels[i].ChannelID()
		entry.apply(c, i)
	}
}

// apply gives channel i what the user had changed. The entry must have been checked.
func (entry channelEntry) apply(c *cases.Case, i int) {
	ch := &c.Channels[i]
	if entry.NewName != nil {
		ch.Name = string(*entry.NewName)
	}
	if entry.NewUnit != nil {
		ch.Unit = string(*entry.NewUnit)
	}
	if entry.Scale != nil {
		c.SetScale(i, *entry.Scale)
	}
	if values, err := tomlfile.ParseValues(cases.AddedPulseSpecs, entry.AddedPulse); err == nil && entry.AddedPulse != nil {
		c.Mix(i, cases.AddedPulseSpecs.Complete(values))
	}
	addRoles(ch, entry.Roles)
}

// addRoles gives a channel those of the named roles that exist and that it lacks.
func addRoles(ch *cases.Channel, names []string) {
	for _, name := range names {
		if role, err := method.ParseRole(name); err == nil && !slices.Contains(ch.Roles, role) {
			ch.Roles = append(ch.Roles, role)
		}
	}
}

// A channelLabel is a channel's name and unit, as its file states them.
type channelLabel struct{ name, unit string }

func (entry channelEntry) label() channelLabel {
	return channelLabel{name: string(entry.Name), unit: string(entry.Unit)}
}

func labelOf(ch signal.Channel) channelLabel { return channelLabel{name: ch.Name, unit: ch.Unit} }

// matchChannels returns the index among channels of each saved one, or −1, and a warning for
// each difference. A channel matches by its label and fingerprint, or by its label alone if
// no other could be meant. It never matches by its number.
func matchChannels(entries []channelEntry, channels []signal.Channel) (indices []int, changes []string) {
	free := map[channelLabel][]int{} // the channels that no entry has taken
	fingerprints := make([]string, len(channels))
	for i, ch := range channels {
		free[labelOf(ch)] = append(free[labelOf(ch)], i)
		fingerprints[i] = cases.Fingerprint(ch)
	}

	indices = slices.Repeat([]int{-1}, len(entries))
	unmatched := map[channelLabel]int{}
	for saved, entry := range entries {
		if entry.obsolete {
			continue
		}
		label := entry.label()
		sameSamples := func(i int) bool { return entry.Fingerprint == "" || entry.Fingerprint == fingerprints[i] }
		if at := slices.IndexFunc(free[label], sameSamples); at >= 0 {
			indices[saved] = free[label][at]
			free[label] = slices.Delete(free[label], at, at+1)
		} else {
			unmatched[label]++
		}
	}

	warn := func(text string, label channelLabel) {
		changes = append(changes, fmt.Sprintf(text, label.name, label.unit))
	}
	for saved, entry := range entries {
		if indices[saved] >= 0 || entry.obsolete {
			continue
		}
		label := entry.label()
		if unmatched[label] == 1 && len(free[label]) == 1 {
			indices[saved] = free[label][0]
			free[label] = nil
			changes = append(changes, fmt.Sprintf(
				"channel %q has other samples than when the case was saved; see whether the marks still fit", label.name))
		} else {
			warn("the saved channel %q [%s] is not found, so its roles, settings and panes are dropped", label)
		}
	}
	for i, ch := range channels {
		if len(entries) > 0 && slices.Contains(free[labelOf(ch)], i) {
			warn("channel %q [%s] is new since the case was saved, and has no role", labelOf(ch))
		}
	}
	return indices, changes
}
