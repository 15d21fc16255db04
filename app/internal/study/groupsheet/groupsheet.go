// Package groupsheet reads and writes groups.csv, the sheet that gives the cases of a folder their
// groups and fields (docs/case-file.md). It takes the file as any spreadsheet program saves it.
package groupsheet

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/internal/cell"
)

// FileName is the sheet's name, which may have any capitals.
const FileName = "groups.csv"

// GroupColumn is the heading of the groups.
const GroupColumn = "group"

const (
	// workbookName is that of the workbook from which a sheet may have been saved.
	workbookName = "groups.xlsx"
	maxBytes     = 4 << 20
	caseColumn   = "case"
)

// IsSheet reports whether a file's name is that of the sheet or of its workbook. Neither is a case.
func IsSheet(path string) bool {
	name := filepath.Base(path)
	return strings.EqualFold(name, FileName) || strings.EqualFold(name, workbookName)
}

// Sheet is a folder's sheet. The zero value is that of a folder without one.
type Sheet struct {
	// Path is "" if there is no such file.
	Path string
	// Warnings tell what of the file is not used. Each begins with the file's name.
	Warnings []string

	rows []row
}

// A row is what the sheet says of one case. It has no field whose cell is empty.
type row struct {
	line        int
	name, group string
	fields      []cases.Field
}

// In reads the sheet of a folder. One that cannot be read has no rows, and says why in its Warnings.
func In(folder string) Sheet {
	s := Sheet{Path: find(folder, FileName)}
	if s.Path == "" {
		if workbook := find(folder, workbookName); workbook != "" {
			s.Warnings = []string{filepath.Base(workbook) + " is not read: save it as " + FileName}
		}
		return s
	}
	g, err := readGrid(s.Path)
	if err != nil {
		s.Warnings = []string{fmt.Sprintf("%s is not used: %v", filepath.Base(s.Path), err)}
		return s
	}
	s.takeRows(g)
	return s
}

// find returns the path of the folder's file of that name, or else of one with other capitals, or "".
func find(folder, name string) (path string) {
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed shows no sheet
	for _, entry := range entries {
		if entry.Name() == name || path == "" && strings.EqualFold(entry.Name(), name) {
			path = filepath.Join(folder, entry.Name())
		}
	}
	return path
}

func (s *Sheet) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, filepath.Base(s.Path)+": "+fmt.Sprintf(format, args...))
}

// takeRows fills in the rows. A group that differs from an earlier one only in its capitals is that one.
func (s *Sheet) takeRows(g grid) {
	header := g.cells[g.header]
	if g.column(GroupColumn) < 0 {
		s.warn("it has no column %q, and so gives fields only", GroupColumn)
	}
	spellings := map[string]string{}
	leftOut := map[int]bool{}
	for i := g.header + 1; i < len(g.cells); i++ {
		r := row{line: i + 1}
		for column, text := range g.cells[i] {
			switch {
			case text == "":
			case column >= len(header) || header[column] == "" || g.column(header[column]) != column:
				if !leftOut[column] {
					s.warn("column %d is left out, with %q in row %d: it has no heading of its own", column+1, text, r.line)
				}
				leftOut[column] = true
			case strings.EqualFold(header[column], caseColumn):
				r.name = text
			case strings.EqualFold(header[column], GroupColumn):
				if spellings[strings.ToLower(text)] == "" {
					spellings[strings.ToLower(text)] = text
				}
				r.group = spellings[strings.ToLower(text)]
			default:
				r.fields = append(r.fields, cases.Field{Name: header[column], Value: text})
			}
		}
		if r.name != "" {
			s.rows = append(s.rows, r)
		} else if r.group != "" || len(r.fields) > 0 {
			s.warn("row %d names no case", r.line)
		}
	}
}

// A grid is all the cells of a file, by row.
type grid struct {
	cells [][]string
	// header is the index of the row of headings.
	header    int
	separator byte
}

// column returns the index of the first column with that heading, in any capitals, or −1.
func (g grid) column(heading string) int {
	return slices.IndexFunc(g.cells[g.header], func(text string) bool { return strings.EqualFold(text, heading) })
}

// readGrid reads a file with the separator under which its earliest row has the heading case.
// The error does not name the file.
func readGrid(path string) (grid, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return grid{}, errors.Unwrap(err)
	case !info.Mode().IsRegular() || info.Size() > maxBytes:
		return grid{}, fmt.Errorf("it is no file of up to %d MiB", maxBytes>>20)
	}
	data := safefile.Head(path, maxBytes)
	if int64(len(data)) < info.Size() {
		return grid{}, errors.New("it cannot be read")
	}
	text, err := cell.Decode(data, "")
	if err != nil {
		return grid{}, err
	}
	var best grid
	for _, separator := range []byte(",;\t") {
		g := grid{cells: split(text.Bytes, separator), separator: separator}
		for g.header < len(g.cells) && g.column(caseColumn) < 0 {
			g.header++
		}
		if g.header < len(g.cells) && (best.cells == nil || g.header < best.header) {
			best = g
		}
	}
	if best.cells == nil {
		return grid{}, fmt.Errorf("no column has the heading %q. Begin it with the row %s,%s", caseColumn, caseColumn, GroupColumn)
	}
	return best, nil
}

func split(text []byte, separator byte) (cells [][]string) {
	for scanner := cell.NewScanner(text, separator); scanner.Next(); {
		row := scanner.Strings()
		for i := range row {
			row[i] = strings.TrimSpace(cell.Unguard(row[i]))
		}
		cells = append(cells, row)
	}
	return cells
}
