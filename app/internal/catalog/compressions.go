package catalog

import (
	"context"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// FindCompressions returns the chest compressions of an input as pulse finds them at its defaults, for
// whoever needs them apart from any method's result. A reference that has no signal in the time of
// during is passed over. An input without a reference has no compressions, which is no error.
func FindCompressions(ctx context.Context, in method.Input, during signal.Channel) ([]compression.Compression, error) {
	var found []compression.Compression
	start := func(bridged method.Input) method.Runner {
		return func(context.Context, param.Values, []signal.Event) (*method.Result, error) {
			reference, _, err := compressions.Reference(bridged, compressions.Auto, &during)
			if err != nil {
				return nil, err
			}
			detected, err := compression.Detect(reference, compression.DefaultParams())
			if err != nil {
				return nil, err
			}
			found = detected.Compressions
			return &method.Result{}, nil
		}
	}
	// It is run as a method so that a session bridges the short gaps.
	finder := &method.Method{
		Name:   "the search for compressions",
		Needs:  []method.Need{{Roles: []method.Role{method.TTI, method.Accel, method.Depth}, OrMarks: true, Optional: true}},
		Params: method.WithBridging(nil),
		Start:  start,
	}
	_, err := new(method.Session).Run(ctx, finder, in, nil, nil)
	return found, err
}
