package lvm

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/internal/cell"
)

// absoluteOrigin returns the segment's first time if it counts from 1904, and else 0.
func (s *segment) absoluteOrigin() float64 {
	for _, sec := range []float64{s.columns.Values[0][0], s.tags.number("X0", 1)} {
		if !math.IsNaN(sec) {
			if sec > timeaxis.YearSec {
				return sec
			}
			break
		}
	}
	return 0
}

// countFrom makes the absolute times in the columns count from originSec.
func (s *segment) countFrom(originSec float64) {
	for i, name := range s.names {
		if stamps := s.columns.Values[i]; name == xName && originSec != 0 && stamps[0] > timeaxis.YearSec {
			new(timeaxis.Axis).CountFrom(originSec, stamps)
		}
	}
}

// known returns what the header and the user say of the rate of column i.
// LabVIEW states an interval of 1 for numbers that are no waveform, and by
// default rounds any other to six decimals.
func (s *segment) known(i int, userHz float64) timeaxis.Known {
	intervalSec := s.tags.number("Delta_X", i)
	k := timeaxis.Known{UserHz: userHz, StatedHz: grid.Rate(intervalSec), Placeholder: intervalSec == 1, Nominal: true}
	digits, exponent, _ := strings.Cut(strings.ToUpper(s.tags.at("Delta_X", i)), "E")
	if mark := strings.IndexAny(digits, ".,"); mark >= 0 {
		power, _ := strconv.Atoi(exponent)
		k.RoundingSec = min(0.5*math.Pow10(power-len(digits[mark+1:])), grid.Tolerance*intervalSec)
	}
	return k
}

// grid places the channel in column i, whose times may be in column x, and
// returns its values.
func (s *segment) grid(x, i int, userHz, originSec float64) (*grid.Grid, []float64, error) {
	values, stamps, number := s.ownRows(x, i)
	startSec := s.tags.number("X0", i)
	if math.IsNaN(startSec) {
		startSec = 0
	} else if startSec > timeaxis.YearSec {
		startSec -= originSec
	}
	// A shorter channel ends in empty cells.
	n := len(values)
	for n > 0 && math.IsNaN(values[n-1]) && math.IsNaN(stamps[n-1]) {
		n--
	}
	rows := grid.Rows{Columns: [][]float64{values}, Number: number}
	// A column of times shared by all is only sure to be right for the first channel.
	own := i == x+1 || s.tags.at("Delta_X", i) == s.tags.at("Delta_X", x+1)
	if own && n > 0 && !math.IsNaN(stamps[0]) {
		rows.Sec = slices.Clone(stamps[:n])
	}
	axis := timeaxis.Axis{Known: s.known(i, userHz), Resolution: 0x1p-52 * originSec}
	if !slices.ContainsFunc(values, series.Finite) && userHz == 0 {
		axis.Placeholder = false // the rate of an empty channel needs no warning
	}
	g, err := axis.Place(rows, n, startSec)
	if err != nil {
		return nil, nil, err
	}
	g.StartSec += s.lateSec(i)
	return g, values, nil
}

// lateSec returns how long after the first channel the one in column i began,
// if only their clocks tell.
func (s *segment) lateSec(i int) float64 {
	const leastSec = 1e-5 // the clocks are read to about a microsecond
	sec := s.tags.clockSec(i) - s.tags.clockSec(1)
	if !(math.Abs(sec) > leastSec && math.Abs(sec) < cell.DaySec) || s.tags.at("X0", i) != s.tags.at("X0", 1) {
		return 0
	}
	if x := i - 1; x > 0 && s.names[x] == xName && s.columns.Values[x][0] != s.columns.Values[0][0] {
		return 0
	}
	// Single values that share a row were only stamped one after the other.
	if s.firstEdition || s.tags.number("Samples", i) == 1 {
		return 0
	}
	return math.Round(sec*1e6) / 1e6
}

// ownRows returns the values and stamps of the rows that belong to the channel in
// column i, and their numbers. Each packet has as many rows as the fastest channel
// has Samples, and a slower channel leaves the last of them empty.
func (s *segment) ownRows(x, i int) (values, stamps []float64, number func(int) int) {
	values, stamps = s.columns.Values[i], s.columns.Values[x]
	fastest := i
	for k := range s.names {
		if s.tags.number("Samples", k) > s.tags.number("Samples", fastest) {
			fastest = k
		}
	}
	own, packet := s.tags.number("Samples", i), s.tags.number("Samples", fastest)
	if s.firstEdition || !(own >= 1 && own < packet) || s.tags.at("Delta_X", i) == s.tags.at("Delta_X", fastest) {
		return values, stamps, s.columns.Number
	}
	var rows []int
	var ownValues, ownStamps []float64
	for row, v := range values {
		if !math.IsNaN(v) || math.Mod(float64(row), packet) < own {
			rows, ownValues, ownStamps = append(rows, row), append(ownValues, v), append(ownStamps, stamps[row])
		}
	}
	return ownValues, ownStamps, func(k int) int { return s.columns.Number(rows[k]) }
}
