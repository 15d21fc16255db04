package formula

import (
	"math"
	"slices"
	"strings"
)

// Function is one that a formula can call.
type Function struct {
	Name string
	// Parameters names what it takes.
	Parameters []string
	// Help says what it gives, in a few words.
	Help string

	// optional counts the last parameters that may be left out.
	optional int
	// ofSignal says that it takes a signal and then numbers. Any other takes either anywhere.
	ofSignal bool
	compile  func(call) (value, error)
}

// Usage returns a call with the names of all parameters, as in "lowpass(x, hz)".
func (f *Function) Usage() string { return f.Name + "(" + strings.Join(f.Parameters, ", ") + ")" }

// Required counts the parameters that cannot be left out.
func (f *Function) Required() int { return len(f.Parameters) - f.optional }

// Functions returns all functions, in the order in which to list them. They must not be changed.
func Functions() []*Function { return functions }

var functions = []*Function{
	ofSignal("lowpass", "x hz", 0, lowPass, "keeps what is slower than hz"),
	ofSignal("highpass", "x hz", 0, highPass, "keeps what is faster than hz"),
	ofSignal("bandpass", "x low_hz high_hz", 0, bandPass, "keeps what lies between the two"),
	ofSignal("notch", "x hz width_hz", 1, notch, "removes hum at hz; the width is optional"),
	ofSignal("derivative", "x", 0, derivative, "the change per second"),
	ofSignal("integral", "x", 0, integral, "the running sum over seconds, from 0"),
	ofSignal("mean", "x seconds", 1, mean, "moving mean; without seconds, of all of x"),
	ofSignal("rms", "x seconds", 1, rms, "moving root mean square, or of all of x"),
	ofSignal("calibrate", "x read1 true1 read2 true2", 0, calibrate, "the straight line through two known points"),
	ofSignal("delay", "x seconds", 0, delay, "the same signal, that much later"),
	ofEach("abs", math.Abs, func(u unit) unit { return u }, "the size without the sign"),
	ofEach("sqrt", math.Sqrt, func(u unit) unit { return u.power(0.5) }, "the square root"),
	ofEach("exp", math.Exp, noUnit, "e to the power of x"),
	ofEach("log", math.Log, noUnit, "the natural logarithm"),
	ofEach("log10", math.Log10, noUnit, "the logarithm to base 10"),
	ofPair("min", math.Min, "the lower of the two at each moment"),
	ofPair("max", math.Max, "the higher of the two at each moment"),
}

func ofSignal(name, parameters string, optional int, compile func(call) (value, error), help string) *Function {
	return &Function{
		Name: name, Parameters: strings.Fields(parameters), Help: help,
		optional: optional, ofSignal: true, compile: compile,
	}
}

func ofEach(name string, f func(float64) float64, unitOf func(unit) unit, help string) *Function {
	compile := func(c call) (value, error) {
		result := c.args[0].each(slowCost, f)
		if !result.isNumber() {
			result.unit = unitOf(result.unit)
		}
		return result, nil
	}
	return &Function{Name: name, Parameters: []string{"x"}, Help: help, compile: compile}
}

func noUnit(unit) unit { return unit{} }

func ofPair(name string, f func(a, b float64) float64, help string) *Function {
	compile := func(c call) (value, error) { return c.combine(c.sharedUnit(), simpleCost, f) }
	return &Function{Name: name, Parameters: []string{"x", "y"}, Help: help, compile: compile}
}

// findFunction returns the function of that name, in any case, or nil.
func findFunction(name string) *Function {
	if i := slices.IndexFunc(functions, func(f *Function) bool { return strings.EqualFold(f.Name, name) }); i >= 0 {
		return functions[i]
	}
	return nil
}

func functionNames() string {
	var names []string
	for _, f := range functions {
		names = append(names, f.Name)
	}
	return strings.Join(names, ", ")
}

// call checks the kinds of the operands, whose number the parser has checked, and compiles the call.
func (f *Function) call(c call) (value, error) {
	for i, arg := range c.args {
		switch {
		case f.ofSignal && i == 0 && arg.isNumber():
			return value{}, c.wrong(i, "%s needs a channel as x, and this is a number", f.Usage())
		case f.ofSignal && i > 0 && !arg.isNumber():
			return value{}, c.wrong(i, "%s needs a number as %s, and this is a channel", f.Usage(), f.Parameters[i])
		}
	}
	return f.compile(c)
}

func calibrate(c call) (value, error) {
	read1, true1, read2, true2 := c.args[1].number, c.args[2].number, c.args[3].number, c.args[4].number
	if read1 == read2 {
		return value{}, c.wrong(3, "the two readings must differ")
	}
	result := c.args[0].each(simpleCost, func(x float64) float64 { return true1 + (x-read1)*(true2-true1)/(read2-read1) })
	result.unit = unit{}
	return result, nil
}

func delay(c call) (value, error) {
	const maxDelaySec = 86400
	x, sec := c.args[0], c.args[1].number
	if math.Abs(sec) > maxDelaySec {
		return value{}, c.wrong(1, "the delay is %g s, and may be a day at most", sec)
	}
	x.startSec += sec
	return x, nil
}
