package hemodynamics

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/pressure"
)

func peakSec(c pressure.Cycle) float64 { return c.Arterial.SystolicSec }

// diastoleSec returns the middle of the time over which a cycle's diastolic pressures are read.
func diastoleSec(c pressure.Cycle) float64 {
	return c.DiastoleFromSec + (c.DiastoleToSec-c.DiastoleFromSec)/2
}

func ratePerMin(c pressure.Cycle) float64 { return 60 / (c.EndSec - c.StartSec) }

// diastoleOf returns the definition by which a cycle's diastolic pressure was read.
func (a *analysis) diastoleOf(c pressure.Cycle) pressure.Diastole {
	if c.Kind == pressure.Beat {
		return pressure.End
	}
	return a.params.Diastole
}

func (a *analysis) cyclesTable() table.Table {
	columns := table.Table{
		table.Of("time_s", a.Cycles, peakSec),
		table.OfTexts("kind", a.Cycles, func(c pressure.Cycle) string { return kindNames[c.Kind] }),
	}
	for _, q := range inOrder {
		columns = append(columns, table.Of(quantities[q].Key, a.Cycles, q.of))
	}
	return append(columns,
		table.OfTexts("diastole", a.Cycles, func(c pressure.Cycle) string { return diastoleNames[a.diastoleOf(c)] }),
		table.Of("diastole_s", a.Cycles, diastoleSec),
		table.Of("start_s", a.Cycles, func(c pressure.Cycle) float64 { return c.StartSec }),
		table.Of("end_s", a.Cycles, func(c pressure.Cycle) float64 { return c.EndSec }),
		table.Of("rate_per_min", a.Cycles, ratePerMin),
		table.OfTexts("kind_from", a.Cycles, a.kindFrom),
		table.OfTexts("kind_certainty", a.Cycles, a.certainty),
	)
}

func (a *analysis) leftOutTable() table.Table {
	of := func(all []pressure.LeftOut) table.Table {
		return table.Table{
			table.Of("start_s", all, func(out pressure.LeftOut) float64 { return out.StartSec }),
			table.Of("end_s", all, func(out pressure.LeftOut) float64 { return out.EndSec }),
			table.Of("duration_s", all, func(out pressure.LeftOut) float64 { return out.EndSec - out.StartSec }),
			table.OfTexts("reason", all, func(out pressure.LeftOut) string { return out.Reason }),
		}
	}
	return table.Stack("line", []string{"arterial", "venous"}, []table.Table{of(a.Arterial.LeftOut), of(a.Venous.LeftOut)})
}

func (a *analysis) belowTable() table.Table {
	dips, t := a.sums.dips(), a.params.threshold
	return table.Table{
		table.Of("start_s", dips, func(d dip) float64 { return d.fromSec }),
		table.Of("end_s", dips, func(d dip) float64 { return d.toSec }),
		table.Of("duration_s", dips, func(d dip) float64 { return d.toSec - d.fromSec }),
		table.Of("lowest_mmhg", dips, func(d dip) float64 { return d.lowestMMHg }),
		table.Of("area_mmhg_s", dips, func(d dip) float64 { return d.areaMMHgSec }),
		table.OfTexts("threshold_of", dips, func(dip) string { return quantityNames[t.of] }),
		table.Of("threshold_mmhg", dips, func(dip) float64 { return t.mmHg }),
	}
}

// measures returns the interval measures of the whole line, with the choices named in their labels, and
// then those of the compressions and of the beats apart.
func (a *analysis) measures() (all []method.Measure) {
	values := a.sums.between(a.lines.arterial.StartSec, a.lines.arterial.EndSec())
	t, diastole := a.params.threshold, diastoleWords[a.params.Diastole]
	labels := map[string]string{
		quantities[diastolic].Key: fmt.Sprintf("Diastolic (%s)", diastole),
		belowTimeKey:              fmt.Sprintf("Time with %s below %.4g %s", quantityNames[t.of], t.mmHg, unit),
	}
	for _, m := range intervalMeasures {
		m.Value = values[m.Key]
		if label, has := labels[m.Key]; has {
			m.Label = label
		}
		all = append(all, m)
	}
	for _, kind := range []struct {
		pressure.Kind
		label string
	}{{pressure.Compression, "Compressions"}, {pressure.Beat, "Beats"}} {
		count, name := len(a.ofKind(kind.Kind, peakSec)), kindNames[kind.Kind]
		all = append(all, method.Measure{Key: name + "_cycles", Label: kind.label + " measured", Value: float64(count)})
		for _, q := range []quantity{systolic, diastolic, mean, cpp} {
			all = append(all, method.Measure{
				Key: name + "_" + quantities[q].Key, Label: kind.label + ": " + quantityNames[q],
				Unit: unit, Value: numbers.Mean(a.ofKind(kind.Kind, q.of)), Decimals: 1,
			})
		}
	}
	return append(all, method.Measure{
		Key: "reference_delay_s", Label: "Peak after the reference", Unit: "s", Value: a.DelaySec, Decimals: 2,
	})
}
