// Package canceller serves the methods that take an artefact out of a signal: it
// shows the signal before and after, and puts an LMS canceller's settings into words.
package canceller

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
)

// AddPanes adds the panes filtered, clean and artifact: a PPG before and after
// cancelling, and the difference. The two signals have the same sample times.
func AddPanes(to method.PaneFuncs, filtered, clean signal.Channel) {
	to["filtered"] = panes.Plain(filtered, figure.Blue)
	to["clean"] = panes.Plain(clean, figure.Teal)
	to["artifact"] = func() figure.Pane { return ArtifactPane(filtered, clean) }
}

// ArtifactPane shows what the cancelling took out.
func ArtifactPane(filtered, clean signal.Channel) figure.Pane {
	return panes.Trace(numbers.Difference(filtered, clean), figure.Amber)
}

// WaveformsTable has the columns time_s, filtered, artifact and clean. The two
// signals have the same sample times.
func WaveformsTable(filtered, clean signal.Channel) table.Table {
	return table.Table{
		table.Times(filtered),
		table.Numbers("filtered", filtered.Samples),
		table.Numbers("artifact", numbers.Difference(filtered, clean).Samples),
		table.Numbers("clean", clean.Samples),
	}
}

// MuInWords is the consequence of the parameter mu of a harmonic LMS at 250 Hz.
// It also reads the parameter harmonics.
func MuInWords(v param.Values) string {
	lms := adaptive.HarmonicLMS{Mu: v["mu"], Harmonics: int(v["harmonics"])}
	if lms.Mu*v["harmonics"] >= 1 {
		return "diverges: μ·K must stay below 1"
	}
	notchPerMin := 60 * lms.NotchWidthHz(pulse.RateHz)
	settlingSec := lms.SettlingSec(0.95, pulse.RateHz)
	return fmt.Sprintf("notch %s /min wide · settles in %s s", figure.Number(notchPerMin, 2), figure.Number(settlingSec, 2))
}

// HarmonicsInWords is the consequence of the parameter harmonics, where those are of the compression rate.
func HarmonicsInWords(v param.Values) string {
	return fmt.Sprintf("cancels up to %.0f /min, at 100 /min", 100*v["harmonics"])
}
