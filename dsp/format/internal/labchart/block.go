package labchart

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// block is one run of the recorder.
type block struct {
	// firstEdition takes no time with a colon for a time.
	firstEdition bool
	header       header
	columns      *cell.Columns
	// lead is the number of cells before the samples: a time, and perhaps a date.
	lead int
	// timed is set if the first cell is the time in seconds.
	timed    bool
	stamps   []float64
	comments []comment
}

type comment struct {
	row  int
	text string
}

// begin learns the layout of the block from its first row.
func (b *block) begin(cells [][]byte) error {
	cells = cells[:commentsAt(cells)]
	for len(cells) > 1 && len(cells[len(cells)-1]) == 0 && len(cells) > len(b.titles())+1 {
		cells = cells[:len(cells)-1]
	}
	channels := len(b.titles())
	if channels == 0 {
		channels = len(cells) - 1
	}
	if channels < 1 || channels > source.MaxChannels {
		return fmt.Errorf("the block has %d channels", channels)
	}
	b.columns, b.lead = cell.NewColumns(channels), max(0, len(cells)-channels)
	b.timed = b.lead > 0 && !math.IsNaN(b.secondsOf(cells[0]))
	return nil
}

// secondsOf reads a time as seconds, or as "7:12.000" or "1:07:12.000". It
// returns NaN for a date or a time of day, which the block's clock gives better.
func (b *block) secondsOf(text []byte) float64 {
	if bytes.IndexByte(text, ':') < 0 || b.firstEdition {
		return cell.AnyNumber(text)
	}
	unsigned, negative := bytes.CutPrefix(text, []byte("-"))
	clock, ok := cell.ReadClock(unsigned, false)
	switch {
	case !ok || clock.HasDate || b.header.first("TimeFormat") == "TimeOfDay":
		return math.NaN()
	case negative:
		return -clock.Sec
	}
	return clock.Sec
}

// titles returns the names of the channels.
func (b *block) titles() []string {
	titles := b.header["ChannelTitle"]
	for len(titles) > 0 && titles[len(titles)-1] == "" {
		titles = titles[:len(titles)-1]
	}
	return titles
}

// commentMark begins a comment: "#*" for all channels, or "#2" for one.
var commentMark = regexp.MustCompile(`(?:^|\s)#(?:\*|-?\d+)(?:\s|$)`)

func commentsAt(cells [][]byte) int {
	if i := slices.IndexFunc(cells, func(c []byte) bool { return len(c) > 0 && c[0] == '#' && commentMark.Match(c) }); i >= 0 {
		return i
	}
	return len(cells)
}

func (b *block) add(number int, cells [][]byte) {
	end := min(commentsAt(cells), b.lead+len(b.columns.Values))
	if end < len(cells) {
		for _, text := range commentMark.Split(string(bytes.Join(cells[end:], []byte{' '})), -1) {
			if text = strings.TrimSpace(text); text != "" {
				b.comments = append(b.comments, comment{b.columns.Len(), text})
			}
		}
	}
	if b.timed {
		b.stamps = append(b.stamps, b.secondsOf(cells[0]))
	}
	b.columns.Add(number, cells[min(b.lead, end):end])
}

// clockSec returns when the block began, in seconds since 1970, or NaN.
func (b *block) clockSec() float64 {
	const lastDay = 1e6
	if days := cell.AnyNumber([]byte(b.header.first("ExcelDateTime"))); days > 0 && days < lastDay {
		return cell.SpreadsheetSec(days)
	}
	return math.NaN()
}

func (b *block) intervalSec() float64 {
	number, unit, _ := strings.Cut(b.header.first("Interval"), " ")
	return cell.AnyNumber([]byte(number)) / heading.UnitsPerSec[heading.TimeUnit(cmp.Or(unit, "s"))]
}

// unit returns a channel's unit. That of the range holds unless the user has
// set up a conversion, whose unit is then named.
func (b *block) unit(i int) string {
	if named := b.header.at("UnitName", i); named != "*" && len(b.header["UnitName"]) > i {
		return named
	}
	_, unit, _ := strings.Cut(b.header.at("Range", i), " ")
	return unit
}

func (b *block) place(userHz float64) (grid.Block, error) {
	axis := timeaxis.Axis{Known: timeaxis.Known{UserHz: userHz, StatedHz: grid.Rate(b.intervalSec()), Nominal: true}}
	rows := grid.Rows{Sec: slices.Clone(b.stamps), Columns: b.columns.Values, Number: b.columns.Number}
	g, err := axis.Place(rows, b.columns.Len(), 0)
	if errors.Is(err, source.ErrNeedRate) {
		err = timeaxis.ErrNeedRate(fmt.Sprintf("the interval is %q", b.header.first("Interval")))
	}
	if err != nil {
		return grid.Block{}, err
	}
	var p grid.Block
	p.Warnings = slices.Concat(g.Warnings, b.columns.Warnings())
	for i, values := range b.columns.Values {
		c := g.Channel(cmp.Or(b.header.at("ChannelTitle", i), fmt.Sprint("Channel ", i+1)), b.unit(i), values)
		c, _ = grid.Thin(c)
		p.Channels = append(p.Channels, c)
	}
	for _, c := range b.comments {
		sec := g.StartSec + float64(c.row)/g.RateHz
		if b.timed && !math.IsNaN(b.stamps[c.row]) {
			sec = b.stamps[c.row]
		}
		p.Events = append(p.Events, signal.Event{TimeSec: sec, Label: c.text})
	}
	return p, nil
}
