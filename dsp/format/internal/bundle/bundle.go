// Package bundle lays a recording out as named arrays, for the MAT and NumPy
// files that roscope writes, and restores it from them. The layout is a list of
// groups, each with fields:
//
//	one for each channel   samples, fs, start_s, unit, name
//	events                 time_s, duration_s, label, rater, depth_mm, rate_per_min, energy_j
//	roscope                version, channels, start, data
//
// docs/formats.md explains the fields.
package bundle

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/roscope/roscope/dsp/signal"
)

// version is that of the layout.
const version = 1

const (
	eventsGroup = "events"
	indexGroup  = "roscope"
	samplesName = "samples"
)

// Style is how a format names the field of a group.
type Style struct {
	// Separator joins the two names, and Samples is what follows a channel's name for its samples.
	Separator, Samples string
}

// Path returns the full name of a field.
func (s Style) Path(group, field string) string {
	if field == samplesName {
		return group + s.Samples
	}
	return group + s.Separator + field
}

// Kind is what a Field holds.
type Kind int

// The kinds of Field. A Number has one of Numbers, and a Text one of Texts.
const (
	Number Kind = iota
	Numbers
	Text
	Texts
)

// Field is one named value.
type Field struct {
	Name    string
	Kind    Kind
	Numbers []float64
	Texts   []string
}

// Group is a channel, the events or the index. Its name is valid for a variable in MATLAB and in Python.
type Group struct {
	Name   string
	Fields []Field
}

func number(name string, x float64) Field { return Field{name, Number, []float64{x}, nil} }

func text(name, content string) Field { return Field{name, Text, nil, []string{content}} }

// Groups returns the layout of r. It shares the samples with r.
func Groups(r *signal.Recording, style Style) []Group {
	events := eventsOf(r.Events)
	taken := map[string]bool{}
	for _, reserved := range []Group{events, indexOf(r, nil)} {
		claim(taken, reserved, style)
	}
	var groups []Group
	var names []string
	for _, c := range r.Channels {
		group := Group{identifier(c.Name), []Field{
			{Name: samplesName, Kind: Numbers, Numbers: c.Samples},
			number("fs", c.RateHz), number("start_s", c.StartSec), text("unit", c.Unit), text("name", c.Name),
		}}
		for copies, plain := 2, group.Name; !claim(taken, group, style); copies++ {
			group.Name = fmt.Sprint(plain, "_", copies)
		}
		groups = append(groups, group)
		names = append(names, group.Name)
	}
	return append(groups, events, indexOf(r, names))
}

// claim takes the name of a group and those of its fields, unless one of them is taken.
func claim(taken map[string]bool, group Group, style Style) bool {
	names := []string{group.Name}
	for _, field := range group.Fields {
		names = append(names, style.Path(group.Name, field.Name))
	}
	if slices.ContainsFunc(names, func(name string) bool { return taken[name] }) {
		return false
	}
	for _, name := range names {
		taken[name] = true
	}
	return true
}

// keywords cannot name a variable in MATLAB or in Octave.
const keywords = " break case catch classdef continue do else elseif end endfor endfunction endif endswitch endwhile for function " +
	"global if otherwise parfor persistent return spmd switch try until while "

// identifier spells a name with ASCII letters, digits and underscores, beginning with a letter.
func identifier(name string) string {
	const longest = 50 // MATLAB allows 63, and a number or a field's name may follow
	// Decomposing turns é into e and an accent, and ₂ into 2.
	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)):
			return r
		}
		return ' '
	}, norm.NFKD.String(name))
	words := strings.Fields(plain)
	if len(words) == 0 || words[0][0] <= '9' || len(words) == 1 && strings.Contains(keywords, " "+words[0]+" ") {
		words = slices.Insert(words, 0, "channel")
	}
	joined := strings.Join(words, "_")
	return joined[:min(len(joined), longest)]
}

func eventsOf(events []signal.Event) Group {
	numbers := func(name string, of func(signal.Event) float64) Field {
		return Field{Name: name, Kind: Numbers, Numbers: collect(events, of)}
	}
	texts := func(name string, of func(signal.Event) string) Field {
		return Field{Name: name, Kind: Texts, Texts: collect(events, of)}
	}
	return Group{eventsGroup, []Field{
		numbers("time_s", func(e signal.Event) float64 { return e.TimeSec }),
		numbers("duration_s", func(e signal.Event) float64 { return e.DurationSec }),
		texts("label", func(e signal.Event) string { return e.Label }),
		texts("rater", func(e signal.Event) string { return e.Rater }),
		numbers("depth_mm", func(e signal.Event) float64 { return e.DepthMM }),
		numbers("rate_per_min", func(e signal.Event) float64 { return e.RatePerMin }),
		numbers("energy_j", func(e signal.Event) float64 { return e.EnergyJ }),
	}}
}

func collect[T float64 | string](events []signal.Event, of func(signal.Event) T) []T {
	column := make([]T, len(events))
	for i, e := range events {
		column[i] = of(e)
	}
	return column
}

// recorded is what the field data says of a recording whose Origin is empty.
const recorded = "recorded"

func indexOf(r *signal.Recording, channelGroups []string) Group {
	start, origin := "", string(r.Origin)
	if !r.Start.IsZero() {
		start = r.Start.Format(time.RFC3339Nano)
	}
	if r.Origin == signal.Recorded {
		origin = recorded
	}
	return Group{indexGroup, []Field{
		number("version", version), {Name: "channels", Kind: Texts, Texts: channelGroups}, text("start", start), text("data", origin),
	}}
}
