package spectrum_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/spectrum"
)

const exampleRateHz, exampleStepHz = 32, 1.0 / 60

// fiveSeconds returns a pulse at 90 /min in a little noise.
func fiveSeconds() []float64 {
	x, noise := make([]float64, 5*exampleRateHz), rand.New(rand.NewPCG(1, 2))
	for i := range x {
		x[i] = math.Sin(2*math.Pi*1.5*float64(i)/exampleRateHz) + 0.01*noise.NormFloat64()
	}
	return x
}

func ExampleARFitter() {
	const order = 18
	x := fiveSeconds()
	fitter, fitterErr := spectrum.NewARFitter(order, len(x))
	grid, gridErr := spectrum.NewARGrid(order, exampleStepHz, exampleRateHz)
	if err := errors.Join(fitterErr, gridErr); err != nil {
		log.Fatal(err)
	}
	if model, ok := fitter.Fit(x); ok {
		density := make([]float64, grid.Bins())
		grid.Density(density, model)
		fmt.Println(floats.MaxIdx(density), "/min")
	}
	// Output: 90 /min
}

func ExamplePeriodogram() {
	x := fiveSeconds()
	periodogram, err := spectrum.NewPeriodogram(len(x), exampleRateHz/exampleStepHz, exampleRateHz)
	if err != nil {
		log.Fatal(err)
	}
	density := make([]float64, 300)
	periodogram.Density(density, x)
	fmt.Println(floats.MaxIdx(density), "/min")
	// Output: 90 /min
}
