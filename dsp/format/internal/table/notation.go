package table

import (
	"bytes"
	"cmp"
	"math"

	"github.com/roscope/roscope/internal/cell"
)

// votes count the cells that can be read with one decimal mark only, and
// those, such as 1,234, that can be read with either.
type votes struct {
	point, comma int
	either       []byte
}

func (v *votes) add(c []byte) {
	if !bytes.ContainsAny(c, ".,") {
		return
	}
	_, point := cell.Number(c, cell.Point)
	_, comma := cell.Number(c, cell.Comma)
	switch {
	case point && comma:
		v.either = c
	case point:
		v.point++
	case comma:
		v.comma++
	}
}

func (v votes) mark() byte {
	switch {
	case v.comma > v.point:
		return cell.Comma
	case v.point > 0:
		return cell.Point
	}
	return 0
}

// dataScanner returns a scanner before the first row of data.
func (t *table) dataScanner() *cell.Scanner {
	s := t.scanner()
	last := t.layout.firstData - 1
	if last < 0 {
		last = math.MaxInt
	}
	for s.Row < last && s.Next() {
		continue
	}
	return s
}

// findNotation gives each column its decimal mark: the one that its own cells
// prove, or else that of the table.
func (t *table) findNotation() {
	if t.options.DecimalMark != "" {
		t.layout.mark = t.options.DecimalMark[0]
		for _, c := range t.columns {
			c.mark = t.layout.mark
		}
		return
	}
	each, all := t.countVotes()
	commaSeparated := t.layout.separator == ','
	t.layout.mark = all.mark()
	if t.layout.mark == 0 {
		t.layout.mark = cell.Point
		if bytes.IndexByte(all.either, cell.Comma) >= 0 {
			t.layout.mark = cell.Comma
		}
		if all.either != nil && (t.layout.mark == cell.Comma || t.layout.separator == ';') {
			t.warn("in numbers such as %s, the mark was taken as decimal and not as grouping thousands", all.either)
		}
	}
	for i, c := range t.columns {
		c.mark = cmp.Or(each[i].mark(), t.layout.mark)
		if either := each[i].either; each[i].mark() == 0 && either != nil && bytes.IndexByte(either, c.mark) < 0 {
			if commaSeparated && c.mark == cell.Comma {
				c.mark = cell.Point
			} else if c.field == noField {
				t.warn("in numbers such as %s in %s, the mark was taken as grouping thousands", either, c)
			}
		}
	}
}

// hasNumericCells reports whether the cells are a sheet's own. A number without
// a comma is then as the sheet stores it, and says nothing of the text cells.
func (t *table) hasNumericCells() bool {
	return t.options.Workbook && (t.layout.separator == '\t' || t.layout.separator == cell.WholeLine)
}

// countVotes reads on until the decimal mark is beyond doubt.
func (t *table) countVotes() (each []votes, all votes) {
	const enoughRows, enoughVotes = 500, 20
	each = make([]votes, len(t.columns))
	s := t.dataScanner()
	rest := t.text.Bytes[s.Offset():]
	commaFree := bytes.IndexByte(rest, ',') < 0 || (t.layout.separator == ',' && bytes.IndexByte(rest, '"') < 0)
	if commaFree && t.layout.separator != ';' {
		return each, all
	}
	for rows := 0; (rows < enoughRows || all.point+all.comma < enoughVotes) && s.Next(); rows++ {
		for i, c := range s.Cells[:min(len(s.Cells), len(each))] {
			if !t.columns[i].field.isText() && (!t.hasNumericCells() || bytes.IndexByte(c, cell.Comma) >= 0) {
				each[i].add(c)
				all.add(c)
			}
		}
	}
	return each, all
}

// dayComesFirst settles the order of dates such as 01/02/2024 in a column, by
// the first date that differs: it is the next day, or has a day above 12.
func (t *table) dayComesFirst(c *column, date []byte) bool {
	monthFirst, _ := cell.ReadClock(date, false)
	dayFirst, _ := cell.ReadClock(date, true)
	day := date[:bytes.IndexAny(append(bytes.Clone(date), ' '), " T")]
	for s := t.dataScanner(); s.Next(); {
		if c.index >= len(s.Cells) || bytes.HasPrefix(s.Cells[c.index], day) {
			continue
		}
		if a, ok := cell.ReadClock(s.Cells[c.index], false); ok && a.HasDate {
			b, _ := cell.ReadClock(s.Cells[c.index], true)
			return math.Abs(b.Sec-dayFirst.Sec) < math.Abs(a.Sec-monthFirst.Sec)
		}
	}
	european := t.layout.mark == cell.Comma || t.layout.separator == ';'
	chosen := monthFirst
	if european {
		chosen = dayFirst
	}
	t.warn("the date %s can be read in two ways, and was taken as %s", day, chosen.Time(chosen.Sec).Format("2 January 2006"))
	return european
}
