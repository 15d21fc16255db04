package cases

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

// Setting is a method with its parameters. Those left out have their defaults.
type Setting struct {
	Method *method.Method
	Values param.Values
	// Unread has, as text by name, the values of a stand-in, which cannot be read until its file is loaded.
	Unread map[string]string
}

// Describe returns the setting as the end of a sentence, as in "pulse with mu=0.004."
func (s Setting) Describe() string {
	changes := s.Method.Params.Changes(s.Values)
	switch {
	case s.Method.IsStandIn():
		return s.Method.Name + ", which is not loaded."
	case len(changes) == 0:
		return s.Method.Name + " at its defaults."
	}
	return s.Method.Name + " with " + strings.Join(changes, ", ") + "."
}

// For returns the setting for another version of a user's file. Values that were at their defaults
// follow the new defaults. The others are kept, and each that m does not take gives a sentence.
func (s Setting) For(m *method.Method) (_ Setting, refusals []string) {
	texts := map[string]string{}
	maps.Copy(texts, s.Unread)
	for _, change := range s.Method.Params.Changes(s.Values) {
		name, text, _ := strings.Cut(change, "=")
		texts[name] = text
	}
	if m.IsStandIn() {
		return Setting{Method: m, Unread: texts}, nil
	}
	carried := Setting{Method: m}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		values, err := m.Params.Assign(carried.Values, name+"="+texts[name])
		if err != nil {
			refusals = append(refusals, fmt.Sprintf("%s does not take the case's %s=%s: %v.", m.Name, name, texts[name], err))
		} else {
			carried.Values = values
		}
	}
	return carried, refusals
}

func samePin(a, b *Setting) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Method.Is(b.Method) && sameValues(a.Method.Params, a.Values, b.Values) && maps.Equal(a.Unread, b.Unread)
}
