package method

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// A clue tells how a role's channels are called. The patterns are tried on the
// lower-case words of a name; the earlier the pattern, the better the match.
type clue struct {
	role  Role
	hue   figure.Hue
	names []*regexp.Regexp
	// unit, if not nil, gives the role to a channel whose name says nothing.
	unit *regexp.Regexp
}

// words compiles patterns so that they match whole words only.
func words(patterns ...string) []*regexp.Regexp {
	var all []*regexp.Regexp
	for _, pattern := range patterns {
		all = append(all, regexp.MustCompile(`\b(`+pattern+`)\b`))
	}
	return all
}

// A name takes the first role that fits it, so "PPG red" is red and "Pads impedance" no ECG.
var clues = []clue{
	{role: Monitor, hue: figure.Violet, names: words(`smi|monitor ?diode|self ?mixing|^monitor$`)},
	{role: Red, hue: figure.Rose, names: words(`red|ledc 2`)},
	{
		role: PPG, hue: figure.Blue,
		names: words(`ppg|pleth\w*|photopleth\w*`, `ir|nir|infrared|ledc 1|bvp`, `spo 2|pulse ?ox\w*|^pulse$`),
	},
	{
		role: TTI, hue: figure.Amber,
		names: words(`tti|transthoracic`, `imped\w*|imp|^z$`),
		unit:  regexp.MustCompile(`^[mk]?(ohms?|ω)$`),
	},
	{
		role: ABP, hue: figure.Rose,
		names: words(`abp|art|arterial|aort\w*|aop?`, `ibp|bp|blood pressure|fem\w*`),
		unit:  regexp.MustCompile(`^mm ?hg$`),
	},
	{
		role: Accel, hue: figure.Orange,
		names: words(`acc[xyz]?|accel\w*|^a ?[xyz]$`),
		unit:  regexp.MustCompile(`^(g|m/s(\^?2|²|/s))$`),
	},
	{role: Depth, hue: figure.Orange, names: words(`depth|displacement`)},
	{
		role: ECG, hue: figure.Lime,
		names: words(`(ml)?ii`, `e[ck]g`, `^(lead )?(i|iii|av[rlf]|v( [1-6])?|mcl( 1)?)$|pads|paddles|shock electrodes`),
	},
	{role: Reference, hue: figure.Muted, names: words(`^ref(erence)?( signal)?$`)},
}

var (
	// roleless matches pressures and impedances of other things, and signals derived from a role's.
	roleless = words(`cvp|rap|pap?|icp|lap|co 2|etco 2|awp|paw|airway|venous|pulmonary|nibp|resp\w*|eeg|emg|eog|absolute|` +
		`compression free|arte?i?fact|band passed|baseline change|envelope|phase`)[0]
	// wordBreaks matches where a word begins without a space: "thoracicImpedance", "PPG1".
	wordBreaks = regexp.MustCompile(`([a-z])([A-Z][a-z])|([A-Za-z])([0-9])`)
	nonWords   = regexp.MustCompile(`[^a-z0-9]+`)
)

// minWaveformHz separates waveforms from a monitor's numbers, such as SpO2 in %.
const minWaveformHz = 10

// GuessRoles returns a role or "" for each channel, from its name and unit.
// Each role goes to the channels that fit it best, as many as is usual. A
// channel that is empty, constant or too slow for a waveform gets none.
func GuessRoles(channels []signal.Channel) []Role {
	type match struct {
		channel, rank int
		role          Role
	}
	var matches []match
	for i, c := range channels {
		role, rank := matchRole(c)
		if role != "" && c.RateHz >= minWaveformHz && Varies(c.Samples) {
			matches = append(matches, match{channel: i, rank: rank, role: role})
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return a.rank - b.rank })
	roles := make([]Role, len(channels))
	taken := map[Role]int{}
	for _, m := range matches {
		if taken[m.role] < m.role.Usual() {
			roles[m.channel] = m.role
			taken[m.role]++
		}
	}
	return roles
}

// SuggestedRole returns the role that a channel's name and unit point to, or "".
// Unlike GuessRoles, it looks neither at the samples nor at other channels.
func SuggestedRole(c signal.Channel) Role {
	role, _ := matchRole(c)
	return role
}

// matchRole returns the suggested role and how well it fits: rank 0 is best.
func matchRole(c signal.Channel) (role Role, rank int) {
	name := nameWords(c.Name)
	if roleless.MatchString(name) {
		return "", 0
	}
	unit := strings.ToLower(strings.TrimSpace(c.Unit))
	byUnit := slices.IndexFunc(clues, func(c clue) bool { return c.unit != nil && c.unit.MatchString(unit) })
	for i, clue := range clues {
		rank := slices.IndexFunc(clue.names, func(pattern *regexp.Regexp) bool { return pattern.MatchString(name) })
		// A telling unit outweighs a name: "Z" in g is an acceleration.
		unitAgrees := byUnit < 0 || byUnit == i
		// A channel in % is a monitor's number, unless its name leaves no doubt.
		isNumber := unit == "%" && rank > 0
		if rank >= 0 && unitAgrees && !isNumber {
			return clue.role, rank
		}
	}
	if byUnit < 0 {
		return "", 0
	}
	return clues[byUnit].role, len(clues[byUnit].names)
}

// nameWords returns a name as lower-case words with single spaces: "SpO₂_Wave" gives "spo 2 wave".
func nameWords(name string) string {
	name = strings.ReplaceAll(name, "₂", "2")
	name = strings.ToLower(wordBreaks.ReplaceAllString(name, "$1$3 $2$4"))
	name = strings.TrimSpace(nonWords.ReplaceAllString(name, " "))
	return strings.ReplaceAll(name, "infra red", "infrared")
}

// Varies reports whether the samples hold a signal: two different values, missing ones aside.
func Varies(samples []float64) bool {
	first := slices.IndexFunc(samples, func(v float64) bool { return !math.IsNaN(v) })
	if first < 0 {
		return false
	}
	return slices.ContainsFunc(samples[first:], func(v float64) bool { return v < samples[first] || v > samples[first] })
}
