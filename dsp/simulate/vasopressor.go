package simulate

import "math"

const (
	vasopressorOnsetSec = 90
	// vasopressorWearsOffSec is the time constant of its decay.
	vasopressorWearsOffSec = 120
)

// A vasopressor is a drug that narrows the arteries. It is given from some time in CPR until
// the circulation returns.
type vasopressor struct {
	sizeMmHg float64
	given    span
	response wander
}

func newVasopressor(p Params, plan protocol) vasopressor {
	t := newTraits(p, "vasopressor")
	return vasopressor{
		sizeMmHg: t.times(p.VasopressorMmHg, 1.4),
		given:    span{plan.cpr.fromSec + p.VasopressorDelaySec, plan.roscSec},
		response: t.wander(60),
	}
}

// riseMmHg returns what the drug adds to the aortic pressure. That takes flow, for which
// storedMmHg, the pressure in the windkessel, stands.
func (v *vasopressor) riseMmHg(sec, storedMmHg float64) float64 {
	if v.sizeMmHg == 0 || sec <= v.given.fromSec {
		return 0
	}
	effect := rise((min(sec, v.given.toSec) - v.given.fromSec) / vasopressorOnsetSec)
	if sec > v.given.toSec {
		effect *= math.Exp((v.given.toSec - sec) / vasopressorWearsOffSec)
	}
	const fullFlowMmHg = 5
	return v.sizeMmHg * effect * (1 + 0.08*v.response.at(sec)) * rise(storedMmHg/fullFlowMmHg)
}
