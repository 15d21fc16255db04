package pulse

import (
	"strconv"

	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// samplesPerWeight gives the table of weights 25 rows a second.
const samplesPerWeight = 10

// weightsTable returns time_s, and for each harmonic k the weights ak and bk with which the LMS
// estimates the artefact at that time (equation 12). Without a source of compressions there are no weights.
func (a analysis) weightsTable() table.Table {
	filtered := a.Filtered()
	rows := signal.Channel{
		StartSec: filtered.Time(samplesPerWeight),
		RateHz:   filtered.RateHz / samplesPerWeight,
		Samples:  make([]float64, len(filtered.Samples)/samplesPerWeight),
	}
	weights := table.Table{table.Times(rows)}
	if a.reference.Kind == compression.None {
		return weights
	}
	// The run has cancelled the same signals with the same parameters, so this cannot fail.
	cosines, sines, _ := a.lms().Weights(filtered.Samples, a.Phase().Samples, a.Envelope().Samples, samplesPerWeight)
	for k := range cosines {
		harmonic := strconv.Itoa(k + 1)
		weights = append(weights, table.Numbers("a"+harmonic, cosines[k]), table.Numbers("b"+harmonic, sines[k]))
	}
	return weights
}
