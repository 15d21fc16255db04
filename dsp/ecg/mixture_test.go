package ecg_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/ecg"
)

var (
	snrsDB     = []float64{-10, -5, 0, 5, 10}
	algorithms = map[ecg.Algorithm]string{ecg.OLS: "ols", ecg.ALR: "alr", ecg.RLS: "rls"}
)

type mixture struct {
	truth, recorded []float64
	remover         *ecg.Remover
}

// mixtures adds to each artefact the next piece of VF.
func mixtures(artifacts []ecg.Input, vf [][]float64, snrDB float64) []mixture {
	var all []mixture
	for i, in := range artifacts {
		truth := vf[i%len(vf)]
		in.ECG.Samples = ecg.Mix(truth, in.ECG.Samples, snrDB)
		all = append(all, mixture{truth, in.ECG.Samples, ecg.NewRemover(in)})
	}
	return all
}

// restore returns rSNR and Δ(MF) of each mixture.
func restore(t *testing.T, all []mixture, p ecg.ArtifactParams) (restoredDB, errorHz []float64) {
	t.Helper()
	for _, m := range all {
		clean := must(m.remover.Run(t.Context(), p)).Clean
		truth := clean
		truth.Samples = m.truth
		restoredDB = append(restoredDB, ecg.SNR(m.truth, clean.Samples))
		errorHz = append(errorHz, ecg.MeanFrequency(truth)-ecg.MeanFrequency(clean))
	}
	return restoredDB, errorHz
}

// shapeDB is the restored SNR of an estimate at the size that suits it best, −10·log10(1 − r²). The plain
// one rewards any filter that turns a noisy ECG down, and an erased ECG has 0 dB from any SNR. This one does not.
func shapeDB(truth, estimate []float64) float64 {
	if r := stat.Correlation(truth, estimate, nil); r > 0 {
		return -10 * math.Log10(1-r*r)
	}
	return 0
}

// shapeGainDB returns by how much a way of cleaning raises the mean shapeDB of the mixtures.
func shapeGainDB(all []mixture, clean func(mixture) []float64) float64 {
	var sum float64
	for _, m := range all {
		sum += shapeDB(m.truth, clean(m)) - shapeDB(m.truth, m.recorded)
	}
	return sum / float64(len(all))
}

// leastShapeGainDB is what an algorithm must gain, and no constant gain can.
const leastShapeGainDB = 0.5

// realMixtures returns the artefacts of manual CPR with a reference, and the VF
// to add. None of it is in the learning set of TestGridSearch.
func realMixtures(t *testing.T, reference string) (artifacts []ecg.Input, vf [][]float64) {
	t.Helper()
	return tenSeconds(input(open(t, excerptFile, 0), "Pads ECG", reference), 0, 250, 10),
		slices.Concat(fibrillation(t, "cu06", 187, 277), fibrillation(t, "cu07", 184, 344))
}

func cleanedBy(t *testing.T, p ecg.ArtifactParams) func(mixture) []float64 {
	t.Helper()
	return func(m mixture) []float64 { return must(m.remover.Run(t.Context(), p)).Clean.Samples }
}

// TestMixtures prints the table of docs/methods/ecg-artifact.md.
func TestMixtures(t *testing.T) {
	for _, reference := range []string{"Pads Impedance", "CPR Acceleration"} {
		artifacts, vf := realMixtures(t, reference)
		for _, snrDB := range snrsDB {
			all, p := mixtures(artifacts, vf, snrDB), ecg.DefaultArtifactParams()
			means, line := map[ecg.Algorithm]float64{}, fmt.Sprintf("%s, %d mixtures at %3g dB:", reference, len(all), snrDB)
			for _, p.Algorithm = range []ecg.Algorithm{ecg.OLS, ecg.ALR, ecg.RLS} {
				restoredDB, errorHz := restore(t, all, p)
				mean, spread := stat.MeanStdDev(restoredDB, nil)
				gainDB := shapeGainDB(all, cleanedBy(t, p))
				line += fmt.Sprintf("  %s %4.1f ± %.1f dB, %5.2f Hz, shape %+.1f dB",
					algorithms[p.Algorithm], mean, spread, stat.Mean(errorHz, nil), gainDB)
				if means[p.Algorithm] = mean; !(mean > snrDB && gainDB > leastShapeGainDB) {
					t.Errorf("%s does not improve on %g dB with %s", algorithms[p.Algorithm], snrDB, reference)
				}
			}
			t.Log(line)
			// An erased ECG has 0 dB. At −10 dB only RLS beats it; the docs state that the others do not.
			beatsErased := means[ecg.RLS] > 0 && (snrDB == -10 || min(means[ecg.OLS], means[ecg.ALR]) > 1)
			if !beatsErased || snrDB == -10 && !(means[ecg.ALR] > means[ecg.OLS]) {
				t.Errorf("at %g dB with %s, an erased ECG does as well, or ALR does not beat OLS: %v", snrDB, reference, means)
			}
		}
	}
}

func TestControlsOfTheMixturesFail(t *testing.T) {
	artifacts, vf := realMixtures(t, "Pads Impedance")
	mismatched := slices.Clone(artifacts)
	for i := range mismatched {
		mismatched[i].Reference.Samples = artifacts[(i+7)%len(artifacts)].Reference.Samples
	}
	scaled := func(factor float64) func(mixture) []float64 {
		return func(m mixture) []float64 { return floats.ScaleTo(make([]float64, len(m.recorded)), factor, m.recorded) }
	}
	for _, snrDB := range []float64{-10, 0, 10} {
		all, p := mixtures(artifacts, vf, snrDB), ecg.DefaultArtifactParams()
		erasedDB, turnedDownDB := shapeGainDB(all, scaled(0)), shapeGainDB(all, scaled(0.1))
		if t.Logf("at %g dB, erased: shape %+.1f dB", snrDB, erasedDB); !(max(erasedDB, turnedDownDB) < leastShapeGainDB) {
			t.Errorf("at %g dB, an ECG that is erased or turned down passes", snrDB)
		}
		// The rescuer's rate is much the same at another time, so that reference removes a little too.
		for p.Algorithm = range algorithms {
			ownDB, otherDB := shapeGainDB(all, cleanedBy(t, p)), shapeGainDB(mixtures(mismatched, vf, snrDB), cleanedBy(t, p))
			t.Logf("at %g dB, %s with the reference of another time: shape %+.1f dB", snrDB, algorithms[p.Algorithm], otherDB)
			if !(otherDB < ownDB-1) {
				t.Errorf("its own reference gives only %+.1f dB", ownDB)
			}
		}
	}
}

// learningSet mixes two other VF records with a later part of the ZOLL case and
// with simulated artefacts, which alone have an arterial pressure.
func learningSet(t *testing.T) []mixture {
	t.Helper()
	var artifacts []ecg.Input
	zoll := open(t, zollFile, 0)
	for _, reference := range []string{"Pads Impedance", "CPR Acceleration"} {
		artifacts = append(artifacts, tenSeconds(input(zoll, "Pads ECG", reference), 412, 562, 15)...)
	}
	for seed := 1; seed <= 4; seed++ {
		made, clean := simulated(t, seed, 40)
		floats.Sub(named(made.Recording, "ECG").Samples, clean.Samples)
		for _, reference := range []string{"ABP", "TTI", "Acceleration"} {
			sec := 8 + 4*float64(seed)
			artifacts = append(artifacts, tenSeconds(input(made.Recording, "ECG", reference), sec, sec+10, 10)...)
		}
	}
	vf := slices.Concat(fibrillation(t, "cu05", 362, 442), fibrillation(t, "cu01", 216, 300), fibrillation(t, "cu01", 330, 500))
	var all []mixture
	for _, snrDB := range snrsDB[:3] { // up to 0 dB, where a filter is needed
		all = append(all, mixtures(artifacts, vf, snrDB)...)
	}
	return all
}

// TestGridSearch repeats the paper's search (section 2.4): first the lags by OLS,
// then α with those lags. The defaults must be what it finds.
func TestGridSearch(t *testing.T) {
	long(t)
	all, defaults := learningSet(t), ecg.DefaultArtifactParams()
	best, bestDB := defaults, 0.0
	try := func(p ecg.ArtifactParams) {
		const worthDB = 0.02 // what more copies must gain
		restoredDB, _ := restore(t, all, p)
		if mean := stat.Mean(restoredDB, nil); mean > bestDB+worthDB || mean > bestDB && len(p.LagsSec()) <= len(best.LagsSec()) {
			best, bestDB = p, mean
		}
	}
	begin := func(algorithm ecg.Algorithm) ecg.ArtifactParams {
		best.Algorithm, bestDB = algorithm, math.Inf(-1)
		return best
	}
	p := begin(ecg.OLS)
	for _, p.RateHz = range []float64{20, 40, 60} {
		for _, p.LagStepSec = range []float64{0.025, 0.05, 0.1} {
			for _, p.MinLagSec = range []float64{0, -0.1, -0.2, -0.3, -0.4} {
				for _, p.MaxLagSec = range []float64{0, 0.1, 0.2, 0.3} {
					try(p)
				}
			}
		}
	}
	t.Logf("ols: %.2f dB on %d mixtures", bestDB, len(all))
	p = begin(ecg.ALR)
	for _, p.Alpha = range []float64{1e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2} {
		try(p)
	}
	t.Logf("alr: %.2f dB", bestDB)
	p = begin(ecg.RLS)
	for _, p.Harmonics = range []int{2, 4, 6, 8, 12} {
		for _, p.MemorySec = range []float64{0.25, 0.5, 1, 2, 4} {
			try(p)
		}
	}
	t.Logf("rls: %.2f dB", bestDB)
	if best.Algorithm = defaults.Algorithm; best != defaults {
		t.Errorf("the search finds\n%+v, and the defaults are\n%+v", best, defaults)
	}
}

func TestMixOfUnequalLengthsIsMissing(t *testing.T) {
	if got := ecg.Mix([]float64{1, 2, 4}, []float64{1, 2}, 0); len(got) != 3 || !math.IsNaN(got[0]) {
		t.Errorf("got %v", got)
	}
}
