package groupsheet

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/internal/cell"
)

// Entry is what is to be written into the row of one case.
type Entry struct {
	// Files are its case file, if any, and then its recordings.
	Files []string
	// Cells go under the headings that are their names. The group's is GroupColumn.
	Cells []cases.Field
}

// Note makes entries in a folder's sheet, and returns its path. It makes the file, the rows and the
// columns that are missing, and keeps all other cells.
func Note(folder string, entries ...Entry) (path string, err error) {
	g := grid{cells: [][]string{{caseColumn, GroupColumn}}, separator: ','}
	existing := find(folder, FileName)
	path = cmp.Or(existing, filepath.Join(folder, FileName))
	if existing != "" {
		if g, err = readGrid(existing); err != nil {
			return "", fmt.Errorf("cannot add to %s: %w", path, err)
		}
	}
	sheet := Sheet{Path: path}
	sheet.takeRows(g)
	for _, entry := range entries {
		line := len(g.cells)
		if rows := sheet.rowsOf(entry.Files); len(rows) > 0 {
			line = rows[0].line - 1
		} else {
			g.cells = append(g.cells, nil)
			g.set(line, caseColumn, filepath.Base(entry.Files[0]))
		}
		for _, f := range entry.Cells {
			g.set(line, f.Name, f.Value)
		}
	}
	return path, safefile.Write(path, g.write)
}

// set fills a row's cell under a heading. A new heading goes after the longest row.
func (g *grid) set(line int, heading, text string) {
	put := func(line, column int, text string) {
		row := g.cells[line]
		g.cells[line] = append(row, make([]string, max(0, column+1-len(row)))...)
		g.cells[line][column] = text
	}
	if g.column(heading) < 0 {
		put(g.header, g.width(), heading)
	}
	put(line, g.column(heading), text)
}

func (g grid) width() int {
	return len(slices.MaxFunc(g.cells[g.header:], func(a, b []string) int { return len(a) - len(b) }))
}

// write writes UTF-8. Unless that is plain ASCII it begins with a byte order mark, by which Excel knows it.
func (g grid) write(w io.Writer) error {
	var text []byte
	width := g.width()
	for line, row := range g.cells {
		if line >= g.header {
			row = slices.Concat(row, make([]string, width-len(row)))
		}
		for i, content := range row {
			if i > 0 {
				text = append(text, g.separator)
			}
			if math.IsNaN(cell.AnyNumber([]byte(content))) { // a negative number stays a number
				content = cell.Guard(content)
			}
			text = cell.AppendQuoted(text, content)
		}
		text = append(text, '\n')
	}
	if slices.ContainsFunc(text, func(b byte) bool { return b >= 0x80 }) {
		text = append([]byte("\uFEFF"), text...)
	}
	_, err := w.Write(text)
	return err
}
