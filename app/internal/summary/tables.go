package summary

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/table"
)

// Table returns the rows: case, group, from_s and to_s, every measure, and then origin, interval
// (unless they go by time), zero_s (if there is a zero), diastole, pulse_detector, the free fields
// and notes. A case without rows has one that is empty but for the reason in its notes.
func (s *Summary) Table() table.Table {
	rows := s.TableRows()
	ofCase := func(name string, text func(Case) string) table.Column {
		texts := make([]string, len(s.Cases))
		for i, c := range s.Cases {
			texts[i] = text(c)
		}
		return table.OfTexts(name, rows, func(r Row) string { return texts[r.Case] })
	}
	t := table.Table{
		ofCase("case", func(c Case) string { return c.Name }),
		ofCase("group", func(c Case) string { return c.Group }),
		table.Of("from_s", rows, func(r Row) float64 { return r.FromSec }),
		table.Of("to_s", rows, func(r Row) float64 { return r.ToSec }),
	}
	for i, m := range s.Measures {
		t = append(t, table.Of(m.Key, rows, func(r Row) float64 { return r.Values[i] }))
	}
	t = append(t, ofCase("origin", Case.Data))
	if s.Options.By != ByTime {
		t = append(t, table.OfTexts("interval", rows, func(r Row) string {
			if r.Slot < 0 {
				return ""
			}
			return s.Slots[r.Slot].Name
		}))
	}
	if s.Options.Zero != "" {
		t = append(t, table.Of("zero_s", rows, func(r Row) float64 { return r.ZeroSec }))
	}
	t = append(t, ofCase("diastole", Case.Diastole), ofCase("pulse_detector", Case.Detector))
	for _, name := range s.FieldNames() {
		t = append(t, ofCase(freeName(t, name), func(c Case) string { return c.Field(name) }))
	}
	return append(t, ofCase("notes", Case.Notes))
}

// TableRows returns the row behind each of Table's. That of a case without rows has the Slot −1, and NaN for all numbers.
func (s *Summary) TableRows() []Row {
	rows := slices.Clone(s.Rows)
	missing := math.NaN()
	for i, c := range s.Cases {
		if c.Err != nil {
			values := slices.Repeat([]float64{missing}, len(s.Measures))
			rows = append(rows, Row{Case: i, Slot: -1, FromSec: missing, ToSec: missing, ZeroSec: missing, Values: values})
		}
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return a.Case - b.Case })
	return rows
}

// freeName returns the name of a field's column, with field_ in front if the table has that name.
func freeName(t table.Table, name string) string {
	for name == "notes" || slices.ContainsFunc(t, func(c table.Column) bool { return c.Name == name }) {
		name = "field_" + name
	}
	return name
}

// GroupTable returns a row for each group and interval: group, from_s and to_s; KEY_mean, KEY_sd and
// KEY_n for every measure; and then origin, interval (unless they go by time), diastole and pulse_detector.
// The times of a cycle or a marked interval are the means over the group's cases.
func (s *Summary) GroupTable() table.Table {
	type line struct {
		Group
		slot int
	}
	var lines []line
	for _, g := range s.Groups {
		for slot := range s.Slots {
			if g.Reaches(slot) {
				lines = append(lines, line{g, slot})
			}
		}
	}
	meanTime := func(name string, time func(Row) float64) table.Column {
		return table.Of(name, lines, func(l line) (meanSec float64) {
			for i, r := range l.rows[l.slot] {
				meanSec += (time(s.Rows[r]) - meanSec) / float64(i+1)
			}
			return meanSec
		})
	}
	t := table.Table{
		table.OfTexts("group", lines, func(l line) string { return l.Name }),
		meanTime("from_s", func(r Row) float64 { return r.FromSec }),
		meanTime("to_s", func(r Row) float64 { return r.ToSec }),
	}
	stats := make([]Stat, len(lines))
	for i, m := range s.Measures {
		for k, l := range lines {
			stats[k] = s.Stat(l.Group, l.slot, i)
		}
		t = append(t,
			table.Of(m.Key+"_mean", stats, func(st Stat) float64 { return st.Mean }),
			table.Of(m.Key+"_sd", stats, func(st Stat) float64 { return st.SD }),
			table.Of(m.Key+"_n", stats, func(st Stat) float64 { return float64(st.N) }))
	}
	ofGroup := func(name string, text func([]Case) string) table.Column {
		texts := map[string]string{}
		for _, g := range s.Groups {
			texts[g.Name] = text(slices.DeleteFunc(s.measured(), func(c Case) bool { return c.Group != g.Name }))
		}
		return table.OfTexts(name, lines, func(l line) string { return texts[l.Name] })
	}
	t = append(t, ofGroup("origin", func(all []Case) string { return cmp.Or(string(commonOrigin(all)), "recorded") }))
	if s.Options.By != ByTime {
		t = append(t, table.OfTexts("interval", lines, func(l line) string { return s.Slots[l.slot].Name }))
	}
	return append(t,
		ofGroup("diastole", func(all []Case) string { return distinct(all, Case.Diastole) }),
		ofGroup("pulse_detector", func(all []Case) string { return distinct(all, Case.Detector) }))
}

// Diastole returns the diastole of the cases that have pressures: several if they differ, and "" if none has any.
func (s *Summary) Diastole() string { return distinct(s.measured(), Case.Diastole) }

// Detector is as Diastole, for the pulse detectors.
func (s *Summary) Detector() string { return distinct(s.measured(), Case.Detector) }

// distinct lists the texts that some cases have, each once.
func distinct(all []Case, text func(Case) string) string {
	var texts []string
	for _, c := range all {
		if t := text(c); t != "" && !slices.Contains(texts, t) {
			texts = append(texts, t)
		}
	}
	return list(texts)
}
