package cases

import (
	"slices"
	"strings"
)

// Kind returns what an event has in common with others of its sort: its label in
// lower case, up to the first number, bracket or colon. So "NIBP: 80/40" is "nibp".
func (e Event) Kind() string {
	words := strings.Fields(strings.ToLower(e.Label))
	for i, word := range words {
		if i > 0 && strings.ContainsAny(word[:1], "0123456789([=") {
			return strings.Join(words[:i], " ")
		}
		if cut := strings.IndexAny(word, ":="); cut > 0 {
			return strings.Join(append(words[:i], word[:cut]), " ")
		}
	}
	return strings.Join(words, " ")
}

// Hides reports whether the user has hidden events of that event's kind.
func (c *Case) Hides(e Event) bool {
	return len(c.HiddenKinds) > 0 && slices.Contains(c.HiddenKinds, e.Kind())
}

// SetHidden hides or shows the events of some kinds.
func (c *Case) SetHidden(hidden bool, kinds ...string) {
	all := slices.DeleteFunc(slices.Clone(c.HiddenKinds), func(kind string) bool { return slices.Contains(kinds, kind) })
	if hidden {
		all = append(all, kinds...)
	}
	slices.Sort(all)
	c.HiddenKinds = slices.Compact(all)
}

// KindCount is a kind of event with how many the case has, and the highest rank among them.
type KindCount struct {
	Kind  string
	Count int
	Rank  Rank
}

// Kinds returns the kinds of the case's events, by rank and then by name.
func (c *Case) Kinds() []KindCount {
	var kinds []KindCount
	places := map[string]int{}
	ranks := c.Ranks()
	for i, e := range c.Events {
		kind := e.Kind()
		at, known := places[kind]
		if !known {
			at = len(kinds)
			places[kind] = at
			kinds = append(kinds, KindCount{Kind: kind})
		}
		kinds[at].Count++
		kinds[at].Rank = max(kinds[at].Rank, ranks[i])
	}
	slices.SortFunc(kinds, func(a, b KindCount) int {
		if a.Rank != b.Rank {
			return int(b.Rank - a.Rank)
		}
		return strings.Compare(a.Kind, b.Kind)
	})
	return kinds
}
