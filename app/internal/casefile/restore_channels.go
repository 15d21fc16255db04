package casefile

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/tomlfile"
	"github.com/roscope/roscope/dsp/signal"
)

// restoreChannels sets up the channels of the source added last. In paneIDs it
// notes each saved channel's ID of today, or "" if the channel is gone. A source
// without entries keeps its guessed roles.
func restoreChannels(c *cases.Case, source int, entries []channelEntry, paneIDs map[string]string) {
	if len(entries) == 0 {
		return
	}
	recording := c.Sources[source].Recording
	first := len(c.Channels) - len(recording.Channels)
	for i := range recording.Channels {
		c.Channels[first+i].Roles = nil
	}
	places, changes := matchChannels(entries, recording.Channels)
	recording.Warnings = append(recording.Warnings, changes...)
	for saved, entry := range entries {
		savedID := cases.Channel{Source: source, Index: saved}.ChannelID()
		if paneIDs[savedID] = ""; places[saved] < 0 {
			continue
		}
		ch := &c.Channels[first+places[saved]]
		paneIDs[savedID] = ch.ChannelID()
		if entry.NewName != nil {
			ch.Name = string(*entry.NewName)
		}
		if entry.NewUnit != nil {
			ch.Unit = string(*entry.NewUnit)
		}
		if entry.Scale != nil {
			c.SetScale(first+places[saved], *entry.Scale)
		}
		if values, err := tomlfile.ParseValues(cases.AddedPulseSpecs, entry.AddedPulse); err == nil && entry.AddedPulse != nil {
			c.Mix(first+places[saved], cases.AddedPulseSpecs.Complete(values))
		}
		for _, name := range entry.Roles {
			if role, err := method.ParseRole(name); err == nil && !slices.Contains(ch.Roles, role) {
				ch.Roles = append(ch.Roles, role)
			}
		}
	}
}

// matchChannels returns the place among channels of each saved one, or −1, and
// tells of each change. A channel is never known by its number alone.
func matchChannels(entries []channelEntry, channels []signal.Channel) (places []int, changes []string) {
	type label struct{ name, unit tomlfile.Text }
	free, prints := map[label][]int{}, make([]string, len(channels))
	for i, ch := range channels {
		key := label{name: tomlfile.Text(ch.Name), unit: tomlfile.Text(ch.Unit)}
		free[key], prints[i] = append(free[key], i), cases.Fingerprint(ch)
	}
	places, unmatched := slices.Repeat([]int{-1}, len(entries)), map[label]int{}
	for saved, entry := range entries {
		key := label{name: entry.Name, unit: entry.Unit}
		if at := slices.IndexFunc(free[key], func(i int) bool { return entry.Fingerprint == "" || entry.Fingerprint == prints[i] }); at >= 0 {
			places[saved] = free[key][at]
			free[key] = slices.Delete(free[key], at, at+1)
		} else {
			unmatched[key]++
		}
	}
	for saved, entry := range entries {
		switch key := (label{name: entry.Name, unit: entry.Unit}); {
		case places[saved] >= 0:
		case unmatched[key] == 1 && len(free[key]) == 1:
			places[saved], free[key] = free[key][0], nil
			changes = append(changes, fmt.Sprintf("channel %q has other samples than when the case was saved; see whether the marks still fit", entry.Name))
		default:
			changes = append(changes, fmt.Sprintf("the saved channel %q [%s] is not found, so its roles, settings and panes are dropped", entry.Name, entry.Unit))
		}
	}
	for i, ch := range channels {
		if len(entries) > 0 && slices.Contains(free[label{name: tomlfile.Text(ch.Name), unit: tomlfile.Text(ch.Unit)}], i) {
			changes = append(changes, fmt.Sprintf("channel %q [%s] is new since the case was saved, and has no role", ch.Name, ch.Unit))
		}
	}
	return places, changes
}
