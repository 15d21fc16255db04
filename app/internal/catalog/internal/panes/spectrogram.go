package panes

import (
	"sync"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// PulseRate returns a pane that shows a pulse rate as dots on a spectrogram.
func PulseRate(spectra *figure.Spectra, ratePerMin signal.Channel) figure.Pane {
	dots := figure.Layer{Kind: figure.Dots, Name: "pulse rate", Signal: ratePerMin}
	return figure.Pane{Unit: "/min", Spectra: spectra, Layers: []figure.Layer{dots}}
}

// ECGTopPerMin is where an ECG's spectra end: 12 Hz, which is above the frequencies
// of ventricular fibrillation.
const ECGTopPerMin = 720

// ECGSpectrogram returns the entry of Result.Panes for the short-time spectra of
// an ECG. Every call of the entry gives the same spectra. If there can be none,
// the pane's note says why.
func ECGSpectrogram(c signal.Channel, hue figure.Hue) func() figure.Pane {
	return sync.OnceValue(func() figure.Pane {
		spectra, err := figure.STFT(c, figure.STFTRate(c, ECGTopPerMin))
		pane := figure.Pane{Hue: hue, Unit: "/min", High: ECGTopPerMin, Spectra: spectra}
		if err != nil {
			pane.Note = err.Error()
		}
		return pane
	})
}
