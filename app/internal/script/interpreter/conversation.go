package interpreter

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/roscope/roscope/app/internal/script/host"
	"github.com/roscope/roscope/app/internal/script/wire"
)

var (
	// errEnded says that the helper's end of a pipe is closed.
	errEnded = errors.New("the interpreter has ended")
	// errCancelled says that a task was given up, and that the helper is ready for the next.
	errCancelled = errors.New("the job was cancelled")
)

// Declare runs the script's top level, and returns what it declares. Its error is an *Error, or that of ctx.
func (s *Source) Declare(ctx context.Context) (*wire.Declaration, error) {
	answer, err := s.do(ctx, nil, func(ctx context.Context, it *interpreter) (*wire.Message, error) { return it.load(ctx, s) })
	if err != nil {
		return nil, err
	}
	return cmp.Or(answer.Declaration, &wire.Declaration{}), nil
}

// Run runs the script on a case. The answer has a Result, in which nothing is given by its ID
// alone. The error is an *Error, or that of ctx.
func (s *Source) Run(ctx context.Context, c host.Case, values map[string]float64) (*wire.Message, error) {
	return s.do(ctx, &c.Input, func(ctx context.Context, it *interpreter) (*wire.Message, error) {
		if it.version != s.version {
			if _, err := it.load(ctx, s); err != nil {
				return nil, err
			}
		}
		for _, message := range it.host.Offer(c) {
			if err := it.send(message); err != nil {
				return nil, err
			}
		}
		answer, err := it.request(ctx, s, &wire.Message{Type: wire.TypeRun, Values: values}, wire.TypeResult)
		if err != nil {
			return nil, err
		}
		answer.Result = cmp.Or(answer.Result, &wire.Result{})
		if _, length := it.output.settle(); length > echoBytes {
			const warning = "The script printed %.1f MiB in one run, which slows it. Its log keeps only the end."
			answer.Result.Warnings = append(answer.Result.Warnings, fmt.Sprintf(warning, float64(length)/(1<<20)))
		}
		return answer, it.host.Resolve(answer.Result)
	})
}

func (it *interpreter) load(ctx context.Context, s *Source) (*wire.Message, error) {
	load := &wire.Message{Type: wire.TypeLoad, Path: s.path, Version: s.version}
	if !s.language.IsProgram {
		load.Source, _ = s.text(s.path) // NewSource has read it
	}
	it.version = 0
	answer, err := it.request(ctx, s, load, wire.TypeMethod)
	if err == nil {
		it.version = s.version
	}
	return answer, err
}

// request sends a message and returns the answer, which must be of the wanted type.
func (it *interpreter) request(ctx context.Context, s *Source, m *wire.Message, wanted wire.Type) (*wire.Message, error) {
	const maxAttempts = 4 // an interrupt that was meant for the last job may hit this one
	for attempt := 0; ctx.Err() == nil; attempt++ {
		if attempt == maxAttempts {
			return nil, errors.New("it is interrupted again and again, and not by roscope")
		}
		answer, err := it.converse(ctx, s, m)
		switch {
		case err != nil:
			return nil, err
		case answer.Type == wanted:
			return answer, nil
		case answer.Type == wire.TypeError:
			return nil, &Error{Path: cmp.Or(answer.Path, s.path), Line: answer.Line, Message: answer.Text, Traceback: answer.Traceback}
		case answer.Type != wire.TypeCancelled:
			return nil, fmt.Errorf("its helper answered %q with %q, in place of %q", m.Type, answer.Type, wanted)
		}
	}
	return nil, errCancelled
}

// converse sends a message, replies to the helper's questions, and returns the first message that is none.
func (it *interpreter) converse(ctx context.Context, s *Source, m *wire.Message) (*wire.Message, error) {
	for {
		if err := it.send(m); err != nil {
			return nil, err
		}
		heard, err := it.receive()
		if err != nil {
			return nil, err
		}
		switch heard.Type {
		case wire.TypeRead:
			text, err := s.text(heard.Path)
			m = &wire.Message{Type: wire.TypeReply, Source: text}
			if err != nil {
				m = &wire.Message{Type: wire.TypeRefused, Text: err.Error()}
			}
		case wire.TypeChannel, wire.TypeBuiltin, wire.TypeNames, wire.TypeSignal, wire.TypeSpectra, wire.TypeTable:
			m = it.host.Reply(ctx, heard)
		default:
			return heard, nil
		}
	}
}

func (it *interpreter) send(m *wire.Message) error {
	err := wire.Write(it.process.Stdin, m)
	if _, isOfPipe := errors.AsType[*os.PathError](err); isOfPipe {
		return it.ended()
	}
	return err
}

func (it *interpreter) receive() (*wire.Message, error) {
	m, err := it.reader.Read()
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, os.ErrClosed) {
		return nil, it.ended()
	}
	return m, err
}

// ended gives an interpreter whose pipe has closed a moment to end by itself, so that Ending tells the true cause.
func (it *interpreter) ended() error {
	select {
	case <-it.process.Done():
	case <-time.After(cancelLimit):
	}
	it.process.Kill()
	return errEnded
}
