package robust

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/roscope/roscope/dsp/internal/qrs"
	"github.com/roscope/roscope/dsp/internal/stage"
)

const (
	// Complexes that keep step with the compressions this closely may be their artefact, unless leastInPause lie in a pause.
	inStepFrom, leastInPause = 0.75, 3
	// Faint complexes are tried against the PPG if they have this contrast, and keep less step than faintInStep.
	faintContrast, faintInStep = 1.3, 0.6
	// From distinctContrast on they are called a rhythm without the PPG's support.
	distinctContrast = 2.5
	// A rhythm with this contrast and likeness needs no second search.
	settledContrast, settledLikeness = 4, 0.97
	// The matched filter learns anew every learnRows rows, so that the cores can share the work.
	learnRows = 120
)

// A heart is what the ECG shows in one row.
type heart struct {
	qrs.Rhythm
	// lead is nil if none has a signal.
	lead *lead
	// inStep is how closely the complexes keep step with the compressions, from 0 to 1.
	inStep float64
	// inPause holds, of complexes that are in step, those in a pause: only they are surely the heart's.
	// It is nil if there are fewer than leastInPause.
	inPause []int
}

// credible reports whether the complexes are not those of compressions, so that a PPG
// that follows them has a pulse. Faint ones count only under known compressions: without
// those, they may be the trace of whatever moves the PPG too.
func (h *heart) credible(w *Window) bool {
	if h.Clear() {
		return h.inStep < inStepFrom || h.inPause != nil
	}
	return w.underKnownCompressions() && h.inStep < faintInStep && h.Contrast >= faintContrast
}

// underKnownCompressions reports whether a signal other than the ECG shows compressions in most of the window.
func (w *Window) underKnownCompressions() bool { return w.CompressedShare > 0.5 && !w.fromECG }

// organised reports whether the ECG by itself shows a heart rhythm.
func (h *heart) organised(w *Window) bool {
	return h.credible(w) && (h.Clear() || h.Contrast >= distinctContrast)
}

// merit ranks the rhythms of one row.
func (h *heart) merit() float64 {
	if h.inStep >= inStepFrom && !h.Sharp() {
		return h.Merit() / 2
	}
	return h.Merit()
}

func (h *heart) settled() bool {
	return h.Clear() && h.Contrast >= settledContrast && h.Likeness >= settledLikeness && h.inStep < inStepFrom
}

// findHearts returns the best rhythm of each row among the leads, or nil without leads.
func findHearts(ctx context.Context, g grid, leads []*lead, r *rhythm) ([]heart, error) {
	if len(leads) == 0 {
		return nil, nil
	}
	hearts := make([]heart, g.rows)
	for row := range hearts {
		for _, l := range leads {
			if second := g.second(row); l.alive[second] {
				hearts[row].consider(l.plain[second], l, r)
			}
		}
	}
	for _, l := range leads {
		if err := l.refine(ctx, g, hearts, r); err != nil {
			return nil, err
		}
	}
	for row := range hearts {
		if h := &hearts[row]; h.inStep >= inStepFrom {
			inPause := slices.DeleteFunc(slices.Clone(h.At), func(at int) bool { return r.gate[at/fine] > 0 })
			if len(inPause) >= leastInPause {
				h.inPause = inPause
			}
		}
	}
	return hearts, nil
}

// tried returns the complexes that the PPG is tried against.
func (h *heart) tried() []int {
	if h.inPause != nil {
		return h.inPause
	}
	return h.At
}

// consider takes a lead's rhythm if it is better than the present one.
func (h *heart) consider(found qrs.Rhythm, l *lead, r *rhythm) {
	if other := (heart{Rhythm: found, lead: l, inStep: r.inStep(found.At)}); h.lead == nil || other.merit() > h.merit() {
		*h = other
	}
}

// refine searches the unsettled rows again, with the artefact cancelled and with a matched filter.
func (l *lead) refine(ctx context.Context, g grid, hearts []heart, r *rhythm) error {
	if !slices.ContainsFunc(hearts, func(h heart) bool { return !h.settled() }) {
		return nil
	}
	cancelled, err := l.Cancelled(r.cycle)
	if err != nil {
		return err
	}
	return stage.Each(ctx, (len(hearts)+learnRows-1)/learnRows, func() (func(int), error) {
		return func(block int) {
			var learner qrs.Learner
			for row := block * learnRows; row < min((block+1)*learnRows, len(hearts)); row++ {
				second, h := g.second(row), &hearts[row]
				if !l.alive[second] || h.settled() {
					continue
				}
				end := second * qrs.RateHz
				seed := learner.Search(cancelled, end-ecgWindowLen, end)
				h.consider(seed, l, r)
				h.consider(learner.Refine(cancelled, end-ecgWindowLen, end, seed), l, r)
			}
		}, nil
	})
}

// cycle returns how far the compression has come at a fine sample, from 0 to 1, and the gate.
func (r *rhythm) cycle(sample int) (part, gate float64) {
	n := sample / fine
	if n+1 >= len(r.gate) || !(r.gate[n] > 0 && r.gate[n+1] > 0) {
		return 0, 0
	}
	turn := r.turn[n] + scaled(r.turn[n+1]-r.turn[n], float64(sample%fine)/fine)
	return cmplx.Phase(turn)/(2*math.Pi) + 0.5, r.gate[n]
}

// inStep returns the length of the mean turn of the compressions at the complexes that fall
// among them. Push and release may each leave a mark, so the turn's square counts nearly as much.
func (r *rhythm) inStep(complexes []int) float64 {
	var (
		once, twice complex128
		count       float64
	)
	for _, at := range complexes {
		if n := at / fine; r.gate[n] > 0.5 {
			once += r.turn[n]
			twice += r.turn[n] * r.turn[n]
			count++
		}
	}
	if count < 3 {
		return 0
	}
	return max(cmplx.Abs(once), 0.9*cmplx.Abs(twice)) / count
}

// meanRate returns the mean rate of some complexes in the window that ends at a sample of the grid, or NaN.
func meanRate(complexes []int, end int) float64 {
	for len(complexes) > 2 && complexes[0] < (end-windowLen)*fine {
		complexes = complexes[1:]
	}
	if len(complexes) < 2 {
		return math.NaN()
	}
	return 60 * qrs.RateHz * float64(len(complexes)-1) / float64(complexes[len(complexes)-1]-complexes[0])
}
