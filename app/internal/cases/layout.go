package cases

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/method"
)

// Pane is a place in the layout, and how the user has set it up.
type Pane struct {
	// ID is a pane ID of the method, or the ChannelID of a channel.
	ID string
	// STFT shows the short-time spectra of that signal in place of the signal.
	STFT bool
	// Weight is the pane's share of the height, 1 for an ordinary trace.
	Weight float64
	// Low and High fix the vertical range, in /min for a spectrogram. If they
	// are equal it is automatic.
	Low, High float64
	// Hz labels a spectrogram in Hz in place of /min.
	Hz bool
	// FloorDB and CeilingDB are the ends of a spectrogram's colour bar, against
	// the strong parts of the whole case. If they are equal they are automatic.
	FloorDB, CeilingDB float64
	// Normalised takes each spectrum against its own peak.
	Normalised bool
}

// The pane IDs that have a meaning beyond one method.
const (
	// IndicatorID is the pane of a detector's states.
	IndicatorID = "indicator"
	// RatersID is the annotation trace. It shows once several raters have marked ROSC.
	RatersID = "raters"
)

// channelIDFormat takes a source and a channel of it, each counted from 1.
const channelIDFormat = "channel:%d.%d"

// ChannelID returns the pane ID of a channel.
func (ch Channel) ChannelID() string { return fmt.Sprintf(channelIDFormat, ch.Source+1, ch.Index+1) }

// PaneChannel returns the index of the channel that a pane shows unchanged, and reports
// whether it shows one.
func (c *Case) PaneChannel(id string) (int, bool) {
	if spec, declared := c.PaneSpec(id); declared {
		if holders := c.Holders(spec.Role); len(holders) > 0 {
			return holders[0], true
		}
	}
	i := slices.IndexFunc(c.Channels, func(ch Channel) bool { return ch.ChannelID() == id })
	return i, i >= 0
}

// PaneSpec returns how the case's method declares the pane of that ID, and reports whether it
// does.
func (c *Case) PaneSpec(id string) (method.PaneSpec, bool) {
	i := slices.IndexFunc(c.Method.Panes, func(spec method.PaneSpec) bool { return spec.ID == id })
	if i < 0 {
		return method.PaneSpec{}, false
	}
	return c.Method.Panes[i], true
}

// Layout returns a copy of the panes of the case's method, from the top down.
// Until the user changes them they are the method's own or, if it cannot run,
// the first channels.
func (c *Case) Layout() []Pane {
	if layout, set := c.Layouts[c.Method.Name]; set {
		return slices.Clone(layout)
	}
	var layout []Pane
	if len(c.Method.Lacks(c.Input())) > 0 {
		const maxChannels = 8
		for _, ch := range c.Channels[:min(maxChannels, len(c.Channels))] {
			layout = append(layout, Pane{ID: ch.ChannelID(), Weight: 1})
		}
		return layout
	}
	for _, spec := range c.Method.Panes {
		if spec.Weight > 0 {
			layout = append(layout, Pane{ID: spec.ID, Weight: spec.Weight})
		}
		if spec.ID == IndicatorID {
			layout = append(layout, Pane{ID: RatersID, Weight: 0.6})
		}
	}
	return layout
}

// Offer is something that can be put in a pane.
type Offer struct {
	ID, Title string
	// HasSTFT is false for what is no waveform.
	HasSTFT bool
}

// Offers returns the panes of the method, if it can run, and then the channels.
func (c *Case) Offers() []Offer {
	var offers []Offer
	canRun := len(c.Method.Lacks(c.Input())) == 0
	for _, spec := range c.Method.Panes {
		if canRun {
			isWaveform := spec.ID != IndicatorID && !strings.Contains(spec.ID, "spectrogram")
			offers = append(offers, Offer{ID: spec.ID, Title: spec.Title, HasSTFT: isWaveform})
		}
		if spec.ID == IndicatorID {
			offers = append(offers, Offer{ID: RatersID, Title: "Raters who see ROSC (two or more)"})
		}
	}
	for i, ch := range c.Channels {
		offers = append(offers, Offer{ID: ch.ChannelID(), Title: fmt.Sprintf("Channel %d: %s", i+1, ch.Name), HasSTFT: true})
	}
	return offers
}

// SetLayout sets the panes of the case's method.
func (c *Case) SetLayout(layout []Pane) { c.Layouts[c.Method.Name] = layout }

// ResetLayout goes back to the method's own panes.
func (c *Case) ResetLayout() { delete(c.Layouts, c.Method.Name) }

// withoutSource returns a layout without the panes of a removed source's channels, and with
// those of the later sources renumbered.
func withoutSource(layout []Pane, removed int) []Pane {
	var kept []Pane
	for _, pane := range layout {
		var source, index int
		_, err := fmt.Sscanf(pane.ID, channelIDFormat, &source, &index)
		ofChannel := err == nil
		if ofChannel && source == removed+1 {
			continue
		}
		if ofChannel && source > removed+1 {
			pane.ID = fmt.Sprintf(channelIDFormat, source-1, index)
		}
		kept = append(kept, pane)
	}
	return kept
}
