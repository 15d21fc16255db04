package catalog

import (
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/param"
)

func TestEveryMethodIsDeclaredWhole(t *testing.T) {
	for _, m := range All() {
		if m.Title == "" || m.Summary == "" || m.Source == "" || len(m.Tables) == 0 {
			t.Errorf("%s lacks a title, summary, source or table", m.Name)
		}
		if _, err := FindSimulator(m.Simulator); err != nil {
			t.Errorf("%s: %v", m.Name, err)
		}
		if first, _ := Find(m.Name); first != m {
			t.Errorf("two methods are named %s", m.Name)
		}
		if last := m.Params[len(m.Params)-1]; last.Name != "bridge_gaps_s" {
			t.Errorf("%s ends in the parameter %s, and so bridges no gaps", m.Name, last.Name)
		}
		checkSpecs(t, m.Name, m.Params)
	}
}

func TestEverySimulatorIsDeclaredWhole(t *testing.T) {
	for _, s := range Simulators() {
		if _, err := s.Params.Find("seed"); err != nil {
			t.Errorf("%s: %v", s.Name, err)
		}
		if first, _ := FindSimulator(s.Name); first != s {
			t.Errorf("two simulators are named %s", s.Name)
		}
		checkSpecs(t, s.Name, s.Params)
	}
}

func checkSpecs(t *testing.T, owner string, specs param.Specs) {
	t.Helper()
	reservedNames := []string{"method", "name", "version"} // keys of a preset's file
	seen := map[string]bool{}
	for _, s := range specs {
		if err := s.Check(s.Default); err != nil {
			t.Errorf("%s: the default of %v", owner, err)
		}
		if s.Label == "" || s.Help == "" {
			t.Errorf("%s: %s lacks a label or help", owner, s.Name)
		}
		if s.Log && s.Min <= 0 {
			t.Errorf("%s: %s is logarithmic, and goes down to %g", owner, s.Name, s.Min)
		}
		if seen[s.Name] || slices.Contains(reservedNames, s.Name) {
			t.Errorf("%s: the name %s is taken", owner, s.Name)
		}
		seen[s.Name] = true
	}
}
