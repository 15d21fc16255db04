package cases

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// TimeChoice is how the user wants times written. The zero value is the case's own elapsed time.
type TimeChoice struct {
	// Clock asks for the time of day.
	Clock bool
	// Label, unless "", counts from the Number-th event with that label, the first
	// being 1. So the zero stays with its event when that is moved or its file aligned.
	Label  string
	Number int
}

// Timebase returns how the case's times are written. That is as elapsed time if
// the chosen event is gone, or no file states a clock.
func (c *Case) Timebase() figure.Timebase {
	base, _ := c.TimebaseOf(c.Time)
	return base
}

// TimebaseOf returns the base of a choice, or the elapsed time with the reason why the case has no such base.
func (c *Case) TimebaseOf(choice TimeChoice) (figure.Timebase, error) {
	switch {
	case choice.Clock:
		return c.clockBase()
	case choice.Label == "":
		return figure.Timebase{}, nil
	}
	found := Labelled(c.Events, choice.Label)
	if choice.Number < 1 || choice.Number > len(found) {
		return figure.Timebase{}, fmt.Errorf("there is no event %q number %d: the case has %d", choice.Label, choice.Number, len(found))
	}
	caption := "from " + figure.EventText(signal.Event{Label: choice.Label})
	if len(found) > 1 {
		caption += " " + strconv.Itoa(choice.Number)
	}
	return figure.Timebase{ZeroSec: found[choice.Number-1].TimeSec, Caption: caption}, nil
}

// Labelled returns the events with a label. If none has just that one, those that differ in capitals
// or hyphens count, so that "CPR start" in one file aligns with "cpr-start" in another.
func Labelled(events []Event, label string) (found []Event) {
	var alike []Event
	plain := toHyphens.Replace(strings.TrimSpace(label))
	for _, e := range events {
		if e.Label == label {
			found = append(found, e)
		} else if found == nil && e.Is(plain) {
			alike = append(alike, e)
		}
	}
	if found == nil {
		return alike
	}
	return found
}

var toHyphens = strings.NewReplacer(" ", "-", "_", "-")

// clockBase follows the clock of the first source that states one.
func (c *Case) clockBase() (figure.Timebase, error) {
	for _, s := range c.Sources {
		if start := s.Recording.Start; !start.IsZero() {
			midnight := time.Date(start.Year(), start.Month(), start.Day(), 0, 0, 0, 0, time.UTC)
			onTheWall := time.Date(start.Year(), start.Month(), start.Day(),
				start.Hour(), start.Minute(), start.Second(), start.Nanosecond(), time.UTC)
			return figure.Timebase{ZeroSec: s.OffsetSec - onTheWall.Sub(midnight).Seconds(), TimeOfDay: true, Caption: "clock time"}, nil
		}
	}
	return figure.Timebase{}, fmt.Errorf("there is no clock time: %s does not say when it was recorded", c.Title())
}

// TimeFromEvent returns the choice that counts from event i.
func (c *Case) TimeFromEvent(i int) TimeChoice {
	choice := TimeChoice{Label: c.Events[i].Label}
	for _, e := range c.Events[:i+1] {
		if e.Label == choice.Label {
			choice.Number++
		}
	}
	return choice
}

// ParseTimeZero reads LABEL, or LABEL#N for the N-th event with that label.
func ParseTimeZero(text string) TimeChoice {
	if at := strings.LastIndex(text, "#"); at > 0 {
		if number, err := strconv.Atoi(text[at+1:]); err == nil {
			return TimeChoice{Label: text[:at], Number: number}
		}
	}
	return TimeChoice{Label: text, Number: 1}
}

// ZeroText is the inverse of ParseTimeZero.
func (t TimeChoice) ZeroText() string {
	if t.Label == "" || ParseTimeZero(t.Label) == t {
		return t.Label
	}
	return t.Label + "#" + strconv.Itoa(t.Number)
}
