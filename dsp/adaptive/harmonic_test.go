package adaptive

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

const (
	rate          = 250
	fundamentalHz = 100.0 / 60
)

// steady cancels a cosine of toneHz at a constant compression rate.
func steady(t *testing.T, f HarmonicLMS, toneHz float64, n int) []float64 {
	t.Helper()
	x, phase := make([]float64, n), make([]float64, n)
	for i := range x {
		x[i] = math.Cos(2 * math.Pi * toneHz * float64(i) / rate)
		phase[i] = 2 * math.Pi * fundamentalHz * float64(i) / rate
	}
	clean, err := f.Cancel(x, phase, slices.Repeat([]float64{1}, n))
	if err != nil {
		t.Fatal(err)
	}
	return clean
}

func peak(x []float64) float64 { return max(slices.Max(x), -slices.Min(x)) }

// At a steady rate the canceller is a linear filter whose response is known
// exactly (Glover 1977); equation 15 is its approximation for a small μ.
func TestResponseHasItsClosedForm(t *testing.T) {
	f := HarmonicLMS{Mu: 0.002, Harmonics: 9}
	for _, perMin := range []float64{40, 95, 100, 103, 130, 200, 207, 900, 1000} {
		z := cmplx.Rect(1, 2*math.Pi*(perMin+1e-9)/60/rate)
		var loop complex128
		for k := 1; k <= f.Harmonics; k++ {
			c, mu := complex(math.Cos(2*math.Pi*float64(k)*fundamentalHz/rate), 0), complex(f.Mu, 0)
			loop += 2 * mu * (z*c - 1) / (z*z - 2*z*c + 1)
		}
		exact := 1 / (1 + loop)
		clean := steady(t, f, perMin/60, 20000)
		for n := 19000; n < len(clean); n++ {
			if want := real(exact * cmplx.Rect(1, 2*math.Pi*perMin/60*float64(n)/rate)); math.Abs(clean[n]-want) > 1e-6 {
				t.Fatalf("%g /min, sample %d: %g, want %g", perMin, n, clean[n], want)
			}
		}
		if got := peak(clean[15000:]); math.Abs(got-f.Gain(perMin/60, fundamentalHz, rate)) > 0.07 {
			t.Errorf("%g /min: gain %.3f, equation 15 gives %.3f", perMin, got, f.Gain(perMin/60, fundamentalHz, rate))
		}
	}
}

func TestNotchWidthAndSettlingAreAsStated(t *testing.T) {
	f := HarmonicLMS{Mu: 0.002, Harmonics: 1}
	edge := steady(t, f, fundamentalHz+f.NotchWidthHz(rate)/2, 20000)
	if got := peak(edge[15000:]); math.Abs(got-math.Sqrt(0.5)) > 0.02 {
		t.Errorf("gain at the edge of the notch = %.3f, want 0.707", got)
	}
	settled := int(f.SettlingSec(0.95, rate) * rate)
	if got := peak(steady(t, f, fundamentalHz, 2000)[settled-20 : settled+20]); math.Abs(got-0.05) > 0.003 {
		t.Errorf("%.4f is left after the settling time, want 0.05", got)
	}
}

func TestAmplitudesSettleOnTheTrueOnes(t *testing.T) {
	x, phase := make([]float64, 10000), make([]float64, 10000)
	for i := range x {
		phase[i] = 2 * math.Pi * fundamentalHz * float64(i) / rate
		x[i] = 3*math.Cos(phase[i]+1) + 0.5*math.Sin(3*phase[i])
	}
	got, err := HarmonicLMS{Mu: 0.002, Harmonics: 3}.Amplitudes(x, phase, slices.Repeat([]float64{1}, len(x)), 250)
	if err != nil {
		t.Fatal(err)
	}
	// What is not yet cancelled of the fundamental makes its neighbour swing by μ·amplitude/step.
	ripple := [3]float64{0.1, 0.002 * 3 / phase[1], 0.1}
	for k, want := range []float64{3, 0, 0.5} {
		if math.Abs(got[k][39]-want) > 1e-4 || math.Abs(got[k][1]-want*(1-1/math.E)) > ripple[k] {
			t.Errorf("harmonic %d: %.3f after one time constant and %.5f at the end, want it to reach %g", k+1, got[k][1], got[k][39], want)
		}
	}
}

func TestAgreesWithTheEquationsAsWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const n = 20000
	x, phase, envelope := make([]float64, n), make([]float64, n), make([]float64, n)
	step := 0.04
	for i := 1; i < n; i++ {
		if random.IntN(150) == 0 {
			step = 0.03 + 0.03*random.Float64()
		}
		x[i], phase[i], envelope[i] = random.NormFloat64(), phase[i-1]+step, max(0, math.Sin(float64(i)/900))
	}
	x[700] = math.NaN()
	f := HarmonicLMS{Mu: 0.01, Harmonics: 20}
	got, err := f.Cancel(x, phase, envelope)
	if err != nil {
		t.Fatal(err)
	}
	a, b := make([]float64, f.Harmonics), make([]float64, f.Harmonics)
	for i, want := range x {
		for k := range a {
			want -= envelope[i] * (a[k]*math.Cos(float64(k+1)*phase[i]) + b[k]*math.Sin(float64(k+1)*phase[i]))
		}
		if math.IsNaN(got[i]) != math.IsNaN(want) || math.Abs(got[i]-want) > 1e-6 {
			t.Fatalf("sample %d: %g, want %g", i, got[i], want)
		}
		for k := 0; k < len(a) && !math.IsNaN(want); k++ {
			a[k] += 2 * f.Mu * envelope[i] * want * math.Cos(float64(k+1)*phase[i])
			b[k] += 2 * f.Mu * envelope[i] * want * math.Sin(float64(k+1)*phase[i])
		}
	}
	amplitudes, _ := f.Amplitudes(x, phase, envelope, n)
	for k := range a {
		if want := math.Hypot(a[k], b[k]); math.Abs(amplitudes[k][0]-want) > 1e-6 {
			t.Errorf("harmonic %d ends at the amplitude %g, want %g", k+1, amplitudes[k][0], want)
		}
	}
}

func TestSpansGiveWhatTheirPhaseAndEnvelopeGive(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	const n = 20000
	x, phase, envelope := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	x[700], x[9000] = math.NaN(), math.NaN()
	var spans []Span
	for from := 5; from < n-200; from += 30 * (random.IntN(9) / 8) {
		s := Span{From: from, To: from + random.IntN(150), Phase: 7 * random.Float64(), Step: 2 * math.Pi / float64(120+random.IntN(30))}
		if random.IntN(5) == 0 {
			s.Envelope = slices.Repeat([]float64{random.Float64()}, s.To-s.From)
		}
		s.Fill(phase[from:], envelope[from:])
		spans, from = append(spans, s), s.To
	}
	for _, f := range []HarmonicLMS{{0.002, 9}, {0.11, 9}, {0.3, 1}, {0.01, 50}} {
		want, _ := f.Cancel(x, phase, envelope)
		blocks, err := f.Stream(slices.Chunk(x, 20*f.Harmonics), spans)
		if err != nil {
			t.Fatal(err)
		}
		var got []float64
		for block := range blocks {
			got = append(got, block...)
		}
		for i := range want {
			if math.IsNaN(got[i]) != math.IsNaN(want[i]) || math.Abs(got[i]-want[i]) > 1e-7 {
				t.Fatalf("%+v, sample %d: %g, want %g", f, i, got[i], want[i])
			}
		}
		if _, err := f.Stream(nil, []Span{spans[1], spans[0]}); err == nil {
			t.Error("spans out of order were accepted")
		}
	}
}

func TestStabilityLimit(t *testing.T) {
	if got := peak(steady(t, HarmonicLMS{Mu: 0.11, Harmonics: 9}, 2, 50000)); got > 1000 {
		t.Errorf("just inside the limit the output reached %g", got)
	}
	if _, err := (HarmonicLMS{Mu: 0.112, Harmonics: 9}).Cancel(nil, nil, nil); !errors.Is(err, ErrDiverges) {
		t.Errorf("past the limit: error %v", err)
	}
}
