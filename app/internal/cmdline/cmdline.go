// Package cmdline writes the shell command that reproduces a case's result.
package cmdline

import (
	"cmp"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/dsp/format"
)

// Analyze returns the shell line with which roscope analyze gives the result of c.
//
// saved is the case as its case file holds it, or nil. If c has settings that no flag can
// express, and that file holds them all, the line names the file. Otherwise the line comes as
// near as flags allow, and caveat says in a sentence what it leaves out.
func Analyze(c, saved *cases.Case) (line, caveat string) {
	sound := withoutMistakes(c)
	plain := asOpened(sound)
	lost := beyondFlags(sound, plain)
	if sound != c {
		lost = append(lost, "a derived channel that has a mistake")
	}
	if len(lost) > 0 {
		if saved != nil && c.Path != "" && sameButForMethod(c, saved) {
			return shellLine(slices.Concat([]string{"analyze", safefile.Absolute(c.Path)}, methodFlags(c, saved))), ""
		}
		caveat = "The command leaves out " + strings.Join(lost, ", ") + ". Save the case and copy it again to have all."
	}
	words := []string{"analyze"}
	for i, s := range c.Sources {
		path := safefile.Absolute(s.Path)
		if s.Simulator != nil {
			path = "simulated-" + s.Simulator.Name + "-" + strconv.Itoa(i+1) + ".csv"
			line += simulateLine(s, path) + " && "
		}
		words = append(words, path)
	}
	words = slices.Concat(words, fileFlags(c), deriveFlags(plain), channelFlags(sound, plain), methodFlags(c, plain))
	return line + shellLine(words), caveat
}

// sameButForMethod reports whether two cases differ at most in method, parameters and panes.
func sameButForMethod(c, saved *cases.Case) bool {
	tuned := *saved
	tuned.Method = c.Method
	tuned.Own = c.Own
	tuned.Params = c.Params
	tuned.Layouts = c.Layouts
	return tuned.SameWork(c)
}

// simulateLine returns the command that writes a simulated source to path.
func simulateLine(s cases.Source, path string) string {
	sets := repeatFlag("--set", s.Simulator.Params.Changes(s.SimulatorValues))
	return shellLine(slices.Concat([]string{"simulate", "--preset", s.Simulator.Name}, sets, []string{"-o", path}))
}

// asOpened returns the case as its sources and formulas alone make it.
func asOpened(c *cases.Case) *cases.Case {
	plain := cases.New(c.Sources[0])
	for _, s := range c.Sources[1:] {
		plain.Add(s)
	}
	copyDerived(plain, c)
	return plain
}

// givenRateHz returns the first rate that the user gave, or 0.
func givenRateHz(c *cases.Case) (hz float64) {
	for _, s := range c.Sources {
		hz = cmp.Or(hz, s.RateHz)
	}
	return hz
}

// beyondFlags names each kind of difference between c and plain, its asOpened, that no flag
// can express.
func beyondFlags(c, plain *cases.Case) (lost []string) {
	loseIf := func(what string, applies bool) {
		if applies && !slices.Contains(lost, what) {
			lost = append(lost, what)
		}
	}
	for i, s := range c.Sources {
		loseIf("the corrections to a table", s.Table != format.TableOptions{})
		loseIf("a second rate", s.RateHz != 0 && s.RateHz != givenRateHz(c))
		loseIf("the first file's offset", i == 0 && s.OffsetSec != 0)
		loseIf("a clock's drift", s.DriftPPM != 0)
	}
	var used []int
	for i := range c.Channels {
		used = append(used, c.Uses(i)...)
	}
	for i, ch := range c.Channels {
		matters := len(ch.Roles) > 0 || slices.Contains(used, i)
		loseIf("the added pulse of this mixture", ch.PulseValues() != nil)
		loseIf("a channel's scale or unit", matters && (ch.Scale() != 1 || ch.Unit != plain.Channels[i].Unit))
	}
	sameEvent := func(a, b cases.Event) bool { return cases.SameEvent(a.Event, b.Event) }
	loseIf("the changes to events", !slices.EqualFunc(c.Events, plain.Events, sameEvent))
	return lost
}

// fileFlags returns --rate and --offset, where the case needs them.
func fileFlags(c *cases.Case) (words []string) {
	number := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	if givenRateHz(c) != 0 {
		words = []string{"--rate", number(givenRateHz(c))}
	}
	if slices.ContainsFunc(c.Sources[1:], func(s cases.Source) bool { return s.OffsetSec != 0 }) {
		for _, s := range c.Sources[1:] {
			words = append(words, "--offset", number(s.OffsetSec))
		}
	}
	return words
}

// channelFlags returns the --channel flags that give plain the roles of c. Unless all roles
// are as guessed it names them all, because naming a channel takes its guessed role away.
func channelFlags(c, plain *cases.Case) []string {
	var assignments []string
	guessed := true
	for _, role := range method.Roles() {
		holders := c.Holders(role)
		guessed = guessed && slices.Equal(holders, plain.Holders(role))
		if len(holders) == 0 && len(plain.Holders(role)) > 0 {
			assignments = append(assignments, string(role)+"=")
		}
		for _, i := range holders {
			name := plain.Channels[i].Name
			if found, err := plain.FindChannel(name); err != nil || found != i || !printable.MatchString(name) {
				name = strconv.Itoa(i + 1)
			}
			assignments = append(assignments, string(role)+"="+name)
		}
	}
	if guessed {
		return nil
	}
	return repeatFlag("--channel", assignments)
}

// methodFlags returns the flags that turn the method and parameters of base into the case's.
func methodFlags(c, base *cases.Case) (words []string) {
	switch {
	case c.Method.Path != "": // a case file does not run it by itself
		words = []string{"--method", c.Method.Path}
	case c.Method != base.Method:
		words = []string{"--method", c.Method.Name}
	}
	values := c.Values()
	baseValues := c.Method.Params.Complete(base.Params[c.Method.Name])
	for _, spec := range c.Method.Params {
		if values[spec.Name] != baseValues[spec.Name] {
			words = append(words, "--set", spec.Name+"="+spec.Format(values[spec.Name]))
		}
	}
	return words
}

// repeatFlag returns the flag and a value, for each value.
func repeatFlag(flag string, values []string) (words []string) {
	for _, value := range values {
		words = append(words, flag, value)
	}
	return words
}

var (
	bareWord = regexp.MustCompile(`^[\w./:=+-]+$`)
	// A name that is not printable, or that no quotes protect in every shell, is given by its number.
	printable = regexp.MustCompile(`^[\pL\pN _.,:/()\[\]+#-]+$`)
)

// shellLine quotes a roscope command for a POSIX shell or, on Windows, for PowerShell.
func shellLine(words []string) string {
	quotes := strings.NewReplacer("'", `'\''`)
	if runtime.GOOS == "windows" {
		quotes = strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛")
	}
	line := "roscope"
	for _, word := range words {
		if !bareWord.MatchString(word) {
			word = "'" + quotes.Replace(word) + "'"
		}
		line += " " + word
	}
	return line
}
