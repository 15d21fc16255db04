package arrays

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// LabChart exports all channels and blocks end to end in the one vector data.
// Matrices with a row for each channel and a column for each block say where
// each lies, counting from 1.

func (s *Set) isLabChart() bool {
	return !slices.ContainsFunc([]string{"data", "datastart", "dataend", "samplerate"}, func(name string) bool {
		return len(s.named(name).Numbers) == 0
	})
}

// named returns a variable of the file, or an empty one.
func (s *Set) named(name string) *Variable {
	for _, v := range s.Variables {
		if v.Path() == name {
			return v
		}
	}
	return &Variable{}
}

// at returns one value of a matrix, or NaN if it has none there.
func (v *Variable) at(row, column int) float64 {
	if row < 0 || row >= v.Rows || column < 0 || row+column*v.Rows >= len(v.Numbers) {
		return math.NaN()
	}
	return v.Numbers[row+column*v.Rows]
}

// text returns the text with a number from 1, or none.
func (v *Variable) text(number float64) string {
	if !(number >= 1 && number <= float64(len(v.Texts))) {
		return ""
	}
	return v.Texts[int(number)-1]
}

func (s *Set) addLabChart() error {
	for _, v := range s.Variables {
		v.used = true
	}
	blockSec := s.blockStarts()
	var empty []string
	for row := range min(s.named("datastart").Rows, source.MaxChannels+1) {
		name := cmp.Or(s.named("titles").text(float64(row+1)), fmt.Sprint("Channel ", row+1))
		before := len(s.Channels)
		if err := s.addLabChartChannel(name, row, blockSec); err != nil {
			return err
		}
		if len(s.Channels) == before {
			empty = append(empty, name)
		}
	}
	s.WarnOf("channels without data are left out", empty)
	// The columns of com are the channel, the block, the tick, the kind and the text.
	comments, tickRates, texts := s.named("com"), s.named("tickrate").Numbers, s.named("comtext")
	for row := range comments.Rows {
		block := int(comments.at(row, 1)) - 1
		if block >= 0 && block < min(len(blockSec), len(tickRates)) && tickRates[block] > 0 && comments.at(row, 2) >= 0 {
			sec := blockSec[block] + comments.at(row, 2)/tickRates[block]
			s.Events = append(s.Events, signal.Event{TimeSec: sec, Label: texts.text(comments.at(row, 4))})
		}
	}
	return nil
}

// blockStarts returns the time of each block and sets the clock. Without their
// dates, the blocks follow each other.
func (s *Set) blockStarts() []float64 {
	from, to, rates, days := s.named("datastart"), s.named("dataend"), s.named("samplerate"), s.named("blocktimes").Numbers
	starts, end := make([]float64, from.Columns), 0.0
	for block := range starts {
		starts[block] = end
		if len(days) == len(starts) {
			starts[block] = max(end, math.Round((days[block]-days[0])*cell.DaySec*1000)/1000)
			s.Start = time.UnixMilli(int64(math.Round((days[0] - cell.MATLABEpochDay) * cell.DaySec * 1000))).UTC()
		}
		for row := range from.Rows {
			if rate := rates.at(row, block); rate > 0 {
				end = max(end, starts[block]+(to.at(row, block)-from.at(row, block)+1)/rate)
			}
		}
	}
	return starts
}

// addLabChartChannel adds one channel for each rate and unit that the row has.
func (s *Set) addLabChartChannel(name string, row int, blockSec []float64) error {
	type setting struct {
		rateHz float64
		unit   string
	}
	var settings []setting
	pieces, data := map[setting][]stitch.Piece{}, s.named("data").Numbers
	for block, startSec := range blockSec {
		at := func(matrix string) float64 { return s.named(matrix).at(row, block) }
		from, to := at("datastart"), min(at("dataend"), float64(len(data)))
		if !(from >= 1 && from <= to) {
			continue
		}
		// Blocks that overlap would make much of little.
		if s.copied += int(to-from) + 1; s.copied > 2*len(data) {
			return errors.New("datastart and dataend name more samples than data has")
		}
		if err := source.AffordSamples(to - from); err != nil {
			return err
		}
		samples := slices.Clone(data[int(from)-1 : int(to)])
		if gain, offset := at("scaleunits"), at("scaleoffset"); !math.IsNaN(gain + offset) {
			for i, count := range samples {
				samples[i] = (count + offset) * gain
			}
		}
		key := setting{at("samplerate"), s.named("unittext").text(at("unittextmap"))}
		if pieces[key] == nil {
			settings = append(settings, key)
		}
		pieces[key] = append(pieces[key], stitch.Piece{StartSec: startSec, Samples: samples})
	}
	for _, key := range settings {
		if err := s.AddPieces(signal.Channel{Name: name, Unit: key.unit, RateHz: key.rateHz}, pieces[key], 0); err != nil {
			return err
		}
	}
	return nil
}
