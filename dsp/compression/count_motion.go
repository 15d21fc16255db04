package compression

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/units"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	countHz = 100
	// Ventilation lies below slowestHz. The stroke is what lies below
	// strokeHz, and its shape what lies below shapeHz.
	slowestHz, strokeHz, shapeHz = 0.7, 4, 10
	// A gap of up to bridgedSamples hides no compression.
	bridgedSamples = countHz / 10
)

// motion is a reference made ready for counting. Its channel rises with a compression, or falls.
type motion struct {
	signal.Channel
	// shape is the reference in a wider band, and not integrated.
	shape []float64
	kind  Kind
	// perOhm is the swing that stands for 1 Ω, or 0 in an unknown unit.
	perOhm   float64
	unstated bool
}

func newMotion(channel signal.Channel, kind Kind) (*motion, error) {
	resampled, err := filter.Resample(channel, countHz)
	highPass, err1 := filter.HighPass(2, slowestHz, countHz)
	shapePass, err2 := filter.LowPass(2, shapeHz, countHz)
	strokePass, err3 := filter.LowPass(2, strokeHz, countHz)
	integrator, err4 := filter.LowPass(1, integratorHz, countHz)
	if err = errors.Join(err, err1, err2, err3, err4); err != nil {
		return nil, err
	}
	m := &motion{Channel: resampled, kind: kind, unstated: channel.Unit == ""}
	scale, known := units.Ohms(channel.Unit)
	m.Unit, m.perOhm, strokePass = "Ω", 1, highPass.Then(strokePass)
	switch kind {
	case Depth:
		scale, known = units.Millimetres(channel.Unit)
		m.Unit, m.perOhm = "mm", mmPerOhm
	case Acceleration:
		scale, known = units.MetresPerSecondSquared(channel.Unit)
		const omega = 2 * math.Pi * integratorHz
		scale *= 1000 / (omega * omega)
		m.Unit, m.perOhm, strokePass = "mm", mmPerOhm, strokePass.Then(integrator)
	}
	if !known {
		m.Unit, m.perOhm = "", 0
	}
	bridged := series.Bridge(resampled.Samples, bridgedSamples)
	bothWays := func(pass filter.Cascade) []float64 {
		return series.PerStretch(bridged, func(x []float64) []float64 { return series.ZeroPhase(pass, padded(x), 0)[countHz:][:len(x)] })
	}
	m.shape, m.Samples = bothWays(highPass.Then(shapePass)), bothWays(strokePass)
	floats.Scale(scale, m.Samples)
	return m, nil
}

// padded continues x for a second at each end with its mean there. Starting from
// one sample of an acceleration would make a swing far larger than a compression's.
func padded(x []float64) []float64 {
	n := min(len(x), 2*countHz)
	y := make([]float64, len(x)+2*countHz)
	floats.AddConst(floats.Sum(x[:n])/float64(n), y[:countHz])
	floats.AddConst(floats.Sum(x[len(x)-n:])/float64(n), y[countHz+len(x):])
	copy(y[countHz:], x)
	return y
}

func (m *motion) invert() { floats.Scale(-1, m.Samples) }

// A crest is a peak of the motion, which may be a compression.
type crest struct {
	// at, in samples, is midway between the rise and the fall at half their height.
	at float64
	// swing is the lesser of the rise and the fall.
	swing float64
}

// reach, in samples, is how far from its peak a crest is followed.
const reach = 0.6 * countHz

func (m *motion) crests() []crest {
	var crests []crest
	for from, to := range series.Stretches(m.Samples) {
		z := m.Samples[from:to]
		turns := turningPoints(z)
		for k := 1; k+1 < len(turns); k += 2 {
			peak := turns[k]
			first, last := max(turns[k-1], peak-reach), min(turns[k+1], peak+reach)
			if swing := z[peak] - max(floats.Min(z[first:peak+1]), floats.Min(z[peak:last+1])); swing > 0 {
				level := z[peak] - swing/2
				crests = append(crests, crest{float64(from) + (crossing(z, peak, -1, level)+crossing(z, peak, 1, level))/2, swing})
			}
		}
	}
	return crests
}

// turningPoints returns troughs and peaks in turn, from a trough on. A ripple
// that is small beside the swings around it makes none.
func turningPoints(z []float64) []int {
	const rippleShare = 0.35
	span := func(i int) float64 {
		around := series.Around(z, i, countHz/2)
		return floats.Max(around) - floats.Min(around)
	}
	var turns []int
	extreme, rising := 0, false
	for i := 1; i < len(z); i++ {
		switch {
		case i+1 < len(z) && (z[i] > z[i-1]) == (z[i+1] > z[i]):
		case (z[i] > z[extreme]) == rising:
			extreme = i
		case math.Abs(z[i]-z[extreme]) > rippleShare*min(span(i), span(extreme)):
			turns, extreme, rising = append(turns, extreme), i, !rising
		}
	}
	return append(turns, extreme)
}

// crossing returns where z, followed from a peak in a direction, first falls to a level.
func crossing(z []float64, peak, direction int, level float64) float64 {
	for i := peak; i+direction >= 0 && i+direction < len(z); i += direction {
		if next := z[i+direction]; next <= level && next < z[i] {
			return float64(i) + float64(direction)*(z[i]-level)/(z[i]-next)
		}
	}
	return float64(peak)
}
