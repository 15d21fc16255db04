// Package table reads and writes recordings as rows and columns of text.
//
// Reading has three steps. The layout is a dialect's, or is guessed from the first rows
// (separator.go, layout.go, notation.go). One pass then parses all rows into
// columns (parse.go). Last, the time columns are found (timecolumn.go), and the
// others become channels (channels.go) or events (events.go, list.go).
package table

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/format/internal/dialect"
	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// None says of a row or column in Options that there is none.
const None = -1

// Options are format.TableOptions, which see. A zero field is guessed.
type Options struct {
	Separator, DecimalMark, Encoding string
	HeaderRow, UnitRow, FirstDataRow int
	TimeColumn                       int
	TimeUnit                         string
	// Workbook is set for the text of a sheet, whose numeric cells have a decimal
	// point whatever its text cells have.
	Workbook bool
}

// ErrNoRows is wrapped by the error for text that holds no table.
var ErrNoRows = errors.New("no rows of numbers were found")

// Detect reports whether the file is text other than XML or JSON.
func Detect(f *source.File) bool {
	head := cell.Head(f.Data)
	markup := bytes.HasPrefix(head, []byte("[{")) || bytes.IndexAny(head, "<{") == 0
	return len(head) > 0 && !markup
}

// Read reads a table of samples, or a list of events.
func Read(ctx context.Context, f *source.File, options Options) (*signal.Recording, error) {
	t, err := load(ctx, f, options, math.MaxInt)
	if err != nil {
		return nil, err
	}
	if t.findAxes(false); t.listed {
		return t.list()
	}
	return t.recording()
}

// ReadEvents reads a table as a list of events, however its times are spaced.
func ReadEvents(ctx context.Context, f *source.File, options Options) (*signal.Recording, error) {
	t, err := load(ctx, f, options, math.MaxInt)
	if err != nil {
		return nil, err
	}
	if t.findAxes(true); t.hasEventsColumn() {
		return t.recording()
	}
	if len(t.times) > 0 && !t.listed && t.find(labelField) == nil && timeaxis.SpacingOf(t.times[0].values).Even > 0.99 &&
		len(t.others()) > 0 {
		return nil, errors.New("the table holds evenly spaced samples, not events")
	}
	return t.list()
}

// table is one file on its way to a recording.
type table struct {
	file    *source.File
	options Options
	text    cell.Text
	layout  layout
	columns []*column
	rows    rowNumbers
	times   []*timeColumn // from left to right
	// turned is set if text has the file's rows as tab-separated columns.
	turned bool
	// absolute is set if the times are those of a clock.
	absolute bool
	// listed is set if the rows are events, and not samples.
	listed bool
	// cycles is set if those events are compressions or breaths.
	cycles *cycles
	// dialect is nil for a plain table.
	dialect  *dialect.Table
	warnings []string
}

// load parses up to maxRows rows and finds the time columns.
func load(ctx context.Context, f *source.File, options Options, maxRows int) (*table, error) {
	t, err := newTable(ctx, f, options)
	if err != nil {
		return nil, err
	}
	return t, t.analyse(ctx, maxRows)
}

func newTable(ctx context.Context, f *source.File, options Options) (*table, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	text, err := cell.Decode(f.Data, options.Encoding)
	if err != nil {
		return nil, err
	}
	t := &table{file: f, options: options, text: text, warnings: text.Warnings}
	if err := t.adopt(ctx); err != nil {
		return nil, err
	}
	if t.chooseSeparator(); t.dialect == nil {
		t.turnIfWide()
	}
	return t, nil
}

func (t *table) analyse(ctx context.Context, maxRows int) error {
	if err := t.findLayout(); err != nil {
		return err
	}
	if err := t.parse(ctx, maxRows); err != nil {
		return err
	}
	if t.dialect != nil {
		t.applyFactors()
	}
	return t.findTimes()
}

func (o Options) check() error {
	_, knownUnit := heading.UnitsPerSec[o.TimeUnit]
	switch {
	case len(o.Separator) > 1 || o.Separator == `"`:
		return fmt.Errorf("the separator %q is not one ASCII character other than a quote", o.Separator)
	case o.DecimalMark != "" && o.DecimalMark != "." && o.DecimalMark != ",":
		return fmt.Errorf("the decimal mark %q is neither a point nor a comma", o.DecimalMark)
	case o.TimeUnit != "" && o.TimeUnit != heading.SampleUnit && !knownUnit:
		return fmt.Errorf("the time unit %q is none of s, ms, us, ns, min, h, d and sample", o.TimeUnit)
	case min(o.HeaderRow, o.UnitRow, o.TimeColumn, o.FirstDataRow-1) < None:
		return errors.New("rows and columns are counted from 1")
	case o.FirstDataRow > 0 && max(o.HeaderRow, o.UnitRow) >= o.FirstDataRow:
		return fmt.Errorf("the header and the units must lie above the first row of data, row %d", o.FirstDataRow)
	}
	return nil
}

func (t *table) warn(format string, args ...any) {
	t.warnings = append(t.warnings, fmt.Sprintf(format, args...))
}

func (t *table) tell(rows cell.Tally, what string) {
	t.warnings = append(t.warnings, rows.Warnings(what)...)
}

func (t *table) scanner() *cell.Scanner {
	if t.turned {
		return cell.NewScanner(t.text.Bytes, '\t')
	}
	return cell.NewScanner(t.text.Bytes, t.layout.separator)
}

// PreviewRows is how many rows Preview may look at.
const PreviewRows = 2 * sampleRows

// Preview returns the first rows as cells, and the options with every guess
// filled in that can be made from the beginning of the file.
func Preview(ctx context.Context, f *source.File, options Options) ([][]string, Options, error) {
	const shownRows = 50
	t, err := newTable(ctx, f, options)
	if err != nil {
		return nil, Options{}, err
	}
	// A table that cannot be read is still shown, so that it can be corrected.
	if err := t.analyse(ctx, sampleRows); err != nil && ctx.Err() != nil {
		return nil, Options{}, err
	}
	var rows [][]string
	for s := t.scanner(); len(rows) < min(t.layout.firstData, sampleRows)+shownRows && s.Next(); {
		rows = append(rows, s.Strings())
	}
	guess := Options{
		Separator:    string(t.layout.separator),
		DecimalMark:  string(cmp.Or(t.layout.mark, cell.Point)),
		Encoding:     t.text.Encoding,
		HeaderRow:    cmp.Or(t.layout.header, None),
		UnitRow:      cmp.Or(t.layout.units, None),
		FirstDataRow: t.layout.firstData,
		TimeColumn:   None,
	}
	if t.findAxes(false); len(t.times) > 0 {
		if guess.TimeColumn = t.times[0].index + 1; !t.times[0].axis.InTicks() {
			guess.TimeUnit = t.times[0].axis.Unit
		}
	}
	return rows, guess, nil
}
