package basis

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
)

// Overruled names each setting of a case as its file holds it, own, that the case c has lost to the
// main window's. A parameter at its default is nobody's work, and a plain recording has no settings.
func Overruled(own, c *cases.Case) (lost []string) {
	if own == nil || own.Path == "" {
		return nil
	}
	if !own.Method.Is(c.Method) {
		lost = append(lost, fmt.Sprintf("the method %s, by %s", own.Method.Name, c.Method.Name))
	}
	methods := catalog.All()
	if c.Method.Path != "" {
		methods = append(methods[:len(methods):len(methods)], c.Method)
	}
	for _, m := range methods {
		defaults, before, now := m.Params.Complete(nil), m.Params.Complete(own.Params[m.Name]), m.Params.Complete(c.Params[m.Name])
		for _, s := range m.Params {
			if was := before[s.Name]; was != now[s.Name] && was != defaults[s.Name] {
				lost = append(lost, fmt.Sprintf("“%s” of %s: %s, by %s", s.Label, m.Name, s.Format(was), s.Format(now[s.Name])))
			}
		}
	}
	if own.Pin != nil && !samePin(own.Pin, c.Pin) {
		lost = append(lost, "the setting that is pinned as A")
	}
	return lost
}
