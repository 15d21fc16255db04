package results

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/internal/cell"
)

// decimalMark returns the mark with which more of the cells can be read. Where
// both serve, as for 1,250, a comma is the mark unless it also separates the cells.
func decimalMark(h header, rows []row) byte {
	forComma, hasComma := 0, false
	for at, key := range h.keys {
		if key == caseColumn {
			continue
		}
		for _, r := range rows {
			if !bytes.ContainsAny(r.cells[at], ".,") {
				continue
			}
			_, byPoint := cell.Number(r.cells[at], cell.Point)
			_, byComma := cell.Number(r.cells[at], cell.Comma)
			switch {
			case byComma && byPoint:
				hasComma = hasComma || bytes.IndexByte(r.cells[at], cell.Comma) >= 0
			case byComma:
				forComma++
			case byPoint:
				forComma--
			}
		}
	}
	if forComma > 0 || (forComma == 0 && hasComma && h.separator != ',') {
		return cell.Comma
	}
	return cell.Point
}

// words are the cells that stand for a number: truth values as programs and spreadsheets in some
// languages write them, and the infinite rate of an interval of 0.
var words = map[string]float64{
	"true": 1, "t": 1, "yes": 1, "wahr": 1, "vrai": 1, "waar": 1, "verdadero": 1, "vero": 1,
	"false": 0, "f": 0, "no": 0, "falsch": 0, "faux": 0, "onwaar": 0, "falso": 0,
	"inf": math.NaN(), "+inf": math.NaN(), "-inf": math.NaN(), "infinity": math.NaN(), "-infinity": math.NaN(), "#div/0!": math.NaN(),
}

// numbersOf reads a column, with NaN for what is missing.
func numbersOf(rows []row, at int, mark byte, name string) ([]float64, error) {
	values := make([]float64, len(rows))
	for i, r := range rows {
		c := r.cells[at]
		value, ok := cell.Number(c, mark)
		if !ok && cell.Missing(c) {
			value, ok = math.NaN(), true
		}
		if !ok {
			value, ok = words[strings.ToLower(strings.TrimSpace(string(c)))]
			ok = ok && (math.IsNaN(value) || !slices.Contains([]string{timeColumn, rateColumn, windowColumn}, name))
			if name == stateColumn {
				value *= float64(pulse.PulseFound)
			}
		}
		if !ok {
			hint := ""
			if _, byOther := cell.Number(c, cell.OtherMark(mark)); byOther {
				hint = fmt.Sprintf(" with the decimal mark %q of the other cells", string(mark))
			}
			return nil, fmt.Errorf("line %d: %s is %.40q, which is no number%s", r.line, name, c, hint)
		}
		values[i] = value
	}
	return values, nil
}
