package method

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// A rate that a device states is left out below this, where its interval holds a pause.
const leastDevicePerMin = 50

// tallyMarks gives each epoch the device's count and rate. That rate is the mean
// of those the marks state, or else comes from their intervals.
func (r *ecgQualityRun) tallyMarks(marks []signal.Event) {
	if r.marksSec = eventTimes(marks); len(marks) == 0 {
		return
	}
	for _, e := range r.Epochs {
		count, rate := e.Tally(r.marksSec)
		var stated []float64
		for _, mark := range marks[sort.SearchFloat64s(r.marksSec, e.FromSec):][:int(count)] {
			if mark.RatePerMin >= leastDevicePerMin {
				stated = append(stated, mark.RatePerMin)
			}
		}
		if len(stated) > 0 && !math.IsNaN(rate) {
			rate = stat.Mean(stated, nil)
		}
		r.deviceCounts, r.deviceRates = append(r.deviceCounts, count), append(r.deviceRates, rate)
	}
}

// An epochPairs holds one quantity as estimated and by the device (section 4).
type epochPairs struct {
	agreement
	paperCorrelation float64
}

// pairs returns the counts and the rates. Epochs in which neither side has a
// compression are left out, as their agreement would swell the correlation.
func (r *ecgQualityRun) pairs() []epochPairs {
	if len(r.marksSec) == 0 {
		return nil
	}
	keep := func(p epochPairs, own, device []float64) epochPairs {
		for i := range own {
			if own[i]+device[i] > 0 {
				p.add(own[i], device[i])
			}
		}
		return p
	}
	return []epochPairs{
		keep(epochPairs{agreement{name: "count"}, 0.82}, r.column(epochCount), r.deviceCounts),
		keep(epochPairs{agreement{name: "rate", unit: "/min"}, 0.92}, r.column(epochRate), r.deviceRates),
	}
}

func (r *ecgQualityRun) deviceMeasures() []Measure {
	var all []Measure
	for _, p := range r.pairs() {
		suffix := map[string]string{"/min": "_per_min"}[p.unit]
		bias, reach := p.limits()
		all = append(all,
			Measure{Key: p.name + "_correlation", Label: fmt.Sprintf("Correlation of %ss (paper: %g)", p.name, p.paperCorrelation), Value: p.correlation(), Decimals: 2},
			Measure{Key: p.name + "_bias" + suffix, Label: "Bias of the " + p.name, Unit: p.unit, Value: bias, Decimals: 1},
			Measure{Key: p.name + "_limits" + suffix, Label: "Limits of the " + p.name + ", ±", Unit: p.unit, Value: reach, Decimals: 1},
		)
	}
	return all
}

func (r *ecgQualityRun) charts() []Chart {
	charts := []Chart{{ID: "epoch-spectra", Title: "Spectra of the epoch", AtCursor: true,
		Caption: "The ECG must have a peak in the shaded band around the compressions' fundamental. The kurtosis is that of the estimate's curve.",
		Make: func(_ context.Context, sec float64) (figure.Chart, error) {
			if e, ok := r.epochAt(sec); ok && e.RatePerMin > 0 {
				return r.spectraChart(e), nil
			}
			return figure.Chart{}, errors.New("there are no compressions at the cursor")
		}}}
	for _, p := range r.pairs() {
		charts = append(charts,
			Chart{ID: p.name + "-scatter", Title: "Estimated " + p.name + " against the device's", Make: p.maker(p.scatter),
				Caption: fmt.Sprintf("The paper's figure 5, with a point for each epoch. The paper found a correlation of %g.", p.paperCorrelation)},
			Chart{ID: p.name + "-bland-altman", Title: "Bland–Altman plot of the " + p.name, Make: p.maker(func() figure.Chart { return p.blandAltman("device") }),
				Caption: "The paper's figure 5: each epoch's difference against its mean, with the bias and the 95 % limits of agreement."},
		)
	}
	return charts
}

func (p epochPairs) maker(chart func() figure.Chart) func(context.Context, float64) (figure.Chart, error) {
	return func(context.Context, float64) (figure.Chart, error) {
		if len(p.own) < 2 {
			return figure.Chart{}, fmt.Errorf("fewer than two epochs have a %s from both the ECG and the device", p.name)
		}
		return chart(), nil
	}
}

func (p epochPairs) scatter() figure.Chart {
	ends := []float64{min(slices.Min(p.own), slices.Min(p.reference)), max(slices.Max(p.own), slices.Max(p.reference))}
	return figure.Chart{
		Title: fmt.Sprintf("r = %s in %d epochs", figure.Fixed(p.correlation(), 2), len(p.own)),
		X:     p.axis("device's " + p.name), Y: p.axis("estimated " + p.name),
		Series: []figure.Series{{Style: figure.Dashed, Hue: figure.Muted, X: ends, Y: ends}, {Style: figure.Rings, Hue: figure.Violet, X: p.reference, Y: p.own}},
	}
}
