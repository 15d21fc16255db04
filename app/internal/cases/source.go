package cases

import (
	"context"
	"path/filepath"

	"github.com/roscope/roscope/app/internal/catalog"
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

	// simulation has the truth of a simulated source, and is nil for a file.
	simulation *method.Simulation
}

// Read reads a recording of any format as a source.
func Read(ctx context.Context, path string, options format.Options) (Source, error) {
	recording, err := format.Open(ctx, path, options)
	return Source{Path: path, RateHz: options.RateHz, Table: options.Table, Recording: recording}, err
}

// Simulate runs a simulator and returns its recording as a source. Values that are not given
// take their defaults.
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
			marks = append(marks, s.Event(e))
		}
	}
	return marks
}

// FileError is an error in reading the file at Path. Its message is that of Err, which names
// the file.
type FileError struct {
	Path string
	Err  error
}

func (e FileError) Error() string { return e.Err.Error() }

func (e FileError) Unwrap() error { return e.Err }

// Demo returns the case of a simulator at its defaults.
func Demo(ctx context.Context, simulatorName string) (*Case, error) {
	simulator, err := catalog.FindSimulator(simulatorName)
	if err != nil {
		return nil, err
	}
	source, err := Simulate(ctx, simulator, nil)
	if err != nil {
		return nil, err
	}
	return New(source), nil
}
