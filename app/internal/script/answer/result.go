package answer

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// How much a result may have.
const (
	maxPanes    = 32
	maxTables   = 32
	maxMeasures = 200
	maxWarnings = 20
)

// Result returns the result of a method of this package on an input. It takes over r's arrays, and changes none.
// docs/script-protocol.md says how rows that are uneven, or lack a column, are read.
func Result(m *method.Method, in method.Input, events []signal.Event, r *wire.Result) (*method.Result, error) {
	if err := cmp.Or(
		checkCount("signals, spectra and marks", len(r.Signals)+len(r.Spectra)+len(r.Marks), maxPanes),
		checkCount("tables", len(r.Tables), maxTables),
		checkCount("measures", len(r.Measures), maxMeasures),
	); err != nil {
		return nil, err
	}
	c := clockOf(m, in)
	timesSec, err := timesOf(r, c)
	if err != nil {
		return nil, err
	}
	own := &paneSet{method: m, input: in, clock: c, timesSec: timesSec, panes: map[string]figure.Pane{}}
	if err := own.addAll(r); err != nil {
		return nil, err
	}
	result := &method.Result{Panes: method.PaneFuncs{}, Tables: method.TableFuncs{}, Status: own.status}
	if detects(r) {
		d, warnings, err := detectionOf(r, timesSec, c)
		if err != nil {
			return nil, err
		}
		result = catalog.DetectionResult(d, own.panes[own.firstSpectra].Spectra)
		result.Warnings = warnings
		result.Between = d.Between(events)
		result.Explain = explainer(m, result)
		own.takeRatePane(result)
	} else if r.Reason != nil {
		return nil, errors.New("reason needs rows: give time_s and state too")
	}
	result.MorePanes = own.specs
	for id, pane := range own.panes {
		result.Panes[id] = func() figure.Pane {
			shown := pane
			shown.Layers = slices.Clone(pane.Layers) // the scene adds to them
			return shown
		}
	}
	if err := cmp.Or(addTables(result, r.Tables), addMeasures(result, r.Measures)); err != nil {
		return nil, err
	}
	result.Warnings = slices.Concat(result.Warnings, own.warnings, warningsOf(r.Warnings))
	return result, nil
}

func checkCount(what string, count, limit int) error {
	if count > limit {
		return fmt.Errorf("the result has %d %s, and the limit is %d", count, what, limit)
	}
	return nil
}

// explainer returns the Explain of a detection, which can tell only what the script has said.
func explainer(m *method.Method, result *method.Result) func(sec float64) method.Explanation {
	d, status := result.Detection, result.Status
	return func(sec float64) method.Explanation {
		e := method.Explanation{TimeSec: sec, Sentence: status(sec).Text + "."}
		if math.IsNaN(d.State.At(sec)) {
			return e
		}
		e.TimeSec = d.State.Time(int(math.Round((sec - d.State.StartSec) * d.State.RateHz)))
		e.FromSec, e.ToSec = e.TimeSec-d.WindowSec, e.TimeSec
		if d.Cause != nil && d.Cause(sec) != "" {
			e.Sentence += fmt.Sprintf(" The reason that %s gives: %s.", m.Name, strings.TrimSuffix(d.Cause(sec), "."))
		}
		return e
	}
}

func addTables(result *method.Result, tables []wire.Table) error {
	for _, given := range tables {
		if err := checkName("a table", given.Name, slices.Collect(maps.Keys(result.Tables))...); err != nil {
			return err
		}
		if strings.ContainsAny(given.Name, `/\:`) {
			return fmt.Errorf("the table %q is saved under its name, which may therefore have no slash, backslash or colon", given.Name)
		}
		t, err := tableOf(given)
		if err != nil {
			return fmt.Errorf("the table %q: %w", given.Name, err)
		}
		result.Tables[given.Name] = func() table.Table { return slices.Clone(t) }
		if given.Name != catalog.SecondsTable { // which the method declares
			result.MoreTables = append(result.MoreTables, given.Name)
		}
	}
	return nil
}

func tableOf(given wire.Table) (table.Table, error) {
	var (
		t     table.Table
		names []string
	)
	for _, c := range given.Columns {
		if err := checkName("a column", c.Name, names...); err != nil {
			return nil, err
		}
		column := table.Column{Name: c.Name, Texts: c.Texts}
		if c.Texts == nil {
			column.Numbers = c.Numbers.Values()
		}
		t, names = append(t, column), append(names, c.Name)
		if rows := (table.Table{column}).Rows(); rows != t.Rows() {
			return nil, fmt.Errorf("%s has %d values, and %s has %d", c.Name, rows, t[0].Name, t.Rows())
		}
		if c.Texts != nil && strings.HasSuffix(c.Name, "_s") {
			return nil, fmt.Errorf("%s has texts, although a name that ends in _s is for seconds", c.Name)
		}
	}
	return t, nil
}

func addMeasures(result *method.Result, measures []wire.Measure) error {
	for _, given := range measures {
		var taken []string
		for _, m := range result.Measures {
			taken = append(taken, m.Key)
		}
		if err := checkName("a measure", given.Name, taken...); err != nil {
			return err
		}
		m := method.Measure{Key: given.Name, Label: given.Name, Unit: oneLine(given.Unit, maxUnitRunes), Value: math.NaN()}
		if given.Value != nil {
			m.Value, m.Decimals = *given.Value, decimalsOf(*given.Value)
		}
		result.Measures = append(result.Measures, m)
	}
	return nil
}

// decimalsOf returns how many decimals show four digits of a value, or none for a whole number.
func decimalsOf(value float64) int {
	const digits, most = 4, 12
	if value == math.Round(value) {
		return 0
	}
	return min(max(digits-1-int(math.Floor(math.Log10(math.Abs(value)))), 0), most)
}

func warningsOf(given []string) []string {
	var warnings []string
	for i, text := range given {
		if len(warnings) == maxWarnings {
			return append(warnings, fmt.Sprintf("The script has %d more warnings.", len(given)-i))
		}
		if text = oneLine(text, maxSentenceRunes); text != "" && !slices.Contains(warnings, text) {
			warnings = append(warnings, text)
		}
	}
	return warnings
}
