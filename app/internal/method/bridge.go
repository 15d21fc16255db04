package method

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// longestBridgeSec is the most that the user may ask for: about one beat.
const longestBridgeSec = 1

var bridgeSpec = param.Spec{
	Name: "bridge_gaps_s", Label: "Bridge gaps up to", Group: "Missing samples", Unit: "s",
	Max: longestBridgeSec, Default: 0.1,
	Help: "A gap of up to this length is filled by a straight line before the method runs; 0 fills none.",
}

// WithBridging returns a method's parameters and, after them, the one by which a Session bridges
// short gaps for it.
func WithBridging(specs param.Specs) param.Specs { return append(slices.Clip(specs), bridgeSpec) }

// A gap is the missing samples from one index up to but excluding another.
type gap struct{ from, to int }

// channelGaps has the gaps that could be bridged in one channel. Its role may be "".
type channelGaps struct {
	role    Role
	index   int
	channel signal.Channel
	gaps    []gap
}

// fits reports whether a gap lasts no longer than sec.
func (c channelGaps) fits(g gap, sec float64) bool {
	const slack = 1.01 // a rate that was fitted to time stamps is a little off
	return float64(g.to-g.from) <= slack*sec*c.channel.RateHz
}

// findGaps returns the gaps between two samples in the channels that m reads. It leaves out those
// that are too long for any bridge, and the channels that have none.
func (m *Method) findGaps(in Input) (all []channelGaps) {
	for _, role := range append(Roles(), "") {
		isNeeded := slices.ContainsFunc(m.Needs, func(n Need) bool { return slices.Contains(n.Roles, role) })
		for index, c := range in.having(role) {
			if !isNeeded && (role != "" || m.ReadsUnassigned == nil || !m.ReadsUnassigned(c)) {
				continue
			}
			found := channelGaps{role: role, index: index, channel: c}
			present := -1 // the last sample that is not missing
			for i, v := range c.Samples {
				if math.IsNaN(v) {
					continue
				}
				if g := (gap{from: present + 1, to: i}); g.to > g.from && present >= 0 && found.fits(g, longestBridgeSec) {
					found.gaps = append(found.gaps, g)
				}
				present = i
			}
			if len(found.gaps) > 0 {
				all = append(all, found)
			}
		}
	}
	return all
}

// having returns the channels of a role or, for "", those without one.
func (in Input) having(role Role) []signal.Channel {
	if role == "" {
		return in.Unassigned
	}
	return in.Channels[role]
}

// bridges is an input whose gaps up to some length are filled.
type bridges struct {
	input    Input
	warnings []string
	// filled has the gaps that were filled, and open those that were not.
	filled, open []channelGaps

	// shown has the last copy that punched made for each layer, since a pane that
	// keeps its samples need not be drawn again. Panes are made on any goroutine.
	mutex sync.Mutex
	shown map[layerKey]punchedLayer
}

type layerKey struct {
	paneID string
	layer  int
}

type punchedLayer struct {
	of      Identity
	samples []float64
}

// newBridges fills the gaps of up to longestSec. The channels that have none keep their samples.
func newBridges(in Input, all []channelGaps, longestSec float64) *bridges {
	b := &bridges{input: in, shown: map[layerKey]punchedLayer{}}
	b.input.Channels, b.input.Unassigned = maps.Clone(in.Channels), slices.Clone(in.Unassigned)
	for role, channels := range b.input.Channels {
		b.input.Channels[role] = slices.Clone(channels)
	}
	for _, c := range all {
		filled, open := c, c
		filled.gaps = slices.DeleteFunc(slices.Clone(c.gaps), func(g gap) bool { return !c.fits(g, longestSec) })
		open.gaps = slices.DeleteFunc(slices.Clone(c.gaps), func(g gap) bool { return c.fits(g, longestSec) })
		b.open = append(b.open, open)
		if len(filled.gaps) == 0 {
			continue
		}
		b.filled = append(b.filled, filled)
		samples, missing := slices.Clone(c.channel.Samples), 0
		for _, g := range filled.gaps {
			before, after := samples[g.from-1], samples[g.to]
			floats.Span(samples[g.from-1:g.to+1], before, after)
			samples[g.to] = after // Span may round it
			missing += g.to - g.from
		}
		b.input.having(c.role)[c.index].Samples = samples
		warning := fmt.Sprintf("%s: short gaps are bridged by straight lines (gaps: %d; missing samples: %d). %s=0 leaves them open.",
			c.channel.Name, len(filled.gaps), missing, bridgeSpec.Name)
		if !slices.Contains(b.warnings, warning) { // a channel may have two roles
			b.warnings = append(b.warnings, warning)
		}
	}
	return b
}

// serve reports whether the limit longestSec fills the very gaps that b has filled.
func (b *bridges) serve(longestSec float64) bool {
	has := func(all []channelGaps, fitting bool) bool {
		return slices.ContainsFunc(all, func(c channelGaps) bool {
			return slices.ContainsFunc(c.gaps, func(g gap) bool { return c.fits(g, longestSec) == fitting })
		})
	}
	return !has(b.filled, false) && !has(b.open, true)
}

// showingGaps returns the panes with the bridged samples missing again: in each line that is a
// bridged channel, and in the first line of a pane that is declared with the role of one.
func (b *bridges) showingGaps(m *Method, panes PaneFuncs) PaneFuncs {
	if len(b.filled) == 0 {
		return panes
	}
	shown := maps.Clone(panes)
	for _, spec := range m.Panes {
		makePane := panes[spec.ID]
		if makePane == nil {
			continue
		}
		shown[spec.ID] = func() figure.Pane {
			pane := makePane()
			pane.Layers = slices.Clone(pane.Layers)
			for i, layer := range pane.Layers {
				if layer.Kind == figure.Line {
					pane.Layers[i].Signal.Samples = b.withGaps(spec, i, layer.Signal)
				}
			}
			return pane
		}
	}
	return shown
}

// withGaps returns the samples that a pane's layer shows. For a bridged channel those are the
// recorded ones themselves, by which the window knows that the channel is on show.
func (b *bridges) withGaps(spec PaneSpec, layer int, line signal.Channel) []float64 {
	for _, c := range b.filled {
		if Identify(line) == Identify(b.input.having(c.role)[c.index]) {
			return c.channel.Samples
		}
	}
	at := slices.IndexFunc(b.filled, func(c channelGaps) bool { return c.role != "" && c.role == spec.Role && c.index == 0 })
	if layer > 0 || at < 0 {
		return line.Samples
	}
	return b.punched(layerKey{paneID: spec.ID, layer: layer}, line, b.filled[at])
}

// punched returns the samples of a line without those that lie in the gaps of c.
func (b *bridges) punched(key layerKey, line signal.Channel, c channelGaps) []float64 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if kept := b.shown[key]; kept.of == Identify(line) {
		return kept.samples
	}
	samples := slices.Clone(line.Samples)
	for _, g := range c.gaps {
		halfSec := 0.5 / c.channel.RateHz
		for i := line.Index(c.channel.Time(g.from) - halfSec); i < line.Index(c.channel.Time(g.to)-halfSec); i++ {
			samples[i] = math.NaN()
		}
	}
	b.shown[key] = punchedLayer{of: Identify(line), samples: samples}
	return samples
}
