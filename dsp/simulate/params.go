package simulate

import (
	"fmt"
	"strings"
)

// Params describes a case. Each comment ends with the valid range. Start from
// DefaultParams or Preset: the zero value is not valid.
type Params struct {
	// Seed chooses the animal and all that is random. Any value is valid.
	Seed int
	// AnimalSpread scales how much animals differ in waveforms, amplitudes,
	// pulse rate and time to ROSC. At 0 every seed is the typical animal, with
	// exactly the values below. 0 to 2.
	AnimalSpread float64

	// The phases, in order. Each lasts 0 to 24 h, and the case at most 48 h.
	BaselineSec      float64 // sinus rhythm before the arrest
	HandsOffSec      float64 // untreated ventricular fibrillation
	CPRSec           float64 // CPR before the first shock
	PreShockPauseSec float64 // no compressions before each shock
	CycleSec         float64 // CPR after each shock
	PostROSCSec      float64 // after CPR; left out without ROSC
	// Shocks is the number of shocks, each with its pause and cycle. 1 to 100.
	Shocks int
	// ROSC says whether the last shock restores the circulation.
	ROSC bool
	// ROSCDelaySec is the time from that shock to the rosc event, which comes
	// at the end of the cycle at the latest. 0 to 24 h.
	ROSCDelaySec float64
	// FadeSec, unless 0, makes ROSC transient: the pulse fades for so long after
	// CPR stops, and CPR then fills the rest of PostROSCSec. 0 to 24 h.
	FadeSec float64

	// BaselinePulseRatePerMin is the rate before the arrest. 20 to 300.
	BaselinePulseRatePerMin float64
	// PulseRatePerMin is the rate at which the returned pulse settles. 20 to 300.
	PulseRatePerMin float64
	// PulseRateSpreadPercent is how far an animal's two rates may lie from
	// those, at an AnimalSpread of 1. 0 to 30.
	PulseRateSpreadPercent float64
	// EarlyPulseSlowingPercent is how much slower the pulse is when it first
	// returns. 0 to 70.
	EarlyPulseSlowingPercent float64
	// PulseStrength scales the stroke volume of the returned pulse, in every
	// channel; 1 is that before the arrest. 0.01 to 2.
	PulseStrength float64
	// PulseIrregularityPercent is the standard deviation of the settled
	// pulse's intervals. The early pulse is more irregular. 0 to 30.
	PulseIrregularityPercent float64

	// Manual gives the rounded stroke of hands instead of a piston's trapezoid.
	Manual bool
	// CompressionRatePerMin is the rate within a series. 30 to 200.
	CompressionRatePerMin float64
	// CompressionRateVariationPercent is its standard deviation. 0 to 20.
	CompressionRateVariationPercent float64
	// DepthMM is the depth of a compression. 1 to 100.
	DepthMM float64
	// DepthVariationPercent is its standard deviation. 0 to 30.
	DepthVariationPercent float64
	// CompressionsPerSeries come between two pauses. 1 to 1000.
	CompressionsPerSeries int
	// PauseSec is the length of a pause, which holds two ventilations. 0 to 60.
	PauseSec float64
	// PauseVariationPercent is its standard deviation. 0 to 50.
	PauseVariationPercent float64
	// Continuous leaves out the pauses and ventilates during compressions.
	Continuous bool
	// VentilationRatePerMin holds before the arrest, during continuous
	// compressions and after CPR; 0 is none. 0 to 60.
	VentilationRatePerMin float64

	// PPGPulsePercent is about the height of a pulse of strength 1 at
	// 120 /min, as a share of the light level. 0 to 10.
	PPGPulsePercent float64
	// PPGArtifactPercent is about that of a piston's 50 mm stroke. 0 to 10.
	PPGArtifactPercent float64
	// PPGArtifactVariationPercent is how much the artefact varies by itself,
	// as when the probe moves. 0 to 100.
	PPGArtifactVariationPercent float64
	// InteractionPercent is how deeply compressions modulate the pulse in the
	// PPG, which makes the sum and difference frequencies. 0 to 200.
	InteractionPercent float64
	// SlowWavePercent is the standard deviation of the slow waves in the PPG
	// during CPR, as a share of the light level. 0 to 5.
	SlowWavePercent float64
	// BaselineDropPercent is the fall of the light level at ROSC. The smaller
	// changes at the arrest and the start of CPR scale with it. 0 to 50.
	BaselineDropPercent float64
	// NoiseFactor scales the noise of every sensor. 0 to 100.
	NoiseFactor float64

	// VasopressorMmHg is about how much a drug raises the aortic pressure, and so the
	// perfusion pressure, under CPR; 0 is no drug. It takes 90 s to act, wears off
	// after ROSC, and shows in the ABP alone. 0 to 60.
	VasopressorMmHg float64
	// VasopressorDelaySec is the time from the start of CPR to the drug. 0 to 24 h.
	VasopressorDelaySec float64

	// RAPAndCO2 adds the channels RAP and CO2, and the truths Cycles and Breaths.
	// It is off in DefaultParams and in every Preset.
	RAPAndCO2 bool
	// EtCO2MmHg is the end-tidal CO2 at the start of CPR with a depth of 50 mm. It is
	// in proportion to the depth, and falls by about 1 % a minute. 0 to 80.
	EtCO2MmHg float64
	// EtCO2RiseMmHg is its rise in the 20 s about ROSC. After CPR it settles at
	// about 40 mmHg, as before the arrest. 0 to 60.
	EtCO2RiseMmHg float64
	// CO2ChoppingPercent is how far the capnogram dips with each decompression:
	// at 100, down to its baseline. 0 to 100.
	CO2ChoppingPercent float64
}

// DefaultParams returns the protocol of the paper, with automated CPR and ROSC
// after the first shock.
func DefaultParams() Params {
	return Params{
		Seed:         19, // an animal whose ROSC shows each stage clearly
		AnimalSpread: 1,

		BaselineSec:      600,
		HandsOffSec:      90,
		CPRSec:           1200,
		PreShockPauseSec: 5,
		CycleSec:         120,
		PostROSCSec:      600,
		Shocks:           1,
		ROSC:             true,
		ROSCDelaySec:     32,

		BaselinePulseRatePerMin:  110,
		PulseRatePerMin:          145,
		PulseRateSpreadPercent:   20,
		EarlyPulseSlowingPercent: 25,
		PulseStrength:            1,
		PulseIrregularityPercent: 5,

		CompressionRatePerMin: 100,
		DepthMM:               50,
		DepthVariationPercent: 1,
		CompressionsPerSeries: 30,
		PauseSec:              3.8,
		VentilationRatePerMin: 12,

		PPGPulsePercent:             1,
		PPGArtifactPercent:          2.2,
		PPGArtifactVariationPercent: 4,
		InteractionPercent:          100,
		SlowWavePercent:             0.5,
		BaselineDropPercent:         15,
		NoiseFactor:                 1,

		VasopressorDelaySec: 120,

		EtCO2MmHg:          20,
		EtCO2RiseMmHg:      22,
		CO2ChoppingPercent: 30,
	}
}

var presets = []struct {
	name   string
	change func(*Params)
}{
	{"automated", func(*Params) {}},
	{"manual", func(p *Params) {
		p.Manual = true
		p.CompressionRatePerMin = 108
		p.CompressionRateVariationPercent = 7
		p.DepthVariationPercent = 10
		p.PauseSec = 4.5
		p.PauseVariationPercent = 25
		p.PPGArtifactVariationPercent = 25
	}},
	{"no-rosc", func(p *Params) {
		p.ROSC = false
		p.Shocks = 4
	}},
	{"pulse-at-compression-rate", func(p *Params) {
		p.PulseRatePerMin = p.CompressionRatePerMin
		p.PulseRateSpreadPercent = 0
		p.EarlyPulseSlowingPercent = 5
		p.PulseIrregularityPercent = 0.5
	}},
	{"transient-rosc", func(p *Params) {
		p.FadeSec = 87 // as in figure 4.5 of Wijshoff's thesis
		p.PostROSCSec = p.FadeSec + p.CycleSec
	}},
}

// Presets returns the names that Preset knows. The first is the default.
func Presets() []string {
	names := make([]string, len(presets))
	for i, preset := range presets {
		names[i] = preset.name
	}
	return names
}

// Preset returns the parameters of a named case.
func Preset(name string) (Params, error) {
	for _, preset := range presets {
		if preset.name == name {
			p := DefaultParams()
			preset.change(&p)
			return p, nil
		}
	}
	return Params{}, fmt.Errorf("no preset is named %q: choose from %s", name, strings.Join(Presets(), ", "))
}
