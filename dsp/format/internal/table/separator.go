package table

import (
	"bytes"
	"slices"
	"unicode"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/internal/cell"
)

// The layout is guessed from the first rows, within these bounds.
const (
	sampleRows  = 2000
	sampleBytes = 1 << 20
)

// separators are in order of preference: a comma beside semicolons is a
// decimal mark, and a space beside anything else is padding.
var separators = []byte{'\t', ';', '|', ',', cell.Spaces, cell.WholeLine}

// kind is what a cell holds.
type kind byte

const (
	emptyCell kind = iota
	valueCell
	textCell
)

func kindOf(c []byte) kind {
	for _, mark := range []byte{cell.Point, cell.Comma} {
		if _, ok := cell.Number(c, mark); ok {
			return valueCell
		}
	}
	if _, ok := cell.ReadClock(c, false); ok {
		return valueCell
	}
	if cell.Missing(c) {
		return emptyCell
	}
	if _, unit := heading.SplitQuantity(c); unit != "" {
		return valueCell
	}
	return textCell
}

// sampleRow is one of the first rows that is not blank.
type sampleRow struct {
	number        int
	cells         [][]byte
	kinds         []kind
	values, texts int
}

func sample(s *cell.Scanner, rows int) (sampled []sampleRow) {
	for from := s.Offset(); len(sampled) < rows && s.Offset()-from < sampleBytes && s.Next(); {
		if s.Blank() {
			continue
		}
		row := sampleRow{number: s.Row, cells: slices.Clone(s.Cells), kinds: make([]kind, len(s.Cells))}
		for i, c := range s.Cells {
			switch row.kinds[i] = kindOf(c); row.kinds[i] {
			case valueCell:
				row.values++
			case textCell:
				row.texts++
			}
		}
		sampled = append(sampled, row)
	}
	return sampled
}

func (t *table) chooseSeparator() {
	t.text.Bytes = unwrapLines(t.text.Bytes)
	if t.options.Separator != "" {
		t.layout.separator = t.options.Separator[0]
		return
	}
	t.layout.separator = guessSeparator(t.text.Bytes)
}

// unwrapLines undoes what a spreadsheet does to a table whose separator it
// did not know: it keeps each line in one cell, and saves that in quotes.
func unwrapLines(text []byte) []byte {
	var lines []byte
	for s := cell.NewScanner(text, cell.WholeLine); s.Next(); {
		if s.Row == 1 && (text[0] != '"' || bytes.Contains(s.Cells[0], []byte{'\n'}) || !bytes.ContainsAny(s.Cells[0], ",;\t") ||
			bytes.HasPrefix(text, s.Cells[0]) || kindOf(s.Cells[0]) != textCell) {
			return text
		}
		if s.Row == 2 && kindOf(s.Cells[0]) != textCell {
			return text
		}
		lines = append(append(lines, s.Cells[0]...), '\n')
	}
	return lines
}

func guessSeparator(text []byte) byte {
	// A header that begins with a time column settles it.
	for _, separator := range separators[:4] {
		if isPlain(sample(cell.NewScanner(text, separator), 2)) {
			return separator
		}
	}
	scores := make([]float64, len(separators))
	for i, separator := range separators {
		scores[i] = separatorScore(text, separator)
	}
	best := slices.Max(scores)
	if best == 0 {
		return ','
	}
	separator := separators[slices.IndexFunc(scores, func(score float64) bool { return score > 0.6*best })]
	if separator == ',' && scores[len(scores)-1] > 0.9*best && hasOneName(text) {
		return cell.WholeLine
	}
	return separator
}

// separatorScore counts the rows that the separator splits into values.
func separatorScore(text []byte, separator byte) (score float64) {
	if separator != cell.WholeLine && bytes.IndexByte(text[:min(len(text), sampleBytes)], separator) < 0 {
		return 0
	}
	for _, row := range sample(cell.NewScanner(text, separator), sampleRows) {
		switch {
		case row.values == 0 || (len(row.cells) == 1 && separator != cell.WholeLine):
		case separator == cell.Spaces && row.texts > row.values && row.kinds[0] != valueCell: // a sentence
		case row.broken():
			score += 0.01
		default:
			score++
		}
	}
	return score
}

// broken reports whether a cell looks like several, split in the wrong places.
func (r sampleRow) broken() bool {
	for i, c := range r.cells {
		if r.kinds[i] != textCell {
			continue
		}
		wordless := !bytes.ContainsFunc(c, func(r rune) bool { return unicode.IsLetter(r) && r != 'e' && r != 'E' })
		at := bytes.IndexAny(c, "\t;|,")
		if (wordless && bytes.ContainsAny(c, "\t;|, ")) || (at > 0 && kindOf(c[:at]) == valueCell) {
			return true
		}
	}
	return false
}

// hasOneName tells one column with decimal commas from two of whole numbers.
func hasOneName(text []byte) bool {
	rows := sample(cell.NewScanner(text, cell.WholeLine), sampleRows)
	first := slices.IndexFunc(rows, func(r sampleRow) bool { return r.values > 0 })
	if first > 0 {
		above := rows[first-1].cells[0]
		return !bytes.Contains(above, []byte{','}) || statesUnit(above)
	}
	// No whole number is written with a leading zero.
	return slices.ContainsFunc(rows, func(r sampleRow) bool {
		_, fraction, _ := bytes.Cut(r.cells[0], []byte{','})
		return len(fraction) > 1 && fraction[0] == '0'
	})
}
