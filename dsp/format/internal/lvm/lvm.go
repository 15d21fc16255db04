// Package lvm reads LabVIEW Measurement files: a file header, and segments that
// each have a header of tagged lines, a row of names, and rows of samples.
package lvm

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

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

const (
	magic = "LabVIEW Measurement"
	xName = "X_Value"
)

// Detect reports whether the file begins as a LabVIEW Measurement file does.
func Detect(f *source.File) bool { return bytes.HasPrefix(cell.Head(f.Data), []byte(magic)) }

// Read joins the segments, and makes events of the comments.
func Read(ctx context.Context, f *source.File, encoding string) (*signal.Recording, error) {
	text, err := cell.Decode(f.Data, encoding)
	if err != nil {
		return nil, err
	}
	p := parser{tags: tags{}}
	if err := p.parse(ctx, f, text.Bytes); err != nil {
		return nil, err
	}
	var blocks []grid.Block
	originSec := p.segments[0].absoluteOrigin()
	if f.FirstEdition {
		originSec = 0
	}
	for i, s := range p.segments {
		s.firstEdition = f.FirstEdition
		b, err := s.place(f.RateHz, originSec)
		if err != nil {
			return nil, fmt.Errorf("segment %d: %w", i+1, err)
		}
		switch start := b.Channels[0].StartSec; {
		case i == 0:
		case start > blocks[i-1].Channels[0].StartSec:
			b.ShiftSec = blocks[i-1].ShiftSec // the times go on from segment to segment
		default:
			b.ShiftSec = s.tags.clockSec(1) - p.segments[0].tags.clockSec(1)
		}
		blocks = append(blocks, b)
	}
	r, err := grid.Join(blocks)
	if err != nil {
		return nil, err
	}
	if sec := p.segments[0].tags.clockSec(1); !math.IsNaN(sec) {
		r.Start = cell.Clock{}.Time(sec)
	} else if originSec != 0 && originSec < 1e11 {
		r.Start = cell.Clock{}.Time(originSec - cell.LabVIEWEpochSec)
	}
	r.Warnings = slices.Concat(text.Warnings, p.warnings, r.Warnings, grid.RateWarnings(r.Channels[0].RateHz, f.RateHz))
	return r, nil
}

// tags holds the header lines by their first cell, which stays in place so
// that a value has the index of its column.
type tags map[string][]string

func (t tags) at(tag string, column int) string {
	if column < len(t[tag]) {
		return t[tag][column]
	}
	return ""
}

func (t tags) number(tag string, column int) float64 {
	return cell.AnyNumber([]byte(t.at(tag, column)))
}

// clockSec returns the clock of the channel in a column in seconds since 1970, or NaN.
// LabVIEW's own zero, in 1904, stands for none.
func (t tags) clockSec(column int) float64 {
	if clock, ok := cell.ReadClock([]byte(t.at("Date", column)+" "+t.at("Time", column)), false); ok && clock.HasDate && clock.Sec > 0 {
		return clock.Sec
	}
	return math.NaN()
}

var escape = regexp.MustCompile(`\\[0-9A-F]{2}`)

// unescape restores the separators and line ends, which text holds as a
// backslash and two hexadecimal digits.
func unescape(text string) string {
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		if b, _ := strconv.ParseUint(code[1:], 16, 8); strings.ContainsRune("\t\n\r,\\", rune(b)) {
			return string(rune(b))
		}
		return code
	})
}

type parser struct {
	// tags are those in force: a segment's header need only state what changes.
	tags     tags
	segments []*segment
	// current takes the rows, and is nil within a header.
	current *segment
	names   []string
	special bool
	// cells counts all that are filled, and width those of the last row.
	cells, width int
	skipped      cell.Tally
	warnings     []string
}

func (p *parser) parse(ctx context.Context, f *source.File, text []byte) error {
	separator := byte('\t')
	if i := bytes.IndexAny(text, "\t,;"); i >= 0 {
		separator = text[i]
	}
	s := cell.NewScanner(text, separator)
	s.IgnoreQuotes = true
	for s.Next() {
		if s.StepDue(p.width) {
			if err := f.StepCells(ctx, s.Fraction(), p.cells); err != nil {
				return fmt.Errorf("row %d: %w", s.Row, err)
			}
		}
		if err := p.row(s); err != nil {
			return fmt.Errorf("row %d: %w", s.Row, err)
		}
	}
	if len(p.segments) == 0 {
		return errors.New("the LabVIEW file has a header but no samples")
	}
	if p.current == nil {
		p.warnings = append(p.warnings, "the file ends in a header with no samples under it")
	}
	p.warnings = append(p.warnings, p.skipped.Warnings("left out as a special block or as text that is no row of samples")...)
	return f.Step(ctx, 1)
}

func (p *parser) row(s *cell.Scanner) error {
	first := string(s.Cells[0])
	switch {
	case p.special || first == "***Start_Special***":
		p.special = first != "***End_Special***"
		p.skipped.Add(s.Row)
	case s.Blank():
	case first == xName:
		p.names, p.current = s.Strings(), nil
	case first == "" || first == "NaN" || !math.IsNaN(cell.AnyNumber(s.Cells[0])):
		return p.samples(s)
	case p.current != nil && !beginsHeader(first):
		p.skipped.Add(s.Row)
	default:
		p.tags[first], p.current = s.Strings(), nil
	}
	return nil
}

func beginsHeader(tag string) bool {
	return slices.Contains([]string{magic, "Channels", "Notes", "Samples", "Date", "Time", "X0"}, tag) ||
		strings.HasPrefix(tag, "Test_") || strings.HasPrefix(tag, "UUT_")
}

func (p *parser) samples(s *cell.Scanner) error {
	if p.current == nil {
		next, err := newSegment(p.tags, p.names, len(s.Cells))
		if err != nil {
			return err
		}
		if n := len(p.segments); n > 0 && p.segments[n-1].goesOnIn(next, cell.AnyNumber(s.Cells[0])) {
			p.current = p.segments[n-1]
		} else {
			p.segments, p.current = append(p.segments, next), next
		}
	}
	if s.Unended && len(s.Cells) < p.current.lastCells {
		p.warnings = append(p.warnings, fmt.Sprintf("row %d is cut off and was left out", s.Row))
		return nil
	}
	p.current.add(s.Row, s.Cells)
	p.width = len(p.current.names)
	p.cells += p.width
	return source.CheckEvents(len(p.current.comments))
}
