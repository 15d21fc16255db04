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

// Alignment is the clock that puts a source on the case's time axis, and what it was found from.
type Alignment struct {
	// Clock can be passed to Case.SetClock.
	Clock
	// Correlation, up to 1, is that of the two channels' compression components.
	Correlation float64
	// Reference and Other name the channels that were matched.
	Reference, Other string
}

// compressionRoles lists the roles to align by, the most faithful in time first.
var compressionRoles = []method.Role{method.TTI, method.ABP, method.Depth, method.Accel, method.PPG}

// A candidate is a signal that may show the compressions, and so serve to align by.
type candidate struct {
	signal.Channel
	// role is "" for a device's compression marks.
	role method.Role
	// rank is the role's place in compressionRoles; lower is better.
	rank int
}

// A candidatePair is a signal that is on the case's clock, and one of the source to align.
type candidatePair struct{ reference, other candidate }

// Align finds the clock of a source other than the first, by the compressions that it shares
// with the sources before it (Wijshoff et al. 2015, section II-A). It leaves the case as it is.
// Pairs of channels are tried from the best on. If none matches, the error wraps
// align.ErrNoMatch. chosen lists channels that the user wants used; a side that has any of
// them uses no other.
func (c *Case) Align(ctx context.Context, source int, chosen ...int) (Alignment, error) {
	if source < 1 || source >= len(c.Sources) {
		return Alignment{}, errors.New("only a file other than the first can be aligned")
	}
	unshifted := c.Clone()
	unshifted.SetClock(source, Clock{})
	references := unshifted.candidates(0, source, chosen)
	others := unshifted.candidates(source, source+1, chosen)
	if len(references) == 0 || len(others) == 0 {
		lacking := c.Sources[source]
		if len(references) == 0 {
			lacking = c.Sources[0]
		}
		return Alignment{}, fmt.Errorf("%w: %s has no TTI, ABP, depth, acceleration, PPG or compression marks",
			align.ErrNoMatch, lacking.Name())
	}
	var reasons []string
	for _, pair := range pairsBestFirst(references, others) {
		match, err := align.Find(ctx, pair.reference.Channel, pair.other.Channel, align.DefaultParams())
		if err == nil {
			return Alignment{
				Clock:       Clock{OffsetSec: match.OffsetSec, DriftPPM: match.DriftPPM},
				Correlation: match.Correlation,
				Reference:   pair.reference.Name,
				Other:       pair.other.Name,
			}, nil
		}
		if ctx.Err() != nil {
			return Alignment{}, ctx.Err()
		}
		reason := strings.TrimPrefix(err.Error(), align.ErrNoMatch.Error()+": ")
		reasons = append(reasons, fmt.Sprintf("%s with %s: %s", pair.reference.Name, pair.other.Name, reason))
	}
	const maxReasons = 3
	if len(reasons) > maxReasons {
		reasons = append(reasons[:maxReasons], fmt.Sprintf("%d more pairs were tried", len(reasons)-maxReasons))
	}
	return Alignment{}, fmt.Errorf("%w (%s)", align.ErrNoMatch, strings.Join(reasons, "; "))
}

// candidates returns the signals to align by of the sources from fromSource up to but
// excluding toSource: the chosen ones if there are any, and else all that may show
// compressions. A channel without a role counts by its name, because a role that two files
// could fill goes to only one. A derived channel counts with its one source, if it has a role or is chosen.
func (c *Case) candidates(fromSource, toSource int, chosen []int) []candidate {
	var all, wanted []candidate
	for source := fromSource; source < toSource; source++ {
		var (
			indices  []int
			channels []signal.Channel
		)
		for i, ch := range c.Channels {
			eligible := !ch.IsDerived() || ch.Role() != "" || slices.Contains(chosen, i)
			if eligible && ch.Mistake() == nil && slices.Equal(c.SourcesOf(i), []int{source}) {
				indices = append(indices, i)
				channels = append(channels, c.Signal(i))
			}
		}
		for n, guessed := range method.GuessRoles(channels) {
			role := roleToAlignBy(c.Channels[indices[n]].Roles, guessed)
			found := candidate{Channel: channels[n], role: role, rank: slices.Index(compressionRoles, role)}
			if slices.Contains(chosen, indices[n]) {
				wanted = append(wanted, found)
			} else if found.rank >= 0 {
				all = append(all, found)
			}
		}
		if marks, err := align.FromEvents(c.Sources[source].Marks()); err == nil { // else there are none to use
			marks.Name = "compression marks"
			all = append(all, candidate{Channel: marks, rank: len(compressionRoles)})
		}
	}
	if len(wanted) > 0 {
		return wanted
	}
	return all
}

// roleToAlignBy returns the first given role that shows compressions, or else the first
// given role, or else the guessed one.
func roleToAlignBy(given []method.Role, guessed method.Role) method.Role {
	for _, role := range given {
		if slices.Contains(compressionRoles, role) {
			return role
		}
	}
	if len(given) > 0 {
		return given[0]
	}
	return guessed
}

// pairsBestFirst returns all pairs, in the order in which to try them. Two sensors of one
// kind lead, because there is no delay between them to pass for an offset. That does not
// hold for PPGs and marks, which each device delays in its own way.
func pairsBestFirst(references, others []candidate) []candidatePair {
	var pairs []candidatePair
	for _, reference := range references {
		for _, other := range others {
			pairs = append(pairs, candidatePair{reference: reference, other: other})
		}
	}
	cost := func(pair candidatePair) int {
		if role := pair.reference.role; role == pair.other.role && role != method.PPG && role != "" {
			return pair.reference.rank - len(compressionRoles)
		}
		return pair.reference.rank + pair.other.rank
	}
	slices.SortStableFunc(pairs, func(a, b candidatePair) int { return cost(a) - cost(b) })
	return pairs
}
