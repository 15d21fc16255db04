// Package workbook writes tables as the sheets of an xlsx file.
package workbook

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/roscope/roscope/app/internal/table"
)

// Sheet is a table under the name of its tab.
type Sheet struct {
	Name  string
	Table table.Table
	// FrozenColumns is how many columns stay in view, as the header does, while the rest scrolls.
	FrozenColumns int
}

// Write writes a workbook of one or more sheets. A number is a number, and a missing or infinite
// one an empty cell. A text is a text whatever it begins with, and never a formula.
func Write(w io.Writer, sheets ...Sheet) (err error) {
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	if err := file.SetSheetName(file.GetSheetName(0), sheets[0].Name); err != nil {
		return err
	}
	if err := file.SetDocProps(&excelize.DocProperties{Creator: "roscope"}); err != nil {
		return err
	}
	for _, sheet := range sheets {
		if err := sheet.addTo(file); err != nil {
			return fmt.Errorf("the sheet %s: %w", sheet.Name, err)
		}
	}
	return file.Write(w)
}

func (s Sheet) addTo(file *excelize.File) error {
	if rows := s.Table.Rows(); rows >= excelize.TotalRows {
		return fmt.Errorf("it has %d rows, and xlsx holds %d; write CSV instead", rows, excelize.TotalRows-1)
	}
	if _, err := file.NewSheet(s.Name); err != nil {
		return err
	}
	stream, err := file.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	if err := s.writeHeader(file, stream); err != nil {
		return err
	}
	cells := make([]any, len(s.Table))
	for row := range s.Table.Rows() {
		for i, column := range s.Table {
			cells[i] = cell(column, row)
		}
		if err := stream.SetRow("A"+strconv.Itoa(row+2), cells); err != nil {
			return err
		}
	}
	return stream.Flush()
}

// writeHeader sets the columns' widths, and writes their names in a bold row that stays in view.
func (s Sheet) writeHeader(file *excelize.File, stream *excelize.StreamWriter) error {
	bold, err := file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	var names []any
	for i, column := range s.Table {
		names = append(names, excelize.Cell{StyleID: bold, Value: column.Name})
		if err := stream.SetColWidth(i+1, i+1, width(column)); err != nil {
			return err
		}
	}
	firstFree, err := excelize.CoordinatesToCellName(s.FrozenColumns+1, 2)
	if err != nil {
		return err
	}
	panes := &excelize.Panes{Freeze: true, XSplit: s.FrozenColumns, YSplit: 1, TopLeftCell: firstFree, ActivePane: "bottomRight"}
	if s.FrozenColumns == 0 {
		panes.ActivePane = "bottomLeft"
	}
	return errors.Join(stream.SetPanes(panes), stream.SetRow("A1", names))
}

// width returns a column's width in letters.
func width(column table.Column) float64 {
	const least, most, margin = 8, 100, 2
	letters := max(least, utf8.RuneCountInString(column.Name))
	for _, text := range column.Texts {
		letters = max(letters, utf8.RuneCountInString(text))
	}
	return float64(min(letters, most) + margin)
}

// cell returns a value as excelize takes it, with nil for an empty cell. A number has the twelve digits of CSV.
func cell(column table.Column, row int) any {
	if column.Texts != nil {
		if column.Texts[row] == "" {
			return nil
		}
		return column.Texts[row]
	}
	v := column.Numbers[row]
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v+0, 'g', 12, 64), 64) // it reads what it wrote
	return rounded
}
