package table

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// eventsName heads the column in which Write puts the events. A cell there is
// a label, or a JSON array of entries.
const (
	eventsName  = "Events"
	entriesMark = "[{"
)

// entry is an event, or the wall-clock time at 0 s.
type entry struct {
	TimeSec     *float64  `json:"time_s,omitempty"`
	DurationSec float64   `json:"duration_s,omitempty"`
	Label       string    `json:"label,omitempty"`
	Rater       string    `json:"rater,omitempty"`
	DepthMM     float64   `json:"depth_mm,omitempty"`
	RatePerMin  float64   `json:"rate_per_min,omitempty"`
	EnergyJ     float64   `json:"energy_j,omitempty"`
	Start       time.Time `json:"clock_at_0_s,omitzero"`
}

func (c *column) isEvents() bool { return c.field == labelField && c.Name == eventsName }

func (t *table) hasEventsColumn() bool { return slices.ContainsFunc(t.columns, (*column).isEvents) }

// holdsText tells a column of comments from one of samples. A few words among
// numbers are bad samples, and a marker with a number in each row is a channel.
func (t *table) holdsText(c *column) bool {
	const fewRows = 10
	if len(c.texts) == 0 {
		return c.field.isText()
	}
	values, texts := c.count()
	if c.field.isText() {
		return 10*values < 9*texts || 2*values <= t.rows.count || (c.isEvents() && values <= fewRows)
	}
	return values == 0 || (c.Unit == "" && texts > 4*values)
}

// eventTimes returns the time column for a column of text. The events that
// Write puts last go by the first time column.
func (t *table) eventTimes(c *column, nearest *timeColumn) *timeColumn {
	if c.isEvents() {
		return t.times[0]
	}
	return nearest
}

// addEvents makes an event of each text. The same text in consecutive rows is
// one event that lasts to the last of them.
func (t *table) addEvents(r *signal.Recording, c *column, timeOf func(row int) float64) error {
	if c.isEvents() {
		return t.addEntries(r, c, timeOf)
	}
	if !c.field.isText() {
		values, texts := c.count()
		everyRow := values+texts == t.rows.count
		if everyRow && (len(c.texts) == 1 || len(t.times) == 0 || len(c.texts) > max(100, texts/2)) && t.rows.count > 1 {
			t.warn("%s holds text in every row, and was left out", c)
			return nil
		}
		if values > 0 || strings.IndexAny(c.texts[0].text, "0123456789") == 0 {
			t.warn("%s holds mostly text such as %.40q, and was read as events", c, c.texts[0].text)
		}
		for row, v := range c.values {
			if !math.IsNaN(v) {
				c.texts = append(c.texts, textRun{row, 1, fmt.Sprint(v)})
			}
		}
	}
	var untimed cell.Tally
	for _, run := range c.texts {
		from, to := timeOf(run.from), timeOf(run.from+run.rows-1)
		switch {
		case cell.Missing([]byte(run.text)):
		case math.IsNaN(from):
			untimed.Add(t.rows.number(run.from))
		case to > from:
			r.Events = append(r.Events, signal.Event{TimeSec: from, DurationSec: to - from, Label: cell.Unguard(run.text)})
		default:
			r.Events = append(r.Events, signal.Event{TimeSec: from, Label: cell.Unguard(run.text)})
		}
		if err := source.CheckEvents(len(r.Events)); err != nil {
			return fmt.Errorf("%s: %w", c, err)
		}
	}
	t.tell(untimed, fmt.Sprintf("the text in %s has no time, and was left out", c))
	return nil
}

// addEntries reads the column that Write makes.
func (t *table) addEntries(r *signal.Recording, c *column, timeOf func(row int) float64) error {
	var untimed cell.Tally
	for _, run := range c.texts {
		for row := run.from; row < run.from+run.rows; row++ {
			var entries []entry
			if !strings.HasPrefix(run.text, entriesMark) || json.Unmarshal([]byte(run.text), &entries) != nil {
				entries = []entry{{Label: cell.Unguard(run.text)}}
			}
			for _, e := range entries {
				if e.TimeSec == nil {
					e.TimeSec = new(timeOf(row))
				}
				switch {
				case !e.Start.IsZero():
					r.Start = e.Start
				case math.IsNaN(*e.TimeSec):
					untimed.Add(t.rows.number(row))
				default:
					r.Events = append(r.Events, signal.Event{
						TimeSec: *e.TimeSec, DurationSec: e.DurationSec, Label: e.Label, Rater: e.Rater,
						DepthMM: e.DepthMM, RatePerMin: e.RatePerMin, EnergyJ: e.EnergyJ,
					})
				}
			}
			if err := source.CheckEvents(len(r.Events)); err != nil {
				return fmt.Errorf("%s: %w", c, err)
			}
		}
	}
	t.tell(untimed, "the event has no time, and was left out")
	return nil
}
