package summarytab

import (
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/app/internal/table"
)

// headingWidth is the number of letters after which a heading goes on in a second line.
const headingWidth = 11

// A sheet is a summary as the table shows it: rounded, and without the columns that no case has.
type sheet struct {
	texts table.Table
	rows  []summary.Row
	// measures has the measure of each column, or nil.
	measures []*summary.Measure
}

// leadingColumns say which case and interval a row is.
const leadingColumns = 2

func sheetOf(s *summary.Summary) sheet {
	sh := sheet{rows: s.TableRows()}
	ofCase := func(heading string, text func(summary.Case) string) {
		texts := make([]string, len(s.Cases))
		for i, c := range s.Cases {
			texts[i] = text(c)
		}
		if slices.ContainsFunc(texts, func(text string) bool { return text != "" }) {
			sh.add(heading, nil, func(r summary.Row) string { return texts[r.Case] })
		}
	}
	sh.add("Case", nil, func(r summary.Row) string { return s.Cases[r.Case].Name })
	sh.add("Interval\n(min:s)", nil, func(r summary.Row) string { return intervalText(s, r) })
	ofCase("Group", func(c summary.Case) string { return c.Group })
	for _, m := range mainFirst(s.Present()) {
		index := s.Index(m.Key)
		sh.add(heading(m), &m, func(r summary.Row) string {
			if math.IsNaN(r.Values[index]) {
				return ""
			}
			return figure.Fixed(r.Values[index], m.Decimals)
		})
	}
	for _, name := range s.FieldNames() {
		ofCase(name, func(c summary.Case) string { return c.Field(name) })
	}
	ofCase("Notes", summary.Case.Notes)
	return sh
}

// mainKeys are the measures that a paper reports. They stand first, so that they are seen without scrolling.
var mainKeys = []string{
	"compression_rate_per_min", "depth_mm", "compression_fraction_percent",
	"systolic_mmhg", "diastolic_mmhg", "mean_mmhg", "cpp_mmhg",
	"ventilation_rate_per_min", "etco2_mmhg", "detection_percent",
}

// mainFirst returns the main measures, then the shares of time that were usable, and then the rest.
func mainFirst(measures []summary.Measure) []summary.Measure {
	rank := func(m summary.Measure) int {
		switch {
		case slices.Contains(mainKeys, m.Key):
			return 0
		case m.IsUsableShare():
			return 1
		}
		return 2
	}
	return slices.SortedStableFunc(slices.Values(measures), func(a, b summary.Measure) int { return rank(a) - rank(b) })
}

func (sh *sheet) add(heading string, measure *summary.Measure, text func(summary.Row) string) {
	sh.texts = append(sh.texts, table.OfTexts(heading, sh.rows, text))
	sh.measures = append(sh.measures, measure)
}

// heading returns a measure's label, in two lines if it is long, above its unit.
func heading(m summary.Measure) string {
	label := []rune(m.Label)
	best := -1
	for i, letter := range label {
		if letter == ' ' && (best < 0 || max(i, len(label)-i) < max(best, len(label)-best)) {
			best = i
		}
	}
	if best >= 0 && len(label) > headingWidth {
		label[best] = '\n'
	}
	if m.Unit == "" {
		return string(label)
	}
	return string(label) + "\n(" + figure.Unit(m.Unit) + ")"
}

// intervalText returns a row's times from the zero, after the name of its cycle or mark.
func intervalText(s *summary.Summary, r summary.Row) string {
	if r.Slot < 0 {
		return "left out"
	}
	decimals := 0
	if s.Options.By == summary.ByTime && s.Options.EverySec != math.Round(s.Options.EverySec) {
		decimals = 1
	}
	times := figure.Clock(r.FromSec, decimals) + " to " + figure.Clock(r.ToSec, decimals)
	return strings.TrimPrefix(s.Slots[r.Slot].Name+", "+times, ", ")
}
