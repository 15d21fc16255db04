package promises

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A listing is all that a program offers to scripts. As text it has a heading
// "[section]" over each section's entries, which read "kind name" or "kind name: value".
type listing []entry

type entry struct {
	item
	value string
}

// An item is what an entry is about, such as the flag (kind) --rate (name) of "command info" (section).
type item struct{ section, kind, name string }

func (i item) String() string { return fmt.Sprintf("[%s] %s %s", i.section, i.kind, i.name) }

func (l listing) String() string {
	var text strings.Builder
	for i, e := range l {
		if i == 0 || e.section != l[i-1].section {
			fmt.Fprintf(&text, "\n[%s]\n", e.section)
		}
		fmt.Fprintf(&text, "%s %s", e.kind, e.name)
		if e.value != "" {
			text.WriteString(": " + e.value)
		}
		text.WriteString("\n")
	}
	return text.String()
}

// parseListing reads what listing.String wrote. Lines that begin with # are comments.
func parseListing(text string) listing {
	var l listing
	var section string
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		switch {
		case line == "" || line[0] == '#':
		case line[0] == '[':
			section = strings.Trim(line, "[]")
		default:
			kind, rest, _ := strings.Cut(line, " ")
			name, value, _ := strings.Cut(rest, ": ")
			l = append(l, entry{item{section, kind, name}, value})
		}
	}
	return l
}

// names returns the names of a section's entries of one kind.
func (l listing) names(section, kind string) []string {
	var names []string
	for _, e := range l {
		if e.section == section && e.kind == kind {
			names = append(names, e.name)
		}
	}
	return names
}

// breaks returns a sentence for each released entry that is gone from present or has changed in a way that a script may notice.
func breaks(released, present listing) []string {
	values := map[item]string{}
	for _, e := range present {
		values[e.item] = e.value
	}
	var found []string
	for _, e := range released {
		value, exists := values[e.item]
		switch {
		case !exists && e.kind == "key" && strings.HasSuffix(e.name, "[]"):
			// The list is empty this time, as one of warnings may be.
		case !exists:
			found = append(found, fmt.Sprintf("%s is gone", e.item))
		case value != e.value && !stillHolds(e.kind, e.value, value):
			found = append(found, fmt.Sprintf("%s was %q and is %q", e.item, e.value, value))
		}
	}
	return found
}

// stillHolds reports whether a changed value offers all that the released one did.
func stillHolds(kind, released, present string) bool {
	switch kind {
	case "flag":
		widening := []string{"integer", "number", "text"}
		return slices.Contains(widening, released) && slices.Index(widening, present) > slices.Index(widening, released)
	case "parameter", "role":
		return allowsAll(released, present)
	case "table":
		// Scripts count columns too, so new ones go at the end.
		return strings.HasPrefix(present, released+", ")
	case "key":
		// A null is a missing number or text, and tells nothing of the type.
		return released == "null" || present == "null" && (released == "number" || released == "text")
	}
	return false
}

const choicesPrefix = "one of "

func choicesText(choices []string) string { return choicesPrefix + strings.Join(choices, ", ") }

// A valueRange is the numbers that a parameter takes, or the numbers of channels that a role takes.
type valueRange struct {
	integer   bool
	low, high float64
	unit      string
}

// String returns a text such as "number from 0.5 to 12 Hz".
func (r valueRange) String() string {
	kind := "number"
	if r.integer {
		kind = "integer"
	}
	format := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	return strings.TrimSpace(fmt.Sprintf("%s from %s to %s %s", kind, format(r.low), format(r.high), r.unit))
}

// parseRange reads what valueRange.String wrote.
func parseRange(text string) (r valueRange, ok bool) {
	var kind string
	if _, err := fmt.Sscanf(text, "%s from %g to %g", &kind, &r.low, &r.high); err != nil {
		return r, false
	}
	const wordsBeforeUnit = 5
	r.integer = kind == "integer"
	r.unit = strings.Join(strings.Fields(text)[wordsBeforeUnit:], " ")
	return r, true
}

// allowsAll reports whether the present range or choices include the released ones, in the same unit.
func allowsAll(released, present string) bool {
	if choices, isChoice := strings.CutPrefix(released, choicesPrefix); isChoice {
		offered := strings.Split(strings.TrimPrefix(present, choicesPrefix), ", ")
		return !slices.ContainsFunc(strings.Split(choices, ", "), func(c string) bool { return !slices.Contains(offered, c) })
	}
	was, wasRange := parseRange(released)
	is, isRange := parseRange(present)
	return wasRange && isRange && is.unit == was.unit && is.low <= was.low && is.high >= was.high && (was.integer || !is.integer)
}

func TestOnlyAdditionsAndWideningsPass(t *testing.T) {
	for _, test := range []struct {
		released, present string
		passes            bool
	}{
		{"pane a", "pane b\npane a", true},
		{"pane a", "pane b", false},
		{"pane a", "[other]\npane a", false},
		{"flag --at: number", "flag --at: text", true},
		{"flag --at: number", "flag --at: integer", false},
		{"flag --at: switch", "flag --at: text", false},
		{"flag --at: text", "flag --at: switch", false},
		{"shorthand -o: --output", "shorthand -o: --offset", false},
		{"parameter p: integer from 1 to 5 s", "parameter p: number from 0 to 6 s", true},
		{"parameter p: number from 1 to 5", "parameter p: integer from 1 to 5", false},
		{"parameter p: number from 1 to 5", "parameter p: number from 2 to 5", false},
		{"parameter p: number from 1 to 5", "parameter p: number from 1 to 4", false},
		{"parameter p: number from 1 to 5 s", "parameter p: number from 1 to 5 ms", false},
		{"parameter p: number from 0 to 1", "parameter p: one of false, true", false},
		{"parameter p: one of a, b", "parameter p: one of b, c, a", true},
		{"parameter p: one of a, b", "parameter p: one of a, c", false},
		{"table t: a, b", "table t: a, b, c", true},
		{"table t: a, b", "table t: a, bc", false},
		{"table t: a, b", "table t: a, c, b", false},
		{"table t: a, b", "table t: b, a", false},
		{"key .k: null", "key .k: number", true},
		{"key .k: number", "key .k: null", true},
		{"key .k: number", "key .k: text", false},
		{"key .k: list", "key .k: null", false},
		{"key .k: list\nkey .k[]: text", "key .k: list", true},
		{"key .k: list\nkey .k[].a: text", "key .k: list", false},
	} {
		found := breaks(parseListing(test.released), parseListing(test.present))
		if (len(found) == 0) != test.passes {
			t.Errorf("from %q to %q: %q", test.released, test.present, found)
		}
	}
}
