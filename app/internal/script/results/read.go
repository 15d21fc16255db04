package results

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/script/answer"
	"github.com/roscope/roscope/dsp/pulse"

	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/internal/cell"
)

// maxExtras is the most further columns that become panes.
const maxExtras = 30

// sheet is the content of a file. All its slices but warnings have an entry for each row.
type sheet struct {
	lines    []int
	timesSec []float64
	// Each of these is nil without its column.
	cases, reasons                  []string
	states, ratesPerMin, windowsSec []float64
	// extras are the further columns of numbers.
	extras   table.Table
	warnings []string
}

// row is a line of data, with a cell for each heading.
type row struct {
	line  int
	cells [][]byte
}

// parse reads a table of results. Its errors name the line.
func parse(data []byte) (*sheet, error) {
	text, err := cell.Decode(data, "")
	if err != nil {
		return nil, err
	}
	h, err := findHeader(text.Bytes)
	if err != nil {
		return nil, err
	}
	for i, key := range h.keys {
		if first := slices.Index(h.keys, key); first < i && slices.Contains(knownColumns, key) {
			return nil, fmt.Errorf("line %d: columns %d and %d are both named %s", h.rest.Row, first+1, i+1, key)
		}
	}
	s := &sheet{}
	rows, err := s.splitRows(h, text.Bytes)
	if err != nil {
		return nil, err
	}
	return s, s.readColumns(h, rows)
}

// splitRows returns the rows of data under the header.
func (s *sheet) splitRows(h header, text []byte) ([]row, error) {
	var (
		rows  []row
		short cell.Tally
	)
	scanner, width := h.rest, len(h.keys)
	for start := scanner.Offset(); scanner.Next(); start = scanner.Offset() {
		cells := slices.Clone(scanner.Cells)
		if scanner.Blank() || !h.isData(cells) {
			continue
		}
		if len(cells) == width+1 && text[start] == '"' && isRowName(cells[0]) && len(cells[width]) > 0 {
			cells = cells[1:] // R's write.table gives its quoted row numbers no heading
		}
		for len(cells) > width && len(cells[len(cells)-1]) == 0 {
			cells = cells[:len(cells)-1]
		}
		switch {
		case len(cells) > width:
			return nil, fmt.Errorf("line %d has %d cells, and the header has %d", scanner.Row, len(cells), width)
		case len(cells) < width && scanner.Unended:
			return nil, fmt.Errorf("line %d breaks off after %d of %d cells; is a program still writing the file?",
				scanner.Row, len(cells), width)
		case len(cells) < width:
			if slices.ContainsFunc(h.keys[len(cells):], func(key string) bool { return key != "" }) {
				short.Add(scanner.Row)
			}
			cells = append(cells, make([][]byte, width-len(cells))...)
		case scanner.Unended:
			s.warnings = append(s.warnings,
				fmt.Sprintf("line %d has no line end, so it may be cut short if a program is still writing the file", scanner.Row))
		}
		rows = append(rows, row{line: scanner.Row, cells: cells})
	}
	if len(rows) == 0 {
		return nil, errors.New("there is a header but no row; is a program still writing the file?")
	}
	s.warnings = append(s.warnings, short.Warnings("there are fewer cells than headings, and the last columns are taken as empty")...)
	return rows, nil
}

func isRowName(c []byte) bool { return len(c) > 0 && len(bytes.Trim(c, "0123456789")) == 0 }

// isData reports whether a row is neither a comment, nor the units, nor the header again, as where files were joined.
func (h header) isData(cells [][]byte) bool {
	beginsWithText := len(cells) == len(h.keys) && (h.keys[0] == caseColumn || h.keys[0] == reasonColumn)
	if isComment(string(cells[0])) && !beginsWithText {
		return false
	}
	if at := slices.Index(h.keys, timeColumn); at < len(cells) && math.IsNaN(cell.AnyNumber(cells[at])) {
		return !slices.Contains([]string{timeColumn, "s", "sec", "seconds"}, keyOf(string(cells[at])))
	}
	return true
}

// readColumns fills the sheet from the rows. A further column that is not all numbers is left out,
// with a warning if it has some.
func (s *sheet) readColumns(h header, rows []row) error {
	mark := decimalMark(h, rows)
	for _, known := range []struct {
		key    string
		values *[]float64
	}{{timeColumn, &s.timesSec}, {stateColumn, &s.states}, {rateColumn, &s.ratesPerMin}, {windowColumn, &s.windowsSec}} {
		if at := slices.Index(h.keys, known.key); at >= 0 {
			var err error
			if *known.values, err = numbersOf(rows, at, mark, known.key); err != nil {
				return err
			}
		}
	}
	caseAt, reasonAt := slices.Index(h.keys, caseColumn), slices.Index(h.keys, reasonColumn)
	for i, r := range rows {
		s.lines = append(s.lines, r.line)
		if caseAt >= 0 {
			s.cases = append(s.cases, cell.Unguard(string(r.cells[caseAt])))
		}
		if reasonAt >= 0 && cell.Missing(r.cells[reasonAt]) {
			s.reasons = append(s.reasons, "")
		} else if reasonAt >= 0 {
			s.reasons = append(s.reasons, cell.Unguard(string(r.cells[reasonAt])))
		}
		if err := s.checkRow(i); err != nil {
			return fmt.Errorf("line %d: %w", r.line, err)
		}
	}
	// Many programs write true as 1. A table that can mean a baseline drop by it has higher states, or the baseline's change.
	if !h.has("baseline_change") && !slices.ContainsFunc(s.states, func(state float64) bool { return state > 1 }) {
		floats.Scale(float64(pulse.PulseFound), s.states)
	}
	for _, at := range h.extras() {
		if len(s.extras) == maxExtras {
			s.warnings = append(s.warnings, fmt.Sprintf("only the first %d further columns are shown", maxExtras))
			break
		}
		values, err := numbersOf(rows, at, mark, h.names[at])
		if err == nil {
			s.extras = append(s.extras, table.Numbers(h.names[at], values))
		} else if slices.ContainsFunc(rows, func(r row) bool { return !math.IsNaN(cell.AnyNumber(r.cells[at])) }) {
			s.warnings = append(s.warnings, fmt.Sprintf("a column is left out: %v", err))
		}
	}
	return nil
}

func (s *sheet) checkRow(i int) error {
	switch {
	case math.IsNaN(s.timesSec[i]):
		return errors.New("time_s is missing")
	case s.cases != nil && s.cases[i] == "":
		return errors.New("case is empty; each row must name its case")
	case s.states != nil && !math.IsNaN(s.states[i]) && !slices.Contains([]float64{0, 1, 2, 3}, s.states[i]):
		return fmt.Errorf("state is %g, and must be 0, 1, 2, 3, True, False or empty", s.states[i])
	case s.ratesPerMin != nil && (s.ratesPerMin[i] < 0 || s.ratesPerMin[i] > answer.MaxRatePerMin):
		return fmt.Errorf("pulse_rate_per_min is %g, and must be from 0 to %d, or empty for none",
			s.ratesPerMin[i], answer.MaxRatePerMin)
	case s.windowsSec != nil && s.windowsSec[i] < 0:
		return fmt.Errorf("window_s is %g, and cannot be negative", s.windowsSec[i])
	}
	return nil
}
