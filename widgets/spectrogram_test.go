package widgets

import "testing"

func TestASpectrogramCanTakeAnothersScale(t *testing.T) {
	flat := func(_ int, power []float64) {
		for j := range power {
			power[j] = 1e-6
		}
	}
	for reference, want := range map[float64]int{0: 255, 1e-3: 127} { // its own peaks, and 30 dB above them
		s, err := NewSpectrogram(t.Context(), SpectrogramSource{
			StepSec: 1, BinWidth: 1, Columns: 50, Bins: 40, Reference: reference,
			NewWorker: func() func(int, []float64) { return flat },
		})
		if err != nil {
			t.Fatal(err)
		}
		pane := Pane{Spectrogram: s, Colours: ColourScale{Map: greys, FloorDB: -60}}
		img := picture(pane, Interval{10, 40}, bounds{0, 30}, 100, 100)
		if got := int(brightest(img, 10, 10, 90, 90)); got < want-2 || got > want+2 {
			t.Errorf("against %g the brightness is %d, want %d", reference, got, want)
		}
	}
}
