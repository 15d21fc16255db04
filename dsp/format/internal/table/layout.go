package table

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/internal/cell"
)

// layout is where things are in the text. Rows count from 1, and 0 is none.
type layout struct {
	separator, mark          byte
	header, units, firstData int
	// key is the column in which the rows of data have their first value.
	key int
	// statedHz is a rate given in the lines above the table, or 0.
	statedHz float64
	// rateAbove is set if that rate was picked out of free text.
	rateAbove bool
	// start is the clock at 0 s, if those lines give it.
	start time.Time
}

// findLayout finds the rows of the header, units and data, and makes the columns.
func (t *table) findLayout() error {
	l, options := &t.layout, t.options
	s := t.scanner()
	var above []sampleRow
	if last := max(options.FirstDataRow-1, options.HeaderRow, options.UnitRow); last > 0 {
		for s.Row < last && len(above) < 100*sampleRows {
			peek := s.Fork()
			rows := sample(peek, 1)
			if len(rows) == 0 || rows[0].number > last {
				break
			}
			above, s = append(above, rows[0]), peek
		}
	}
	rows := sample(s, sampleRows)
	l.key = keyColumn(rows)
	first := 0
	switch {
	case options.FirstDataRow > 0:
	case len(above) == 0 && isPlain(rows):
		first, l.key = 1, 0
	default:
		first = firstDataRow(rows, l.key)
	}
	above, rows = append(above, rows[:first]...), rows[first:]
	header, names, unitCells, above := t.findHeader(above, rows)
	if len(rows) > 0 {
		l.firstData = rows[0].number
	} else if timeHeadings(header) == 0 && (t.dialect == nil || t.dialect.EventLabel == "") {
		return ErrNoRows
	}
	if t.dialect == nil {
		t.readAbove(above)
	}
	if err := t.makeColumns(names, unitCells, rows); err != nil {
		return err
	}
	t.findNotation()
	return nil
}

// isPlain reports whether the first row is a header that begins with the time
// and its unit, and the second is data.
func isPlain(rows []sampleRow) bool {
	if len(rows) == 0 || len(rows[0].cells) < 2 || rows[0].values > 0 || bytes.Contains(rows[0].cells[0], []byte("],")) {
		return false
	}
	h := readHeading(string(rows[0].cells[0]), "")
	if h.Time != heading.Surely || h.StatedTimeUnit() == "" || len(rows) == 1 {
		return h.Time == heading.Surely && h.StatedTimeUnit() != ""
	}
	second := rows[1]
	words := second.values == 0 && (second.kinds[0] == textCell || second.texts > 1)
	return len(second.cells) == len(rows[0].cells) && !words && !second.isUnits()
}

// keyColumn returns the column that most often holds a row's first value.
func keyColumn(rows []sampleRow) int {
	weights := []int{0}
	for _, row := range rows {
		if i := slices.Index(row.kinds, valueCell); i >= 0 {
			weights = append(weights, make([]int, max(0, i+1-len(weights)))...)
			weights[i] += row.values
		}
	}
	return slices.Index(weights, slices.Max(weights))
}

// isData reports whether the row could be a row of the table.
func (r sampleRow) isData(key int) bool {
	if key >= len(r.kinds) {
		return false
	}
	return (r.kinds[key] == valueCell && !isRemark(r.cells[0])) || (r.kinds[key] == emptyCell && r.texts == 0)
}

// isRemark reports whether the first cell of a row makes it a comment.
func isRemark(first []byte) bool {
	return len(first) > 0 && (first[0] == '#' || first[0] == '%') && !cell.Missing(first) &&
		!bytes.HasSuffix(first, []byte("!")) && !bytes.HasSuffix(first, []byte("?")) // as in #DIV/0!
}

// isHeader reports whether the row could name the columns of a row of data.
func (r sampleRow) isHeader(data sampleRow) bool {
	return r.texts > 0 && (2*(r.texts+r.values) >= data.values+1 || timeHeadings(r) > 0) &&
		(len(r.cells) > 1 || len(data.cells) == 1 || data.values == 1)
}

// firstDataRow finds the run of rows with the most values, and goes back from
// it over the runs that only a bad row or a repeated header divides from it.
func firstDataRow(rows []sampleRow, key int) int {
	type run struct{ from, to, values int }
	var runs []run
	for i, row := range rows {
		if !row.isData(key) {
			continue
		}
		if n := len(runs); n == 0 || runs[n-1].to != i {
			runs = append(runs, run{from: i})
		}
		runs[len(runs)-1].to = i + 1
		runs[len(runs)-1].values += row.values
	}
	best, most := -1, 0
	for i, r := range runs {
		// A header with a time column outweighs the numbers in the lines above it.
		if r.values > most || (r.values > 0 && r.from > 0 && timeHeadings(rows[r.from-1]) > 0 && rows[r.from-1].values == 0 && most < 100) {
			best, most = i, r.values
		}
	}
	if best < 0 {
		return len(rows)
	}
	model := rows[runs[best].from]
	for ; best > 0; best-- {
		earlier, divider := runs[best-1], rows[runs[best].from-1]
		first := rows[earlier.from]
		alike := 2*first.values >= model.values && (len(first.cells) == len(model.cells) || first.values == model.values)
		repeated := earlier.from > 0 && slices.EqualFunc(rows[earlier.from-1].cells, divider.cells, bytes.Equal)
		headed := earlier.from > 0 && timeHeadings(rows[earlier.from-1]) > 0
		naming := divider.isHeader(model) && divider.values == 0
		if !repeated && (!alike || timeHeadings(divider) > 0 || (naming && !headed && earlier.to-earlier.from < 3)) {
			break
		}
	}
	from := runs[best].from
	// A row with numbers under a full row of names is a row of data with a bad cell.
	if from >= 2 && rows[from-1].values > 0 && timeHeadings(rows[from-1]) == 0 && len(rows[from-1].cells) == len(model.cells) &&
		rows[from-2].texts == len(model.cells) && !rows[from-1].isUnits() {
		return from - 1
	}
	return from
}

// viconSections head the tables of a Vicon export. The next line is the rate alone.
var viconSections = map[string]bool{"Devices": true, "Trajectories": true, "Joints": true, "Segments": true, "Model Outputs": true}

// readAbove takes a rate from the lines above the table, and says that they
// are otherwise left out.
func (t *table) readAbove(above []sampleRow) {
	var skipped cell.Tally
	for i, row := range above {
		line := string(bytes.Join(row.cells, []byte{' '}))
		if i > 0 && viconSections[string(above[i-1].cells[0])] && row.values == 1 && row.texts == 0 {
			line = "Sample rate " + line
		}
		if row.number == t.layout.header || row.number == t.layout.units || bytes.HasPrefix(row.cells[0], []byte("sep=")) {
			continue
		}
		if t.layout.statedHz == 0 {
			t.layout.statedHz = heading.StatedRate(line)
			t.layout.rateAbove = t.layout.statedHz > 0
		}
		skipped.Add(row.number)
	}
	t.tell(skipped, "left out as text above the table")
}

func (t *table) makeColumns(names, unitCells []string, data []sampleRow) error {
	var heads []columnHead
	if t.dialect != nil {
		heads = t.dialectHeads()
	}
	width := max(len(names), len(heads))
	if len(data) > 0 {
		// One overlong row does not widen the table.
		widths := make([]int, len(data))
		for i, row := range data {
			widths[i] = len(row.cells)
		}
		slices.Sort(widths)
		width = max(width, widths[len(widths)*3/4])
		if most := widths[len(widths)-1]; most < len(names) && slices.ContainsFunc(names[most:], namesSamples) {
			t.warn("row %d names %d columns, but the rows have %d, so the names may be over the wrong columns",
				t.layout.header, len(names), most)
		}
	}
	if err := t.checkWidth(width); err != nil {
		return err
	}
	if n := len(names); n > 0 && len(data) > 0 && data[0].values > n && width > n {
		if t.options.Separator == "" && t.layout.separator == ',' && !bytes.Contains(bytes.Join(data[0].cells, nil), []byte{'.'}) && n > 1 {
			return fmt.Errorf("row %d has %d numbers under %d names; if commas are both separator and decimal mark, export it again with semicolons",
				data[0].number, data[0].values, n)
		}
		t.warn("row %d names %d columns, but the table has %d", t.layout.header, n, width)
	}
	names, unitCells = append(names, make([]string, width)...), append(unitCells, make([]string, width)...)
	for i := range width {
		if i == len(heads) {
			heads = append(heads, readHeading(names[i], unitCells[i]))
		}
		t.columns = append(t.columns, &column{columnHead: heads[i], index: i})
	}
	return nil
}

// namesSamples reports whether a name is that of a column which every row should
// have. Comments may be left off.
func namesSamples(name string) bool { return name != "" && !readHeading(name, "").field.isText() }
