package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/internal/cell"
)

// timeHeadings counts the cells that surely name a time column.
func timeHeadings(row sampleRow) (n int) {
	if row.values > row.texts && len(row.kinds) > 0 && row.kinds[0] != textCell {
		return 0
	}
	for i, c := range row.cells {
		if row.kinds[i] == textCell && readHeading(string(c), "").Time == heading.Surely {
			n++
		}
	}
	return n
}

// findHeader returns the header, the name and the unit over each column, and the
// rows above the data that may still say something else.
func (t *table) findHeader(above, data []sampleRow) (header sampleRow, names, unitCells []string, rest []sampleRow) {
	header, units := t.headerRows(above, data)
	if t.options.HeaderRow == 0 && isMarker(header, data) {
		header = sampleRow{}
	}
	names, unitCells = t.headerCells(header, data), t.headerCells(units, data)
	if stacked := t.stackedHeader(above, data); stacked != nil {
		header, units, above = stacked[0], sampleRow{}, above[:len(above)-len(stacked)]
		names, unitCells = stackedNames(stacked)
	}
	if name, unit := describedColumn(above); len(data) > 0 && len(data[0].cells) == 1 && name+unit != "" &&
		t.options.HeaderRow <= 0 &&
		(header.number == 0 || description.Match(bytes.Join(header.cells, []byte{','}))) {
		header, units, names, unitCells = sampleRow{}, sampleRow{}, []string{name}, []string{unit}
	}
	t.layout.header, t.layout.units = header.number, units.number
	return header, names, unitCells, above
}

// headerRows picks the header and the row of units from the last rows above
// the data. A row that is not found has the number 0.
func (t *table) headerRows(above, data []sampleRow) (header, units sampleRow) {
	const reach = 5
	var model sampleRow
	if len(data) > 0 {
		model = data[0]
	}
	near := slices.DeleteFunc(slices.Clone(above[max(0, len(above)-reach):]), func(r sampleRow) bool {
		return !r.isHeader(model) && !r.isUnits()
	})
	for i, row := range slices.Backward(near) {
		switch {
		case row.number == t.options.UnitRow:
		case i > 0 && units.number == 0 && row.isUnits() && near[i-1].texts+near[i-1].values >= row.texts &&
			near[i-1].isHeader(model):
			units = row
		case !row.isHeader(model):
		case header.number == 0 || (timeHeadings(header) == 0 && timeHeadings(row) > 0 && row.values == 0 &&
			row.texts >= header.texts):
			header = row
		}
	}
	if units.number < header.number {
		units = sampleRow{}
	}
	chosen := func(option int, guess sampleRow) sampleRow {
		if i := slices.IndexFunc(above, func(r sampleRow) bool { return r.number == option }); i >= 0 {
			return above[i]
		} else if option != 0 {
			return sampleRow{}
		}
		return guess
	}
	return chosen(t.options.HeaderRow, header), chosen(t.options.UnitRow, units)
}

// isUnits reports whether at least half of the row's words are units.
func (r sampleRow) isUnits() bool {
	units := 0
	for i, c := range r.cells {
		text := cell.Unguard(string(c))
		if r.kinds[i] == textCell && (heading.IsUnit(text) ||
			(heading.Unbracket(text) != text && !strings.HasPrefix(text, entriesMark)) || heading.IsTimeFormat(text)) {
			units++
		}
	}
	return units > 0 && 2*units >= r.texts && r.values <= units && r.kinds[0] != valueCell
}

// typedName matches a name in a format string, as in "%float(AccelX)".
var typedName = regexp.MustCompile(`%(?:u?int|float|double)\((\w+)\)"?$`)

var wideSpace = regexp.MustCompile(`\t\s*|\s{2,}`)

// headerCells returns the cells of a header row, each over its column.
func (t *table) headerCells(row sampleRow, data []sampleRow) []string {
	var cells []string
	for i, c := range row.cells {
		text := string(c)
		if i == 0 && len(c) > 1 && (c[0] == '#' || (c[0] == '%' && c[1] == ' ')) {
			text = strings.TrimSpace(text[1:])
		}
		if m := typedName.FindStringSubmatch(text); m != nil {
			text = m[1]
		}
		cells = append(cells, text)
	}
	if len(cells) == 0 || len(data) == 0 {
		return cells
	}
	first := data[0]
	if t.layout.separator == cell.Spaces && len(cells) > len(first.cells) {
		cells = t.spacedHeader(row.number, cells, len(first.cells))
	}
	if t.layout.separator != cell.Spaces && len(cells) > len(first.cells) {
		cells = rejoinNames(cells, len(first.cells), t.layout.separator)
	}
	// R writes no name over its row numbers.
	if len(cells) == len(first.cells)-1 && first.kinds[len(cells)] == valueCell && !readHeading(cells[0], "").Counts &&
		len(data) > 1 && bytes.Equal(first.cells[0], []byte("1")) && bytes.Equal(data[1].cells[0], []byte("2")) {
		return append([]string{""}, cells...)
	}
	return cells
}

// rejoinNames mends a header whose names hold the separator without quotes: within
// brackets, as in "PPG[0,1]", or before a unit. It does so only if that gives
// a name for each column.
func rejoinNames(cells []string, width int, separator byte) []string {
	for _, units := range []bool{false, true} {
		var joined []string
		for _, c := range cells {
			last := len(joined) - 1
			switch {
			case last >= 0 && isUnclosed(joined[last]):
				joined[last] += string(separator) + c
			case last >= 0 && units && heading.IsUnit(c):
				joined[last] += " [" + c + "]"
			default:
				joined = append(joined, c)
			}
		}
		for len(joined) > width && joined[len(joined)-1] == "" {
			joined = joined[:len(joined)-1]
		}
		if len(joined) == width {
			return joined
		}
	}
	return cells
}

func isUnclosed(name string) bool {
	const longestName = 200
	count := func(bracket string) int { return strings.Count(name, bracket) }
	return len(name) < longestName && count("(")+count("[")+count("{") > count(")")+count("]")+count("}")
}

// spacedHeader mends a header whose names hold the spaces that also separate them.
func (t *table) spacedHeader(number int, cells []string, width int) []string {
	s := cell.NewScanner(t.text.Bytes, cell.WholeLine)
	for s.Row < number && s.Next() {
		continue
	}
	if wide := wideSpace.Split(strings.TrimLeft(string(s.Cells[0]), "#% \t"), -1); len(wide) == width {
		return wide
	}
	var joined []string
	for _, c := range cells {
		switch {
		case len(joined) == 0 && (c == "#" || c == "%"):
		case len(joined) > 0 && strings.IndexAny(c, "[(") == 0:
			joined[len(joined)-1] += " " + c
		default:
			joined = append(joined, c)
		}
	}
	if len(joined) > width {
		t.warn("row %d has %d words for %d columns, so the names may be over the wrong columns", number, len(joined), width)
	}
	return joined
}
