// Package formula computes a channel from others, by a text such as
// "Ao - lowpass([Right atrium], 10)". docs/derived-channels.md describes the language.
//
// A formula has numbers, channels, the operators + - * / ^ and the functions of Functions, and
// nothing else: no variables, loops or files. Compile finds every mistake and the cost without
// touching a sample, so a Plan can only fail by being cancelled.
//
// The parser is written out because no library's grammar has names in brackets, and those that
// evaluate expressions do so sample by sample, which leaves no place for filters or units.
package formula

import (
	"context"
	"slices"
	"unicode/utf8"

	"github.com/roscope/roscope/dsp/signal"
)

const (
	// MaxLength is the most characters that a formula may have.
	MaxLength = 2000
	// maxDepth is how far parentheses, calls, signs and powers may be nested.
	maxDepth = 40
)

// Lookup returns the channel that a formula means by a name. Its error is shown at that name.
type Lookup func(name string) (signal.Channel, error)

// Plan is a formula without mistakes, ready to be computed.
type Plan struct {
	// Unit is that of the result, or "" if none follows from the channels' units.
	Unit string
	// Doubt, unless it is "", says which units do not go together.
	Doubt string
	// Length counts the samples of the result.
	Length int
	// Work counts each sample once for each pass over it.
	Work float64
	// PeakSamples is the most samples that are held at once, the result's included.
	PeakSamples float64

	result value
}

// Compile checks a formula against the channels that it names. Any error is an *Error.
func Compile(text string, lookup Lookup) (*Plan, error) {
	tree, err := parse(text)
	if err != nil {
		return nil, err
	}
	c := compiler{text: text, lookup: lookup, channels: map[string]value{}}
	result, err := c.compile(tree)
	if err != nil {
		return nil, err
	}
	if result.isNumber() {
		return nil, mistake(text, tree.span, "this is only a number: a formula must use a channel")
	}
	return &Plan{
		Unit:        result.unit.String(),
		Doubt:       c.doubt,
		Length:      result.length,
		Work:        result.work,
		PeakSamples: result.peak,
		result:      result,
	}, nil
}

// Run computes the channel, which has no name. A sample that has no value, as after a
// division by zero, is missing. The only error is the context's.
func (p *Plan) Run(ctx context.Context) (signal.Channel, error) {
	samples := p.result.samples(ctx)
	if err := ctx.Err(); err != nil {
		return signal.Channel{}, err
	}
	return signal.Channel{Unit: p.Unit, RateHz: p.result.rateHz, StartSec: p.result.startSec, Samples: samples}, nil
}

// Names returns the names of the channels that a formula uses, each once and in their order.
// It finds them in a formula with mistakes too.
func Names(text string) (names []string) {
	for _, t := range channelTokens(text) {
		if !slices.Contains(names, t.text) {
			names = append(names, t.text)
		}
	}
	return names
}

// Rename returns a formula in which each channel has the name that rename gives it. All else
// stays as it was typed. A new name must be Writable.
func Rename(text string, rename func(name string) string) string {
	for _, t := range slices.Backward(channelTokens(text)) {
		if name := rename(t.text); name != t.text {
			text = text[:t.from] + Quote(name) + text[t.to:]
		}
	}
	return text
}

// channelTokens returns the names in a text that are not those of functions. A text that is far
// too long to be a formula has none.
func channelTokens(text string) (found []token) {
	if len(text) > utf8.UTFMax*MaxLength {
		return nil
	}
	tokens := scan(text)
	for i, t := range tokens {
		if t.kind == bracketed || t.kind == word && !tokens[i+1].is("(") {
			found = append(found, t)
		}
	}
	return found
}
