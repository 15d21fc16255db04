package cases

import (
	"context"

	"github.com/roscope/roscope/app/internal/catalog"
)

// Demo returns the case of a simulator at its defaults.
func Demo(ctx context.Context, simulatorName string) (*Case, error) {
	simulator, err := catalog.FindSimulator(simulatorName)
	if err != nil {
		return nil, err
	}
	source, err := Simulate(ctx, simulator, nil)
	if err != nil {
		return nil, err
	}
	return New(source), nil
}
