package method

import (
	"context"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Simulator makes a simulated case.
type Simulator struct {
	// Name is the preset of the simulate command, and Title its name in the window.
	Name, Title string
	// Params include one named seed, which SeedField declares.
	Params param.Specs
	// Run takes checked values; those left out have their defaults.
	Run func(context.Context, param.Values) (*Simulation, error)
}

// Simulation is a simulated recording and its truth.
type Simulation struct {
	Recording *signal.Recording
	// Truth holds, by pane ID, what that pane would show if the method were perfect.
	Truth map[string]figure.Layer
	// The window opens on FromSec to ToSec, with the cursor at CursorSec.
	FromSec, ToSec, CursorSec float64
}

// SeedField declares the parameter named seed, which every simulator has.
func SeedField(seed *int) param.Field {
	return param.Int(seed, param.Spec{
		Name: "seed", Label: "Seed",
		Max: 1<<31 - 1, SliderMin: 1, SliderMax: 100,
		Help: "Chooses the subject and all that is random.",
	})
}
