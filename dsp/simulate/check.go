package simulate

import "fmt"

const (
	maxPhaseSec = 24 * 3600
	maxCaseSec  = 2 * maxPhaseSec
)

// A limit is a numeric field with its valid range.
type limit struct {
	name             string
	value, low, high float64
}

func (p Params) limits() []limit {
	return []limit{
		{"AnimalSpread", p.AnimalSpread, 0, 2},
		{"BaselineSec", p.BaselineSec, 0, maxPhaseSec},
		{"HandsOffSec", p.HandsOffSec, 0, maxPhaseSec},
		{"CPRSec", p.CPRSec, 0, maxPhaseSec},
		{"PreShockPauseSec", p.PreShockPauseSec, 0, maxPhaseSec},
		{"CycleSec", p.CycleSec, 0, maxPhaseSec},
		{"PostROSCSec", p.PostROSCSec, 0, maxPhaseSec},
		{"Shocks", float64(p.Shocks), 1, 100},
		{"ROSCDelaySec", p.ROSCDelaySec, 0, maxPhaseSec},
		{"FadeSec", p.FadeSec, 0, maxPhaseSec},
		{"BaselinePulseRatePerMin", p.BaselinePulseRatePerMin, 20, 300},
		{"PulseRatePerMin", p.PulseRatePerMin, 20, 300},
		{"PulseRateSpreadPercent", p.PulseRateSpreadPercent, 0, 30},
		{"EarlyPulseSlowingPercent", p.EarlyPulseSlowingPercent, 0, 70},
		{"PulseStrength", p.PulseStrength, 0.01, 2},
		{"PulseIrregularityPercent", p.PulseIrregularityPercent, 0, 30},
		{"CompressionRatePerMin", p.CompressionRatePerMin, 30, 200},
		{"CompressionRateVariationPercent", p.CompressionRateVariationPercent, 0, 20},
		{"DepthMM", p.DepthMM, 1, 100},
		{"DepthVariationPercent", p.DepthVariationPercent, 0, 30},
		{"CompressionsPerSeries", float64(p.CompressionsPerSeries), 1, 1000},
		{"PauseSec", p.PauseSec, 0, 60},
		{"PauseVariationPercent", p.PauseVariationPercent, 0, 50},
		{"VentilationRatePerMin", p.VentilationRatePerMin, 0, 60},
		{"PPGPulsePercent", p.PPGPulsePercent, 0, 10},
		{"PPGArtifactPercent", p.PPGArtifactPercent, 0, 10},
		{"PPGArtifactVariationPercent", p.PPGArtifactVariationPercent, 0, 100},
		{"InteractionPercent", p.InteractionPercent, 0, 200},
		{"SlowWavePercent", p.SlowWavePercent, 0, 5},
		{"BaselineDropPercent", p.BaselineDropPercent, 0, 50},
		{"NoiseFactor", p.NoiseFactor, 0, 100},
		{"VasopressorMmHg", p.VasopressorMmHg, 0, 60},
		{"VasopressorDelaySec", p.VasopressorDelaySec, 0, maxPhaseSec},
		{"EtCO2MmHg", p.EtCO2MmHg, 0, 80},
		{"EtCO2RiseMmHg", p.EtCO2RiseMmHg, 0, 60},
		{"CO2ChoppingPercent", p.CO2ChoppingPercent, 0, 100},
	}
}

// DurationSec returns how long the case lasts.
func (p Params) DurationSec() float64 {
	sec := p.BaselineSec + p.HandsOffSec + p.CPRSec + float64(p.Shocks)*(p.PreShockPauseSec+p.CycleSec)
	if p.ROSC {
		sec += p.PostROSCSec
	}
	return sec
}

// check returns an error that names the first field outside its range.
func (p Params) check() error {
	if err := checkLimits(p.limits()); err != nil {
		return err
	}
	if endSec := p.DurationSec(); endSec > maxCaseSec {
		return fmt.Errorf("the case would last %.0f s: BaselineSec, HandsOffSec, CPRSec, "+
			"Shocks × (PreShockPauseSec + CycleSec) and PostROSCSec may add up to %d s", endSec, maxCaseSec)
	}
	return nil
}

// checkLimits returns an error that names the first field outside its range.
func checkLimits(limits []limit) error {
	for _, field := range limits {
		if !(field.value >= field.low && field.value <= field.high) {
			return fmt.Errorf("%s is %g: it must be from %g to %g", field.name, field.value, field.low, field.high)
		}
	}
	return nil
}
