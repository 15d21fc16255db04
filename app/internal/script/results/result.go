package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/script/answer"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/dsp/signal"
)

// result returns the rows of an input's case as a result. Its warnings name the file.
func (s *sheet) result(m *method.Method, in method.Input, events []signal.Event) (*method.Result, error) {
	rows, ofName, err := s.rowsFor(in)
	if err != nil {
		return nil, err
	}
	fromSec, toSec := answer.Span(in)
	rows, ofTimes := s.within(rows, fromSec, toSec)
	r := &wire.Result{TimeSec: column(s.timesSec, rows), State: column(s.states, rows), RatePerMin: column(s.ratesPerMin, rows)}
	if len(rows) == 0 {
		r.State = wire.Numbers(nil) // rates alone would say that there is no pulse
	}
	if s.reasons != nil {
		r.Reason = pick(s.reasons, rows)
	}
	if r.WindowSec, err = s.window(rows); err != nil {
		return nil, err
	}
	var names []string
	for _, extra := range s.extras {
		values := column(extra.Numbers, rows)
		if !slices.ContainsFunc(values.Values(), func(v float64) bool { return !math.IsNaN(v) }) {
			continue
		}
		name := answer.FreePaneName(extra.Name, names)
		names = append(names, name)
		r.Signals = append(r.Signals, wire.Signal{Name: name, Samples: values})
	}
	result, err := answer.Result(m, in, events, r)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		result.Warnings = nil
	}
	var own []string
	for _, warning := range slices.Concat(s.warnings, ofName, ofTimes) {
		if !strings.HasSuffix(warning, "?") {
			warning += "."
		}
		own = append(own, m.Name+": "+warning)
	}
	result.Warnings = append(own, result.Warnings...)
	return result, nil
}

// rowsFor returns the indices of the rows of an input's case, in order of time.
func (s *sheet) rowsFor(in method.Input) (rows []int, warnings []string, err error) {
	name := ""
	if s.cases != nil {
		var paths []string
		for _, path := range in.CasePaths {
			paths = append(paths, safefile.Absolute(path))
		}
		if name, warnings, err = chooseName(s.caseNames(), paths); err != nil {
			return nil, nil, err
		}
	}
	rows = s.rowsOf(name)
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(s.timesSec[a], s.timesSec[b]) })
	for i := 1; i < len(rows); i++ {
		if a, b := rows[i-1], rows[i]; s.timesSec[a] == s.timesSec[b] {
			hint := ""
			if s.cases == nil {
				hint = "; the rows of several cases need a column case"
			}
			return nil, nil, fmt.Errorf("lines %d and %d both have the time %g s%s", s.lines[a], s.lines[b], s.timesSec[a], hint)
		}
	}
	return rows, warnings, nil
}

// within returns those of some rows that lie in a case or just beside it, and warns if the
// rows and the case do not span about the same time.
func (s *sheet) within(rows []int, fromSec, toSec float64) (kept []int, warnings []string) {
	const (
		besideSec = 10
		// Rows may end this long before the case does, as a detector needs whole windows.
		earlySec = 60
	)
	firstSec, lastSec := s.timesSec[rows[0]], s.timesSec[rows[len(rows)-1]]
	kept = slices.DeleteFunc(slices.Clone(rows), func(row int) bool {
		return s.timesSec[row] < fromSec-besideSec || s.timesSec[row] > toSec+besideSec
	})
	spans := fmt.Sprintf("time_s runs from %.10g to %.10g s, and the case from %.10g to %.10g s", firstSec, lastSec, fromSec, toSec)
	const question = "; is it in seconds, and on this case's clock"
	switch {
	case len(kept) == 0 || lastSec < fromSec || firstSec > toSec:
		return nil, []string{"its times do not overlap the case: " + spans + question + "?"}
	case len(kept) < len(rows):
		return kept, []string{fmt.Sprintf("%d of %d rows lie outside the case and are left out: %s%s?",
			len(rows)-len(kept), len(rows), spans, question)}
	case lastSec < toSec-earlySec && s.states != nil:
		return kept, []string{"the rows end early, and the rest of the case has no state: " + spans}
	case lastSec < toSec-earlySec:
		return kept, []string{"the rows end early: " + spans}
	}
	return kept, nil
}

// window returns the length of the rows' windows, or nil if they state none.
func (s *sheet) window(rows []int) (*float64, error) {
	var sec *float64
	for _, row := range rows {
		switch {
		case s.windowsSec == nil || math.IsNaN(s.windowsSec[row]):
		case sec == nil:
			sec = &s.windowsSec[row]
		case *sec != s.windowsSec[row]:
			return nil, fmt.Errorf("line %d: window_s is %g, and %g in the case's earlier rows",
				s.lines[row], s.windowsSec[row], *sec)
		}
	}
	return sec, nil
}

// column returns some rows of a column, or nil if there is no such column.
func column(values []float64, rows []int) *wire.Array {
	if values == nil {
		return nil
	}
	return wire.Numbers(pick(values, rows))
}

func pick[T any](values []T, rows []int) []T {
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = values[row]
	}
	return picked
}
