package method

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/signal"
)

// MinWaveformHz separates waveforms from a monitor's numbers, such as SpO2 in %.
const MinWaveformHz = 10

// A candidate is a channel on its way to a role.
type candidate struct {
	guess
	// name is the words of its name, and unit is in lower case.
	name, unit string
	// usable is set for a waveform that varies.
	usable bool
	// group orders candidates of one rank. The axes of one sensor share it.
	group int
}

// GuessRoles returns a role or "" for each channel, from the names and units of
// all together. Each role goes to the channels that fit it best, as many as is
// usual. A channel that is empty, constant or too slow for a waveform gets none.
func GuessRoles(channels []signal.Channel) []Role {
	all := make([]candidate, len(channels))
	order := make([]int, len(channels))
	for i, c := range channels {
		all[i] = candidate{guess: guessAlone(c), name: nameWords(c.Name), unit: plainUnit(c.Unit), usable: isWaveform(c), group: i}
		order[i] = i
	}
	joinAxes(all)
	pairColours(all)
	findAirway(all)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Or(all[a].rank-all[b].rank, all[a].group-all[b].group) })
	roles := make([]Role, len(channels))
	taken := map[Role]int{}
	for _, i := range order {
		if c := all[i]; c.role != "" && c.usable && taken[c.role] < c.role.Usual() {
			roles[i] = c.role
			taken[c.role]++
		}
	}
	return roles
}

func isWaveform(c signal.Channel) bool { return c.RateHz >= MinWaveformHz && Varies(c.Samples) }

var (
	// axisName splits a name at its axis: "acc x", "accx", "x axis", "x 2".
	axisName = regexp.MustCompile(`^(.*?\b(?:a|ac|acc|accel)?)([xyz])\b(.*)$`)
	// bareAxis matches what is left of a name that is only an axis.
	bareAxis = regexp.MustCompile(`^(axis|raw|out|val|value|data|\d+| )*$`)
	// accelerometerUnit matches the units that bare axes may have.
	accelerometerUnit = regexp.MustCompile(`^(|mg|milli-?g|counts?|lsb|raw|adc|a\.?u\.?)$`)
)

// joinAxes finds the channels that are the axes of one sensor. X, Y and Z are an accelerometer
// unless their name or unit says otherwise, and whatever they are, Z is no impedance.
func joinAxes(all []candidate) {
	type sensor struct{ name, unit string }
	axes := map[sensor][]int{}
	for i, c := range all {
		if parts := axisName.FindStringSubmatch(c.name); parts != nil {
			s := sensor{name: parts[1] + parts[3], unit: c.unit}
			axes[s] = append(axes[s], i)
		}
	}
	for s, members := range axes {
		if len(members) < 2 {
			continue
		}
		isBare := len(members) >= 3 && bareAxis.MatchString(s.name) && accelerometerUnit.MatchString(s.unit)
		for _, i := range members {
			c := &all[i]
			c.group = members[0]
			switch {
			case c.role == Accel && len(members) >= 3:
				c.rank-- // a whole sensor comes before single axes
			case isBare || s.unit == "mg" && bareAxis.MatchString(s.name):
				c.guess = guess{role: Accel, rank: rankByUnit}
			case c.role == TTI && quantityOf(c.unit) != impedance:
				c.role = ""
			}
		}
	}
}

var (
	redWord      = word(redWords + `|^r$`)
	infraredWord = word(infraredWords)
	greenWord    = word(greenWords)
)

// pairColours gives the role ppg to the infrared channel that goes with a red one, since SpO2
// needs two colours of one sensor. The best partner differs in the colour alone.
func pairColours(all []candidate) {
	const best = -2
	for _, sameSensor := range []bool{true, false} {
		for r, red := range all {
			if !red.usable || red.role != Red && (red.name != "r" || !sameSensor) {
				continue
			}
			sensor := redWord.ReplaceAllString(red.name, "")
			partner := slices.IndexFunc(all, func(c candidate) bool {
				return c.usable && c.role == PPG && infraredWord.MatchString(c.name) &&
					(!sameSensor || infraredWord.ReplaceAllString(c.name, "") == sensor)
			})
			if partner >= 0 {
				all[r].guess = guess{role: Red, rank: best}
				all[partner].rank = best
				return
			}
		}
	}
	// Beside green alone, as from a camera, red gives no SpO2.
	hasOther := slices.ContainsFunc(all, func(c candidate) bool { return c.role == PPG && !greenWord.MatchString(c.name) })
	if !hasOther && slices.ContainsFunc(all, func(c candidate) bool { return c.role == PPG && c.usable }) {
		for i := range all {
			if all[i].role == Red {
				all[i].role = ""
			}
		}
	}
}

// findAirway takes a pressure that says no more of itself for that of the airway, if it is in cmH2O
// or lies beside a flow of air.
func findAirway(all []candidate) {
	hasFlow := slices.ContainsFunc(all, func(c candidate) bool { return c.role == Flow })
	for i, c := range all {
		isPressure := slices.Contains([]string{"pressure", "press", "p"}, c.name)
		if isPressure && c.role == "" && (hasFlow || strings.HasPrefix(c.unit, "cmh")) {
			all[i].guess = guess{role: Airway, rank: rankByUnit}
		}
	}
}

// SuggestedRole returns the role that a channel's name and unit point to, or "".
// Unlike GuessRoles, it looks neither at the samples nor at other channels.
func SuggestedRole(c signal.Channel) Role { return guessAlone(c).role }

// isAnonymous reports whether neither a channel's name nor its unit tells what it measures.
func isAnonymous(c signal.Channel) bool {
	name := nameWords(c.Name)
	return SuggestedRole(c) == "" && quantityOf(c.Unit) == anyQuantity &&
		!otherSignal.MatchString(name) && !derived.MatchString(name) && !gasWord.MatchString(name)
}

// Varies reports whether the samples hold a signal: two different values, missing ones aside.
func Varies(samples []float64) bool {
	first := slices.IndexFunc(samples, func(v float64) bool { return !math.IsNaN(v) })
	if first < 0 {
		return false
	}
	return slices.ContainsFunc(samples[first:], func(v float64) bool { return v < samples[first] || v > samples[first] })
}
