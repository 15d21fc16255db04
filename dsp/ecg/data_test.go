package ecg_test

import (
	"math"
	"os"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
	"github.com/roscope/roscope/testdata/shared"
)

const (
	excerptFile = "human-manual-cpr/excerpt.csv"
	zollFile    = "human-manual-cpr/ZOLL_test_case.json.bz2"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func long(t *testing.T) {
	t.Helper()
	if os.Getenv("ROSCOPE_LONG") == "" {
		t.Skip("set ROSCOPE_LONG=1 to run this evaluation")
	}
}

func open(t *testing.T, name string, rateHz float64) *signal.Recording {
	t.Helper()
	return must(format.Open(t.Context(), shared.Path(t, "data/"+name), format.Options{RateHz: rateHz}))
}

func named(r *signal.Recording, name string) signal.Channel {
	return r.Channels[slices.IndexFunc(r.Channels, func(c signal.Channel) bool { return c.Name == name })]
}

var kinds = map[string]compression.Kind{
	"TTI": compression.Impedance, "Impedance": compression.Impedance, "Pads Impedance": compression.Impedance,
	"Acceleration": compression.Acceleration, "CPR Acceleration": compression.Acceleration,
}

func input(r *signal.Recording, ecgName, referenceName string) ecg.Input {
	return ecg.Input{ECG: named(r, ecgName), Reference: ecg.Reference{Channel: named(r, referenceName), Kind: kinds[referenceName]}}
}

// simulated returns manual CPR in VF from 10 s on, and its clean ECG.
func simulated(tb testing.TB, seed int, cprSec float64) (*simulate.Case, signal.Channel) {
	tb.Helper()
	p := must(simulate.Preset("manual"))
	p.Seed, p.BaselineSec, p.HandsOffSec, p.CPRSec, p.CycleSec, p.ROSC = seed, 0, 10, cprSec, 0, false
	return must(simulate.Run(tb.Context(), p)), must(simulate.CleanECG(tb.Context(), p))
}

// tenSeconds cuts pieces of 10 s without a missing sample, one every so many seconds.
func tenSeconds(in ecg.Input, fromSec, toSec, everySec float64) []ecg.Input {
	var pieces []ecg.Input
	for sec := fromSec; sec+10 <= toSec; sec += everySec {
		piece := in
		piece.ECG, piece.Reference.Channel = in.ECG.Slice(sec, sec+10), in.Reference.Slice(sec, sec+10)
		if piece.ECG.Stats().Missing+piece.Reference.Stats().Missing == 0 {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

// fibrillation returns pieces of a record of the Creighton University database.
func fibrillation(t *testing.T, record string, fromSec, toSec float64) [][]float64 {
	t.Helper()
	var all [][]float64
	for _, piece := range tenSeconds(ecg.Input{ECG: open(t, "vf-ecg/"+record+"m.mat", 250).Channels[0]}, fromSec, toSec, 10) {
		if piece.ECG.Stats().Min > math.MinInt16 {
			all = append(all, piece.ECG.Samples)
		}
	}
	return all
}
