package table

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/internal/cell"
)

// rowNumbers knows where in the file each row of data is.
type rowNumbers struct {
	count int
	jumps []struct{ index, number int }
}

func (r *rowNumbers) add(number int) {
	if n := len(r.jumps); n == 0 || r.jumps[n-1].number+r.count-r.jumps[n-1].index != number {
		r.jumps = append(r.jumps, struct{ index, number int }{r.count, number})
	}
	r.count++
}

func (r *rowNumbers) number(index int) int {
	jump := r.jumps[sort.Search(len(r.jumps), func(i int) bool { return r.jumps[i].index > index })-1]
	return jump.number + index - jump.index
}

// parser is the one pass over the rows of data.
type parser struct {
	*table
	capacity int
	// labels is the column of labels that Write or WriteEvents made, or -1.
	labels int
	// solid is the number of rows up to the last that is surely no footer.
	solid int
	// previous is the last row that had values.
	previous           [][]byte
	wordy, long, short cell.Tally
}

func (t *table) parse(ctx context.Context, maxRows int) error {
	s := t.dataScanner()
	rest := t.text.Bytes[s.Offset():]
	lines := max(bytes.Count(rest, []byte{'\n'}), bytes.Count(rest, []byte{'\r'})) + 1
	p := parser{table: t, capacity: min(lines, maxRows, len(rest)/max(1, len(t.columns))+1)}
	p.labels = slices.IndexFunc(t.columns, func(c *column) bool { return c.field == labelField && c.Name == "label" || c.isEvents() })
	if err := source.AffordSamples(float64(p.capacity) * float64(len(t.columns))); err != nil {
		return err
	}
	for t.rows.count < maxRows && s.Next() {
		if s.StepDue(len(t.columns)) {
			if err := p.step(ctx, s.Fraction()); err != nil {
				return fmt.Errorf("row %d: %w", s.Row, err)
			}
		}
		if s.Unended && p.isCutOff(s.Cells) {
			t.warn("row %d is cut off and was left out", s.Row)
			break
		}
		if err := p.row(s); err != nil {
			return fmt.Errorf("row %d: %w", s.Row, err)
		}
	}
	p.dropFooter()
	t.tell(p.wordy, "left out as text that is no row of the table")
	t.tell(p.long, "more numbers than the table has columns; the row's samples are missing")
	t.tell(p.short, "fewer cells than the rows before; the last samples are missing")
	return p.step(ctx, 1)
}

// step reports progress, and asks for the room that the irregular rows and the texts need to grow.
func (p *parser) step(ctx context.Context, fraction float64) error {
	const bytesPerEntry = 100
	entries := len(p.rows.jumps)
	for _, c := range p.columns {
		entries += len(c.texts)
	}
	return cmp.Or(p.file.StepCells(ctx, fraction, p.rows.count*len(p.columns)), source.Afford(bytesPerEntry*float64(entries)))
}

func (t *table) checkWidth(columns int) error {
	// Each channel may have a time column of its own.
	if columns > 2*source.MaxChannels+1 {
		return source.TooLarge("the table has %d columns, and the limit is %d channels", columns, source.MaxChannels)
	}
	return nil
}

func (p *parser) row(s *cell.Scanner) error {
	cells, index := s.Cells, p.rows.count
	if isRemark(cells[0]) && !p.columns[0].field.isText() {
		p.wordy.Add(s.Row)
		return nil
	}
	if len(cells) > len(p.columns) {
		var err error
		if cells, err = p.overlong(cells, s.Row); err != nil {
			return err
		}
	}
	values, texts := 0, 0
	for i, text := range cells {
		c := p.columns[i]
		if len(text) == 0 {
			continue
		}
		mark := c.mark
		if mark == cell.Comma && p.hasNumericCells() && bytes.IndexByte(text, cell.Comma) < 0 {
			mark = cell.Point
		}
		value, ok := cell.Number(text, mark)
		if !ok || c.clock != nil || c.field.isText() {
			var isText bool
			if value, ok, isText = p.oddCell(c, text, value, ok); isText {
				c.addText(index, text)
				texts++
			}
			if !ok {
				continue
			}
		}
		if c.values == nil {
			c.values = make([]float64, 0, p.capacity)
		}
		c.pad(index)
		c.values = append(c.values, value)
		values++
	}
	p.keep(s, cells, values, texts)
	return nil
}

// oddCell reads a cell off the fast path. A number in a column of labels is
// kept both ways until it is known which the column holds.
func (p *parser) oddCell(c *column, text []byte, number float64, isNumber bool) (value float64, isValue, isText bool) {
	switch {
	case c.field.isText():
		return number, isNumber, true
	case isNumber:
		return 0, false, true
	}
	if value, ok := p.otherValue(c, text); ok {
		return value, true, false
	}
	return 0, false, !cell.Missing(text)
}

// keep counts the row just stored as a row of data, or takes it back.
func (p *parser) keep(s *cell.Scanner, cells [][]byte, values, texts int) {
	index, width := p.rows.count, len(p.columns)
	switch {
	case values == 0 && texts > 0 && width > 1 && !p.isEventRow(cells):
		p.wordy.Add(s.Row)
		p.truncate(index)
		return
	case values == 0 && len(cells) == 1 && width > 1:
		return
	}
	p.rows.add(s.Row)
	key := p.columns[min(p.layout.key, width-1)]
	keyIsText := len(key.texts) > 0 && len(key.values) <= index && key.index < len(cells) && !cell.Missing(cells[key.index])
	if p.isEventRow(cells) || (!keyIsText && (len(cells) > 1 || len(p.previous) <= 1) && !s.Blank()) {
		p.solid = p.rows.count
	}
	if values == 0 {
		return
	}
	if p.solid == p.rows.count && p.lacksValues(cells) {
		p.short.Add(s.Row)
	}
	p.previous = append(p.previous[:0], cells...)
}

// isEventRow reports whether the row has an event's label, and so may not be
// passed over.
func (p *parser) isEventRow(cells [][]byte) bool {
	i := p.labels
	return i > 0 && i < len(cells) && len(cells[i]) > 0 && (string(cells[i]) != p.columns[i].Name || kindOf(cells[0]) != textCell)
}

// lacksValues reports whether the row ends where the one before had values.
func (p *parser) lacksValues(cells [][]byte) bool {
	return len(cells) < len(p.previous) && slices.ContainsFunc(p.previous[len(cells):], func(c []byte) bool { return kindOf(c) == valueCell })
}

// overlong deals with cells beyond the last column. Text there is a comment,
// but numbers mean that rows have run together, and none can be trusted.
func (p *parser) overlong(cells [][]byte, number int) ([][]byte, error) {
	for len(cells) > len(p.columns) && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	if len(cells) > len(p.columns) && kindOf(cells[len(cells)-1]) == valueCell {
		p.long.Add(number)
		return make([][]byte, len(p.columns)), nil
	}
	for len(p.columns) < len(cells) {
		p.columns = append(p.columns, &column{index: len(p.columns), mark: p.layout.mark})
	}
	return cells, p.checkWidth(len(cells))
}

// isCutOff reports whether a last row without a line end lacks cells, or ends
// in a number shorter than every one above it.
func (p *parser) isCutOff(cells [][]byte) bool {
	if len(p.previous) == 0 || kindOf(cells[0]) == textCell && len(cells) > 1 {
		return false
	}
	last := len(cells) - 1
	if p.lacksValues(cells) {
		return len(cells) > 1 || bytes.IndexAny(cells[0], "0123456789-") == 0
	}
	if last >= len(p.previous) || kindOf(p.previous[last]) != valueCell || p.columns[last].field.isText() {
		return false
	}
	const enough = 20
	decimals := func(c []byte) int {
		return len(c) - bytes.IndexByte(append(bytes.Clone(c), p.columns[last].mark), p.columns[last].mark)
	}
	want, seen := decimals(p.previous[last]), 0
	for s := p.dataScanner(); seen < 10*enough && s.Next() && !s.Unended; {
		if last < len(s.Cells) && kindOf(s.Cells[last]) == valueCell {
			if decimals(s.Cells[last]) != want {
				return false
			}
			seen++
		}
	}
	return seen >= enough && decimals(cells[last]) < want && (len(cells[last]) == 0 || string(cells[last]) == "-" || !math.IsNaN(cell.AnyNumber(cells[last])))
}

func (t *table) truncate(rows int) {
	for _, c := range t.columns {
		c.truncate(rows)
	}
}

// dropFooter takes back the last rows if they are blank or begin with text, as
// a row of totals does.
func (p *parser) dropFooter() {
	for i := p.solid; i < p.rows.count; i++ {
		if slices.ContainsFunc(p.columns, func(c *column) bool { return c.has(i) }) {
			p.wordy.Add(p.rows.number(i))
		}
	}
	p.rows.count = p.solid
	p.truncate(p.solid)
}
