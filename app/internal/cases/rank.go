package cases

import (
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// Rank says which events get their label written first where there is not room for all.
type Rank int

// The ranks, from the least important.
const (
	// Chatter is what a device logs that means nothing to a review, such as a prompt.
	Chatter Rank = iota
	// Logged is a file's event with a meaning, such as a device's cpr-start, or a comment in it.
	Logged
	// Marked is any event of the user's or of a rater's.
	Marked
	Shock
)

// mostComments is how often a person is expected to write one kind of comment in a case.
const mostComments = 12

// IsMark reports whether the event is a shock, or the user's or a rater's.
func (e Event) IsMark() bool {
	return e.Is(signal.LabelShock) || e.Source == ByUser || e.Rater != "" && e.Rater != signal.RaterDevice
}

// Ranks returns the rank of each of the case's events. A file does not say who wrote an
// event without a known label. It is taken for chatter if the file is a resuscitation
// device's or its kind is frequent, and else for a person's comment.
func (c *Case) Ranks() []Rank {
	ofDevice := make([]bool, len(c.Sources))
	for i, s := range c.Sources {
		ofDevice[i] = slices.ContainsFunc(s.Recording.Events, func(e signal.Event) bool {
			return e.IsGuess() || e.Label == signal.LabelCompression
		})
	}
	ranks := make([]Rank, len(c.Events))
	unknown := map[string][]int{}
	for i, e := range c.Events {
		switch {
		case e.Is(signal.LabelShock):
			ranks[i] = Shock
		case e.IsMark():
			ranks[i] = Marked
		case figure.HasMeaning(e.Label):
			ranks[i] = Logged
		case !ofDevice[e.Source]:
			unknown[e.Label] = append(unknown[e.Label], i)
		}
	}
	counts := map[string]int{}
	for _, events := range unknown {
		counts[c.Events[events[0]].Kind()] += len(events)
	}
	for _, events := range unknown {
		if counts[c.Events[events[0]].Kind()] <= mostComments {
			for _, i := range events {
				ranks[i] = Logged
			}
		}
	}
	return ranks
}
