package format

import (
	"context"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// None, as a row or column in TableOptions, says that the table has none.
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
		{table.Detect, func(ctx context.Context, f *source.File, o Options) (*signal.Recording, error) {
			return table.Read(ctx, f, o.Table.layout())
		}},
	}
}
