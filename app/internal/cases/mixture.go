package cases

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

const (
	// PulseRate names the parameter that is the rate of an added pulse.
	PulseRate = "rate_per_min"
	// PulseStart names the parameter that is the time at which it begins.
	PulseStart = "start_s"
	// RatePaneID is the pane whose truth is the pulse rate.
	RatePaneID = "spectrogram"
	// addedRater is the rater of the rosc mark at which an added pulse begins.
	addedRater = "added pulse"
)

// AddedPulseSpecs are the parameters of an added pulse, whatever the channel. Case.PulseSpecs
// fits them to one. The caller must not change them.
var AddedPulseSpecs = param.Specs{
	{
		Name: PulseRate, Label: "Pulse rate", Unit: "/min",
		Min: 20, Max: 300, Default: 140,
		Help: "The mean rate of the added pulse.",
	},
	{
		Name: "size", Label: "Size", Unit: "%",
		Min: 0.1, Max: 1000, SliderMin: 1, SliderMax: 300, Default: 40, Log: true,
		Help: "Its height, as a share of the PPG's own swing: that which nine in ten stretches of 2 s stay within.",
	},
	{
		Name: PulseStart, Label: "Start", Unit: "s",
		Min: -1e10, Max: 1e10,
		Help: "When it begins. It lasts to the end of the PPG.",
	},
	{
		Name: "irregularity", Label: "Irregularity", Unit: "%",
		Max: 20, Default: 2,
		Help: "Standard deviation of its rate, from beat to beat.",
	},
}

// An addedPulse is a simulated pulse that is mixed into a channel. It never changes. Its times
// are on its source's clock, and its wave is in the file's unit.
type addedPulse struct {
	values     param.Values
	wave, rate signal.Channel
}

// mixedChannel returns the index of the channel that has an added pulse, and reports whether
// there is one.
func (c *Case) mixedChannel() (i int, mixed bool) {
	i = slices.IndexFunc(c.Channels, func(ch Channel) bool { return ch.added != nil })
	return i, i >= 0
}

// PulseChannel returns the channel that has an added pulse, or else the recorded PPG
// that one would be added to, and reports whether there is either.
func (c *Case) PulseChannel() (i int, found bool) {
	if i, mixed := c.mixedChannel(); mixed {
		return i, true
	}
	for _, i := range c.Holders(method.PPG) {
		if ch := c.Channels[i]; len(ch.samples) > 0 && !ch.IsDerived() {
			return i, true
		}
	}
	return 0, false
}

// PulseSpecs returns the parameters of a pulse that is added to channel i: AddedPulseSpecs,
// with the start's slider spanning that channel.
func (c *Case) PulseSpecs(i int) param.Specs {
	specs := slices.Clone(AddedPulseSpecs)
	ppg := c.Signal(i)
	start := &specs[slices.IndexFunc(specs, func(s param.Spec) bool { return s.Name == PulseStart })]
	start.SliderMin, start.SliderMax = math.Floor(ppg.StartSec), math.Ceil(ppg.EndSec())
	start.Default = start.SliderMin
	start.Consequence = func(v param.Values) string { return "from " + figure.Clock(v[PulseStart], 0) + " on" }
	return specs
}

// AddedPulse returns the values of the added pulse, or nil if there is none. Its start is on
// the case's clock, rounded to a millisecond.
func (c *Case) AddedPulse() param.Values {
	i, mixed := c.mixedChannel()
	if !mixed {
		return nil
	}
	ch := c.Channels[i]
	startSec := c.Sources[ch.Source].ToCase(ch.added.values[PulseStart])
	return ch.added.values.With(PulseStart, math.Round(1000*startSec)/1000)
}

// SetPulse mixes a pulse into the PulseChannel in place of any that it has, and
// marks its start as rosc. With nil it takes both out again.
func (c *Case) SetPulse(values param.Values) {
	i, found := c.PulseChannel()
	if !found {
		return
	}
	if values == nil {
		c.Mix(i, nil)
		c.markAddedPulse(nil)
		return
	}
	values = c.PulseSpecs(i).Complete(values)
	source := c.Channels[i].Source
	startSec := values[PulseStart]
	c.Mix(i, values.With(PulseStart, c.Sources[source].fromCase(startSec)))
	c.markAddedPulse(&Event{Event: signal.Event{TimeSec: startSec, Label: signal.LabelROSC, Rater: addedRater}, Source: source})
}

// markAddedPulse replaces the rosc mark of the added pulse. With nil it only removes it.
func (c *Case) markAddedPulse(mark *Event) {
	c.Events = slices.DeleteFunc(c.Events, func(e Event) bool { return e.Rater == addedRater })
	if mark != nil {
		c.AddEvent(*mark)
	}
}

// Mix gives channel i a pulse of these values in place of any that it has, or with nil none.
// The values must be complete, and are as Channel.PulseValues returns them. Unlike SetPulse
// it leaves the events alone, so it serves to restore a case.
func (c *Case) Mix(i int, values param.Values) {
	c.mix(i, values)
	c.recompute()
}

// mix is Mix, and leaves the derived channels as they are.
func (c *Case) mix(i int, values param.Values) {
	c.Channels[i].added = nil
	if values != nil {
		c.Channels[i].added = newAddedPulse(c.Original(i), values)
	}
	c.remakeSamples(i)
}

func newAddedPulse(ppg signal.Channel, values param.Values) *addedPulse {
	fromSec := values[PulseStart]
	ratePerMin := values[PulseRate]
	wave := simulate.PulseWave(ppg, fromSec, ratePerMin, values["irregularity"])
	floats.Scale(values["size"]/100*signedSwing(ppg), wave.Samples)

	// The rate has a sample for about every tenth of a second of the wave.
	beating := wave.Slice(fromSec, math.Inf(1))
	decimation := max(1, math.Floor(ppg.RateHz/10))
	rate := signal.Channel{Unit: "/min", RateHz: ppg.RateHz / decimation, StartSec: beating.StartSec}
	rate.Samples = slices.Repeat([]float64{ratePerMin}, int(float64(len(beating.Samples))/decimation))
	return &addedPulse{values: values, wave: wave, rate: rate}
}

// signedSwing returns how far a PPG swings, mostly by compressions. It is
// negative for raw light intensity, which falls with a beat.
func signedSwing(ppg signal.Channel) float64 {
	const (
		blockSec    = 2
		quantile    = 0.9  // of the blocks' swings
		maxRawSwing = 0.25 // raw intensity swings by less than this share of its mean
	)
	blockLen := int(max(2, min(blockSec*ppg.RateHz, math.MaxInt32)))
	var swings []float64
	for block := range slices.Chunk(ppg.Samples, blockLen) {
		if s := (signal.Channel{Samples: block}).Stats(); s.Max > s.Min && Finite(s.Min, s.Max) {
			swings = append(swings, s.Max-s.Min)
		}
	}
	if len(swings) == 0 {
		return 1 // of its unit, as a flat line has no size
	}
	slices.Sort(swings)
	swing := swings[int(quantile*float64(len(swings)))]
	if swing < maxRawSwing*math.Abs(ppg.Stats().Mean) {
		return -swing
	}
	return swing
}

// PulseValues returns the values of the channel's added pulse, with its start on the
// source's own clock, or nil if it has none.
func (ch Channel) PulseValues() param.Values {
	if ch.added == nil {
		return nil
	}
	return ch.added.values
}
