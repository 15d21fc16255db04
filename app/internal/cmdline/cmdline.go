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

// Analyze returns the shell line with which roscope analyze gives the case's
// result. What flags cannot express comes from the case file, if saved, the case
// as that file holds it, is not nil and has it all. Otherwise the line is the
// nearest there is, and the caveat says in a sentence what it leaves out.
func Analyze(c *cases.Case, saved *cases.Case) (line, caveat string) {
	plain := asOpened(c)
	lost := beyondFlags(c, plain)
	if len(lost) > 0 && saved != nil && c.Path != "" {
		tuned := *saved
		if tuned.Method, tuned.Params, tuned.Layouts = c.Method, c.Params, c.Layouts; tuned.SameWork(c) {
			return shellLine(slices.Concat([]string{"analyze", safefile.Absolute(c.Path)}, methodFlags(c, saved))), ""
		}
	}
	if len(lost) > 0 {
		caveat = "The command leaves out " + strings.Join(lost, ", ") + ". Save the case and copy it again to have all."
	}
	words := []string{"analyze"}
	for i, s := range c.Sources {
		path := safefile.Absolute(s.Path)
		if s.Simulator != nil {
			path = "simulated-" + s.Simulator.Name + "-" + strconv.Itoa(i+1) + ".csv"
			sets := repeatFlag("--set", s.Simulator.Params.Changes(s.SimulatorValues))
			line += shellLine(slices.Concat([]string{"simulate", "--preset", s.Simulator.Name}, sets, []string{"-o", path})) + " && "
		}
		words = append(words, path)
	}
	return line + shellLine(slices.Concat(words, fileFlags(c), channelFlags(c, plain), methodFlags(c, plain))), caveat
}

// asOpened returns the case as its sources alone make it.
func asOpened(c *cases.Case) *cases.Case {
	plain := cases.New(c.Sources[0])
	for _, s := range c.Sources[1:] {
		plain.Add(s)
	}
	return plain
}

// givenRateHz returns the first rate that the user gave, or 0.
func givenRateHz(c *cases.Case) (hz float64) {
	for _, s := range c.Sources {
		hz = cmp.Or(hz, s.RateHz)
	}
	return hz
}

func beyondFlags(c *cases.Case, plain *cases.Case) (lost []string) {
	lose := func(what string, is bool) {
		if is && !slices.Contains(lost, what) {
			lost = append(lost, what)
		}
	}
	for i, s := range c.Sources {
		lose("the corrections to a table", s.Table != format.TableOptions{})
		lose("a second rate", s.RateHz != 0 && s.RateHz != givenRateHz(c))
		lose("the first file's offset", i == 0 && s.OffsetSec != 0)
		lose("a clock's drift", s.DriftPPM != 0)
	}
	for i, ch := range c.Channels {
		lose("the added pulse of this mixture", ch.PulseValues() != nil)
		lose("a channel's scale or unit", len(ch.Roles) > 0 && (ch.Scale() != 1 || ch.Unit != plain.Channels[i].Unit))
	}
	lose("the changes to events", !slices.EqualFunc(c.Events, plain.Events, func(a, b cases.Event) bool { return cases.SameEvent(a.Event, b.Event) }))
	return lost
}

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

// channelFlags names the channels of all roles unless all are as guessed, because
// naming a channel takes its guessed role away.
func channelFlags(c *cases.Case, plain *cases.Case) []string {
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
func methodFlags(c *cases.Case, base *cases.Case) (words []string) {
	if c.Method != base.Method {
		words = []string{"--method", c.Method.Name}
	}
	values, others := c.Values(), c.Method.Params.Complete(base.Params[c.Method.Name])
	for _, spec := range c.Method.Params {
		if values[spec.Name] != others[spec.Name] {
			words = append(words, "--set", spec.Name+"="+spec.Format(values[spec.Name]))
		}
	}
	return words
}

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
