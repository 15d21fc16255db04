package trial

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

// dice draws the properties of one case.
type dice struct{ *rand.Rand }

func newDice(seed int) dice { return dice{rand.New(rand.NewPCG(uint64(seed), 0x70756c7365))} }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// scale draws evenly on a logarithmic axis.
func (d dice) scale(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func (d dice) chance(p float64) bool { return d.Float64() < p }

// Porcine returns a case of the project's simulator, with three minutes of CPR
// before the shock. If varied, the seed also draws the rates, strengths, pauses,
// noise and reference from wide ranges.
func Porcine(ctx context.Context, preset string, seed int, varied bool) (Case, error) {
	p, err := simulate.Preset(preset)
	if err != nil {
		return Case{}, err
	}
	p.Seed, p.BaselineSec, p.HandsOffSec, p.CPRSec, p.PostROSCSec = seed, 10, 20, 180, 30
	d := newDice(seed)
	if varied {
		vary(&p, d)
	}
	run, err := simulate.Run(ctx, p)
	if err != nil {
		return Case{}, err
	}
	channels := run.Recording.Channels
	c := Case{Name: fmt.Sprintf("%s %d", preset, seed), PPG: channels[0], Reference: reference(compression.Impedance, channels[1]), RatePerMin: run.PulseRate}
	c.ECG = channels[3:4]
	if varied && d.chance(0.3) {
		c.Reference = reference(compression.Acceleration, channels[4])
	}
	at := map[string]float64{}
	for _, e := range run.Recording.Events {
		at[e.Label] = e.TimeSec
	}
	c.Pulseless = Span{at[signal.LabelCPRStart], at[signal.LabelShock]}
	c.Beating = Span{at[signal.LabelROSC], at[signal.LabelCPRStop]}
	return c, nil
}

func vary(p *simulate.Params, d dice) {
	p.AnimalSpread = 1.4
	p.PulseRatePerMin, p.PulseStrength = d.scale(55, 200), d.scale(0.5, 1.5)
	p.PulseIrregularityPercent, p.EarlyPulseSlowingPercent = d.scale(1, 10), d.between(0, 35)
	p.CompressionRatePerMin, p.Continuous = d.between(85, 130), d.chance(0.3)
	p.CompressionRateVariationPercent *= d.between(0.4, 1.4)
	p.DepthVariationPercent *= d.between(0.5, 2)
	p.PPGArtifactVariationPercent *= d.scale(0.5, 2.5)
	p.PauseSec, p.VentilationRatePerMin = d.between(3, 7), d.between(8, 25)
	p.InteractionPercent, p.SlowWavePercent, p.NoiseFactor = d.between(0, 100), d.scale(0.1, 0.8), d.scale(0.5, 4)
}
