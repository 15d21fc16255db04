package ecgartifact

import (
	"sync"

	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// The two spectrograms have one colour scale, that of the ECG as recorded, so that what was removed shows as darker.

// recordedSpectrogram returns the entry of Result.Panes for the ECG as recorded, which sets the scale.
func recordedSpectrogram(recorded signal.Channel) func() figure.Pane {
	return sync.OnceValue(func() figure.Pane {
		pane := panes.ECGSpectrogram(recorded, figure.Lime)()
		if pane.Spectra != nil {
			pane.Spectra.Reference = pane.Spectra.StrongDensity(panes.ECGTopPerMin)
		}
		return pane
	})
}

// cleanSpectrogram returns the entry for the cleaned ECG, on the scale of the other.
func cleanSpectrogram(clean signal.Channel, recorded func() figure.Pane) func() figure.Pane {
	return sync.OnceValue(func() figure.Pane {
		pane := panes.ECGSpectrogram(clean, figure.Teal)()
		if other := recorded().Spectra; pane.Spectra != nil && other != nil {
			pane.Spectra.Reference = other.Reference
		}
		return pane
	})
}
