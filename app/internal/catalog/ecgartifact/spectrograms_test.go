package ecgartifact

import (
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/param"
)

func TestTheSpectrogramsHaveOneScale(t *testing.T) {
	result := methodtest.Run(t, Method, methodtest.Input(methodtest.Simulate(t, Method, param.Values{"cpr_s": 20})), nil, nil)
	clean, recorded := result.Panes["ecg-clean-spectrogram"]().Spectra, result.Panes["ecg-spectrogram"]().Spectra
	own := clean.StrongDensity(panes.ECGTopPerMin)
	if clean.Reference != recorded.Reference || !(own > 0 && own < recorded.Reference/2) {
		t.Errorf("0 dB is %g as recorded and %g when cleaned, whose own peaks are %g", recorded.Reference, clean.Reference, own)
	}
}
