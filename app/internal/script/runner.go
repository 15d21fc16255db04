package script

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/script/answer"
	"github.com/roscope/roscope/app/internal/script/host"
	"github.com/roscope/roscope/app/internal/script/interpreter"
	"github.com/roscope/roscope/dsp/signal"
)

// runner returns the runner of a script's method on an input. It keeps its last result, since a session
// runs it after every edit of the case, also one that changes nothing that the script reads.
func runner(source *interpreter.Source, m *method.Method, in method.Input) method.Runner {
	var roles []method.Role
	for _, need := range m.Needs {
		roles = append(roles, need.Roles...)
	}
	var (
		last       *method.Result
		lastValues param.Values
		lastEvents []signal.Event
	)
	return func(ctx context.Context, values param.Values, events []signal.Event) (*method.Result, error) {
		if last != nil && maps.Equal(values, lastValues) && slices.Equal(events, lastEvents) {
			return last, nil
		}
		// A built-in method that the script asks for bridges gaps as the script does.
		own, shared := maps.Clone(values), param.Values{}
		for _, spec := range method.WithBridging(nil) {
			shared[spec.Name] = own[spec.Name]
			delete(own, spec.Name)
		}
		c := host.Case{Input: in, Events: events, Roles: roles, Defaults: func(*method.Method) param.Values { return shared }}
		message, err := source.Run(ctx, c, own)
		if err != nil {
			return nil, err
		}
		result, err := answer.Result(m, in, events, message.Result)
		if err != nil {
			return nil, &Error{Path: cmp.Or(message.Path, m.Path), Line: message.Line, Message: err.Error()}
		}
		last, lastValues, lastEvents = result, values, events
		return result, nil
	}
}
