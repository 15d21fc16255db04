package xlsx

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/table"
	"github.com/roscope/roscope/internal/cell"
)

const maxRows = excelize.TotalRows

// book is an open workbook.
type book struct {
	*excelize.File
	file *source.File
	// dayShift is added to a date to make it count from 1900.
	dayShift float64
}

func open(ctx context.Context, f *source.File) (*book, error) {
	if bytes.HasPrefix(f.Data, []byte(compoundMagic)) {
		return nil, errors.New("this is an old Office file (.xls) or has a password; save it as .xlsx without a password, or as CSV")
	}
	if !bytes.Contains(f.Data, []byte("xl/")) || bytes.Contains(f.Data, []byte("xl/workbook.bin")) {
		return nil, errors.New("this kind of spreadsheet is not read; save it as .xlsx or as CSV")
	}
	limit := source.MaxUnpackedBytes(len(f.Data))
	if err := checkParts(ctx, f.Data, limit); err != nil {
		return nil, err
	}
	// With both limits alike, nothing is unpacked to a temporary file.
	file, err := excelize.OpenReader(bytes.NewReader(f.Data), excelize.Options{
		UnzipSizeLimit: int64(limit), UnzipXMLSizeLimit: int64(limit),
	})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut off: %w", err)
	}
	b := &book{File: file, file: f}
	if props, err := file.GetWorkbookProps(); err == nil && props.Date1904 != nil && *props.Date1904 {
		b.dayShift = 1462
	}
	b.showDurationsAsClocks()
	return b, nil
}

var (
	// formatLiteral matches what a number format prints as it is, and its colours and conditions.
	formatLiteral = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]`)
	oneTimeUnit   = regexp.MustCompile(`(?i)^\s*(?:\[(?:h+|m+|s+)\]|s+)(?:[.,]0+)?\s*$`)
)

// showDurationsAsClocks replaces the formats that show a time as one number,
// such as "[s].000", since the cell holds days and would pass for that number.
func (b *book) showDurationsAsClocks() {
	if b.Styles == nil || b.Styles.NumFmts == nil {
		return
	}
	for _, format := range b.Styles.NumFmts.NumFmt {
		positive, _, _ := strings.Cut(formatLiteral.ReplaceAllString(format.FormatCode, ""), ";")
		if oneTimeUnit.MatchString(positive) {
			format.FormatCode = "[h]:mm:ss"
		}
	}
}

// damage warns of sheets whose XML breaks off, where excelize stops in silence.
func (b *book) damage() (warnings []string) {
	for key, value := range b.Pkg.Range {
		name, _ := key.(string)
		content, _ := value.([]byte)
		if strings.HasPrefix(name, "xl/worksheets/sheet") && !bytes.HasSuffix(bytes.TrimSpace(content), []byte("worksheet>")) {
			warnings = append(warnings, name+" in the workbook is cut off; its last rows may be absent")
		}
	}
	slices.Sort(warnings)
	return warnings
}

// asText returns the first rows of a sheet as a tab-separated file and the
// options to read it with. The file is nil for an empty sheet.
func (b *book) asText(sheet string, options table.Options, rows int, step func(float64) error) (*source.File, table.Options, error) {
	const rowsPerStep, halfwayRows = 256, 100_000
	r, err := b.newRowReader(sheet)
	if err != nil {
		return nil, options, err
	}
	var text []byte
	widest, mostBytes := 0, source.MaxUnpackedBytes(len(b.file.Data))
	for row := 1; row <= rows && r.raw.Next(); row++ {
		cells, err := r.cells(row)
		if err == nil && row%rowsPerStep == 0 {
			// The number of rows is not known beforehand.
			err = step(float64(row) / float64(row+halfwayRows))
		}
		if err == nil {
			err = source.CheckFilled(float64(row)*float64(widest), len(b.file.Data))
		}
		if err != nil {
			return nil, options, fmt.Errorf("row %d: %w", row, err)
		}
		for _, c := range cells {
			// Many cells may stand for one long text.
			if text = append(cell.AppendQuoted(text, c), '\t'); len(text) > mostBytes {
				return nil, options, source.TooLarge("row %d: the cells hold over %d MiB, which is the limit for a workbook of this size", row, mostBytes>>20)
			}
		}
		// Empty cells at the end of a row are not stored.
		widest = max(widest, len(cells))
		text = append(text, strings.Repeat("\t", widest-len(cells))...)
		text = append(bytes.TrimSuffix(text, []byte{'\t'}), '\n')
	}
	if err := r.raw.Error(); err != nil || widest == 0 {
		return nil, options, err
	}
	// One column may hold whole lines of text that were never split.
	options.Workbook = !b.file.FirstEdition
	if options.Encoding = "utf-8"; widest > 1 {
		options.Separator = "\t"
	}
	return &source.File{Name: sheet, Data: text, RateHz: b.file.RateHz, FirstEdition: b.file.FirstEdition}, options, nil
}

// rowReader reads values as they are stored, so with all their digits. Dates
// and times are stored as days, and only the way they are shown tells them from
// numbers; so the first rows are also read as shown.
type rowReader struct {
	raw, shown *excelize.Rows
	dayShift   float64
	styles     []style // by column, of its last number that was read as shown
}

type style byte

const (
	plainStyle style = iota
	dateStyle
	timeStyle
)

func (b *book) newRowReader(sheet string) (r *rowReader, err error) {
	r = &rowReader{dayShift: b.dayShift}
	if r.raw, err = b.Rows(sheet); err != nil {
		return nil, err
	}
	r.shown, err = b.Rows(sheet)
	return r, err
}

var shownDate = regexp.MustCompile(`^\w+[-/. ]\w+[-/., ]+\d+$|^\d+-\pL{3}$`)

func (r *rowReader) cells(row int) ([]string, error) {
	const styledRows = 500
	cells, err := r.raw.Columns(excelize.Options{RawCellValue: true})
	var shown []string
	if err == nil && row <= styledRows && r.shown.Next() {
		shown, err = r.shown.Columns()
	}
	r.styles = append(r.styles, make([]style, max(0, len(cells)-len(r.styles)))...)
	for i, c := range cells {
		if i >= len(shown) && r.styles[i] == plainStyle {
			continue
		}
		days, notNumber := strconv.ParseFloat(c, 64)
		if notNumber != nil || !(days >= 0 && days < 1e6) {
			continue
		}
		if i < len(shown) {
			r.styles[i] = styleOf(shown[i])
		}
		if r.styles[i] != plainStyle {
			cells[i] = r.clockText(days, r.styles[i])
		}
	}
	return cells, err
}

func styleOf(shown string) style {
	_, isNumber := cell.Number([]byte(shown), cell.Point)
	switch {
	case strings.Contains(shown, ":"):
		return timeStyle
	case !isNumber && shownDate.MatchString(shown):
		return dateStyle
	}
	return plainStyle
}

// clockText writes a count of days as a date, a date and time, or a duration.
func (r *rowReader) clockText(days float64, s style) string {
	const longestDurationDays = 400
	if days < longestDurationDays {
		micros := int64(math.Round(days * cell.DaySec * 1e6))
		return fmt.Sprintf("%d:%02d:%02d.%06d", micros/3600e6, micros/60e6%60, micros/1e6%60, micros%1e6)
	}
	moment := cell.Clock{}.Time(cell.SpreadsheetSec(days + r.dayShift))
	if s == dateStyle && days == math.Floor(days) {
		return moment.Format("2006-01-02")
	}
	return moment.Format("2006-01-02 15:04:05.000000")
}
