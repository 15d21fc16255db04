// Package param describes the parameters of a method or a simulator. Sliders,
// flags, help, range checks, presets and sweeps all read these descriptions.
package param

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Spec describes one parameter.
type Spec struct {
	// Name is the parameter's name in flags and files, and Label in the window.
	Name, Label string
	// Group heads the parameter under "More parameters". One without a group is
	// a headline parameter, always in view.
	Group string
	// Unit is written after the value, and may be empty.
	Unit string
	// Help is one line, with the paper's symbol and equation.
	Help string
	// Min and Max bound the value. Default may be left to Declare, which reads it from a struct.
	Min, Max, Default float64
	// SliderMin and SliderMax, if set, narrow the slider to the useful range.
	SliderMin, SliderMax float64
	// Log makes the slider and a sweep's steps logarithmic.
	Log bool
	// Integer and Choices are filled in by Int, Bool and Choice. The value of a
	// choice is its index.
	Integer bool
	Choices []string
	// Late marks a parameter that only the last, cheap stages read. A sweep
	// varies it fastest.
	Late bool
	// Consequence, if not nil, says in a few words what the value leads to.
	Consequence func(Values) string
}

// IsSwitch reports whether the parameter is true or false.
func (s Spec) IsSwitch() bool { return slices.Equal(s.Choices, switchChoices) }

// Format returns a value as Parse reads it. That of a choice must have passed Check.
func (s Spec) Format(value float64) string {
	if s.Choices != nil {
		return s.Choices[int(value)]
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// Range returns the allowed values in words.
func (s Spec) Range() string {
	if s.Choices != nil {
		return strings.Join(s.Choices, ", ")
	}
	return strings.TrimSpace(fmt.Sprintf("%s to %s %s", s.Format(s.Min), s.Format(s.Max), s.Unit))
}

// Parse reads and checks a value. Its error names the parameter.
func (s Spec) Parse(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if s.Choices != nil {
		word := strings.ToLower(text)
		if spelt, known := switchSpellings[word]; known && s.IsSwitch() {
			word = spelt
		}
		if i := slices.Index(s.Choices, word); i >= 0 {
			return float64(i), nil
		}
		return 0, fmt.Errorf("%s is %q, and must be one of %s", s.Name, text, s.Range())
	}
	value, err := ParseNumber(text)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", s.Name, err)
	}
	return value, s.Check(value)
}

// Check refuses a value outside the range. Its error names the parameter.
func (s Spec) Check(value float64) error {
	if !(value >= s.Min && value <= s.Max) {
		return fmt.Errorf("%s is %g, and must be from %s", s.Name, value, s.Range())
	}
	if s.Integer && value != math.Round(value) {
		return fmt.Errorf("%s is %g, and must be a whole number", s.Name, value)
	}
	return nil
}

// ParseNumber reads a finite number as people type it: a decimal comma and a
// typographic minus are allowed.
func ParseNumber(text string) (float64, error) {
	plain := strings.NewReplacer(",", ".", "−", "-").Replace(strings.TrimSpace(text))
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return value, nil
}

// Specs is all the parameters of a method or simulator.
type Specs []Spec

// Find returns the parameter of that name. Its error lists the names that there are.
func (all Specs) Find(name string) (Spec, error) {
	var names []string
	for _, s := range all {
		if s.Name == name {
			return s, nil
		}
		names = append(names, s.Name)
	}
	return Spec{}, fmt.Errorf("there is no parameter %q; there are %s", name, strings.Join(names, ", "))
}

// Complete returns a value for every parameter: that of given, or else the default.
func (all Specs) Complete(given Values) Values {
	values := make(Values, len(all))
	for _, s := range all {
		if value, set := given[s.Name]; set {
			values[s.Name] = value
		} else {
			values[s.Name] = s.Default
		}
	}
	return values
}

// Assign returns the values with assignments of the form NAME=VALUE laid over
// them, each parsed and checked. The values passed in are not changed.
func (all Specs) Assign(values Values, assignments ...string) (Values, error) {
	for _, assignment := range assignments {
		name, text, found := strings.Cut(assignment, "=")
		if !found {
			return nil, fmt.Errorf("%q is not of the form NAME=VALUE", assignment)
		}
		spec, err := all.Find(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		value, err := spec.Parse(text)
		if err != nil {
			return nil, err
		}
		values = values.With(spec.Name, value)
	}
	return values, nil
}

// Changes returns NAME=VALUE for each value that is not the default, in the order of the specs.
func (all Specs) Changes(values Values) []string {
	var assignments []string
	for _, s := range all {
		if value, set := values[s.Name]; set && value != s.Default {
			assignments = append(assignments, s.Name+"="+s.Format(value))
		}
	}
	return assignments
}
