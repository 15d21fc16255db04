package summary

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Warnings returns each method that failed, and then the ComparisonWarnings. Each case has its own Warnings and Err besides.
func (s *Summary) Warnings() []string {
	var all []string
	for _, c := range s.measured() {
		for _, failure := range c.failures() {
			all = append(all, c.Name+": "+failure)
		}
	}
	return append(all, s.ComparisonWarnings()...)
}

// ComparisonWarnings returns what makes the cases hard to compare, as whole sentences: a channel
// that only some have, settings that differ, a zero that is a device's guess, and a missing group.
func (s *Summary) ComparisonWarnings() []string {
	measured := s.measured()
	if len(measured) == 0 {
		return nil
	}
	var all []string
	for k := range measured[0].Runs { // every case has its runs in the same order
		all = append(all, compareRuns(measured, k)...)
	}
	all = append(all, s.lackingMeasures()...)
	guessed := namesOf(measured, func(c Case) bool {
		e, err := c.zeroEvent(s.Options.Zero)
		return err == nil && e.IsGuess()
	})
	if len(guessed) > 0 {
		all = append(all, fmt.Sprintf("The %s of %s is a device's guess, which may lie far from the CPR. Check it in the viewer.",
			s.Options.Zero, list(guessed)))
	}
	if ungrouped := namesOf(measured, func(c Case) bool { return c.Group == "" }); len(ungrouped) > 0 && len(s.Groups) > 1 {
		all = append(all, fmt.Sprintf("No group is given for %s.", list(ungrouped)))
	}
	return all
}

// lackingMeasures tells of the cases that have no value of a main measure although its method ran and
// others have one. That is so without a venous line, or where breaths are found without CO2.
func (s *Summary) lackingMeasures() (all []string) {
	for _, need := range []struct{ key, channel string }{{"cpp_mmhg", "venous line"}, {"etco2_mmhg", "capnogram"}} {
		if !s.Has(need.key) {
			continue
		}
		index := s.Index(need.key)
		measure, has := s.Measures[index], map[string]bool{}
		for _, r := range s.Rows {
			if !math.IsNaN(r.Values[index]) {
				has[s.Cases[r.Case].Name] = true
			}
		}
		ran := func(r Run) bool { return r.Err == nil && r.Method.Name == measure.Method }
		lacking := namesOf(s.measured(), func(c Case) bool { return !has[c.Name] && slices.ContainsFunc(c.Runs, ran) })
		if len(lacking) > 0 {
			all = append(all, fmt.Sprintf("%s is empty for %s. It needs a usable %s.",
				measure.Label, list(lacking), need.channel))
		}
	}
	return all
}

// compareRuns tells of the cases that lack a channel for run k while others have one, and of settings that differ.
func compareRuns(measured []Case, k int) []string {
	ran := slices.DeleteFunc(slices.Clone(measured), func(c Case) bool { return c.Runs[k].Err != nil })
	if len(ran) == 0 {
		return nil
	}
	var all []string
	first := ran[0].Runs[k]
	if lacking := namesOf(measured, func(c Case) bool { return c.Runs[k].Lacks() }); len(lacking) > 0 {
		all = append(all, fmt.Sprintf("The measures of %s are empty for %s: no channel for it was recognised.",
			first.Method.Name, list(lacking)))
	}
	if i := slices.IndexFunc(ran, func(c Case) bool { return !sameSetting(c.Runs[k], first) }); i >= 0 {
		all = append(all, fmt.Sprintf("The cases differ in their settings, and are averaged all the same. %s has %s %s has %s",
			ran[0].Name, first.Describe(), ran[i].Name, ran[i].Runs[k].Describe()))
	}
	return all
}

func sameSetting(a, b Run) bool {
	return a.Method.Is(b.Method) && maps.Equal(a.Values, b.Values)
}

func namesOf(all []Case, pass func(Case) bool) (names []string) {
	for _, c := range all {
		if pass(c) {
			names = append(names, c.Name)
		}
	}
	return names
}

// list joins the first few names, and counts the rest.
func list(names []string) string {
	const most = 6
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names, ", ")
}
