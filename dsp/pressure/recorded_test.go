package pressure

import (
	"encoding/csv"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/control"
	"github.com/roscope/roscope/testdata/shared"
)

// The constants were chosen on the animal, a123l, f697l, a142s, b560s, f544s, t777l, v564s and the
// records of icu-pulses below firstHeldOut. The other records had no part in that.
const firstHeldOut = 400

// recorded returns the channel of that name in a file under shared/data.
func recorded(t *testing.T, file, name string) signal.Channel {
	t.Helper()
	r, err := format.Open(t.Context(), shared.Path(t, "data/"+file), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	i := slices.IndexFunc(r.Channels, func(c signal.Channel) bool { return c.Name == name })
	if i < 0 {
		t.Fatalf("%s has no %s", file, name)
	}
	return r.Channels[i]
}

// firstLead returns the first channel of a bedside record, which is an ECG.
func firstLead(t *testing.T, file string) signal.Channel {
	t.Helper()
	r, err := format.Open(t.Context(), shared.Path(t, "data/"+file), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r.Channels[0]
}

// A window is the 8 s before a time, with the rate that the ABP and the ECG agreed on.
type window struct{ endSec, perMin float64 }

// trueRates returns the windows of icu-pulses by record.
func trueRates(t *testing.T) map[int][]window {
	t.Helper()
	file, err := os.Open(shared.Path(t, "data/icu-pulses/rates.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	all := map[int][]window{}
	for _, row := range rows[1:] {
		var numbers [3]float64
		for i := range numbers {
			if numbers[i], err = strconv.ParseFloat(row[i], 64); err != nil {
				t.Fatal(err)
			}
		}
		all[int(numbers[0])] = append(all[int(numbers[0])], window{endSec: numbers[1], perMin: numbers[2]})
	}
	return all
}

// rightRates counts the windows in which the peaks come at the true rate, within 5 /min.
func rightRates(r *Result, windows []window) (right int) {
	for _, w := range windows {
		if cycles := peaking(r, w.endSec-8, w.endSec); len(cycles) >= 3 {
			sec := cycles[len(cycles)-1].Arterial.SystolicSec - cycles[0].Arterial.SystolicSec
			if math.Abs(60*float64(len(cycles)-1)/sec-w.perMin) <= 5 {
				right++
			}
		}
	}
	return right
}

func TestHeldOutPatients(t *testing.T) {
	var records, windows, right, cycles, beats, beatsWithECG, beatsWithNoise, controlRight, controlCycles int
	var sec, outSec float64
	rates := trueRates(t)
	for _, record := range slices.Sorted(maps.Keys(rates)) {
		if record < firstHeldOut {
			continue
		}
		file := "icu-pulses/" + strconv.Itoa(record) + ".hea"
		abp, lead := recorded(t, file, "ABP"), firstLead(t, file)
		r := trial{arterial: abp}.run(t)
		records++
		windows += len(rates[record])
		right += rightRates(r, rates[record])
		cycles += len(r.Cycles)
		beats += countKind(r.Cycles, Beat)
		beatsWithECG += countKind(trial{arterial: abp, ecg: lead}.run(t).Cycles, Beat)
		beatsWithNoise += countKind(trial{arterial: abp, ecg: control.All(lead, uint64(record))[0].Channel}.run(t).Cycles, Beat)
		sec += abp.EndSec()
		outSec += leftOutSec(r.Arterial, 0, abp.EndSec())
		for _, c := range control.All(abp, uint64(record)) {
			fake := trial{arterial: c.Channel}.run(t)
			controlRight += rightRates(fake, rates[record])
			controlCycles += len(fake.Cycles)
		}
	}
	t.Logf("%d records, %d windows: right rate %.1f %%; of %d cycles %.1f %% are beats; %.1f %% of %.0f s left out",
		records, windows, percent(right, windows), cycles, percent(beats, cycles), 100*outSec/sec, sec)
	t.Logf("beats with the ECG %.1f %%, and with noise in its place %.1f %%",
		percent(beatsWithECG, cycles), percent(beatsWithNoise, cycles))
	if percent(beatsWithECG, cycles) < 98 || beatsWithNoise > beats+cycles/200 {
		t.Error("the ECG does not help, or noise does too")
	}
	t.Logf("four controls for each: %d cycles, and the right rate in %d windows", controlCycles, controlRight)
	if percent(right, windows) < 95 || percent(beats, cycles) < 95 {
		t.Error("too few right rates or beats")
	}
	if controlCycles > cycles/200 || controlRight > windows/500 {
		t.Error("the controls do not fail")
	}
}

func meanOf(cycles []Cycle, value func(Cycle) float64) float64 {
	var values []float64
	for _, c := range cycles {
		values = append(values, value(c))
	}
	return stat.Mean(values, nil)
}

func TestTheAnimalsLineIsLeftOutWhileItIsUnusable(t *testing.T) {
	r := trial{arterial: recorded(t, "animal-vf/vital_file.vit", "GE alt/IBP1")}.run(t)
	t.Logf("left out: %v", r.Arterial.LeftOut)
	checkNear(t, "the time left out of 29 to 129 s", leftOutSec(r.Arterial, 29, 129), 100, 2)
	checkNear(t, "the time left out elsewhere", leftOutSec(r.Arterial, 0, 29)+leftOutSec(r.Arterial, 129, 2000), 0, 4)
	// The compression device's log has 99 compressions in the last bout, and none after it.
	checkNear(t, "the last bout's compressions", float64(countKind(peaking(r, 135, 200), Compression)), 99, 1)
	checkNear(t, "the cycles after it", float64(len(peaking(r, 200, 2000))), 0, 0)
}

func TestTheExcerptReadsAlikeWithAndWithoutItsImpedance(t *testing.T) {
	abp := recorded(t, "animal-vf/excerpt.csv", "ABP")
	alone := trial{arterial: abp}.run(t)
	reference := impedance(t, recorded(t, "animal-vf/excerpt.csv", "TTI"))
	with := trial{arterial: abp, reference: reference}.run(t)
	diastolic := func(c Cycle) float64 { return c.Arterial.Diastolic }
	t.Logf("alone %d cycles, diastolic %.1f; with TTI %d, %.1f, delay %.2f s",
		len(alone.Cycles), meanOf(alone.Cycles, diastolic), len(with.Cycles), meanOf(with.Cycles, diastolic), with.DelaySec)
	for _, r := range []*Result{alone, with} {
		checkNear(t, "the compressions", float64(countKind(r.Cycles, Compression)), 99, 1)
		checkNear(t, "the beats", float64(countKind(r.Cycles, Beat)), 0, 0)
		mean := meanOf(r.Cycles, func(c Cycle) float64 { return c.Arterial.Mean })
		checkNear(t, "the mean", mean, abp.Slice(10.3, 68.4).Stats().Mean, 0.5)
	}
	checkNear(t, "the diastolic pressure", meanOf(with.Cycles, diastolic), meanOf(alone.Cycles, diastolic), 0.5)
	for _, c := range control.All(abp, 1) {
		if r := (trial{arterial: c.Channel, reference: reference}).run(t); len(r.Cycles) > 0 {
			t.Errorf("%s with the true impedance has %d cycles", c.Name, len(r.Cycles))
		}
	}
}

func TestCPRInHospital(t *testing.T) {
	r := trial{arterial: recorded(t, "icu-cpr/a123l/217.hea", "ABP")}.run(t)
	cycles := peaking(r, 0, 93)
	t.Logf("a123l: %d cycles, %d compressions; left out %v", len(cycles), countKind(cycles, Compression), r.Arterial.LeftOut)
	// It has about 88 s of compressions at 130 /min, and its line is flushed at 94 s and then closed.
	checkNear(t, "a123l's compressions", float64(countKind(cycles, Compression)), 190, 8)
	checkNear(t, "the time left out before the flush", leftOutSec(r.Arterial, 0, 92), 0, 0)
	checkNear(t, "the time left out after it", leftOutSec(r.Arterial, 94.2, 330), 235.8, 0.1)
}

// The times are those of the data's description. The counts of the pulses follow from its rates.
func TestArrestsFromTheArterialLineAlone(t *testing.T) {
	const t777l, v564s, f545l = "icu-cpr/t777l/409.hea", "icu/v564s/229.hea", "icu/f545l/664.hea"
	for _, c := range []struct {
		what, file     string
		fromSec, toSec float64
		// There must be from fewest to most cycles, and at least rightPercent of them of the kind.
		fewest, most int
		kind         Kind
		rightPercent float64
	}{
		{"a pulse", t777l, 0, 190, 240, 270, Beat, 99},
		{"VF", t777l, 196, 211, 0, 0, Unknown, 0},
		{"a pulse after the shock, much of it mistaken", t777l, 263, 330, 105, 125, Beat, 35},
		{"compressions over a heartbeat", v564s, 253, 261, 18, 22, Compression, 75},
		{"VF", f545l, 25, 330, 0, 0, Unknown, 0},
		{"72 /min", "icu/v648s/580.hea", 0, 300, 350, 370, Beat, 99},
		{"113 /min", "icu/v154s/602.hea", 0, 300, 555, 575, Beat, 99},
		{"172 /min", "icu/t406s/68.hea", 0, 300, 845, 875, Beat, 99},
	} {
		cycles := peaking(trial{arterial: recorded(t, c.file, "ABP")}.run(t), c.fromSec, c.toSec)
		right := countKind(cycles, c.kind)
		t.Logf("%s, %s: %d cycles, %d of the right kind", c.file, c.what, len(cycles), right)
		if len(cycles) < c.fewest || len(cycles) > c.most || percent(right, len(cycles)) < c.rightPercent {
			t.Errorf("%s, %s: want %+v", c.file, c.what, c)
		}
	}
}

// In t777l the compressions hardly show among swings of 50 mmHg, and are missed. The swings must not be measured in their place.
func TestUnreadableCPRIsLeftOut(t *testing.T) {
	r := trial{arterial: recorded(t, "icu-cpr/t777l/409.hea", "ABP")}.run(t)
	cycles, outSec := len(peaking(r, 212, 257)), leftOutSec(r.Arterial, 212, 257)
	t.Logf("%d cycles, and %.0f s of 45 left out", cycles, outSec)
	if cycles > 8 || outSec < 35 {
		t.Error("too much is measured")
	}
}

func TestTheECGTellsRealBeatsFromCompressions(t *testing.T) {
	for _, c := range []struct {
		file           string
		fromSec, toSec float64
		kind           Kind
		rightPercent   float64
	}{
		{"icu-cpr/t777l/409.hea", 263, 330, Beat, 85},
		{"icu/v564s/229.hea", 253, 261, Compression, 90},
		{"icu-cpr/a123l/217.hea", 0, 93, Compression, 100},
	} {
		cycles := peaking(trial{arterial: recorded(t, c.file, "ABP"), ecg: firstLead(t, c.file)}.run(t), c.fromSec, c.toSec)
		right := countKind(cycles, c.kind)
		t.Logf("%s: %d of %d cycles are of the right kind", c.file, right, len(cycles))
		if !(percent(right, len(cycles)) >= c.rightPercent) {
			t.Errorf("want %+v", c)
		}
	}
	const excerpt = "animal-vf/excerpt.csv"
	r := trial{arterial: recorded(t, excerpt, "ABP"), ecg: recorded(t, excerpt, "ECG")}.run(t)
	checkNear(t, "the compressions, with a machine's artefact in the ECG", float64(countKind(r.Cycles, Compression)), 99, 0)
}

// The times are model-labelled. The damping sets in at about 262 s, and has a margin of 2 s.
func TestRealDampingIsLeftOutAndKnocksInAPauseAreNoCycles(t *testing.T) {
	r := trial{arterial: recorded(t, "icu-pulses/381.hea", "ABP")}.run(t)
	checkNear(t, "the time left out while the line is damped", leftOutSec(r.Arterial, 264, 276), 12, 0.01)
	checkNear(t, "the time left out before", leftOutSec(r.Arterial, 0, 259), 0, 0)
	r = trial{arterial: recorded(t, "icu-cpr/a123l/217.hea", "ABP")}.run(t)
	checkNear(t, "the cycles in the pause", float64(len(peaking(r, 68.5, 71.6))), 0, 0)
}
