package formula

import (
	"cmp"
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/figure"
)

// A compiler turns a tree into a value.
type compiler struct {
	text   string
	lookup Lookup
	// channels has those that have been looked up, by name.
	channels map[string]value
	doubt    string // the first, as Plan.Doubt
}

// A call is an operator or a function with its compiled operands.
type call struct {
	*compiler
	node *node
	args []value
}

func (c *compiler) compile(n *node) (value, error) {
	if n.head.kind == numeral {
		return value{number: n.number, unit: pure}, nil
	}
	if len(n.operands) == 0 {
		return c.channel(n.head)
	}
	operation := call{compiler: c, node: n}
	for _, operand := range n.operands {
		arg, err := c.compile(operand)
		if err != nil {
			return value{}, err
		}
		operation.args = append(operation.args, arg)
	}
	result, err := operation.apply()
	if err == nil && result.isNumber() && !hasValue(result.number) {
		return value{}, mistake(c.text, n.span, "this has no value, or is too large")
	}
	return result, err
}

func (c *compiler) channel(name token) (value, error) {
	if v, known := c.channels[name.text]; known {
		return v, nil
	}
	found, err := c.lookup(name.text)
	switch {
	case err != nil:
		return value{}, mistake(c.text, name.span, "%v", err)
	case len(found.Samples) == 0 || !(found.RateHz > 0):
		return value{}, mistake(c.text, name.span, "the channel %q has no samples", name.text)
	}
	c.channels[name.text] = channelValue(found)
	return c.channels[name.text], nil
}

// wrong returns a mistake in operand i.
func (c call) wrong(i int, format string, args ...any) error {
	return mistake(c.text, c.node.operands[i].span, format, args...)
}

func (c call) apply() (value, error) {
	if f := c.node.function; f != nil {
		return f.call(c)
	}
	if len(c.args) == 1 {
		if c.node.head.is("-") {
			return c.args[0].each(simpleCost, func(x float64) float64 { return 0 - x }), nil // 0 - 0 has no sign
		}
		return c.args[0], nil
	}
	a, b := c.args[0], c.args[1]
	switch c.node.head.text {
	case "+":
		return c.combine(c.sharedUnit(), simpleCost, func(a, b float64) float64 { return a + b })
	case "-":
		return c.combine(c.sharedUnit(), simpleCost, func(a, b float64) float64 { return a - b })
	case "*":
		return c.combine(a.unit.times(b.unit), simpleCost, func(a, b float64) float64 { return a * b })
	case "/":
		if b.isNumber() && b.number == 0 {
			return value{}, c.wrong(1, "this divides by zero")
		}
		return c.combine(a.unit.times(b.unit.power(-1)), simpleCost, func(a, b float64) float64 { return a / b })
	}
	var raised unit
	if b.isNumber() {
		raised = a.unit.power(b.number)
	}
	return c.combine(raised, slowCost, math.Pow)
}

// combine applies a function to the two operands.
func (c call) combine(u unit, price cost, f func(a, b float64) float64) (value, error) {
	a, b := c.args[0], c.args[1]
	result, overlap := combine(a, b, price, f)
	if !overlap {
		times := func(v value) string { return figure.Clock(v.startSec, 1) + " to " + figure.Clock(v.endSec(), 1) }
		return value{}, c.wrong(1, "this lasts from %s, and does not overlap what it is combined with, from %s; "+
			"if they are of two files, align those first", times(b), times(a))
	}
	result.unit = u
	if a.isNumber() && b.isNumber() {
		result.unit = pure
	}
	return result, nil
}

// sharedUnit returns the unit of a sum of the two operands. A number counts in the other's unit.
func (c call) sharedUnit() unit {
	a, b := c.args[0], c.args[1]
	switch {
	case a.isNumber():
		return b.unit
	case b.isNumber() || a.unit.equal(b.unit):
		return a.unit
	case a.unit.String() != "" && b.unit.String() != "":
		c.doubt = cmp.Or(c.doubt, fmt.Sprintf("it puts %s and %s together without converting either", a.unit, b.unit))
	}
	return unit{}
}
