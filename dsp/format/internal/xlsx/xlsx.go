// Package xlsx reads Excel workbooks. Each sheet is turned into text and read
// as any other table.
package xlsx

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	zipMagic = "PK\x03\x04"
	// An old .xls file and an encrypted workbook are both OLE compound files.
	compoundMagic = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
)

// Detect reports whether the file is a spreadsheet, also of a kind that Read
// can only name.
func Detect(f *source.File) bool {
	has := func(text string) bool { return bytes.Contains(f.Data, []byte(text)) }
	return bytes.HasPrefix(f.Data, []byte(compoundMagic)) ||
		bytes.HasPrefix(f.Data, []byte(zipMagic)) && (has("xl/") || has("opendocument.spreadsheet"))
}

// part is what one sheet gave.
type part struct {
	sheet     string
	recording *signal.Recording
	err       error
	// timed is set if the sheet needed no rate from the user.
	timed bool
}

// Read reads the named sheet or, if sheet is empty, all that are visible and
// hold a table. Where some have times of their own, those without are left out.
func Read(ctx context.Context, f *source.File, sheet string, options table.Options) (*signal.Recording, error) {
	b, err := open(ctx, f)
	if err != nil {
		return nil, err
	}
	defer b.Close()
	names, err := b.choose(sheet)
	if err != nil {
		return nil, err
	}
	var parts []part
	for i, name := range names {
		p := b.read(ctx, name, options, func(fraction float64) error {
			return f.Step(ctx, (float64(i)+fraction)/float64(len(names)))
		})
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if errors.Is(p.err, source.ErrTooLarge) {
			return nil, fmt.Errorf("sheet %q: %w", name, p.err)
		}
		if p.recording != nil || p.err != nil {
			parts = append(parts, p)
		}
	}
	r, err := merge(parts)
	if err != nil {
		return nil, err
	}
	for _, name := range b.GetSheetList() {
		if sheet == "" && !slices.Contains(names, name) {
			r.Warnings = append(r.Warnings, fmt.Sprintf("sheet %q is hidden, and was left out", name))
		}
	}
	r.Warnings = append(r.Warnings, b.damage()...)
	return r, nil
}

// read returns an empty part for an empty sheet.
func (b *book) read(ctx context.Context, sheet string, options table.Options, step func(float64) error) part {
	p := part{sheet: sheet}
	file, options, err := b.asText(sheet, options, maxRows, step)
	if err != nil || file == nil {
		p.err = err
		return p
	}
	p.recording, p.err = table.Read(ctx, file, options)
	if p.timed = p.err == nil; p.timed && file.RateHz != 0 {
		file.RateHz = 0
		_, err := table.Read(ctx, file, options)
		p.timed = err == nil
	}
	return p
}

// merge puts the sheets' channels and events in one recording.
func merge(parts []part) (*signal.Recording, error) {
	if len(parts) == 0 {
		return nil, errors.New("the workbook is empty")
	}
	hasSignals := func(p part) bool { return p.err == nil && len(p.recording.Channels) > 0 }
	anyTimed := slices.ContainsFunc(parts, func(p part) bool { return p.timed && hasSignals(p) })
	// A list of events alone is no success if the signals beside it were not read.
	if !slices.ContainsFunc(parts, hasSignals) {
		failed := slices.IndexFunc(parts, func(p part) bool { return p.err != nil && !errors.Is(p.err, table.ErrNoRows) })
		if failed >= 0 || !slices.ContainsFunc(parts, func(p part) bool { return p.err == nil }) {
			p := parts[max(0, failed)]
			return nil, fmt.Errorf("sheet %q: %w", p.sheet, p.err)
		}
	}
	r := &signal.Recording{}
	for _, p := range parts {
		if anyTimed && !p.timed && (p.err == nil || errors.Is(p.err, source.ErrNeedRate)) {
			p.err = errors.New("it has no time column")
		}
		if p.err != nil {
			r.Warnings = append(r.Warnings, fmt.Sprintf("sheet %q was left out: %v", p.sheet, p.err))
			continue
		}
		add(r, p)
	}
	return r, nil
}

func add(r *signal.Recording, p part) {
	shiftSec := 0.0
	if start := p.recording.Start; r.Start.IsZero() {
		r.Start = start
	} else if !start.IsZero() {
		shiftSec = start.Sub(r.Start).Seconds()
	}
	r.Origin = cmp.Or(r.Origin, p.recording.Origin)
	earlier := r.Channels
	for _, c := range p.recording.Channels {
		if slices.ContainsFunc(earlier, func(other signal.Channel) bool { return other.Name == c.Name }) {
			c.Name += " (" + p.sheet + ")"
		}
		c.StartSec += shiftSec
		r.Channels = append(r.Channels, c)
	}
	for _, e := range p.recording.Events {
		e.TimeSec += shiftSec
		r.Events = append(r.Events, e)
	}
	for _, warning := range p.recording.Warnings {
		r.Warnings = append(r.Warnings, fmt.Sprintf("sheet %q: %s", p.sheet, warning))
	}
}

// Sheet is the beginning, or all, of one sheet as a table of text.
type Sheet struct {
	Name string
	// Names are those of all sheets in the workbook.
	Names   []string
	File    *source.File
	Options table.Options
}

// OpenSheet returns the named sheet, or else the first that is not empty, up
// to the given number of rows if that is not 0.
func OpenSheet(ctx context.Context, f *source.File, sheet string, options table.Options, rows int) (Sheet, error) {
	b, err := open(ctx, f)
	if err != nil {
		return Sheet{}, err
	}
	defer b.Close()
	names, err := b.choose(sheet)
	if err != nil {
		return Sheet{}, err
	}
	s := Sheet{Name: sheet, Names: b.GetSheetList(), File: &source.File{}}
	for _, name := range names {
		file, options, err := b.asText(name, options, cmp.Or(rows, maxRows), func(float64) error { return ctx.Err() })
		if err != nil {
			return Sheet{}, fmt.Errorf("sheet %q: %w", name, err)
		}
		if file != nil {
			s.Name, s.File, s.Options = name, file, options
			break
		}
	}
	return s, nil
}

// choose returns the named sheet, or all that are visible.
func (b *book) choose(sheet string) ([]string, error) {
	names := b.GetSheetList()
	if sheet == "" {
		return slices.DeleteFunc(names, func(name string) bool {
			visible, _ := b.GetSheetVisible(name)
			return !visible
		}), nil
	}
	if !slices.Contains(names, sheet) {
		return nil, fmt.Errorf("there is no sheet %q, only %s", sheet, strings.Join(names, ", "))
	}
	return []string{sheet}, nil
}
