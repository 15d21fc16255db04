package table

import "github.com/roscope/roscope/internal/cell"

// turnIfWide makes columns of the rows, if the table is a few long rows of
// numbers that may each begin with a name.
func (t *table) turnIfWide() {
	const mostRows, leastColumns = 32, 128
	var rows [][][]byte
	longest := 0
	for s := t.scanner(); ; {
		next := sample(s, 1)
		if len(next) == 0 {
			break
		}
		row := next[0]
		if len(rows) == mostRows || row.values < leastColumns || row.texts > 1 {
			return
		}
		rows, longest = append(rows, row.cells), max(longest, len(row.cells))
	}
	if len(rows) == 0 {
		return
	}
	var text []byte
	for i := range longest {
		for _, row := range rows {
			if i < len(row) {
				text = cell.AppendQuoted(text, string(row[i]))
			}
			text = append(text, '\t')
		}
		text[len(text)-1] = '\n'
	}
	t.text.Bytes, t.turned = text, true
	t.warn("the signals run along the rows; the table was turned, and its columns count as rows")
}
