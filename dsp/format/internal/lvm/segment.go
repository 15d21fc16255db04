package lvm

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// segment is the rows under one header.
type segment struct {
	// firstEdition gives every channel all rows, and the same start.
	firstEdition bool
	tags         tags
	// names has one entry for each column before the comments.
	names     []string
	columns   *cell.Columns
	comments  []comment
	lastCells int
}

type comment struct {
	row  int
	text string
}

func newSegment(inForce tags, names []string, cells int) (*segment, error) {
	s := &segment{tags: tags{}, names: names}
	for _, tag := range []string{"Samples", "Date", "Time", "Y_Unit_Label", "X_Dimension", "X0", "Delta_X"} {
		s.tags[tag] = inForce[tag]
	}
	if names == nil { // the file was written without headers
		s.names = append([]string{xName}, make([]string, cells-1)...)
		for i := 2; i < cells && inForce.at("X_Columns", 1) == "Multi"; i += 2 {
			s.names[i] = xName
		}
	}
	s.names = s.names[:commentsAt(s.names, inForce.number("Channels", 1))]
	if n := len(s.names); n > 2*source.MaxChannels || !slices.ContainsFunc(s.names, func(name string) bool { return name != xName }) {
		return nil, fmt.Errorf("the segment has %d columns, and must have from 1 to %d channels", n, source.MaxChannels)
	}
	s.columns = cell.NewColumns(len(s.names))
	return s, nil
}

// commentsAt returns the first column of the comments. LabVIEW heads it "Comment",
// and puts a caller's own text after that word. A channel's name may begin so too,
// which only the stated number of channels can tell.
func commentsAt(names []string, channels float64) int {
	before := 0.0
	for i, name := range names {
		if name == "Comment" && !(before < channels && slices.Contains(names[i+1:], name)) ||
			strings.HasPrefix(name, "Comment") && (before >= channels || math.IsNaN(channels) && i == len(names)-1) {
			return i
		}
		if name != xName {
			before++
		}
	}
	return len(names)
}

// goesOnIn reports whether the next segment, whose first time is x, is more of this one.
func (s *segment) goesOnIn(next *segment, x float64) bool {
	same := func(tag string) bool { return slices.Equal(s.tags[tag], next.tags[tag]) }
	times := s.columns.Values[0]
	return x > times[len(times)-1] && slices.Equal(s.names, next.names) && same("Y_Unit_Label") && same("Delta_X")
}

func (s *segment) add(number int, cells [][]byte) {
	s.lastCells = min(len(cells), len(s.names))
	if text := bytes.TrimSpace(bytes.Join(cells[s.lastCells:], []byte{' '})); len(text) > 0 {
		s.comments = append(s.comments, comment{s.columns.Len(), unescape(string(text))})
	}
	s.columns.Add(number, cells)
}

// place returns the segment's channels and comments, with originSec as their 0 s.
func (s *segment) place(userHz, originSec float64) (b grid.Block, err error) {
	var first *grid.Grid
	x := 0
	s.countFrom(originSec)
	for i, name := range s.names {
		if name == xName {
			x = i
			continue
		}
		g, values, err := s.grid(x, i, userHz, originSec)
		if err != nil {
			return b, err
		}
		first = cmp.Or(first, g)
		if dimension := s.tags.at("X_Dimension", i); dimension != "" && !strings.HasPrefix(dimension, "Time") {
			g.Warnings = append(g.Warnings, fmt.Sprintf("the x axis is %q, and is shown as if it were time", dimension))
		}
		for _, warning := range g.Warnings {
			if !slices.Contains(b.Warnings, warning) {
				b.Warnings = append(b.Warnings, warning)
			}
		}
		name = cmp.Or(unescape(name), fmt.Sprint("Channel ", len(b.Channels)+1))
		b.Channels = append(b.Channels, g.Channel(name, unescape(s.tags.at("Y_Unit_Label", i)), values))
	}
	for _, c := range s.comments {
		sec := s.columns.Values[0][c.row]
		if math.IsNaN(sec) || sec == math.Round(sec) && first.RateHz == userHz && s.tags.number("Delta_X", 1) == 1 {
			sec = first.StartSec + float64(c.row)/first.RateHz
		}
		b.Events = append(b.Events, signal.Event{TimeSec: sec, Label: c.text})
	}
	b.Warnings = append(b.Warnings, s.columns.Warnings()...)
	return b, nil
}
