package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/param"
)

// MaxSettings is the most settings that a sweep may have.
const MaxSettings = 10_000

// Axis is a parameter and the values that a sweep gives it, no two alike.
type Axis struct {
	Spec   param.Spec
	Values []float64
}

// ParseAxis reads NAME=A,B,C or NAME=FROM:TO:STEPS.
func ParseAxis(specs param.Specs, text string) (Axis, error) {
	name, values, found := strings.Cut(text, "=")
	if !found {
		return Axis{}, fmt.Errorf("%q is not of the form NAME=A,B,C or NAME=FROM:TO:STEPS", text)
	}
	spec, err := specs.Find(strings.TrimSpace(name))
	if err != nil {
		return Axis{}, err
	}
	if strings.Contains(values, ":") {
		return parseSteps(spec, strings.Split(values, ":"))
	}
	axis := Axis{Spec: spec}
	for word := range strings.SplitSeq(values, ",") {
		value, err := spec.Parse(word)
		if err != nil {
			return Axis{}, err
		}
		axis.add(value)
	}
	return axis, nil
}

func parseSteps(spec param.Spec, words []string) (Axis, error) {
	if len(words) != 3 {
		return Axis{}, fmt.Errorf("%s: a range is FROM:TO:STEPS, as in 10:30:11", spec.Name)
	}
	from, err := spec.Parse(words[0])
	if err != nil {
		return Axis{}, err
	}
	to, err := spec.Parse(words[1])
	if err != nil {
		return Axis{}, err
	}
	steps, err := strconv.Atoi(strings.TrimSpace(words[2]))
	if err != nil {
		return Axis{}, fmt.Errorf("%s: STEPS is %q, and must be the number of values", spec.Name, words[2])
	}
	return Steps(spec, from, to, steps)
}

// Steps returns an axis of that many values from one end to the other, evenly
// spaced or, for a logarithmic parameter, in equal ratios. They are rounded to
// six digits or to whole numbers, which may leave fewer.
func Steps(spec param.Spec, from, to float64, steps int) (Axis, error) {
	if err := cmp.Or(spec.Check(from), spec.Check(to)); err != nil {
		return Axis{}, err
	}
	if steps < 2 || steps > MaxSettings {
		return Axis{}, fmt.Errorf("%s: the number of steps is %d, and must be from 2 to %d", spec.Name, steps, MaxSettings)
	}
	axis := Axis{Spec: spec, Values: []float64{from}}
	lowest, highest := min(from, to), max(from, to)
	for i := 1; i < steps-1; i++ {
		part := float64(i) / float64(steps-1)
		value := (from*float64(steps-1-i) + to*float64(i)) / float64(steps-1)
		if spec.Log && from > 0 && to > 0 {
			value = from * math.Pow(to/from, part)
		}
		if spec.Integer {
			value = math.Round(value)
		} else {
			value = roundToDigits(value, 6)
		}
		axis.add(max(lowest, min(value, highest)))
	}
	axis.add(to)
	return axis, nil
}

// add appends a value unless the axis has it already.
func (a *Axis) add(value float64) {
	if !slices.Contains(a.Values, value) {
		a.Values = append(a.Values, value)
	}
}

// CheckAxes returns an error unless there are one or two axes, of different parameters and
// with at most MaxSettings together.
func CheckAxes(axes []Axis) error {
	switch n := settingCount(axes); {
	case len(axes) < 1 || len(axes) > 2:
		return fmt.Errorf("a sweep varies one or two parameters, not %d", len(axes))
	case len(axes) == 2 && axes[0].Spec.Name == axes[1].Spec.Name:
		return fmt.Errorf("%s is varied twice", axes[0].Spec.Name)
	case n < 1 || n > MaxSettings:
		return fmt.Errorf("the sweep has %d settings, and may have from 1 to %d", n, MaxSettings)
	}
	return nil
}

func settingCount(axes []Axis) int {
	n := 1
	for _, axis := range axes {
		n *= len(axis.Values)
	}
	return n
}

// roundToDigits rounds a value to that many significant decimal digits.
func roundToDigits(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', digits-1, 64), 64) // it reads what it wrote
	return rounded
}
