package ventilation

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/internal/spans"
)

func (a *analysis) breathsTable() table.Table {
	return table.Table{
		table.Numbers("time_s", a.timesSec),
		table.Of("rate_per_min", a.breaths, func(b counted) float64 { return b.ratePerMin }),
		table.Numbers("etco2_mmhg", a.etco2MmHg),
		table.OfTexts("source", a.breaths, func(b counted) string { return b.source.String() }),
	}
}

// A namedSpan is a row of the tables alerts and coverage.
type namedSpan struct {
	spans.Span
	name string
	// The highest rate of an over-ventilation, and the two levels of a rise. Otherwise NaN.
	ratePerMin, beforeMmHg, afterMmHg float64
}

func named(set spans.Set, name string) []namedSpan {
	var rows []namedSpan
	for _, s := range set {
		rows = append(rows, namedSpan{Span: s, name: name, ratePerMin: math.NaN(), beforeMmHg: math.NaN(), afterMmHg: math.NaN()})
	}
	return rows
}

// spanColumns sorts the rows by time, and returns their times and, under a heading, their names.
func spanColumns(rows []namedSpan, heading string) table.Table {
	slices.SortStableFunc(rows, func(x, y namedSpan) int { return cmp.Compare(x.FromSec, y.FromSec) })
	return table.Table{
		table.Of("start_s", rows, func(r namedSpan) float64 { return r.FromSec }),
		table.Of("end_s", rows, func(r namedSpan) float64 { return r.ToSec }),
		table.OfTexts(heading, rows, func(r namedSpan) string { return r.name }),
	}
}

func (a *analysis) alertsTable() table.Table {
	rows := named(a.over, "over-ventilation")
	for i, r := range rows {
		rows[i].ratePerMin = a.rate.Slice(math.Floor(r.FromSec), r.ToSec).Stats().Max
	}
	for _, r := range a.rises {
		rows = append(rows, namedSpan{
			Span: r.Span, name: "etco2-rise", ratePerMin: math.NaN(), beforeMmHg: r.beforeMmHg, afterMmHg: r.afterMmHg,
		})
	}
	columns := spanColumns(rows, "kind")
	return append(columns,
		table.Of("highest_rate_per_min", rows, func(r namedSpan) float64 { return r.ratePerMin }),
		table.Of("etco2_before_mmhg", rows, func(r namedSpan) float64 { return r.beforeMmHg }),
		table.Of("etco2_after_mmhg", rows, func(r namedSpan) float64 { return r.afterMmHg }),
	)
}

// coverageTable says for every time of the span which source was used, or why none.
func (a *analysis) coverageTable() table.Table {
	whole, noise := spans.Union(a.span()), a.noise()
	rows := slices.Concat(
		named(whole.Intersect(a.excluded), "excluded"),
		named(noise, "noise"),
		named(whole.Without(a.usable).Without(a.excluded).Without(noise), "no signal"),
	)
	for _, t := range a.tracks {
		rows = append(rows, named(t.used.Without(a.excluded), t.source.String())...)
	}
	return spanColumns(rows, "source")
}

// noise returns the time that is not usable because the signals are noise there.
func (a *analysis) noise() spans.Set {
	var all []spans.Span
	for _, t := range a.tracks {
		all = append(all, t.noise...)
	}
	return spans.Union(all...).Intersect(spans.Union(a.span())).Without(a.usable).Without(a.excluded)
}
