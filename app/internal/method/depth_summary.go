package method

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
)

// A depthComparison holds one quantity as estimated and by the reference, where both are known.
type depthComparison struct {
	agreement
	// suffix is the unit as it ends a key.
	suffix string
	// errors are unsigned and ascend.
	errors []float64
}

func compareEstimates(name, unit, suffix string, own, truth table.Column) depthComparison {
	c := depthComparison{agreement: agreement{name: name, unit: unit}, suffix: suffix}
	for i, v := range own.Numbers {
		if difference := v - truth.Numbers[i]; !math.IsNaN(difference) {
			c.add(v, truth.Numbers[i])
			c.errors = append(c.errors, math.Abs(difference))
		}
	}
	slices.Sort(c.errors)
	return c
}

// errorPercentiles are those of the paper's tables 1 and 3.
var errorPercentiles = []float64{25, 50, 75, 90, 95}

func (c depthComparison) percentile(p float64) float64 {
	return stat.Quantile(p/100, stat.Empirical, c.errors, nil)
}

func (r depthRun) summary() ([]Measure, []Chart) {
	depths, rates := estimateDepths(r.Estimates), estimateRates(r.Estimates)
	measures := []Measure{
		{Key: "estimates", Label: "Estimates", Value: float64(len(r.Estimates))},
		{Key: "depth_mm", Label: "Compression depth", Unit: "mm", Value: knownMean(depths.Numbers), Decimals: 1},
		r.params.depth.share("depth_in_band_percent", "Depth", "mm", depths.Numbers),
		{Key: "compression_rate_per_min", Label: "Compression rate", Unit: "/min", Value: knownMean(rates.Numbers), Decimals: 1},
		r.params.rate.share("rate_in_band_percent", "Rate", "/min", rates.Numbers),
	}
	var charts []Chart
	for _, c := range []depthComparison{
		compareEstimates("depth", "mm", "mm", depths, estimateDepths(r.matched)),
		compareEstimates("rate", "/min", "per_min", rates, estimateRates(r.matched)),
	} {
		if len(c.errors) == 0 {
			continue
		}
		for _, p := range errorPercentiles {
			key, label := fmt.Sprintf("p%g", p), fmt.Sprintf("P%g", p)
			if p == 50 {
				key, label = "median", "Median"
			}
			measures = append(measures, Measure{Key: c.name + "_error_" + key + "_" + c.suffix, Label: label + " error of the " + c.name, Unit: c.unit, Value: c.percentile(p), Decimals: 1})
		}
		charts = append(charts,
			Chart{ID: c.name + "-bland-altman", Title: "Bland–Altman plot of the " + c.name, Make: c.agreementChart,
				Caption: "As the paper's figure 13: each estimate less the reference " + r.truth.name + ", with the bias and the 95 % limits of agreement."},
			Chart{ID: c.name + "-errors", Title: "Errors of the " + c.name, Make: c.errorChart,
				Caption: "The share of the estimates whose unsigned error is at most so large, with the percentiles of the paper's tables 1 and 3."})
	}
	return measures, charts
}

func (c depthComparison) errorChart(context.Context, float64) (figure.Chart, error) {
	curve, marked := figure.Series{Hue: figure.Orange, X: c.errors}, figure.Series{Style: figure.Discs, Y: errorPercentiles}
	for i := range c.errors {
		curve.Y = append(curve.Y, 100*float64(i+1)/float64(len(c.errors)))
	}
	for _, p := range errorPercentiles {
		marked.X, marked.Labels = append(marked.X, c.percentile(p)), append(marked.Labels, figure.Fixed(c.percentile(p), 1))
	}
	return figure.Chart{
		X: figure.Axis{Label: "unsigned error (" + c.unit + ")", High: 1.5 * c.percentile(95)}, Y: figure.Axis{Label: "% of estimates", High: 105},
		Series: []figure.Series{curve, marked},
	}, nil
}

func (c depthComparison) agreementChart(context.Context, float64) (figure.Chart, error) {
	if len(c.own) < 2 {
		return figure.Chart{}, errors.New("fewer than two estimates have a reference")
	}
	return c.blandAltman("reference"), nil
}
