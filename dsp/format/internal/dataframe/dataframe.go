// Package dataframe hands typed columns, as Parquet and pandas store them, to
// package arrays. A column's type may show that it is the time, whatever its name.
package dataframe

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/arrays"
)

// Kind tells what a column's numbers count.
type Kind int

// The kinds of column, from the least to the most likely to be the time.
const (
	Plain    Kind = iota
	Duration      // time since any start
	Clock         // time since 1970
)

// Column is one column of numbers. A missing one is NaN.
type Column struct {
	Name    string
	Numbers []float64
	Kind    Kind
	// Unit is "s", "ms", "us" or "ns" for a Duration or a Clock.
	Unit string
	// IsIndex marks the labels of the rows, which may have no Name.
	IsIndex bool
}

// SetType sets Kind and Unit if dtype, which is NumPy's name for the column's
// type, is one of time. It marks NumPy's "not a time" as missing.
func (c *Column) SetType(dtype string) {
	name, unit, _ := strings.Cut(dtype, "[")
	kind := map[string]Kind{"datetime64": Clock, "timedelta64": Duration}[name]
	if kind == Plain {
		return
	}
	unit, _, _ = strings.Cut(strings.TrimSuffix(unit, "]"), ",") // a time zone may follow
	c.Kind, c.Unit = kind, cmp.Or(unit, "ns")
	for i, x := range c.Numbers {
		if x == math.MinInt64 {
			c.Numbers[i] = math.NaN()
		}
	}
}

// Add adds the columns to set, in a scope. The first clock, or else an index of
// durations, is named as the time. Other clocks, and an index that only numbers
// the rows, are no signals.
func Add(set *arrays.Set, scope string, columns []Column) error {
	time := slices.IndexFunc(columns, func(c Column) bool { return c.Kind == Clock && varies(c.Numbers) })
	if time < 0 {
		time = slices.IndexFunc(columns, func(c Column) bool {
			return c.IsIndex && (c.Kind == Duration || c.Name == "" && !isWhole(c.Numbers))
		})
	}
	for i, c := range columns {
		v := arrays.Variable{Scope: scope, Name: c.Name, Unit: c.Unit, Rows: len(c.Numbers), Columns: 1, Numbers: c.Numbers}
		switch {
		case i == time && c.Kind == Clock:
			v.Name = "timestamp"
		case i == time:
			v.Name = "time"
		case c.IsIndex && c.Name == "":
			continue
		case c.Kind == Clock:
			set.Skipped = append(set.Skipped, v.Path()+" (clock times)")
			continue
		}
		if err := set.AddNumbers(v); err != nil {
			return err
		}
	}
	return nil
}

func isWhole(numbers []float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return x != math.Floor(x) })
}

// varies reports whether numbers has two that differ, missing ones aside.
func varies(numbers []float64) bool {
	first := slices.IndexFunc(numbers, func(x float64) bool { return !math.IsNaN(x) })
	return first >= 0 && slices.ContainsFunc(numbers, func(x float64) bool { return x < numbers[first] || x > numbers[first] })
}
