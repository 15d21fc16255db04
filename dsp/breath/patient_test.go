package breath

import (
	"math"
	"math/rand/v2"

	"github.com/roscope/roscope/dsp/signal"
)

// A patient makes a simulated capnogram of 40 mmHg with one or more of the features that real ones have.
type patient struct {
	name   string
	perMin float64
	// uneven is the spread of the breaths' lengths, and inspiration its share of each, by default a third.
	uneven, inspiration float64
	// rebreathed is the baseline, cleft the depth of a notch in each plateau, and heartbeat that of a ripple
	// on its second half, all as shares of the plateau. With sag the plateau loses that share by its end.
	rebreathed, cleft, heartbeat, heartPerMin, sag float64
	// Every third breath is as high as smallPlateau, or washes out smallFall of the CO2, if these are set.
	smallPlateau, smallFall float64
	// slowSec is added to the analyser's time constant of 0.06 s, and noise is a share of the plateau.
	slowSec, noise float64
}

var patients = []patient{
	{name: "4 /min", perMin: 4, inspiration: 0.15},
	{name: "6 /min, slow analyser", perMin: 6, slowSec: 0.15},
	{name: "short bagging", perMin: 10, inspiration: 0.14, uneven: 0.15},
	{name: "long inspiration", perMin: 12, inspiration: 0.65},
	{name: "spontaneous", perMin: 18, uneven: 0.3},
	{name: "child", perMin: 35, uneven: 0.1, inspiration: 0.4},
	{name: "infant", perMin: 55, uneven: 0.05, inspiration: 0.4, slowSec: 0.06},
	{name: "rebreathing", perMin: 25, rebreathed: 0.4, uneven: 0.1},
	{name: "clefts", perMin: 10, cleft: 0.55},
	{name: "slow heartbeats", perMin: 7, heartbeat: 0.35, heartPerMin: 55, sag: 0.2},
	{name: "fast heartbeats", perMin: 10, heartbeat: 0.5, heartPerMin: 110, sag: 0.2},
	{name: "small expirations", perMin: 20, smallPlateau: 0.35},
	{name: "small inspirations", perMin: 20, smallFall: 0.65},
	{name: "noise", perMin: 15, noise: 0.08, uneven: 0.15},
}

func (p patient) capnogram(lengthSec float64) marked {
	const rateHz, plateauMmHg = 50, 40
	random := rand.New(rand.NewPCG(uint64(p.perMin), 3))
	m := marked{Channel: signal.Channel{Name: p.name, Unit: "mmHg", RateHz: rateHz}}
	if p.inspiration == 0 {
		p.inspiration = 1.0 / 3
	}
	fast, slow := 1.0, 1.0 // the analyser is two lags in a row
	follow := 1 - math.Exp(-1/(rateHz*(0.06+p.slowSec)))
	for k := 0; m.EndSec() < lengthSec; k++ {
		breathSec := 60 / p.perMin * math.Exp(p.uneven*max(-2, min(2, random.NormFloat64())))
		low, high := p.rebreathed, 1.0
		if k%3 == 1 && p.smallPlateau > 0 {
			high = p.smallPlateau
			breathSec *= 0.6
		}
		if k%3 == 1 && p.smallFall > 0 {
			low = 1 - p.smallFall
			breathSec *= 0.7
		}
		if k > 0 { // the first begins with the signal
			m.truthSec = append(m.truthSec, m.EndSec()+0.03+p.slowSec/2)
		}
		for sec := 0.0; sec < breathSec; sec += 1.0 / rateHz {
			gas := low
			if expired := (sec/breathSec - p.inspiration) / (1 - p.inspiration); expired >= 0 {
				late := max(0, 2*expired-1)
				beat := (1 - math.Cos(2*math.Pi*p.heartPerMin/60*m.EndSec())) / 2
				fromNotch := (expired - 0.6) * breathSec * (1 - p.inspiration) / 0.25
				notch := math.Exp(-fromNotch * fromNotch)
				gas = high * (0.9 + 0.1*expired) * (1 - p.sag*late) * (1 - p.heartbeat*late*beat) * (1 - p.cleft*notch)
			}
			if k == 0 && sec == 0 {
				fast, slow = gas, gas
			}
			fast += follow * (gas - fast)
			slow += follow * (fast - slow)
			m.Samples = append(m.Samples, plateauMmHg*(slow+p.noise*random.NormFloat64()))
		}
	}
	return m
}
