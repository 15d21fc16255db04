package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
)

// Observation is what the student has on screen.
type Observation struct {
	Case *cases.Case
	// Result is the case's, or nil if it has none. Score is nil likewise.
	Result    *method.Result
	Score     *score.Score
	CursorSec float64
	// SelectionSec is from and to, which are equal if nothing is selected.
	SelectionSec [2]float64
}

// A check holds a quantity against its limits.
type check struct {
	// Of is a quantity, followed for some by a dot and a name.
	Of    string   `toml:"of"`
	Label string   `toml:"label"`
	Min   *float64 `toml:"min"`
	Max   *float64 `toml:"max"`
	// DuringSec takes the place of the selection.
	DuringSec []float64 `toml:"during_s"`
}

// validate returns what is wrong with the check, for a step with that method and those
// parameters of a simulator.
func (c check) validate(m *method.Method, caseSpecs param.Specs) error {
	kind, name, _ := strings.Cut(c.Of, ".")
	low, high := c.limits()
	switch err := oneOf("quantity", kind, slices.Sorted(maps.Keys(quantities))); {
	case err != nil:
		return err
	case c.Min == nil && c.Max == nil || !(low <= high):
		return errors.New("it needs a min, a max, or both in that order")
	case len(c.Label) > maxLetters:
		return fmt.Errorf("its label is longer than %d letters", maxLetters)
	case c.DuringSec != nil && checkInterval(c.DuringSec) != nil:
		return fmt.Errorf("during_s: %w", checkInterval(c.DuringSec))
	}
	return checkName(kind, name, m, caseSpecs)
}

// checkName returns an error unless name, which may be empty, can follow a quantity of that
// kind.
func checkName(kind, name string, m *method.Method, caseSpecs param.Specs) (err error) {
	switch kind {
	case "score":
		var keys []string
		for _, measure := range (score.Score{}).Measures() {
			keys = append(keys, measure.Key)
		}
		err = oneOf("score", name, keys)
	case "pane", "error", "swing", "rms":
		err = checkPaneID(m, name)
	case "parameter":
		_, err = m.Params.Find(name)
	case "value":
		_, err = caseSpecs.Find(name)
	case "selection":
		err = oneOf("part of a selection", name, []string{"from", "to", "length", "rate"})
	case "measure", "mark":
		if name == "" {
			err = fmt.Errorf("%s needs a dot and a name after it", kind)
		}
	default:
		if name != "" {
			err = fmt.Errorf("%s takes no name after it", kind)
		}
	}
	return err
}

// limits returns Min and Max, with an infinity for one that is not given.
func (c check) limits() (low, high float64) {
	return *cmp.Or(c.Min, new(math.Inf(-1))), *cmp.Or(c.Max, new(math.Inf(1)))
}

// read takes the check's quantity from the observation, and holds it against the limits.
func (c check) read(o Observation) Reading {
	if c.DuringSec != nil {
		o.SelectionSec = [2]float64(c.DuringSec)
	}
	kind, name, _ := strings.Cut(c.Of, ".")
	found := quantities[kind](o, name)
	low, high := c.limits()
	// The value counts as it is shown, so that "90.0 %" never fails "at least 90".
	scale := math.Pow10(found.Decimals)
	shown := math.Round(found.Value*scale) / scale
	return Reading{
		Label:  cmp.Or(c.Label, found.Label, c.Of),
		Value:  cmp.Or(found.text, found.Text()),
		Passed: shown >= low && shown <= high,
	}
}

// A finding is a measure, with its text if that is not just its number and unit.
type finding struct {
	method.Measure
	text string
}

func number(label string, value float64, decimals int, unit string) finding {
	return finding{Measure: method.Measure{Label: label, Value: value, Decimals: decimals, Unit: unit}}
}

// missing returns a finding that passes no check, and shows why in place of a value.
func missing(label, why string) finding {
	f := number(label, math.NaN(), 0, "")
	f.text = why
	return f
}

// clockTime returns the finding of a time, shown as m:ss.
func clockTime(label string, sec float64) finding {
	f := number(label, sec, 1, "s")
	f.text = figure.Clock(sec, 1)
	return f
}
