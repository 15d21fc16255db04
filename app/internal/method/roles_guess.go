package method

import (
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
	// unit gives the role to a channel whose name says nothing.
	unit *regexp.Regexp
}

func words(patterns ...string) []*regexp.Regexp {
	var all []*regexp.Regexp
	for _, pattern := range patterns {
		all = append(all, regexp.MustCompile(`\b(`+pattern+`)\b`))
	}
	return all
}

// A name takes the first role that fits it, so "PPG red" is red and "Pads impedance" no ECG.
var (
	clues = []clue{
		{Monitor, figure.Violet, words(`smi|monitor ?diode|self ?mixing|^monitor$`), nil},
		{Red, figure.Rose, words(`red|ledc 2`), nil},
		{PPG, figure.Blue, words(`ppg|pleth\w*|photopleth\w*`, `ir|nir|infrared|ledc 1|bvp`, `spo 2|pulse ?ox\w*|^pulse$`), nil},
		{TTI, figure.Amber, words(`tti|transthoracic`, `imped\w*|imp|^z$`), regexp.MustCompile(`^[mk]?(ohms?|ω)$`)},
		{ABP, figure.Rose, words(`abp|art|arterial|aort\w*|aop?`, `ibp|bp|blood pressure|fem\w*`), regexp.MustCompile(`^mm ?hg$`)},
		{Accel, figure.Orange, words(`acc[xyz]?|accel\w*|^a ?[xyz]$`), regexp.MustCompile(`^(g|m/s(\^?2|²|/s))$`)},
		{Depth, figure.Orange, words(`depth|displacement`), nil},
		{ECG, figure.Lime, words(`(ml)?ii`, `e[ck]g`, `^(lead )?(i|iii|av[rlf]|v( [1-6])?|mcl( 1)?)$|pads|paddles|shock electrodes`), nil},
		{Reference, figure.Muted, words(`^ref(erence)?( signal)?$`), nil},
	}
	// Pressures and impedances of other things, and signals derived from a role's.
	otherThings = words(`cvp|rap|pap?|icp|lap|co 2|etco 2|awp|paw|airway|venous|pulmonary|nibp|resp\w*|eeg|emg|eog|absolute|` +
		`compression free|arte?i?fact|band passed|baseline change|envelope|phase`)[0]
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
		if role, rank := matchRole(c); role != "" && c.RateHz >= minWaveformHz && varies(c.Samples) {
			matches = append(matches, match{i, rank, role})
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return a.rank - b.rank })
	roles, taken := make([]Role, len(channels)), map[Role]int{}
	for _, m := range matches {
		if taken[m.role]++; taken[m.role] <= m.role.Usual() {
			roles[m.channel] = m.role
		}
	}
	return roles
}

func matchRole(c signal.Channel) (role Role, rank int) {
	name := strings.ToLower(wordBreaks.ReplaceAllString(strings.ReplaceAll(c.Name, "₂", "2"), "$1$3 $2$4"))
	name = strings.ReplaceAll(strings.TrimSpace(nonWords.ReplaceAllString(name, " ")), "infra red", "infrared")
	unit := strings.ToLower(strings.TrimSpace(c.Unit))
	if otherThings.MatchString(name) {
		return "", 0
	}
	byUnit := slices.IndexFunc(clues, func(c clue) bool { return c.unit != nil && c.unit.MatchString(unit) })
	for i, clue := range clues {
		rank := slices.IndexFunc(clue.names, func(pattern *regexp.Regexp) bool { return pattern.MatchString(name) })
		// A telling unit outweighs a name: "Z" in g is an acceleration.
		if rank >= 0 && (byUnit < 0 || byUnit == i) && (unit != "%" || rank == 0) {
			return clue.role, rank
		}
	}
	if byUnit < 0 {
		return "", 0
	}
	return clues[byUnit].role, len(clues[byUnit].names)
}
