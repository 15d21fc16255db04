package cases

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"maps"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/dsp/signal"
)

// SameWork reports whether saving either case would keep the same work. View, ShowTruth,
// ShowRecording and Path make no difference, nor does a parameter that is set to its default. A nil case is
// the same as nil only. Whatever is added to the case file must be compared here too.
func (c *Case) SameWork(other *Case) bool {
	if c == other || c == nil || other == nil {
		return c == other
	}
	return c.Method.Is(other.Method) &&
		c.sameOwn(other) &&
		c.Group == other.Group &&
		slices.Equal(c.Fields, other.Fields) &&
		slices.Equal(c.Events, other.Events) &&
		maps.EqualFunc(c.Layouts, other.Layouts, sameLayout) &&
		c.same(other.Review) &&
		slices.EqualFunc(c.Sources, other.Sources, sameSource) &&
		c.sameParams(other) &&
		c.sameChannels(other)
}

func sameLayout(a, b []Pane) bool { return slices.EqualFunc(a, b, Pane.Equal) }

// sameSource reports whether two sources are read or simulated alike, and have one clock.
func sameSource(a, b Source) bool {
	switch {
	case a.RateHz != b.RateHz || a.Table != b.Table || a.Clock != b.Clock:
		return false
	case a.Simulator != nil && b.Simulator != nil:
		return a.Simulator.Name == b.Simulator.Name && sameValues(a.Simulator.Params, a.SimulatorValues, b.SimulatorValues)
	case a.Simulator != nil || b.Simulator != nil:
		return false
	}
	return a.Path == b.Path || safefile.Absolute(a.Path) == safefile.Absolute(b.Path)
}

func (c *Case) sameParams(other *Case) bool {
	for _, m := range c.Methods() {
		if !sameValues(m.Params, c.Params[m.Name], other.Params[m.Name]) {
			return false
		}
	}
	return true
}

// sameValues compares two sets of values with the defaults filled in.
func sameValues(specs param.Specs, a, b param.Values) bool {
	return maps.Equal(a, b) || maps.Equal(specs.Complete(a), specs.Complete(b))
}

func (c *Case) sameChannels(other *Case) bool {
	if !slices.EqualFunc(c.Channels, other.Channels, sameSettings) {
		return false
	}
	for i := range c.FileChannels() {
		a, b := c.Original(i), other.Original(i)
		if a.Name != b.Name || a.Unit != b.Unit {
			return false
		}
		if method.Identify(a) != method.Identify(b) && Fingerprint(a) != Fingerprint(b) {
			return false
		}
	}
	return true
}

// sameSettings compares what the user has made of two channels.
func sameSettings(a, b Channel) bool {
	return a.Source == b.Source && a.Name == b.Name && a.Unit == b.Unit && a.scale == b.scale &&
		a.Definition() == b.Definition() &&
		slices.Equal(a.Roles, b.Roles) &&
		(a.added == nil) == (b.added == nil) &&
		sameValues(AddedPulseSpecs, a.PulseValues(), b.PulseValues())
}

// Fingerprint tells one channel's samples from another's, by their number and a checksum of
// some hundreds of them. Single precision hides how a processor rounds. Saved cases hold
// fingerprints, so the formula must never change.
func Fingerprint(c signal.Channel) string {
	const taken = 512
	var bits []byte
	for i := 0; i < len(c.Samples); i += max(1, len(c.Samples)/taken) {
		if v := c.Samples[i]; !math.IsNaN(v) {
			bits = binary.LittleEndian.AppendUint32(bits, math.Float32bits(float32(v+0)))
		}
	}
	return fmt.Sprintf("%d-%08x", len(c.Samples), crc32.ChecksumIEEE(bits))
}
