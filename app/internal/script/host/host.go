// Package host serves a case to a helper: its channels and events, and what the built-in methods
// make of them. It remembers what the helper holds, and sends nothing again that is unchanged.
package host

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// Case is what a helper works on.
type Case struct {
	Input  method.Input
	Events []signal.Event
	// Others are further channels, which the built-in methods are not given.
	Others []signal.Channel
	// Roles are those whose samples are sent unasked.
	Roles []method.Role
	// Defaults, which may be nil, gives the values of a built-in method that the helper's settings are laid over.
	Defaults func(*method.Method) param.Values
}

// Host serves one helper. The zero value is ready; it is not for concurrent use.
type Host struct {
	served Case
	// channels are the case's. The ID of each is its index plus 1.
	channels []signal.Channel
	// builtinInput has the content of served.Input, at the addresses by which the sessions know it.
	builtinInput method.Input
	builtins     []*builtin
	held         []*item
	lastID       int
	// round counts the calls of Offer.
	round int
}

// Holds reports whether the helper has been offered that very input.
func (h *Host) Holds(in method.Input) bool { return h.round > 0 && h.served.Input.Same(in) }

// Offer begins a run on a case. It returns the messages that bring the helper up to date, if any.
func (h *Host) Offer(c Case) []*wire.Message {
	var messages []*wire.Message
	channels, roles := listChannels(c.Input)
	channels = append(channels, c.Others...)
	_, rolesBefore := listChannels(h.served.Input)
	isNew := h.round == 0 || !slices.Equal(c.Input.Marks, h.served.Input.Marks) ||
		!maps.EqualFunc(roles, rolesBefore, slices.Equal) || !slices.EqualFunc(channels, h.channels, sameChannel)
	if isNew {
		*h = Host{builtinInput: c.Input, lastID: len(channels)}
	}
	// A helper that cannot ask relies on getting the samples of the declared roles.
	if isNew || slices.ContainsFunc(c.Roles, func(r method.Role) bool { return !slices.Contains(h.served.Roles, r) }) {
		messages = append(messages, inputMessage(c, channels, roles))
		h.held = nil
	} else {
		c.Roles = h.served.Roles
	}
	if isNew || !slices.Equal(c.Events, h.served.Events) {
		messages = append(messages, &wire.Message{Type: wire.TypeEvents, Table: eventsTable(c.Events)})
		for _, b := range h.builtins {
			b.outputs = nil
		}
	}
	h.served, h.channels = c, channels
	h.round++
	return messages
}

// listChannels returns each channel once, and the IDs of each role's.
func listChannels(in method.Input) ([]signal.Channel, map[string][]int) {
	var channels []signal.Channel
	roles := map[string][]int{}
	for _, role := range method.Roles() {
		for _, c := range in.Channels[role] {
			i := slices.IndexFunc(channels, func(d signal.Channel) bool {
				return c.Name == d.Name && method.Identify(c) == method.Identify(d)
			})
			if i < 0 {
				i, channels = len(channels), append(channels, c)
			}
			roles[string(role)] = append(roles[string(role)], i+1)
		}
	}
	return append(channels, in.Unassigned...), roles
}

// sameChannel compares by content, since a session that bridges gaps makes a new copy for each method.
func sameChannel(a, b signal.Channel) bool {
	return a.Name == b.Name && a.Unit == b.Unit && a.RateHz == b.RateHz && a.StartSec == b.StartSec &&
		sameNumbers(a.Samples, b.Samples)
}

func sameNumbers(a, b []float64) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || bytes.Equal(wire.Bytes(a), wire.Bytes(b)))
}

func inputMessage(c Case, channels []signal.Channel, roles map[string][]int) *wire.Message {
	input := &wire.Input{Channels: wire.List[wire.Signal]{}, Roles: roles, Marks: *marksTable(c.Input.Marks)}
	for i, channel := range channels {
		isDeclared := slices.ContainsFunc(c.Roles, func(r method.Role) bool { return slices.Contains(roles[string(r)], i+1) })
		input.Channels = append(input.Channels, *encodeSignal(i+1, channel, isDeclared))
	}
	return &wire.Message{Type: wire.TypeInput, Input: input}
}

func eventsTable(events []signal.Event) *wire.Table {
	return encodeTable(0, "events", table.Table{
		table.Of("time_s", events, func(e signal.Event) float64 { return e.TimeSec }),
		table.Of("duration_s", events, func(e signal.Event) float64 { return e.DurationSec }),
		table.OfTexts("label", events, func(e signal.Event) string { return e.Label }),
		table.OfTexts("rater", events, func(e signal.Event) string { return e.Rater }),
	})
}

func marksTable(marks []signal.Event) *wire.Table {
	return encodeTable(0, "marks", table.Table{
		table.Of("time_s", marks, func(e signal.Event) float64 { return e.TimeSec }),
		table.Of("depth_mm", marks, func(e signal.Event) float64 { return reported(e.DepthMM) }),
		table.Of("rate_per_min", marks, func(e signal.Event) float64 { return reported(e.RatePerMin) }),
	})
}

// Reply returns the reply to a helper's question about the case, or a refusal that says why there is
// none. If ctx is cancelled it returns a cancel.
func (h *Host) Reply(ctx context.Context, question *wire.Message) *wire.Message {
	reply := &wire.Message{Type: wire.TypeReply}
	err := ctx.Err()
	if err == nil {
		err = h.fill(ctx, reply, question)
	}
	switch {
	case err == nil:
		reply.Forget = h.dropExcess()
		return reply
	case ctx.Err() != nil:
		return &wire.Message{Type: wire.TypeCancel}
	}
	return &wire.Message{Type: wire.TypeRefused, Text: err.Error()}
}

func (h *Host) fill(ctx context.Context, reply, question *wire.Message) error {
	if question.Type == wire.TypeChannel {
		if question.ID < 1 || question.ID > len(h.channels) {
			return fmt.Errorf("there is no channel with the id %d", question.ID)
		}
		reply.Signal = encodeSignal(question.ID, h.channels[question.ID-1], true)
		return nil
	}
	o, err := h.run(ctx, question.Method, question.Settings)
	if err != nil {
		return err
	}
	switch question.Type {
	case wire.TypeBuiltin:
		reply.Outputs = o.summary()
	case wire.TypeNames:
		reply.Outputs = &wire.Outputs{Signals: o.names(hasSignal), Spectra: o.names(hasSpectra)}
	case wire.TypeSignal:
		reply.Signal, err = h.sendSignal(o, question.Name)
	case wire.TypeSpectra:
		reply.Spectra, err = h.sendSpectra(o, question.Name)
	case wire.TypeTable:
		reply.Table, err = h.sendTable(o, question.Name)
	default:
		err = fmt.Errorf("%q is no question", question.Type)
	}
	return err
}
