package cprquality

import (
	"context"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
)

func (a *analysis) charts() []method.Chart {
	all := []method.Chart{{
		ID: "rates", Title: "Compression rates",
		Caption: "How many compressions had each rate, taken over five intervals. The target is shaded.",
		Make:    a.ratesChart,
	}}
	if a.hasDepths() {
		all = append(all, method.Chart{
			ID: "depths", Title: "Compression depths",
			Caption: "How many compressions had each depth. The target is shaded.",
			Make:    a.depthsChart,
		})
	}
	return all
}

func (a *analysis) ratesChart(context.Context, float64) (figure.Chart, error) {
	return a.params.targets.Rate.Histogram("rate (/min)", figure.Amber, a.steadyPerMin), nil
}

func (a *analysis) depthsChart(context.Context, float64) (figure.Chart, error) {
	return a.params.targets.Depth.Histogram("depth (mm)", figure.Orange, a.depthsMM), nil
}
