package zoll

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// A device writes made-up records. All its times are true seconds since its first start.
type device struct {
	// startsSec are the times of its starts, and slowPPM is how much MsecTime runs slow.
	startsSec []float64
	slowPPM   float64
	// The date is put forward by an hour at setAtSec, unless that is 0.
	setAtSec float64
	// There are no frames from offSec until the last start.
	offSec       float64
	compresses   bool
	shocksSec    []float64
	endSec       int
	toleranceSec float64
}

func (d device) uptimeSec(sec float64) float64 {
	started, _ := slices.BinarySearch(d.startsSec, sec)
	return sec - d.startsSec[started-1]
}

func (d device) record(kind string, sec float64, fields string) string {
	countSec := d.uptimeSec(sec)
	if kind != kindWaves {
		countSec /= 1 + d.slowPPM/1e6
	}
	if d.setAtSec > 0 && sec > d.setAtSec {
		sec += 3600
	}
	date := time.Unix(1.7e9+int64(sec+0.4), 0).UTC().Format("2006-01-02T15:04:05")
	return fmt.Sprintf(`{%q:{"StdHdr":{"MsecTime":%.0f,"DevDateTime":%q},%s}}`, kind, 1000*countSec, date, fields)
}

// export has a wave at 1 Hz and a trend, whose values are their true times.
func (d device) export() []byte {
	random := rand.New(rand.NewPCG(1, 2))
	records := []string{d.record("NewCase", 1, `"a":1`)}
	for second := 2; second < d.endSec; second++ {
		sec := float64(second)
		if d.offSec > 0 && sec >= d.offSec && sec <= slices.Max(d.startsSec) {
			continue
		}
		if second%3 == 0 {
			records = append(records, d.record(kindWaves, sec, fmt.Sprintf(
				`"Waveform":[{"WaveRec":{"WaveType":15,"SampleTime":1000000,"UnpackedSamples":[%g,%g,%g]}}]`, sec, sec+1, sec+2)))
		}
		if second%30 == 0 {
			at := sec + random.Float64()
			records = append(records, d.record(kindTrend, at, fmt.Sprintf(
				`"Trend":{"Hr":{"TrendData":{"DataStatus":0,"Val":{"#text":%g,"@UnitsVal":"Beats per minute"}}}}`, at)))
		}
		if d.compresses && second%600 > 100 && second%600 < 300 {
			delaySec := 0.08 + 0.04*random.Float64()
			records = append(records, d.record(kindCompression, sec+delaySec, fmt.Sprintf(`"TimeStamp":%.0f`, 1000*d.uptimeSec(sec))))
		}
		if slices.Contains(d.shocksSec, sec) {
			records = append(records, d.record("DefibFireEvt", sec, `"EnergySel":120`))
		}
	}
	return export(records...)
}

func TestEverythingLiesOnTheClockOfTheWaves(t *testing.T) {
	once := []float64{0}
	for name, d := range map[string]device{
		"one clock": {startsSec: once, shocksSec: []float64{50, 1700}, endSec: 1800, toleranceSec: 0.001},
		"drift": {
			startsSec: once, slowPPM: 1300, compresses: true, shocksSec: []float64{50, 500, 1700}, endSec: 1800, toleranceSec: 0.03,
		},
		"drift without compressions": {
			startsSec: once, slowPPM: 1300, shocksSec: []float64{50, 2900}, endSec: 3000, toleranceSec: 0.5,
		},
		"the clock is set": {startsSec: once, setAtSec: 40, shocksSec: []float64{20, 80}, endSec: 100, toleranceSec: 0.001},
		"two restarts": {
			startsSec: []float64{0, 31.7, 200.2}, shocksSec: []float64{20, 50, 210}, endSec: 300, toleranceSec: 0.001,
		},
		"off for a minute": {
			startsSec: []float64{0, 160}, offSec: 99, shocksSec: []float64{90, 170}, endSec: 300, toleranceSec: 0.001,
		},
		"set, then restarted": {
			startsSec: []float64{0, 100.5}, setAtSec: 40, shocksSec: []float64{20, 80, 120}, endSec: 200, toleranceSec: 0.001,
		},
		"drift and a restart": {
			startsSec: []float64{0, 1000.5}, slowPPM: 1300, compresses: true, shocksSec: []float64{990, 2200}, endSec: 2400,
			toleranceSec: 0.05,
		},
	} {
		t.Run(name, func(t *testing.T) {
			r, err := Read(t.Context(), &source.File{Data: d.export()})
			if err != nil {
				t.Fatal(err)
			}
			wave, trend := r.Channels[0], r.Channels[1]
			for i, sec := range wave.Samples {
				if math.Abs(wave.Time(i)-sec) > 0.001 || math.IsNaN(sec) && d.offSec == 0 {
					t.Fatalf("the sample of %g s is at %g s", sec, wave.Time(i))
				}
			}
			if last := trend.Samples[len(trend.Samples)-1]; trend.At(last+1+d.toleranceSec) != last || trend.At(last-20) == last {
				t.Errorf("the trend's value of %g s is elsewhere", last)
			}
			shocks := slices.DeleteFunc(r.Events, func(e signal.Event) bool { return e.Label != signal.LabelShock })
			isAt := func(e signal.Event, sec float64) bool { return math.Abs(e.TimeSec-sec) <= d.toleranceSec }
			if !slices.EqualFunc(shocks, d.shocksSec, isAt) {
				t.Errorf("the shocks of %g s are %v", d.shocksSec, shocks)
			}
		})
	}
}
