// Package notebook is the program's side of the Python module in a notebook. Python has started
// the program, and asks it the questions that a script may ask in a run: for a case's channels,
// and for what the built-in methods make of them.
package notebook

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strconv"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/script/host"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/dsp/signal"
)

// Case is what is served.
type Case struct {
	host.Case
	// Origin says whether the data are recorded, simulated or a mixture.
	Origin   string
	Warnings []string
}

// Serve opens a case, greets, sends the list of its channels and its events, and then replies to
// questions. If open is nil, the first message brings the case.
//
// The end of the input means that Python has gone. Serve then cancels what it is doing, and returns nil.
func Serve(ctx context.Context, in io.Reader, out io.Writer, open func(context.Context) (Case, error)) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	messages := make(chan *wire.Message)
	go func() { cancel(receive(ctx, in, messages)) }()
	next := func() (*wire.Message, error) {
		select {
		case m := <-messages:
			return m, nil
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	if open == nil {
		open = func(context.Context) (Case, error) {
			m, err := next()
			if err != nil {
				return Case{}, err
			}
			return caseOfArrays(m)
		}
	}
	c, err := open(ctx)
	if err == nil {
		err = converse(ctx, c, next, out)
	}
	switch cause := context.Cause(ctx); {
	case errors.Is(cause, io.EOF):
		return nil
	case cause != nil:
		return cause
	}
	return err
}

// receive passes messages on until it fails or ctx ends.
func receive(ctx context.Context, in io.Reader, messages chan<- *wire.Message) error {
	reader := wire.NewReader(in, io.Discard)
	for {
		m, err := reader.Read()
		if err != nil {
			return err
		}
		select {
		case messages <- m:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// converse goes on until next or writing fails.
func converse(ctx context.Context, c Case, next func() (*wire.Message, error), out io.Writer) error {
	var h host.Host
	hello := &wire.Message{
		Type:     wire.TypeHello,
		Protocol: wire.Protocol,
		Text:     c.Origin,
		Source:   fingerprint(c.Case),
		Outputs:  &wire.Outputs{Warnings: c.Warnings},
	}
	for _, m := range append([]*wire.Message{hello}, h.Offer(c.Case)...) {
		if err := wire.Write(out, m); err != nil {
			return err
		}
	}
	for {
		question, err := next()
		if err != nil {
			return err
		}
		if question.Type == wire.TypeBuiltin {
			h.Offer(c.Case) // a new round, so that this run may reuse the stages of the last
		}
		if err := wire.Write(out, h.Reply(ctx, question)); err != nil {
			return err
		}
	}
}

// fingerprint returns a checksum of a case's signals and events. By it Python knows that a
// program which it has started again serves the same case.
func fingerprint(c host.Case) string {
	sum := crc32.NewIEEE()
	groups := [][]signal.Channel{c.Input.Unassigned, c.Others}
	for _, role := range method.Roles() {
		groups = append(groups, c.Input.Channels[role])
	}
	for i, channels := range groups {
		for _, channel := range channels {
			fmt.Fprintln(sum, i, channel.Name, channel.Unit, channel.RateHz, channel.StartSec)
			_, _ = sum.Write(wire.Bytes(channel.Samples)) // a checksum cannot fail
		}
	}
	fmt.Fprintln(sum, c.Input.Marks, c.Events)
	return strconv.FormatUint(uint64(sum.Sum32()), 16)
}
