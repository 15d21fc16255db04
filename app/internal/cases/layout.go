package cases

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
)

// Pane is a place in the layout, and how the user has set it up.
type Pane struct {
	// ID is a pane ID of the method, the ChannelID of a channel, or that of a Guest.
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
	// Overlay has the ChannelIDs of further channels that are drawn in the pane. It is
	// replaced, never changed in place.
	Overlay []string
	// Hidden is of the pane method.MorePanesID alone. It has the IDs of the result's further panes that
	// the user has taken out. It too is replaced, never changed in place.
	Hidden []string
}

// Equal reports whether two panes show the same in the same way.
func (p Pane) Equal(q Pane) bool {
	return p.showsSame(q) && p.Weight == q.Weight && p.Low == q.Low && p.High == q.High && p.Hz == q.Hz &&
		p.FloorDB == q.FloorDB && p.CeilingDB == q.CeilingDB && p.Normalised == q.Normalised &&
		slices.Equal(p.Overlay, q.Overlay) && slices.Equal(p.Hidden, q.Hidden)
}

func (p Pane) showsSame(q Pane) bool { return p.ID == q.ID && p.STFT == q.STFT }

// The pane IDs that have a meaning beyond one method.
const (
	// IndicatorID is the pane of a detector's states.
	IndicatorID = catalog.IndicatorPaneID
	// RatersID is the annotation trace. It shows once several raters have marked ROSC.
	RatersID = "raters"
)

// channelIDFormat takes a source and a channel of it, each counted from 1. Source 0 has the derived channels.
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
func (c *Case) PaneSpec(id string) (method.PaneSpec, bool) { return paneSpecOf(c.Method, id) }

func paneSpecOf(m *method.Method, id string) (method.PaneSpec, bool) {
	i := slices.IndexFunc(m.Panes, func(spec method.PaneSpec) bool { return spec.ID == id })
	if i < 0 {
		return method.PaneSpec{}, false
	}
	return m.Panes[i], true
}

// RecordingLayout is the key in Layouts of the panes that ShowRecording shows.
const RecordingLayout = "recording"

func (c *Case) layoutKey() string {
	if c.ShowRecording || c.Method.IsStandIn() {
		return RecordingLayout
	}
	return c.Method.Name
}

// Layout returns a copy of the panes on show, from the top down. Until the user changes them
// they are the method's own, with those that the user has made beside the recording's. If the
// method cannot run or the recording is shown, they are the channels.
func (c *Case) Layout() []Pane {
	if layout, set := c.Layouts[c.layoutKey()]; set {
		return slices.Clone(layout)
	}
	if c.layoutKey() == RecordingLayout {
		const mostPanes = 32
		layout := c.ChannelPanes(func(Channel) bool { return true })
		return layout[:min(mostPanes, len(layout))]
	}
	var layout []Pane
	if !c.CanRun(c.Method) {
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
	for _, p := range c.Layouts[RecordingLayout] {
		if c.isMade(p) {
			layout = WithPane(layout, p)
		}
	}
	return layout
}

// isMade reports whether a pane of the recording's layout is there only through the user's work.
func (c *Case) isMade(p Pane) bool {
	i, ofChannel := c.PaneChannel(p.ID)
	return !ofChannel || p.STFT || len(p.Overlay) > 0 || c.Channels[i].IsDerived()
}

// ChannelPanes returns a pane for each of the wanted channels that has any sample.
// A trend, which is too slow for a waveform, gets a low one.
func (c *Case) ChannelPanes(wanted func(Channel) bool) []Pane {
	const trendWeight = 0.5
	var layout []Pane
	for i, ch := range c.Channels {
		s := c.Signal(i)
		if !wanted(ch) || !slices.ContainsFunc(s.Samples, func(v float64) bool { return !math.IsNaN(v) }) {
			continue
		}
		pane := Pane{ID: ch.ChannelID(), Weight: 1}
		if s.RateHz < method.MinWaveformHz {
			pane.Weight = trendWeight
		}
		layout = append(layout, pane)
	}
	return layout
}

// SetLayout sets the panes on show.
func (c *Case) SetLayout(layout []Pane) { c.Layouts[c.layoutKey()] = layout }

// ResetLayout goes back to the method's own panes, or to all channels of the recording.
func (c *Case) ResetLayout() { delete(c.Layouts, c.layoutKey()) }

// WithPane returns a layout with one more pane, above the indicator or else last.
func WithPane(layout []Pane, pane Pane) []Pane {
	at := slices.IndexFunc(layout, func(p Pane) bool { return p.ID == IndicatorID })
	if at < 0 {
		at = len(layout)
	}
	return slices.Insert(layout, at, pane)
}

// ChooseMethod shows a method. The channels and the guest panes that the user has
// added to the last method's layout go along, and those taken out stay out.
func (c *Case) ChooseMethod(m *method.Method) {
	last, arranged := c.Layouts[c.Method.Name]
	c.UseMethod(m)
	c.ShowRecording = false
	if _, set := c.Layouts[m.Name]; !arranged || m.IsStandIn() || !set && !c.CanRun(m) {
		return // there is nothing to take along, or its panes are the channels anyway
	}
	before := c.Layout()
	layout := slices.DeleteFunc(slices.Clone(before), func(p Pane) bool {
		return c.IsUsers(p) && !slices.ContainsFunc(last, p.showsSame)
	})
	for _, p := range last {
		at := slices.IndexFunc(layout, p.showsSame)
		switch {
		case !c.IsUsers(p):
		case at >= 0:
			layout[at].Overlay = p.Overlay
		default:
			layout = WithPane(layout, p)
		}
	}
	if !slices.EqualFunc(layout, before, Pane.Equal) {
		c.SetLayout(layout)
	}
}

// IsUsers reports whether a pane is a channel or a guest, and so none of a method's own.
func (c *Case) IsUsers(p Pane) bool {
	_, _, isGuest := Guest(p.ID)
	return isGuest || slices.ContainsFunc(c.Channels, func(ch Channel) bool { return ch.ChannelID() == p.ID })
}

// RenamePanes gives every pane and overlay of every layout the ID that rename returns for
// its own, and drops those for which that is "".
func (c *Case) RenamePanes(rename func(id string) string) {
	for name, layout := range c.Layouts {
		kept := []Pane{}
		for _, pane := range layout {
			var overlay []string
			for _, id := range pane.Overlay {
				if id = rename(id); id != "" {
					overlay = append(overlay, id)
				}
			}
			pane.ID, pane.Overlay = rename(pane.ID), overlay
			if pane.ID != "" {
				kept = append(kept, pane)
			}
		}
		c.Layouts[name] = kept
	}
}

// idWithoutSource returns what a pane ID becomes when a source is removed: "" for one of its
// channels, and renumbered for one of a later source.
func idWithoutSource(id string, removed int) string {
	var source, index int
	_, err := fmt.Sscanf(id, channelIDFormat, &source, &index)
	switch {
	case err != nil || source < removed+1:
		return id
	case source == removed+1:
		return ""
	}
	return fmt.Sprintf(channelIDFormat, source-1, index)
}
