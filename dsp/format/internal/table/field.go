package table

import (
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/heading"
)

// field is the part of an event that a column of a list gives.
type field int

const (
	noField field = iota
	startField
	endField
	durationField
	depthField
	rateField
	energyField
	labelField
	raterField
)

func (f field) isText() bool { return f == labelField || f == raterField }

// eventColumns are the columns of an events file. The last three are optional.
var eventColumns = []string{"time_s", "duration_s", "label", "rater", "depth_mm", "rate_per_min", "energy_j"}

var (
	startWords = heading.Set("start begin onset from")
	endWords   = heading.Set("stop end until to")
	labelWords = heading.Set(`label labels event events comment comments note notes annotation annotations marker markers
		remark remarks description text kommentar ereignis bemerkung`)
)

func fieldOf(words []string) field {
	switch strings.Join(words, " ") {
	case "":
		return noField
	case "depth mm":
		return depthField
	case "rate per min":
		return rateField
	case "energy j":
		return energyField
	case "rater", "annotator":
		return raterField
	case "event name", "event type":
		return labelField
	}
	if labelWords[words[len(words)-1]] && len(words) <= 2 {
		return labelField
	}
	// What is left without the words of time must end in a bound, as "period start time" does.
	rest := slices.DeleteFunc(slices.Clone(words), func(w string) bool { return w == "time" || heading.TimeUnit(w) != "" })
	switch {
	case len(rest) == 0 || slices.Contains(rest, "since") || (len(rest) > 1 && rest[0] == "from"):
		return noField
	case slices.Equal(rest, []string{"duration"}):
		return durationField
	case startWords[rest[len(rest)-1]]:
		return startField
	case endWords[rest[len(rest)-1]]:
		return endField
	}
	return noField
}
