package simulate

import (
	"context"

	"github.com/roscope/roscope/dsp/signal"
)

// CleanECG returns the ECG of the case that Run makes of p, without the artefact
// of the compressions. Its noise and drift are the same, so the two differ by
// that artefact alone. It fails as Run does.
func CleanECG(ctx context.Context, p Params) (signal.Channel, error) {
	if err := p.check(); err != nil {
		return signal.Channel{}, err
	}
	plan := newProtocol(p)
	body, lead := newBody(p, plan, newHeart(p, plan).beats()), newECGLead(p, plan)
	clean := newChannel("True ECG", "mV", rateHz, plan.endSec)
	for i := -warmUpSec * rateHz; i < len(clean.Samples); i++ {
		if i%rateHz == 0 && ctx.Err() != nil {
			return signal.Channel{}, ctx.Err()
		}
		still := *body.step(i)
		still.press, still.pressPerSec = 0, 0
		if mv := lead.sample(&still); i >= 0 {
			clean.Samples[i] = mv
		}
	}
	return clean, nil
}
