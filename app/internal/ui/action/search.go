package action

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// Match is an action that a search has found.
type Match struct {
	Action
	// Path has the titles of the menu and submenus that lead to it.
	Path []string
}

// Search returns the actions that have every word of the query somewhere in their
// label or path, in any order and case. Those that can be run come first, and
// among them the closest matches. An empty query finds all, in the order of the menus.
func (t *Table) Search(query string) []Match {
	type ranked struct {
		Match
		distance int
	}
	words := strings.Fields(strings.ToLower(query))
	var found []ranked
	seen := map[ID]bool{}
	for path, a := range t.All() {
		distance, matches := distanceTo(words, path, a.Label)
		if !matches || seen[a.ID] {
			continue
		}
		seen[a.ID] = a.ID != ""
		if a.Disabled {
			distance += disabledDistance
		}
		found = append(found, ranked{Match{Action: a, Path: path}, distance})
	}
	slices.SortStableFunc(found, func(a, b ranked) int { return cmp.Compare(a.distance, b.distance) })
	matches := make([]Match, len(found))
	for i, f := range found {
		matches[i] = f.Match
	}
	return matches
}

// What each word of a query adds to the distance, by where it is found.
const (
	beginsLabel = iota
	beginsWordOfLabel
	beginsWordOfPath
	insideWord

	disabledDistance = 1000
)

// distanceTo returns how loosely some lower-case words fit an action, and whether all are found.
func distanceTo(words, path []string, label string) (distance int, matches bool) {
	label = strings.ToLower(label)
	menus := strings.ToLower(strings.Join(path, " "))
	for _, word := range words {
		switch {
		case strings.HasPrefix(label, word):
			distance += beginsLabel
		case beginsWordOf(label, word):
			distance += beginsWordOfLabel
		case beginsWordOf(menus, word):
			distance += beginsWordOfPath
		case strings.Contains(label, word) || strings.Contains(menus, word):
			distance += insideWord
		default:
			return 0, false
		}
	}
	return distance, true
}

func beginsWordOf(text, beginning string) bool {
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, beginning) })
}
