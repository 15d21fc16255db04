package method

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// referenceChoice is the user's say in what compressions are taken from.
type referenceChoice int

const (
	autoReference referenceChoice = iota
	ttiReference
	accelReference
	depthReference
	marksReference
	noReference
)

var referenceNames = []string{"auto", "tti", "accel", "depth", "marks", "none"}

func referenceField(choice *referenceChoice) param.Field {
	return param.Choice(choice, param.Spec{
		Name: "compressions_from", Label: "Compressions from",
		Help: "What compressions are found in. Auto takes the first that there is of TTI, acceleration, depth and a device's marks.",
	}, referenceNames...)
}

// compressionReference returns what the choice names. With auto, a channel that
// does not overlap the time of during is passed over, and a warning says so.
func (in Input) compressionReference(choice referenceChoice, during *signal.Channel) (compression.Reference, []string, error) {
	var warnings []string
	for _, option := range []struct {
		choice referenceChoice
		role   Role
		kind   compression.Kind
	}{
		{ttiReference, TTI, compression.Impedance},
		{accelReference, Accel, compression.Acceleration},
		{depthReference, Depth, compression.Depth},
	} {
		channels := in.Channels[option.role]
		switch {
		case len(channels) == 0 || choice != autoReference && choice != option.choice:
		case choice == autoReference && during != nil && !varies(channels[0].Slice(during.StartSec, during.EndSec()).Samples):
			warnings = append(warnings, fmt.Sprintf("%s has no signal at the time of %s and is not used. Are the files on one clock?", channels[0].Name, during.Name))
		default:
			return compression.Reference{Kind: option.kind, Channels: channels}, warnings, nil
		}
	}
	if len(in.Marks) > 0 && (choice == autoReference || choice == marksReference) {
		marks := eventTimes(in.Marks)
		return compression.Reference{Kind: compression.Marks, MarksSec: marks}, warnings, nil
	}
	if choice != autoReference && choice != noReference {
		return compression.Reference{}, nil, fmt.Errorf("compressions_from is %s, and the recording has none", referenceNames[choice])
	}
	return compression.Reference{}, warnings, nil
}

// compressionFields ties specs to the constants of the compression detection.
func compressionFields(p *compression.Params) []param.Field {
	type s = param.Spec
	return []param.Field{
		param.Float(&p.LowHz, s{Name: "tti_low_hz", Label: "Band from", Unit: "Hz", Min: 0.2, Max: 3, Help: "Lower edge of the band-pass that keeps the compression fundamental (section II-C)."}),
		param.Float(&p.HighHz, s{Name: "tti_high_hz", Label: "Band to", Unit: "Hz", Min: 1, Max: 10, Help: "Upper edge of that band-pass (section II-C)."}),
		param.Int(&p.FilterOrder, s{Name: "tti_order", Label: "Band order", Min: 1, Max: 8, Help: "Order of that band-pass's prototype; it has twice as many poles (section II-C)."}),
		param.Float(&p.MinAmplitudeOhm, s{Name: "z_min", Label: "Least amplitude", Unit: "Ω", Min: 0.001, Max: 10, Log: true, Help: "Zlb, equation 1. For depth and acceleration 1 Ω stands for 40 mm."}),
		param.Float(&p.MaxAmplitudeOhm, s{Name: "z_max", Label: "Greatest amplitude", Unit: "Ω", Min: 0.1, Max: 1000, Log: true, Help: "Zub, equation 1."}),
		param.Float(&p.MinWidthSec, s{Name: "width_min_s", Label: "Shortest compression", Unit: "s", Min: 0.1, Max: 1, Help: "nlb0, equation 2: the least time from maximum to maximum."}),
		param.Float(&p.MaxWidthSec, s{Name: "width_max_s", Label: "Longest compression", Unit: "s", Min: 0.3, Max: 3, Help: "nub0, equation 2: the greatest time from maximum to maximum."}),
		param.Int(&p.History, s{Name: "n_d", Label: "History ND", Min: 1, Max: 30, Help: "ND, equation 2: compressions that set the adaptive bounds, and failures that reset them."}),
		param.Float(&p.WidthTolerance, s{Name: "k_d", Label: "Tolerance kD", Min: 0.01, Max: 0.99, Help: "kD, equation 2: the allowed departure from the recent mean width."}),
		param.Float(&p.TimeAsymmetry, s{Name: "k_t", Label: "Time asymmetry kT", Min: 1, Max: 10, Help: "kT, equation 3: how much longer the fall may be than the rise, or the reverse."}),
		param.Float(&p.AmplitudeAsymmetry, s{Name: "k_a", Label: "Amplitude asymmetry kA", Min: 1, Max: 10, Help: "kA, equation 4: how much deeper the minimum may be than the maxima are high, or the reverse."}),
		param.Float(&p.MaxSpacingSec, s{Name: "series_gap_s", Label: "Longest interval", Unit: "s", Min: 0.3, Max: 5, Help: "Compressions further apart belong to different series (equation 5)."}),
	}
}

func compressionTimes(all []compression.Compression) table.Column {
	return table.Of("time_s", all, func(c compression.Compression) float64 { return c.TimeSec })
}

func compressionRates(all []compression.Compression) table.Column {
	return table.Of("rate_per_min", all, func(c compression.Compression) float64 { return c.RatePerMin })
}

// compressionMeasures gives the count and the mean rate.
func compressionMeasures(all []compression.Compression) []Measure {
	return []Measure{
		{Key: "compressions", Label: "Compressions", Value: float64(len(all))},
		{Key: "compression_rate_per_min", Label: "Compression rate", Unit: "/min", Value: stat.Mean(compressionRates(all).Numbers, nil), Decimals: 1},
	}
}

func withCompressionMarks(pane figure.Pane, at table.Column) figure.Pane {
	return withMarks(pane, "compression", slices.Sorted(slices.Values(at.Numbers)))
}

// compressionPane shows the compressions on the channel named used, or alone if there is none.
func compressionPane(channels []signal.Channel, used string, all []compression.Compression) func() figure.Pane {
	return func() figure.Pane {
		pane := figure.Pane{Title: "Device's marks", Hue: figure.Amber}
		for _, c := range channels {
			if c.Name == used {
				pane = figure.Trace(c, figure.Amber)
			}
		}
		return withCompressionMarks(pane, compressionTimes(all))
	}
}

// addCompressionPanes adds the reference with its marks, and its band-passed form.
func addCompressionPanes(panes map[string]func() figure.Pane, reference compression.Reference, found *compression.Result) {
	if reference.Kind == compression.None {
		return
	}
	panes["reference"] = compressionPane(reference.Channels, found.Used.Name, found.Compressions)
	if reference.Kind != compression.Marks {
		panes["reference-filtered"] = func() figure.Pane {
			ends := table.Of("", found.Compressions, func(c compression.Compression) float64 { return c.EndSec })
			return withCompressionMarks(untitled(found.Filtered(), figure.Amber), ends)
		}
	}
}
