package table

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/internal/cell"
)

// stackedHeader recognises a header of several rows: the first names the time
// and groups of columns, and the rows under it go on with the names or give
// units. It returns the rows from the first down, or nil.
func (t *table) stackedHeader(above, data []sampleRow) []sampleRow {
	const mostRows = 8
	if len(data) == 0 || t.layout.separator == cell.Spaces || t.options.HeaderRow == None {
		return nil
	}
	for top := len(above) - 2; top >= max(0, len(above)-mostRows); top-- {
		row, under := above[top], above[top+1]
		if under.number != row.number+1 || under.values > 0 || len(under.cells) < len(data[0].cells) || len(under.cells[0]) > 0 {
			return nil
		}
		if len(row.cells[0]) == 0 {
			continue
		}
		chosen := t.options.HeaderRow == 0 || t.options.HeaderRow == row.number
		hasAxes := slices.ContainsFunc(under.cells, func(c []byte) bool { return bytes.EqualFold(c, []byte("X")) })
		if chosen && timeHeadings(row) > 0 && len(row.cells) >= len(data[0].cells) && (hasAxes || !under.isUnits()) {
			return above[top:]
		}
		break
	}
	return nil
}

// stackedNames joins the first two rows of such a header. An empty cell of the
// first stands for the group on its left. The units may be in any row under it.
func stackedNames(rows []sampleRow) (names, units []string) {
	group := ""
	for i, top := range rows[0].cells {
		name, unit := string(top), ""
		for k, row := range rows[1:] {
			if i >= len(row.cells) || len(row.cells[i]) == 0 {
				continue
			}
			// One letter under a group is an axis, even if it is also a unit.
			text := string(row.cells[i])
			isAxis := k == 0 && len(text) == 1 && (name == "" || i+1 < len(rows[0].cells) && len(rows[0].cells[i+1]) == 0)
			if isRatio := k > 0 && strings.Contains(text, "/"); isRatio || heading.IsUnit(heading.Unbracket(text)) && !isAxis {
				unit = cmp.Or(unit, text)
			} else if k == 0 {
				name = withPart(cmp.Or(name, group), text)
			}
		}
		group = cmp.Or(string(top), group)
		names, units = append(names, name), append(units, unit)
	}
	return names, units
}

// withPart puts a further part of a name before the unit in the name.
func withPart(name, part string) string {
	if h := heading.Read(name, ""); h.Unit != "" {
		return h.Name + " " + part + " [" + h.Unit + "]"
	}
	return strings.TrimSpace(name + " " + part)
}

// isMarker reports whether a row of words above the data is no header, but the
// first of many that begin alike and go on differently, as "BS, S:54042" does
// before each breath of a ventilator's log.
func isMarker(row sampleRow, data []sampleRow) bool {
	return len(row.cells) > 1 && timeHeadings(row) == 0 && slices.ContainsFunc(data, func(later sampleRow) bool {
		return later.values == 0 && bytes.Equal(later.cells[0], row.cells[0]) && len(later.cells) == len(row.cells) &&
			!slices.EqualFunc(later.cells, row.cells, bytes.Equal)
	})
}

// describedColumn returns the name and the unit that lines such as "Lead,Lead I"
// and "Unit,µV" give the only column of a table.
func describedColumn(above []sampleRow) (name, unit string) {
	for _, row := range above {
		m := description.FindSubmatch(bytes.Join(row.cells, []byte{','}))
		switch {
		case m == nil:
		case len(m[1]) > 0:
			unit = string(m[2])
		default:
			name = string(m[2])
		}
	}
	return name, unit
}

// statesUnit reports whether a line is like "Unit,µV".
func statesUnit(line []byte) bool {
	m := description.FindSubmatch(line)
	return m != nil && len(m[1]) > 0 && heading.IsUnit(string(m[2]))
}

var description = regexp.MustCompile(`(?i)^[#% ]*(?:(units?|einheit|unité)|lead|labels?|signal|channel|ableitung)` +
	` *(?::=|[:=,;\t]) *"?([^",;]+)"?,*$`)
