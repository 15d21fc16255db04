package ecgquality

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/catalog/internal/agreement"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/signal"
)

// minDevicePerMin is the lowest rate of a device's mark that is used. The interval of a slower one holds a pause.
const minDevicePerMin = 50

// deviceTally holds a device's compressions, and their count and rate in each epoch. It is empty without marks.
type deviceTally struct {
	marksSec            []float64
	counts, ratesPerMin []float64
}

func (d deviceTally) hasMarks() bool { return len(d.marksSec) > 0 }

// tallyMarks counts a device's marks in each epoch. An epoch's rate is the mean
// of those that its marks state, or else comes from their intervals.
func tallyMarks(marks []signal.Event, epochs []ecg.Epoch) deviceTally {
	if len(marks) == 0 {
		return deviceTally{}
	}
	tally := deviceTally{marksSec: numbers.EventTimes(marks)}
	for _, e := range epochs {
		count, ratePerMin := e.Tally(tally.marksSec)
		first := sort.SearchFloat64s(tally.marksSec, e.FromSec)
		var stated []float64
		for _, mark := range marks[first : first+int(count)] {
			if mark.RatePerMin >= minDevicePerMin {
				stated = append(stated, mark.RatePerMin)
			}
		}
		if len(stated) > 0 && !math.IsNaN(ratePerMin) {
			ratePerMin = stat.Mean(stated, nil)
		}
		tally.counts = append(tally.counts, count)
		tally.ratesPerMin = append(tally.ratesPerMin, ratePerMin)
	}
	return tally
}

// A comparison holds one quantity of the epochs as estimated and by the device (section 4).
type comparison struct {
	agreement.Pairs
	// keySuffix is the unit as it ends a measure's key, if there is one.
	keySuffix        string
	paperCorrelation float64
}

// comparisons returns that of the counts and that of the rates, or none without a device's marks.
// Both are empty if most epochs cannot tell.
func (a *analysis) comparisons() []*comparison {
	if !a.device.hasMarks() {
		return nil
	}
	ofCount := &comparison{Pairs: agreement.Pairs{Name: "count"}, paperCorrelation: 0.82}
	ofRate := &comparison{Pairs: agreement.Pairs{Name: "rate", Unit: "/min"}, keySuffix: "_per_min", paperCorrelation: 0.92}
	if !a.mostlyCannotTell() {
		ofCount.fill(a.counts(), a.device.counts)
		ofRate.fill(a.ratesPerMin(), a.device.ratesPerMin)
	}
	return []*comparison{ofCount, ofRate}
}

// fill takes the epochs in which neither side is missing. Those in which neither
// has a compression are left out too, as their agreement would swell the correlation.
func (c *comparison) fill(estimates, device []float64) {
	for i := range estimates {
		if estimates[i]+device[i] > 0 {
			c.Add(estimates[i], device[i])
		}
	}
}

func (c *comparison) measures() []method.Measure {
	bias, halfWidth := c.Limits()
	correlationLabel := fmt.Sprintf("Correlation of %ss (paper: %g)", c.Name, c.paperCorrelation)
	limitsLabel := "Limits of the " + c.Name + ", ±"
	return []method.Measure{
		{Key: c.Name + "_correlation", Label: correlationLabel, Value: c.Correlation(), Decimals: 2},
		{Key: c.Name + "_bias" + c.keySuffix, Label: "Bias of the " + c.Name, Unit: c.Unit, Value: bias, Decimals: 1},
		{Key: c.Name + "_limits" + c.keySuffix, Label: limitsLabel, Unit: c.Unit, Value: halfWidth, Decimals: 1},
	}
}

func (c *comparison) charts() []method.Chart {
	return []method.Chart{
		{
			ID: c.Name + "-scatter", Title: "Estimated " + c.Name + " against the device's",
			Caption: fmt.Sprintf("The paper's figure 5, with a point for each epoch. The paper found a correlation of %g.",
				c.paperCorrelation),
			Make: c.scatterChart,
		},
		{
			ID: c.Name + "-bland-altman", Title: "Bland–Altman plot of the " + c.Name,
			Caption: "The paper's figure 5: each epoch's difference against its mean, " +
				"with the bias and the 95 % limits of agreement.",
			Make: c.blandAltmanChart,
		},
	}
}

// checkPairs refuses a comparison that has too few pairs for a chart.
func (c *comparison) checkPairs() error {
	if len(c.Estimates) < 2 {
		return fmt.Errorf("too few epochs have a %s from both the ECG and the device", c.Name)
	}
	return nil
}

func (c *comparison) blandAltmanChart(context.Context, float64) (figure.Chart, error) {
	if err := c.checkPairs(); err != nil {
		return figure.Chart{}, err
	}
	return c.BlandAltman("device"), nil
}

// scatterChart plots the estimates against the device's values, over the line of equality.
func (c *comparison) scatterChart(context.Context, float64) (figure.Chart, error) {
	if err := c.checkPairs(); err != nil {
		return figure.Chart{}, err
	}
	both := slices.Concat(c.Estimates, c.References)
	ends := []float64{slices.Min(both), slices.Max(both)}
	return figure.Chart{
		Title: fmt.Sprintf("r = %s in %d epochs", figure.Fixed(c.Correlation(), 2), len(c.Estimates)),
		X:     c.Axis("device's " + c.Name),
		Y:     c.Axis("estimated " + c.Name),
		Series: []figure.Series{
			{Style: figure.Dashed, Hue: figure.Muted, X: ends, Y: ends},
			{Style: figure.Rings, Hue: figure.Violet, X: c.References, Y: c.Estimates},
		},
	}, nil
}
