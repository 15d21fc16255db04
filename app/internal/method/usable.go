package method

import (
	"math"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

// UsableTime returns the time in which a channel has samples and no event excludes them.
func UsableTime(c signal.Channel, events []signal.Event) spans.Set {
	present := spans.Where(c, func(v float64) bool { return !math.IsNaN(v) })
	return present.Without(spans.Labelled(events, signal.LabelExclude))
}
