// Package labchart reads the text export of ADInstruments LabChart: blocks of
// tab-separated rows, each under a header of "Key=" lines.
package labchart

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// Detect reports whether the file begins with a block header.
func Detect(f *source.File) bool {
	head := cell.Head(f.Data)
	return bytes.HasPrefix(head, []byte("Interval=")) && (bytes.Contains(head, []byte("ChannelTitle=")) || bytes.HasPrefix(head, []byte("Interval=\t")))
}

// Read puts each block at the time of its clock, and makes events of the comments.
func Read(ctx context.Context, f *source.File, encoding string) (*signal.Recording, error) {
	text, err := cell.Decode(f.Data, encoding)
	if err != nil {
		return nil, err
	}
	blocks, warnings, err := parse(ctx, f, text.Bytes)
	if err != nil {
		return nil, err
	}
	var placed []grid.Block
	for i, b := range blocks {
		p, err := b.place(f.RateHz)
		if err != nil {
			return nil, fmt.Errorf("block %d: %w", i+1, err)
		}
		switch {
		case i == 0:
		case b.timed && b.header.first("TimeFormat") != "StartOfBlock" && b.stamps[0] > placed[i-1].Channels[0].StartSec:
			p.ShiftSec = placed[i-1].ShiftSec // the times go on from block to block
		default:
			p.ShiftSec = b.clockSec() - blocks[0].clockSec()
		}
		placed = append(placed, p)
	}
	r, err := grid.Join(placed)
	if err != nil {
		return nil, err
	}
	if sec := blocks[0].clockSec(); !math.IsNaN(sec) {
		r.Start = cell.Clock{}.Time(sec)
	}
	r.Warnings = slices.Concat(text.Warnings, warnings, r.Warnings, grid.RateWarnings(r.Channels[0].RateHz, f.RateHz))
	return r, nil
}

// header holds the cells after each key.
type header map[string][]string

func (h header) at(key string, i int) string {
	if i < len(h[key]) {
		return h[key][i]
	}
	return ""
}

func (h header) first(key string) string { return h.at(key, 0) }

// parse returns the blocks that have rows, of which there is at least one.
func parse(ctx context.Context, f *source.File, text []byte) (blocks []*block, warnings []string, err error) {
	separator := byte('\t')
	if i := bytes.IndexAny(text, "\t;,\n"); i >= 0 && text[i] != '\n' { // another one, if a spreadsheet saved it
		separator = text[i]
	}
	s := cell.NewScanner(text, separator)
	s.IgnoreQuotes = separator == '\t'
	current, cells, width := &block{header: header{}, firstEdition: f.FirstEdition}, 0, 0
	var skipped cell.Tally
	for s.Next() {
		if s.StepDue(width) {
			if err := cmp.Or(f.StepCells(ctx, s.Fraction(), cells), source.CheckEvents(len(current.comments))); err != nil {
				return nil, nil, fmt.Errorf("row %d: %w", s.Row, err)
			}
		}
		key, isKey := strings.CutSuffix(string(s.Cells[0]), "=")
		switch {
		case s.Blank():
		case isKey:
			if current.columns != nil || key == "Interval" {
				current = &block{header: header{}, firstEdition: f.FirstEdition}
			}
			current.header[key] = s.Strings()[1:]
		case s.Unended && current.columns != nil && len(s.Cells) < current.lead+len(current.columns.Values):
			warnings = append(warnings, fmt.Sprintf("row %d is cut off and was left out", s.Row))
		case !isRow(s.Cells):
			skipped.Add(s.Row)
		default:
			if current.columns == nil {
				if err := current.begin(s.Cells); err != nil {
					return nil, nil, fmt.Errorf("row %d: %w", s.Row, err)
				}
				blocks = append(blocks, current)
			}
			current.add(s.Row, s.Cells)
			width = len(current.columns.Values)
			cells += width
		}
	}
	if len(blocks) == 0 {
		return nil, nil, errors.New("the LabChart export has a header but no samples")
	}
	if current.columns == nil {
		warnings = append(warnings, "the last block has a header but no samples")
	}
	return blocks, append(warnings, skipped.Warnings("left out as text that is no row of samples")...), f.Step(ctx, 1)
}

func isRow(cells [][]byte) bool {
	if !math.IsNaN(cell.AnyNumber(cells[0])) || cell.Missing(cells[0]) {
		return true
	}
	_, isClock := cell.ReadClock(bytes.TrimPrefix(cells[0], []byte("-")), false)
	return isClock
}
