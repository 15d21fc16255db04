package arrays

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// LabChart's simple format has variables for each block. data_block1 has a row
// for each channel, ticktimes_block1 the time of each column, and comtick_block1
// the sample of each comment in comtext_block1. It states no clock.

func (s *Set) addLabChartBlocks() error {
	byPath := map[string]*Variable{}
	for _, v := range s.Variables {
		byPath[v.Path()] = v
	}
	var blocks []grid.Block
	for n := 1; byPath[fmt.Sprint("data_block", n)] != nil; n++ {
		b, err := s.labChartBlock(func(name string) *Variable {
			v := cmp.Or(byPath[fmt.Sprint(name, "_block", n)], &Variable{})
			v.used = true
			return v
		})
		if err != nil {
			return fmt.Errorf("block %d: %w", n, err)
		}
		blocks = append(blocks, b)
	}
	joined, err := grid.Join(blocks)
	if err != nil {
		return err
	}
	for _, c := range joined.Channels {
		if err := s.Add(c); err != nil {
			return err
		}
	}
	for _, warning := range joined.Warnings {
		s.Warn("%s", warning)
	}
	s.Events = append(s.Events, joined.Events...)
	return nil
}

func (s *Set) labChartBlock(named func(string) *Variable) (grid.Block, error) {
	b := grid.Block{ShiftSec: math.NaN()}
	data, ticks := named("data"), named("ticktimes").Numbers
	if len(data.Numbers) == 0 {
		return b, errors.New("its data are no numbers")
	}
	if data.wide = data.wide || len(ticks) == data.Columns; len(ticks) < data.length() {
		ticks = nil
	}
	if err := cmp.Or(source.CheckChannels(data.width()), source.AffordSamples(float64(len(data.Numbers)))); err != nil {
		return b, err
	}
	rows := grid.Rows{Sec: ticks[:min(len(ticks), data.length())], Number: func(i int) int { return i + 1 }}
	for i := range data.width() {
		rows.Columns = append(rows.Columns, data.channel(i))
	}
	axis := timeaxis.Axis{Known: timeaxis.Known{UserHz: s.userHz}}
	g, err := axis.Place(rows, data.length(), 0)
	if err != nil {
		return b, err
	}
	b.Warnings = g.Warnings
	for i, samples := range rows.Columns {
		name := cmp.Or(named("titles").text(float64(i+1)), fmt.Sprint("Channel ", i+1))
		c, _ := grid.Thin(g.Channel(name, named("units").text(float64(i+1)), samples))
		b.Channels = append(b.Channels, c)
	}
	named("comchan")
	for i, tick := range named("comtick").Numbers {
		if sec := g.StartSec + tick/g.RateHz; series.Finite(sec) {
			b.Events = append(b.Events, signal.Event{TimeSec: sec, Label: named("comtext").text(float64(i + 1))})
		}
	}
	return b, nil
}
