package host

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

func encodeSignal(id int, c signal.Channel, withSamples bool) *wire.Signal {
	s := &wire.Signal{ID: id, Name: c.Name, Unit: c.Unit, RateHz: c.RateHz, StartSec: c.StartSec}
	if withSamples {
		s.Samples = wire.Numbers(c.Samples)
	}
	return s
}

func encodeSpectra(id int, name string, s *figure.Spectra) *wire.Spectra {
	power, fill := make([]float64, s.Columns*s.Bins), s.NewWorker()
	for column := range s.Columns {
		fill(column, power[column*s.Bins:][:s.Bins])
	}
	return &wire.Spectra{
		ID:         id,
		Name:       name,
		TimeSec:    steps(s.StartSec, s.StepSec, s.Columns),
		RatePerMin: steps(0, s.StepPerMin, s.Bins),
		Power:      wire.Numbers(power),
	}
}

func steps(first, step float64, count int) *wire.Array {
	values := make([]float64, count)
	for i := range values {
		values[i] = first + float64(i)*step
	}
	return wire.Numbers(values)
}

func encodeTable(id int, name string, t table.Table) *wire.Table {
	encoded := &wire.Table{ID: id, Name: name}
	for _, c := range t {
		column := wire.Column{Name: c.Name, Texts: c.Texts}
		if c.Texts == nil {
			column.Numbers = wire.Numbers(c.Numbers)
		}
		encoded.Columns = append(encoded.Columns, column)
	}
	return encoded
}

// reported returns a device's figure, or NaN for the 0 that stands for none.
func reported(value float64) float64 {
	if value == 0 {
		return math.NaN()
	}
	return value
}
