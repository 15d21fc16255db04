package depth

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/catalog/internal/agreement"
	"github.com/roscope/roscope/app/internal/catalog/internal/charts"
	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
)

// errorPercentiles are those of the paper's tables 1 and 3.
var errorPercentiles = []float64{25, 50, 75, 90, 95}

// A comparison holds one quantity as estimated and by the reference, where both are known.
type comparison struct {
	agreement.Pairs
	// keyUnit is the unit as it ends a measure's key.
	keyUnit string
	// errors are unsigned and ascend.
	errors []float64
}

// comparisons returns that of the depth and that of the rate, each only if it has a pair.
func (a *analysis) comparisons() []*comparison {
	ofDepth := &comparison{Pairs: agreement.Pairs{Name: "depth", Unit: "mm"}, keyUnit: "mm"}
	ofDepth.fill(depths.MM(a.Estimates), depths.MM(a.matched))
	ofRate := &comparison{Pairs: agreement.Pairs{Name: "rate", Unit: "/min"}, keyUnit: "per_min"}
	ofRate.fill(depths.RatesPerMin(a.Estimates), depths.RatesPerMin(a.matched))
	return slices.DeleteFunc([]*comparison{ofDepth, ofRate}, func(c *comparison) bool { return len(c.errors) == 0 })
}

// fill takes the pairs in which neither side is missing.
func (c *comparison) fill(estimates, references []float64) {
	for i, estimate := range estimates {
		difference := estimate - references[i]
		if !math.IsNaN(difference) {
			c.Add(estimate, references[i])
			c.errors = append(c.errors, math.Abs(difference))
		}
	}
	slices.Sort(c.errors)
}

// errorAt returns a percentile, from 0 to 100, of the unsigned errors.
func (c *comparison) errorAt(percentile float64) float64 {
	return stat.Quantile(percentile/100, stat.Empirical, c.errors, nil)
}

func (c *comparison) measures() []method.Measure {
	var all []method.Measure
	for _, p := range errorPercentiles {
		name := fmt.Sprintf("P%g", p)
		if p == 50 {
			name = "Median"
		}
		all = append(all, method.Measure{
			Key:      c.Name + "_error_" + strings.ToLower(name) + "_" + c.keyUnit,
			Label:    name + " error of the " + c.Name,
			Unit:     c.Unit,
			Value:    c.errorAt(p),
			Decimals: 1,
		})
	}
	return all
}

func (c *comparison) charts(referenceName string) []method.Chart {
	return []method.Chart{
		{
			ID: c.Name + "-bland-altman", Title: "Bland–Altman plot of the " + c.Name,
			Caption: "As the paper's figure 13: each estimate less the reference " + referenceName +
				", with the bias and the 95 % limits of agreement.",
			Make: c.blandAltmanChart,
		},
		{
			ID: c.Name + "-errors", Title: "Errors of the " + c.Name,
			Caption: "The share of the estimates whose unsigned error is at most so large, " +
				"with the percentiles of the paper's tables 1 and 3.",
			Make: c.errorChart,
		},
	}
}

func (c *comparison) blandAltmanChart(context.Context, float64) (figure.Chart, error) {
	if len(c.Estimates) < 2 {
		return figure.Chart{}, errors.New("fewer than two estimates have a reference")
	}
	return c.BlandAltman("reference"), nil
}

// errorChart shows the cumulative distribution of the unsigned errors.
func (c *comparison) errorChart(context.Context, float64) (figure.Chart, error) {
	curve := figure.Series{Hue: figure.Orange}
	for i, size := range c.errors {
		charts.AddPoint(&curve, size, 100*float64(i+1)/float64(len(c.errors)))
	}
	percentiles := figure.Series{Style: figure.Discs}
	for _, p := range errorPercentiles {
		charts.AddLabelledPoint(&percentiles, c.errorAt(p), p, figure.Fixed(c.errorAt(p), 1))
	}
	return figure.Chart{
		X:      figure.Axis{Label: "unsigned error (" + c.Unit + ")", High: 1.5 * c.errorAt(95)},
		Y:      figure.Axis{Label: "% of estimates", High: 105},
		Series: []figure.Series{curve, percentiles},
	}, nil
}
