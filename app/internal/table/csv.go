package table

import (
	"bufio"
	"io"
	"strings"
)

// WriteCSV writes a header and the rows. A missing or infinite number is an empty cell.
func (t Table) WriteCSV(w io.Writer) error { return t.write(w, ',') }

// WriteTabbed is WriteCSV with tabs between the cells, which a spreadsheet pastes as columns.
func (t Table) WriteTabbed(w io.Writer) error { return t.write(w, '\t') }

func (t Table) write(w io.Writer, separator byte) error {
	out := bufio.NewWriterSize(w, 1<<16)
	header := make([]string, len(t))
	for i, column := range t {
		header[i] = textCell(column.Name)
	}
	if _, err := out.WriteString(strings.Join(header, string(separator)) + "\n"); err != nil {
		return err
	}
	var line []byte
	for row := range t.Rows() {
		line = line[:0]
		for i, column := range t {
			if i > 0 {
				line = append(line, separator)
			}
			if column.Texts != nil {
				line = append(line, textCell(column.Texts[row])...)
			} else {
				line = appendNumber(line, column.Numbers[row], "")
			}
		}
		line = append(line, '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}

// textCell quotes a text where CSV needs that. One that a spreadsheet would run
// as a formula gets an apostrophe in front.
func textCell(text string) string {
	if text != "" && strings.ContainsAny(text[:1], "=+-@\t\r") {
		text = "'" + text
	}
	if strings.ContainsAny(text, ",;\"\t\r\n") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
