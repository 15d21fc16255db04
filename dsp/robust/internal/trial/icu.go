package trial

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// Part is one side of the split of the hospital records. In each kind of record (CPR,
// irregular, with RESP, the rest), sorted by name or number, every third is set aside.
type Part bool

// The parts. Nothing in the detector may be chosen on SetAside.
const (
	Tuning   Part = false
	SetAside Part = true
)

func (p Part) has(indexInKind int) bool { return Part(indexInKind%3 == 2) == p }

// irregular lists the donors that the data's notes call irregular, or slow with early beats.
var irregular = []int{188, 296, 400, 583, 606, 625, 627, 716}

// Donor is a bedside patient with a pulse.
type Donor struct {
	Case
	Irregular bool
	// SensorFails says that the PPG is blanked for more than a tenth of the record.
	SensorFails bool
}

// monitored returns a hospital record with all its leads and its RESP, as it is opened without a flag. The ABP is left out.
func monitored(ctx context.Context, name, path string) (Case, error) {
	recording, err := format.Open(ctx, path, format.Options{})
	if err != nil {
		return Case{}, err
	}
	c := Case{Name: name}
	for _, channel := range recording.Channels {
		switch channel.Name {
		case "PLETH":
			c.PPG = channel
		case "RESP":
			c.Respiration = append(c.Respiration, channel)
		case "ABP":
		default:
			c.ECG = append(c.ECG, channel)
		}
	}
	return c, nil
}

// Arrests returns a part of the records of pulseless CPR in hospital. Their spans are model-labelled.
func (d Data) Arrests(ctx context.Context, part Part) ([]Case, error) {
	var cases []Case
	for i, record := range []struct {
		path  string
		toSec float64
	}{{"a123l/217", 92}, {"b832s/121", 300}, {"f189l/128", 330}, {"v146s/398", 82}} {
		if !part.has(i) {
			continue
		}
		c, err := monitored(ctx, filepath.Dir(record.path), filepath.Join(string(d), "icu-cpr", record.path+".hea"))
		if err != nil {
			return nil, err
		}
		c.Pulseless = Span{0, record.toSec}
		cases = append(cases, c)
	}
	return cases, nil
}

// Donors returns a part of the bedside patients. Their true rate is known where ABP and ECG agree on it.
func (d Data) Donors(ctx context.Context, part Part) ([]Donor, error) {
	folder := filepath.Join(string(d), "icu-pulses")
	rates, err := readRates(filepath.Join(folder, "rates.csv"))
	if err != nil {
		return nil, err
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "*.hea"))
	number := func(path string) int {
		n, _ := strconv.Atoi(strings.TrimSuffix(filepath.Base(path), ".hea"))
		return n
	}
	slices.SortFunc(paths, func(a, b string) int { return number(a) - number(b) })
	type kind struct{ irregular, respiration bool }
	var donors []Donor
	seen := map[kind]int{}
	for _, path := range paths {
		c, err := monitored(ctx, strconv.Itoa(number(path)), path)
		if err != nil {
			return nil, err
		}
		k := kind{slices.Contains(irregular, number(path)), len(c.Respiration) > 0}
		if seen[k]++; part.has(seen[k] - 1) {
			c.Beating, c.RatePerMin = Span{0, c.PPG.EndSec()}, rates[c.Name]
			donors = append(donors, Donor{Case: c, Irregular: k.irregular, SensorFails: blankedShare(c.PPG) > 0.1})
		}
	}
	return donors, nil
}

// readRates returns each record's true rate at every second.
func readRates(path string) (map[string]signal.Channel, error) {
	const longestSec = 400
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, err
	}
	rates := map[string]signal.Channel{}
	for _, row := range rows[1:] {
		sec, secErr := strconv.Atoi(row[1])
		perMin, err := strconv.ParseFloat(row[2], 64)
		if secErr != nil || err != nil || sec < 0 || sec >= longestSec {
			return nil, fmt.Errorf("%s: the row %q is not a time and a rate", path, row)
		}
		if _, known := rates[row[0]]; !known {
			rates[row[0]] = signal.Channel{RateHz: 1, Samples: series.Missing(longestSec)}
		}
		rates[row[0]].Samples[sec] = perMin
	}
	return rates, nil
}

// blankedShare returns the share of a channel's seconds in which it is constant or missing.
func blankedShare(c signal.Channel) float64 {
	var blanked, all float64
	for second := range slices.Chunk(c.Samples, int(c.RateHz)) {
		if all++; !(floats.Max(second) > floats.Min(second)) {
			blanked++
		}
	}
	return blanked / all
}

// ManualHost returns the excerpt of manual CPR with its impedance and its ECG, which is all artefact, in µV.
func (d Data) ManualHost(ctx context.Context) (Case, error) {
	excerpts, err := d.Excerpts(ctx)
	if err != nil {
		return Case{}, err
	}
	host := excerpts[1]
	host.ECG, err = d.channels(ctx, "human-manual-cpr/excerpt.csv", "Pads ECG")
	return host, err
}

// Into returns the mixture of the manual host and the donor: the first lead at its own size,
// and the PPG at a share of the host's RMS. With a share of 0 the mixture is pulseless.
func (d Donor) Into(host Case, share float64) Case {
	const microvoltsPerMillivolt = 1000
	c := mix(host, d.Case, share)
	if share == 0 {
		c.Pulseless, c.Beating = host.Pulseless, Span{}
	}
	lead := host.ECG[0]
	added := held(d.ECG[0], lead)
	lead.Samples = floats.AddScaledTo(added, lead.Samples, microvoltsPerMillivolt, added)
	c.ECG = []signal.Channel{lead}
	return c
}

// held returns c at the sample times of another channel, with each missing sample replaced by the one before.
func held(c, on signal.Channel) []float64 {
	x := make([]float64, len(on.Samples))
	var last float64
	for i := range x {
		if v := c.At(on.Time(i)); !math.IsNaN(v) {
			last = v
		}
		x[i] = last
	}
	return x
}

// WithPPG returns the donor's ECG beside a PPG that has nothing to do with it, as a pulseless control.
func (d Donor) WithPPG(ppg signal.Channel) Case {
	return Case{Name: d.Name, PPG: ppg, ECG: d.ECG, Respiration: d.Respiration, Pulseless: d.Beating}
}

// Noise returns white noise with the sample times of a channel.
func Noise(like signal.Channel, seed int) signal.Channel {
	random := rand.New(rand.NewPCG(uint64(seed), 1))
	like.Samples = make([]float64, len(like.Samples))
	for i := range like.Samples {
		like.Samples[i] = random.NormFloat64()
	}
	return like
}
