package matlab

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
)

// LabChart exports all channels and blocks end to end in the one vector data.
// Matrices with a row for each channel and a column for each block say where
// each lies, counting from 1.

func (w *workspace) isLabChart() bool {
	return !slices.ContainsFunc([]string{"data", "datastart", "dataend", "samplerate"}, func(name string) bool {
		return len(w.named(name).numbers) == 0
	})
}

// named returns a variable of the file, or an empty one.
func (w *workspace) named(name string) *variable {
	for _, v := range w.variables {
		if v.path() == name {
			return v
		}
	}
	return &variable{}
}

// at returns one value of a matrix, or NaN if it has none there.
func (v *variable) at(row, column int) float64 {
	if row < 0 || row >= v.rows || column < 0 || row+column*v.rows >= len(v.numbers) {
		return math.NaN()
	}
	return v.numbers[row+column*v.rows]
}

// text returns the text with a number from 1, or none.
func (v *variable) text(number float64) string {
	if !(number >= 1 && number <= float64(len(v.texts))) {
		return ""
	}
	return v.texts[int(number)-1]
}

func (w *workspace) addLabChart() error {
	for _, v := range w.variables {
		v.used = true
	}
	blockSec := w.blockStarts()
	var empty []string
	for row := range min(w.named("datastart").rows, source.MaxChannels+1) {
		name := cmp.Or(w.named("titles").text(float64(row+1)), fmt.Sprint("Channel ", row+1))
		before := len(w.Channels)
		if err := w.addLabChartChannel(name, row, blockSec); err != nil {
			return err
		}
		if len(w.Channels) == before {
			empty = append(empty, name)
		}
	}
	w.WarnOf("channels without data are left out", empty)
	// The columns of com are the channel, the block, the tick, the kind and the text.
	comments, tickRates, texts := w.named("com"), w.named("tickrate").numbers, w.named("comtext")
	for row := range comments.rows {
		block := int(comments.at(row, 1)) - 1
		if block >= 0 && block < min(len(blockSec), len(tickRates)) && tickRates[block] > 0 && comments.at(row, 2) >= 0 {
			sec := blockSec[block] + comments.at(row, 2)/tickRates[block]
			w.Events = append(w.Events, signal.Event{TimeSec: sec, Label: texts.text(comments.at(row, 4))})
		}
	}
	return nil
}

// blockStarts returns the time of each block and sets the clock. Without their
// dates, the blocks follow each other.
func (w *workspace) blockStarts() []float64 {
	const secPerDay, unixEpochDay = 86400, 719529
	from, to, rates, days := w.named("datastart"), w.named("dataend"), w.named("samplerate"), w.named("blocktimes").numbers
	starts, end := make([]float64, from.columns), 0.0
	for block := range starts {
		starts[block] = end
		if len(days) == len(starts) {
			starts[block] = max(end, math.Round((days[block]-days[0])*secPerDay*1000)/1000)
			w.Start = time.UnixMilli(int64(math.Round((days[0] - unixEpochDay) * secPerDay * 1000))).UTC()
		}
		for row := range from.rows {
			if rate := rates.at(row, block); rate > 0 {
				end = max(end, starts[block]+(to.at(row, block)-from.at(row, block)+1)/rate)
			}
		}
	}
	return starts
}

// addLabChartChannel adds one channel for each rate and unit that the row has.
func (w *workspace) addLabChartChannel(name string, row int, blockSec []float64) error {
	type setting struct {
		rateHz float64
		unit   string
	}
	var settings []setting
	pieces, data := map[setting][]stitch.Piece{}, w.named("data").numbers
	for block, startSec := range blockSec {
		at := func(matrix string) float64 { return w.named(matrix).at(row, block) }
		from, to := at("datastart"), min(at("dataend"), float64(len(data)))
		if !(from >= 1 && from <= to) {
			continue
		}
		// Blocks that overlap would make much of little.
		if w.copied += int(to-from) + 1; w.copied > 2*len(data) {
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
		s := setting{at("samplerate"), w.named("unittext").text(at("unittextmap"))}
		if pieces[s] == nil {
			settings = append(settings, s)
		}
		pieces[s] = append(pieces[s], stitch.Piece{StartSec: startSec, Samples: samples})
	}
	for _, s := range settings {
		if err := w.AddPieces(signal.Channel{Name: name, Unit: s.unit, RateHz: s.rateHz}, pieces[s], 0); err != nil {
			return err
		}
	}
	return nil
}
