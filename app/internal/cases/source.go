package cases

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// Source is one file of a case, or one simulation.
type Source struct {
	// Path is the file, which is only ever read. RateHz and Table are what the
	// user said of it.
	Path   string
	RateHz float64
	Table  format.TableOptions
	// Simulator, if not nil, made the recording from SimulatorValues.
	Simulator       *method.Simulator
	SimulatorValues param.Values
	Clock
	// Recording is the source as it was read, on its own clock.
	Recording *signal.Recording

	simulation *method.Simulation
}

// Clock puts a source's times on the case's time axis.
type Clock struct{ OffsetSec, DriftPPM float64 }

func (k Clock) speed() float64 { return 1 + k.DriftPPM/1e6 }

func (k Clock) toCase(sec float64) float64 { return k.OffsetSec + sec*k.speed() }

func (k Clock) fromCase(sec float64) float64 { return (sec - k.OffsetSec) / k.speed() }

func (k Clock) channel(c signal.Channel) signal.Channel {
	c.StartSec, c.RateHz = k.toCase(c.StartSec), c.RateHz/k.speed()
	return c
}

func (k Clock) event(e signal.Event) signal.Event {
	e.TimeSec, e.DurationSec = k.toCase(e.TimeSec), e.DurationSec*k.speed()
	return e
}

// Read returns the source for a file.
func Read(ctx context.Context, path string, options format.Options) (Source, error) {
	recording, err := format.Open(ctx, path, options)
	return Source{Path: path, RateHz: options.RateHz, Table: options.Table, Recording: recording}, err
}

// Simulate returns the source for a simulation.
func Simulate(ctx context.Context, simulator *method.Simulator, values param.Values) (Source, error) {
	simulation, err := simulator.Run(ctx, values)
	if err != nil {
		return Source{}, err
	}
	return Source{Simulator: simulator, SimulatorValues: values, Recording: simulation.Recording, simulation: simulation}, nil
}

// Name returns the file's name or the simulator's title.
func (s Source) Name() string {
	if s.Simulator != nil {
		return s.Simulator.Title
	}
	return filepath.Base(s.Path)
}

// Marks returns the compressions that the device recorded, on the case's clock.
func (s Source) Marks() []signal.Event {
	var marks []signal.Event
	for _, e := range s.Recording.Events {
		if e.Label == signal.LabelCompression {
			marks = append(marks, s.event(e))
		}
	}
	return marks
}

// Add adds a source with its channels and events. Its channels get the roles
// that they fit and that are still free.
func (c *Case) Add(s Source) {
	c.Sources = append(c.Sources, s)
	c.adoptChannels(len(c.Sources) - 1)
	c.adoptEvents(len(c.Sources) - 1)
}

func (c *Case) adoptChannels(source int) {
	s, taken := c.Sources[source], c.Input().Channels
	for i, role := range method.GuessRoles(s.Recording.Channels) {
		original := s.Recording.Channels[i]
		channel := Channel{Source: source, Index: i, Name: original.Name, Unit: original.Unit, scale: 1, samples: original.Samples}
		if role != "" && len(taken[role]) == 0 {
			channel.Roles = []method.Role{role}
		}
		c.Channels = append(c.Channels, channel)
	}
}

// Remove takes out a source other than the first, with its channels, its events
// and their panes.
func (c *Case) Remove(source int) {
	for name, layout := range c.Layouts {
		c.Layouts[name] = withoutSource(layout, source)
	}
	c.Sources = slices.Delete(c.Sources, source, source+1)
	c.Channels = slices.DeleteFunc(c.Channels, func(ch Channel) bool { return ch.Source == source })
	c.Events = slices.DeleteFunc(c.Events, func(e Event) bool { return e.Source == source })
	for i := range c.Channels {
		if c.Channels[i].Source > source {
			c.Channels[i].Source--
		}
	}
	for i := range c.Events {
		if c.Events[i].Source > source {
			c.Events[i].Source--
		}
	}
}

// SetClock moves a source, and the events that came from it, on the time axis.
func (c *Case) SetClock(source int, clock Clock) {
	old := c.Sources[source].Clock
	c.Sources[source].Clock = clock
	for i, e := range c.Events {
		if e.Source == source {
			e.TimeSec, e.DurationSec = old.fromCase(e.TimeSec), e.DurationSec/old.speed()
			c.Events[i].Event = clock.event(e.Event)
		}
	}
	c.SortEvents()
}

// WallClockOffset returns the offset at which a source's stated clock agrees
// with the first's, and reports whether both state one.
func (c *Case) WallClockOffset(source int) (sec float64, stated bool) {
	first, other := c.Sources[0].Recording.Start, c.Sources[source].Recording.Start
	apart := other.Sub(first)
	// A time of day without a date is held in 1970; it means the nearest such time.
	if first.Year() == 1970 || other.Year() == 1970 {
		apart -= apart.Round(24 * time.Hour)
	}
	return c.Sources[0].toCase(apart.Seconds()), !first.IsZero() && !other.IsZero()
}

// Merge adds the sources of another case, offsetSec later. Their channels keep
// the roles that are still free, and the other's own events go with its first source.
func (c *Case) Merge(other *Case, offsetSec float64) {
	first, taken := len(c.Sources), c.Input().Channels
	for _, s := range other.Sources {
		s.OffsetSec += offsetSec
		c.Sources = append(c.Sources, s)
	}
	for _, ch := range other.Channels {
		ch.Source += first
		ch.Roles = slices.DeleteFunc(slices.Clone(ch.Roles), func(role method.Role) bool { return len(taken[role]) > 0 })
		c.Channels = append(c.Channels, ch)
	}
	for _, e := range other.Events {
		e.TimeSec, e.Source = e.TimeSec+offsetSec, first+max(0, e.Source)
		c.Events = append(c.Events, e)
	}
	c.SortEvents()
}

// FileError is an error in reading the file at Path.
type FileError struct {
	Path string
	Err  error
}

func (e FileError) Error() string { return e.Err.Error() }

func (e FileError) Unwrap() error { return e.Err }
