package trial

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// Data is the folder of the real recordings.
type Data string

// channels returns the named channels of the one file that matches a pattern.
func (d Data) channels(ctx context.Context, pattern string, names ...string) ([]signal.Channel, error) {
	paths, _ := filepath.Glob(filepath.Join(string(d), pattern))
	if len(paths) != 1 {
		return nil, fmt.Errorf("%s has no one file %s", d, pattern)
	}
	recording, err := format.Open(ctx, paths[0], format.Options{})
	if err != nil {
		return nil, err
	}
	var found []signal.Channel
	for _, name := range names {
		i := slices.IndexFunc(recording.Channels, func(c signal.Channel) bool { return strings.EqualFold(c.Name, name) })
		if i < 0 {
			return nil, fmt.Errorf("%s has no channel %s", paths[0], name)
		}
		found = append(found, recording.Channels[i])
	}
	return found, nil
}

// Excerpts returns the real pulseless cases: the animal with its impedance, and
// the human with impedance and with acceleration.
func (d Data) Excerpts(ctx context.Context) ([]Case, error) {
	animal, err := d.channels(ctx, "animal-vf/excerpt.csv", "PPG", "TTI")
	if err != nil {
		return nil, err
	}
	human, err := d.channels(ctx, "human-manual-cpr/excerpt.csv", "SpO2 Waveform", "Pads Impedance", "CPR Acceleration")
	if err != nil {
		return nil, err
	}
	always := Span{0, math.Inf(1)}
	return []Case{
		{Name: "animal, TTI", PPG: animal[0], Reference: reference(compression.Impedance, animal[1]), Pulseless: always},
		{Name: "human, TTI", PPG: human[0], Reference: reference(compression.Impedance, human[1]), Pulseless: always},
		{Name: "human, acceleration", PPG: human[0], Reference: reference(compression.Acceleration, human[2]), Pulseless: always},
	}, nil
}

// Fibrillating returns the animal's whole PPG, scored from where no window holds a compression.
func (d Data) Fibrillating(ctx context.Context) (Case, error) {
	channels, err := d.channels(ctx, "animal-vf/vital_file.vit", "GE alt/PLETH")
	if err != nil {
		return Case{}, err
	}
	return Case{Name: "vital_file.vit", PPG: channels[0], Pulseless: Span{channels[0].StartSec + 210, math.Inf(1)}}, nil
}

// patient returns a bedside record, which has no reference. Its true rate is that of
// the beats that a plain search finds in the arterial pressure or, without that, the PPG.
func (d Data) patient(ctx context.Context, record, pattern string, beating, pulseless Span) (Case, error) {
	channels, err := d.channels(ctx, pattern, "PLETH")
	if err != nil {
		return Case{}, err
	}
	ppg := channels[0]
	if pressure, err := d.channels(ctx, pattern, "ABP"); err == nil {
		channels = pressure
	}
	beatsSec, err := upstrokes(channels[0])
	return Case{Name: record, PPG: ppg, Beating: beating, Pulseless: pulseless, RatePerMin: rateOfBeats(beatsSec, ppg.EndSec())}, err
}

// upstrokes returns the times at which a clean pulse wave rises more steeply than
// anywhere within 0.2 s, and at least 0.35 times as steeply as within 1.5 s.
func upstrokes(c signal.Channel) ([]float64, error) {
	low, err := filter.LowPass(2, 6, c.RateHz)
	if err != nil {
		return nil, err
	}
	smooth := low.Apply(c.Samples)
	slope := floats.SubTo(make([]float64, len(smooth)-1), smooth[1:], smooth[:len(smooth)-1])
	steepest := func(i int, withinSec float64) float64 {
		reach := int(withinSec * c.RateHz)
		return floats.Max(slope[max(0, i-reach):min(len(slope), i+reach)])
	}
	var beatsSec []float64
	for i := 1; i < len(slope); i++ {
		if slope[i] > max(0, slope[i-1]) && slope[i] == steepest(i, 0.2) && slope[i] > 0.35*steepest(i, 1.5) {
			beatsSec = append(beatsSec, c.Time(i))
		}
	}
	return beatsSec, nil
}

// mix adds a donor's PPG to a pulseless host's, at a share of the host's RMS.
// The donor's pulse begins at 0 s, and the mixture lasts as long as both do.
func mix(host, donor Case, share float64) Case {
	c := host
	c.Name = fmt.Sprintf("%s + %s", host.Name, donor.Name)
	c.PPG = host.PPG.Slice(0, donor.Beating.ToSec)
	added := held(donor.PPG, c.PPG)
	floats.AddConst(-stat.Mean(added, nil), added)
	c.PPG.Samples = floats.AddScaledTo(added, c.PPG.Samples, share*stat.StdDev(host.PPG.Samples, nil)/stat.StdDev(added, nil), added)
	c.Pulseless, c.Beating, c.RatePerMin = Span{}, donor.Beating, donor.RatePerMin
	return c
}
