package format

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/labchart"
	"github.com/roscope/roscope/dsp/format/internal/lvm"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/table"
	"github.com/roscope/roscope/dsp/format/internal/xlsx"
	"github.com/roscope/roscope/dsp/signal"
)

// None says of a row or column in TableOptions that the table has none.
const None = table.None

// TimeUnit is the unit of a time column that holds numbers.
type TimeUnit string

// The units of a time column. Times since 1970, and a spreadsheet's count of
// days, are recognised by their size.
const (
	Seconds      TimeUnit = "s"
	Milliseconds TimeUnit = "ms"
	Microseconds TimeUnit = "us"
	Nanoseconds  TimeUnit = "ns"
	Minutes      TimeUnit = "min"
	Hours        TimeUnit = "h"
	Days         TimeUnit = "d"
	SampleNumber TimeUnit = "sample" // needs a rate
)

// TableOptions correct what is guessed of a table's layout. A field that is
// zero is guessed. Rows and columns count from 1, blank ones included.
type TableOptions struct {
	// Separator is one character. A space stands for any run of spaces and
	// tabs, and a line feed for a table of one column.
	Separator string `json:"separator,omitempty" toml:"separator,omitempty"`
	// DecimalMark is "." or ",". The other may group thousands.
	DecimalMark string `json:"decimal_mark,omitempty" toml:"decimal_mark,omitempty"`
	// Encoding is a name that web browsers know, such as "utf-8", "utf-16le",
	// "windows-1252", "macintosh" or "shift_jis".
	Encoding string `json:"encoding,omitempty" toml:"encoding,omitempty"`
	// Sheet is the one sheet of a workbook to read.
	Sheet string `json:"sheet,omitempty" toml:"sheet,omitempty"`
	// HeaderRow, UnitRow and TimeColumn may be None.
	HeaderRow    int      `json:"header_row,omitempty" toml:"header_row,omitzero"`
	UnitRow      int      `json:"unit_row,omitempty" toml:"unit_row,omitzero"`
	FirstDataRow int      `json:"first_data_row,omitempty" toml:"first_data_row,omitzero"`
	TimeColumn   int      `json:"time_column,omitempty" toml:"time_column,omitzero"`
	TimeUnit     TimeUnit `json:"time_unit,omitempty" toml:"time_unit,omitempty"`
}

func (o TableOptions) layout() table.Options {
	return table.Options{
		Separator: o.Separator, DecimalMark: o.DecimalMark, Encoding: o.Encoding,
		HeaderRow: o.HeaderRow, UnitRow: o.UnitRow, FirstDataRow: o.FirstDataRow,
		TimeColumn: o.TimeColumn, TimeUnit: string(o.TimeUnit),
	}
}

// tableReaders lists the formats that hold rows and columns. Any text may be a
// table, so these are tried last.
func tableReaders() []reader {
	return []reader{
		{xlsx.Detect, func(ctx context.Context, f *source.File, o Options) (*signal.Recording, error) {
			return xlsx.Read(ctx, f, o.Table.Sheet, o.Table.layout())
		}},
		{labchart.Detect, func(ctx context.Context, f *source.File, o Options) (*signal.Recording, error) {
			return labchart.Read(ctx, f, o.Table.Encoding)
		}},
		{lvm.Detect, func(ctx context.Context, f *source.File, o Options) (*signal.Recording, error) {
			return lvm.Read(ctx, f, o.Table.Encoding)
		}},
		{table.Detect, func(ctx context.Context, f *source.File, o Options) (*signal.Recording, error) {
			return table.Read(ctx, f, o.Table.layout())
		}},
	}
}

// ErrNotTable is wrapped by the error of PreviewTable and ReadEvents for a file
// in a format that leaves no layout to guess.
var ErrNotTable = errors.New("the file is not a plain table or a workbook")

// TablePreview is the beginning of a table, and how Open would read it.
type TablePreview struct {
	// Rows are the first rows, blank ones included, so that Rows[0] is row 1.
	// They may differ in length.
	Rows [][]string
	// Layout is the options given, with the guesses filled in. Its Sheet is the
	// sheet shown, which in Options would leave out the others. TimeUnit is
	// empty for clock times, and FirstDataRow is 0 if no numbers were found.
	Layout TableOptions
	// Sheets names all sheets of a workbook, and is empty for text.
	Sheets []string
}

// PreviewTable shows how the table at path would be read with the given
// options. It also works for a table that Open refuses.
func PreviewTable(ctx context.Context, path string, options Options) (*TablePreview, error) {
	preview, err := previewTable(ctx, path, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return preview, nil
}

func previewTable(ctx context.Context, path string, options Options) (*TablePreview, error) {
	sheet, err := loadTable(ctx, path, options, table.PreviewRows)
	if err != nil {
		return nil, err
	}
	rows, o, err := table.Preview(ctx, sheet.File, sheet.Options)
	return &TablePreview{Rows: rows, Sheets: sheet.Names, Layout: TableOptions{
		Separator: o.Separator, DecimalMark: o.DecimalMark, Encoding: o.Encoding, Sheet: sheet.Name,
		HeaderRow: o.HeaderRow, UnitRow: o.UnitRow, FirstDataRow: o.FirstDataRow,
		TimeColumn: o.TimeColumn, TimeUnit: TimeUnit(o.TimeUnit),
	}}, err
}

// loadTable returns a text table as a sheet without a name, or the given number
// of rows of a workbook's sheet; 0 stands for all.
func loadTable(ctx context.Context, path string, options Options, rows int) (xlsx.Sheet, error) {
	file, err := load(ctx, path, options)
	switch {
	case err != nil:
		return xlsx.Sheet{}, err
	case len(file.Data) == 0:
		return xlsx.Sheet{}, errEmpty
	case slices.ContainsFunc(fixedReaders(), func(r reader) bool { return r.detect(file) }):
	case xlsx.Detect(file):
		return xlsx.OpenSheet(ctx, file, options.Table.Sheet, options.Table.layout(), rows)
	case table.Detect(file) && !labchart.Detect(file) && !lvm.Detect(file):
		return xlsx.Sheet{File: file, Options: options.Table.layout()}, nil
	}
	return xlsx.Sheet{}, ErrNotTable
}
