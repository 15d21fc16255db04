package zoll

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

// trends are the monitor's numbers, stored every 30 s and at each event.
type trends struct {
	Hr, Spo2, Etco2, Fico2, Resp trend
	Nibp                         pressures
	Ibp                          []pressures
	Temp                         []trend
}

type pressures struct{ Sys, Dia, Map trend }

type trend struct {
	TrendData struct {
		DataState string
		Val       struct {
			Count float64 `json:"#text"`
			Unit  string  `json:"@UnitsVal"`
		}
	}
}

// trendUnits are the units whose scale is known.
var trendUnits = map[string]struct {
	unit          string
	countsPerUnit float64
}{
	"Beats per minute": {"/min", 1}, "Breaths per minute": {"/min", 1},
	"Percent (%)": {"%", 1}, "mmHg": {"mmHg", 1}, "Degrees C": {"°C", 10},
}

func (t trends) byName() map[string]trend {
	named := map[string]trend{"HR": t.Hr, "SpO2": t.Spo2, "EtCO2": t.Etco2, "FiCO2": t.Fico2, "RR": t.Resp}
	addPressures := func(name string, p pressures) {
		named[name+" Sys"], named[name+" Dia"], named[name+" Mean"] = p.Sys, p.Dia, p.Map
	}
	addPressures("NIBP", t.Nibp)
	for i, p := range t.Ibp {
		addPressures(fmt.Sprint("IBP", i+1), p)
	}
	for i, temperature := range t.Temp {
		named[fmt.Sprint("Temp", i+1)] = temperature
	}
	return named
}

// takeTrends files each valid number under its name, a tab and its unit.
func (r *reader) takeTrends(sec float64, t trends) {
	for name, number := range t.byName() {
		if number.TrendData.DataState != "valid" {
			continue
		}
		value := number.TrendData.Val
		scale, known := trendUnits[value.Unit]
		if !known {
			r.unread[fmt.Sprintf("Trend %s in %s", name, value.Unit)] = true
			continue
		}
		key := "Trend " + name + "\t" + scale.unit
		r.readings[key] = append(r.readings[key], stitch.Reading{TimeSec: sec, Value: value.Count / scale.countsPerUnit})
	}
}

func (r *reader) addTrends() error {
	for _, key := range slices.Sorted(maps.Keys(r.readings)) {
		name, unit, _ := strings.Cut(key, "\t")
		if err := r.AddReadings(signal.Channel{Name: name, Unit: unit}, r.readings[key]); err != nil {
			return err
		}
	}
	return nil
}
