// Package edition compares two readings of one file: as an earlier format.Edition read it, and as
// it is read today. It tells what has become of each channel and event.
package edition

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/dsp/signal"
)

// None is the index of a channel or an event that has no counterpart.
const None = -1

// Changes is the difference between a former reading and the current one.
type Changes struct {
	// Channels and Events have, for each of the former reading, its index in the current one, or None.
	Channels, Events []int
	// ShiftSec is how much later the whole recording lies.
	ShiftSec float64
}

// Compare pairs the channels and the events of two readings of one file.
func Compare(former, current *signal.Recording) Changes {
	c := Changes{Channels: pairChannels(former.Channels, current.Channels), Events: pairEvents(former.Events, current.Events)}
	first := true
	for i, now := range c.Channels {
		if now == None {
			continue
		}
		shiftSec := current.Channels[now].StartSec - former.Channels[i].StartSec
		if first || math.Abs(shiftSec) < math.Abs(c.ShiftSec) {
			c.ShiftSec, first = shiftSec, false
		}
	}
	return c
}

// Pair gives each entry of pairs that is still None the first of n indices that is not in pairs
// and that fits it.
func Pair(pairs []int, n int, fits func(entry, index int) bool) {
	taken := make([]bool, n)
	for _, index := range pairs {
		if index != None {
			taken[index] = true
		}
	}
	for entry := range pairs {
		for index := 0; index < n && pairs[entry] == None; index++ {
			if !taken[index] && fits(entry, index) {
				pairs[entry], taken[index] = index, true
			}
		}
	}
}

// PairInOrder gives the entries that are still None and that count the remaining ones of n indices,
// if there are enough. It starts from the right, since a column that was lost had been taken for
// a part of the time before it.
func PairInOrder(pairs []int, n int, counts func(entry int) bool) {
	var entries, indices []int
	for entry, index := range pairs {
		if index == None && counts(entry) {
			entries = append(entries, entry)
		}
	}
	for index := range n {
		if !slices.Contains(pairs, index) {
			indices = append(indices, index)
		}
	}
	if surplus := len(indices) - len(entries); surplus >= 0 {
		for i, entry := range entries {
			pairs[entry] = indices[surplus+i]
		}
	}
}

// Unpaired returns n times None.
func Unpaired(n int) []int { return slices.Repeat([]int{None}, n) }

// Fingerprints returns the cases.Fingerprint of each channel.
func Fingerprints(channels []signal.Channel) []string {
	all := make([]string, len(channels))
	for i, c := range channels {
		all[i] = cases.Fingerprint(c)
	}
	return all
}

// pairChannels goes by the samples, then by the names, and last by the order.
func pairChannels(former, current []signal.Channel) []int {
	pairs := Unpaired(len(former))
	formerPrints, currentPrints := Fingerprints(former), Fingerprints(current)
	sameName := func(a, b int) bool { return former[a].Name == current[b].Name }
	sameSamples := func(a, b int) bool { return formerPrints[a] == currentPrints[b] }
	Pair(pairs, len(current), func(a, b int) bool { return sameName(a, b) && sameSamples(a, b) })
	Pair(pairs, len(current), sameSamples)
	Pair(pairs, len(current), sameName)
	PairInOrder(pairs, len(current), func(a int) bool { return former[a].Stats().Missing < len(former[a].Samples) })
	return pairs
}

// pairEvents pairs the events of each label in their order, if both readings have equally many.
// Otherwise it pairs those at the same time.
func pairEvents(former, current []signal.Event) []int {
	byLabel := func(events []signal.Event) map[string][]int {
		indices := map[string][]int{}
		for i, e := range events {
			indices[e.Label] = append(indices[e.Label], i)
		}
		return indices
	}
	pairs, currentByLabel := Unpaired(len(former)), byLabel(current)
	for label, indices := range byLabel(former) {
		candidates := currentByLabel[label]
		for n, i := range indices {
			if len(candidates) == len(indices) {
				pairs[i] = candidates[n]
				continue
			}
			at, found := slices.BinarySearchFunc(candidates, former[i].TimeSec, func(now int, sec float64) int {
				return cmp.Compare(current[now].TimeSec, sec)
			})
			if found {
				pairs[i] = candidates[at]
			}
		}
	}
	return pairs
}

// A Rescaling turns a channel's former values into its current ones: Gain × former + Offset.
type Rescaling struct{ Gain, Offset float64 }

// RescalingOf returns the straight line through the extremes of the former samples and what has
// become of them. It is the identity if the two readings do not begin with the same samples in turn.
func RescalingOf(former, current signal.Channel) Rescaling {
	identity := Rescaling{Gain: 1}
	shared := min(len(former.Samples), len(current.Samples))
	x, y := former.Samples[:shared], current.Samples[:shared]
	low, high := None, None
	for i := range x {
		if math.IsNaN(x[i] + y[i]) {
			continue
		}
		if low == None || x[i] < x[low] {
			low = i
		}
		if high == None || x[i] > x[high] {
			high = i
		}
	}
	if low == high || y[low] == y[high] {
		return identity
	}
	gain := (y[high] - y[low]) / (x[high] - x[low])
	r := Rescaling{Gain: gain, Offset: y[low] - gain*x[low]}
	slack := 0.05 * math.Abs(y[high]-y[low]) // a polynomial scale is nearly straight
	for i := range x {
		if math.Abs(r.Gain*x[i]+r.Offset-y[i]) > slack {
			return identity
		}
	}
	return r
}
