package cases

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/align"
	"github.com/roscope/roscope/dsp/signal"
)

// Alignment puts a source on the case's time axis.
type Alignment struct {
	// Clock is for SetClock.
	Clock
	// Correlation, up to 1, is that of the two channels' compression components.
	Correlation float64
	// Reference and Other name the channels that were matched.
	Reference, Other string
}

// showsCompressions lists the roles to align by, the most faithful in time first.
var showsCompressions = []method.Role{method.TTI, method.ABP, method.Depth, method.Accel, method.PPG}

// A witness is a signal that may show the compressions.
type witness struct {
	signal.Channel
	// role is "" for a device's marks.
	role method.Role
	rank int
}

// Align finds the clock of a source other than the first, by the compressions
// that it shares with the sources before it (section II-A). Pairs of channels
// are tried from the best on. If none convinces, the error wraps align.ErrNoMatch.
// Chosen lists channels that the user wants used; a side that has any uses no other.
func (c *Case) Align(ctx context.Context, source int, chosen ...int) (Alignment, error) {
	if source < 1 || source >= len(c.Sources) {
		return Alignment{}, errors.New("only a file other than the first can be aligned")
	}
	own := c.Clone()
	own.Sources[source].Clock = Clock{}
	references, others := own.witnesses(0, source, chosen), own.witnesses(source, source+1, chosen)
	if len(references) == 0 || len(others) == 0 {
		lacking := c.Sources[source]
		if len(references) == 0 {
			lacking = c.Sources[0]
		}
		return Alignment{}, fmt.Errorf("%w: %s has no TTI, ABP, depth, acceleration, PPG or compression marks", align.ErrNoMatch, lacking.Name())
	}
	var reasons []string
	for _, pair := range pairs(references, others) {
		match, err := align.Find(ctx, pair[0].Channel, pair[1].Channel, align.DefaultParams())
		if err == nil {
			return Alignment{Clock: Clock{OffsetSec: match.OffsetSec, DriftPPM: match.DriftPPM}, Correlation: match.Correlation, Reference: pair[0].Name, Other: pair[1].Name}, nil
		} else if ctx.Err() != nil {
			return Alignment{}, ctx.Err()
		}
		reasons = append(reasons, fmt.Sprintf("%s with %s: %s", pair[0].Name, pair[1].Name, strings.TrimPrefix(err.Error(), align.ErrNoMatch.Error()+": ")))
	}
	const mostReasons = 3
	if len(reasons) > mostReasons {
		reasons = append(reasons[:mostReasons], fmt.Sprintf("%d more pairs were tried", len(reasons)-mostReasons))
	}
	return Alignment{}, fmt.Errorf("%w (%s)", align.ErrNoMatch, strings.Join(reasons, "; "))
}

// witnesses returns the signals of some sources. A channel without a role counts
// by its name, as a role that two files could fill goes to only one.
func (c *Case) witnesses(fromSource, toSource int, chosen []int) []witness {
	var all, wanted []witness
	for source := fromSource; source < toSource; source++ {
		var (
			places   []int
			channels []signal.Channel
		)
		for i, ch := range c.Channels {
			if ch.Source == source {
				places, channels = append(places, i), append(channels, c.Signal(i))
			}
		}
		for n, role := range method.GuessRoles(channels) {
			if given := c.Channels[places[n]].Roles; len(given) > 0 {
				role = given[max(0, slices.IndexFunc(given, func(r method.Role) bool { return slices.Contains(showsCompressions, r) }))]
			}
			w := witness{Channel: channels[n], role: role, rank: slices.Index(showsCompressions, role)}
			if slices.Contains(chosen, places[n]) {
				wanted = append(wanted, w)
			} else if w.rank >= 0 {
				all = append(all, w)
			}
		}
		if marks, err := align.FromEvents(c.Sources[source].Marks()); err == nil { // else there are none to use
			marks.Name = "compression marks"
			all = append(all, witness{Channel: marks, role: "", rank: len(showsCompressions)})
		}
	}
	if len(wanted) > 0 {
		return wanted
	}
	return all
}

// pairs returns all pairs, the best first. Two sensors of one kind lead, because
// there is no delay between them to pass for an offset. That does not hold for
// PPGs and marks, which each device delays in its own way.
func pairs(references, others []witness) (all [][2]witness) {
	for _, reference := range references {
		for _, other := range others {
			all = append(all, [2]witness{reference, other})
		}
	}
	cost := func(pair [2]witness) int {
		if role := pair[0].role; role == pair[1].role && role != method.PPG && role != "" {
			return pair[0].rank - len(showsCompressions)
		}
		return pair[0].rank + pair[1].rank
	}
	slices.SortStableFunc(all, func(a, b [2]witness) int { return cost(a) - cost(b) })
	return all
}
