package method

import (
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// A quantity is what a unit measures, if that tells anything of a role.
type quantity int

const (
	anyQuantity quantity = iota
	impedance
	bloodPressure
	gasPressure
	acceleration
	volumeFlow
	// noWaveform is a rate, a temperature, a rotation or another quantity that no role has.
	noWaveform
)

// unitPatterns match units in lower case without spaces.
var unitPatterns = map[quantity]*regexp.Regexp{
	impedance:     regexp.MustCompile(`^(m|milli)?(ohms?|ω)$`),
	bloodPressure: regexp.MustCompile(`^(mmhg|torr)$`),
	gasPressure:   regexp.MustCompile(`^(cmh[2₂]o|mbar|hpa)$`),
	acceleration:  regexp.MustCompile(`^(g|m/s(\^?2|²|/s)|ms\^?-2)$`),
	volumeFlow:    regexp.MustCompile(`^(m?l|lit(er|re)s?)/(s|sec|m|min)$|^s?lpm$`),
	noWaveform:    regexp.MustCompile(`^(bpm|1?/min|°[cf]|deg[cf]|(°|deg|rad)/s(ec)?|dps|[uµμ]t|[uµμ]s|microsiemens?|gauss)$`),
}

func plainUnit(unit string) string { return strings.ToLower(strings.Join(strings.Fields(unit), "")) }

func quantityOf(unit string) quantity {
	unit = plainUnit(unit)
	for q, pattern := range unitPatterns {
		if pattern.MatchString(unit) {
			return q
		}
	}
	return anyQuantity
}

// roleByUnit has the role of a channel whose name says nothing.
var roleByUnit = map[quantity]Role{impedance: TTI, bloodPressure: ABP, acceleration: Accel}

// A clue tells how a role's channels are called. The patterns are tried on the
// lower-case words of a name; the earlier the pattern, the better the match.
type clue struct {
	role  Role
	hue   figure.Hue
	names []*regexp.Regexp
	// unless, if not nil, matches the names that only look like the role's.
	unless *regexp.Regexp
	// quantities are those that the role's units may have, besides anyQuantity.
	quantities []quantity
}

// words compiles patterns so that they match whole words only.
func words(patterns ...string) []*regexp.Regexp {
	var all []*regexp.Regexp
	for _, pattern := range patterns {
		all = append(all, word(pattern))
	}
	return all
}

func word(pattern string) *regexp.Regexp { return regexp.MustCompile(`\b(` + pattern + `)\b`) }

var (
	// derived matches a monitor's numbers, and signals that were computed from a role's.
	derived = word(`trend|absolute|compression free|arte?i?fact|band passed|baseline change|envelope|phase`)
	// otherSignal matches pressures, impedances and waves of things that have no role.
	otherSignal = word(`pap?|icp|lap|venous|pulmonary|nibp|resp\w*|rsp|eeg|emg|eog|gsr|eda|skin|electrodermal|galvanic|` +
		`ambient|gyro?\w*|mag|magnet\w*|temp|temperature|flow|airway|cuff|o?esophag\w*|bladder`)
	// summary matches the names of numbers that sum up a wave, which rank below the wave itself.
	summary = word(`mean|sys|systolic|dia|diastolic|rate`)
)

// A name takes the first role that fits it, so "PPG red" is red, "Airway flow" a flow and "Pads impedance" no ECG.
var clues = []clue{
	{
		role: CO2, hue: figure.Amber, quantities: []quantity{bloodPressure, gasPressure},
		names:  words(`capno\w*|[pf]?co 2(100 ?c)?`, `etco 2`),
		unless: word(`art\w*|transcutaneous|tc|fi|insp\w*`),
	},
	{
		role: Flow, hue: figure.Teal, quantities: []quantity{volumeFlow},
		names:  words(`airflow|awf|(air|airway|resp\w*|vent\w*) flow|pneumotach\w*`, `flow`),
		unless: word(`blood|carotid|aort\w*|coronary|cerebral|fem\w*|arter\w*|venous|doppler|ecmo|pump`),
	},
	{
		role: Airway, hue: figure.Violet, quantities: []quantity{gasPressure, bloodPressure},
		names:  words(`awp|paw|p aw|airway|(trache\w*|vent|ventilat\w*|mask|mouth) pressure`),
		unless: word(`temp\w*|volume|resistance|o 2`),
	},
	{
		role: CVP, hue: figure.Blue, quantities: []quantity{bloodPressure, gasPressure},
		names:  words(`cvp|zvd|central venous|rap|right atri\w*|ra pressure`),
		unless: word(`e[ck]g|egm|sat\w*|o 2`),
	},
	{role: Monitor, hue: figure.Violet, names: words(`smi|monitor ?diode|self ?mixing|^monitor$`), unless: otherSignal},
	{role: Red, hue: figure.Rose, names: words(redWords), unless: otherSignal},
	{
		role: PPG, hue: figure.Blue, unless: otherSignal,
		names: words(`ppg|pleth\w*|photopleth\w*`, infraredWords+`|bvp`, `spo 2|pulse ?(ox\w*|sensor|wave\w*)|^pulse$`, greenWords),
	},
	{
		role: TTI, hue: figure.Amber, quantities: []quantity{impedance}, unless: otherSignal,
		names: words(`tti|transthoracic`, `imped\w*|imp|^z$`),
	},
	{
		role: ABP, hue: figure.Rose, quantities: []quantity{bloodPressure}, unless: otherSignal,
		names: words(`abp|art|arterial|aort\w*|aop?`, `ibp|bp|blood pressure|fem\w*`),
	},
	{
		role: Accel, hue: figure.Orange, quantities: []quantity{acceleration}, unless: otherSignal,
		names: words(`acc[xyz]?|accel\w*|accbit\w*|^ac? ?[xyz]$`),
	},
	{role: Depth, hue: figure.Orange, names: words(`depth|displacement`), unless: otherSignal},
	{
		role: ECG, hue: figure.Lime, unless: otherSignal,
		names: words(`(ml)?ii`, `e[ck]g(bit\w*)?`, `^(lead )?(i|iii|av[rlf]|v( [1-6])?|mcl( 1)?)$|pads|paddles|shock electrodes`),
	},
	{role: Reference, hue: figure.Muted, names: words(`^ref(erence)?( signal)?$`)},
}

// The words for the colours of a PPG.
const (
	redWords      = `red|ledc 2`
	infraredWords = `ir|nir|infrared|ledc 1`
	greenWords    = `green`
)

// Ranks that are worse than that of any pattern.
const (
	rankByUnit  = 8
	rankSummary = 16
)

// A guess is a role that a channel may have. Rank 0 fits best.
type guess struct {
	role Role
	rank int
}

// guessAlone returns what a channel's own name and unit point to. The role is "" if nothing.
func guessAlone(c signal.Channel) guess {
	name, measured := nameWords(c.Name), quantityOf(c.Unit)
	var g guess
	if summary.MatchString(name) {
		g.rank = rankSummary
	}
	if derived.MatchString(name) {
		return guess{}
	}
	for _, clue := range clues {
		rank := slices.IndexFunc(clue.names, func(pattern *regexp.Regexp) bool { return pattern.MatchString(name) })
		// A telling unit outweighs a name: "Z" in g is an acceleration.
		unitAgrees := measured == anyQuantity || slices.Contains(clue.quantities, measured)
		// A channel in % is a monitor's number, unless its name leaves no doubt.
		isNumber := plainUnit(c.Unit) == "%" && rank > 0 && clue.role != CO2
		if rank >= 0 && unitAgrees && !isNumber && (clue.unless == nil || !clue.unless.MatchString(name)) {
			return guess{role: clue.role, rank: g.rank + rank}
		}
	}
	switch {
	case name == "ra" && measured == bloodPressure: // in mV it is an electrode
		g.role = CVP
	case !otherSignal.MatchString(name) && !gasWord.MatchString(name):
		g.role = roleByUnit[measured]
	}
	g.rank += rankByUnit
	return g
}

var (
	gasWord = word(`\w*o 2`)
	// wordBreaks match where a word begins without a space: "thoracicImpedance", "rawIR", "IRValue", "PPG1".
	wordBreaks = []*regexp.Regexp{
		regexp.MustCompile(`([a-z])([A-Z][a-z])`),
		regexp.MustCompile(`([a-z]{3})([A-Z])`),
		regexp.MustCompile(`([A-Z]{2})([A-Z][a-z]{2})`),
		regexp.MustCompile(`([A-Za-z])([0-9])`),
	}
	nonWords = regexp.MustCompile(`[^a-z0-9]+`)
)

// nameWords returns a name as lower-case words with single spaces: "SpO₂_Wave" gives "spo 2 wave".
func nameWords(name string) string {
	name = strings.ReplaceAll(name, "₂", "2")
	for _, wordBreak := range wordBreaks {
		name = wordBreak.ReplaceAllString(name, "$1 $2")
	}
	name = strings.TrimSpace(nonWords.ReplaceAllString(strings.ToLower(name), " "))
	return strings.ReplaceAll(name, "infra red", "infrared")
}
