package basis

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
)

// Overruled names each setting of a case as its file holds it, own, that the case c has lost to the
// main window's. A parameter at its default is nobody's work, and a plain recording has no settings.
// shown, which may be nil, is the method that c is about to be shown with.
func Overruled(own, c *cases.Case, shown *method.Method) (lost []string) {
	if own == nil || own.Path == "" {
		return nil
	}
	if !own.Method.Is(c.Method) && (shown == nil || !own.Method.Is(shown)) {
		lost = append(lost, "the method: "+own.Method.Name)
	}
	methods := catalog.All()
	if c.Method.Path != "" {
		methods = append(methods, c.Method)
	}
	for _, m := range methods {
		defaults, before, now := m.Params.Complete(nil), m.Params.Complete(own.Params[m.Name]), m.Params.Complete(c.Params[m.Name])
		for _, s := range m.Params {
			if was := before[s.Name]; was != now[s.Name] && was != defaults[s.Name] {
				lost = append(lost, fmt.Sprintf("“%s” of %s: %s", s.Label, m.Name, s.Format(was)))
			}
		}
	}
	if own.Pin != nil && !samePin(own.Pin, c.Pin) {
		lost = append(lost, "the setting that is pinned as A")
	}
	return lost
}

func samePin(a, b *cases.Setting) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Method == b.Method && valueChange(a.Method.Params, a.Values, b.Values) == ""
}
