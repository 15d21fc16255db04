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
	Hr, Etco2, Fico2, Resp trend
	Spo2                   oximetry
	Nibp                   pressures
	Ibp                    []pressures
	Temp                   []trend
}

// oximetry is the saturation, and further numbers whose scale is not known.
type oximetry struct {
	trend
	SpCo, SpMet, SpHb, SpOC, PI, PVI trend
}

// A reading is a trend's value in one record.
type reading struct {
	record int
	value  float64
}

type pressures struct{ Sys, Dia, Map trend }

type trend struct {
	TrendData struct {
		DataState  string
		DataStatus *int
		Val        struct {
			Count float64 `json:"#text"`
			Unit  string  `json:"@UnitsVal"`
		}
	}
}

// isValid goes by the state's name, or by its number in an export that has no names.
func (t trend) isValid() bool {
	data := t.TrendData
	return data.DataState == "valid" || data.DataState == "" && data.DataStatus != nil && *data.DataStatus == 0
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
	named := map[string]trend{"HR": t.Hr, "SpO2": t.Spo2.trend, "EtCO2": t.Etco2, "FiCO2": t.Fico2, "RR": t.Resp}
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
func (r *reader) takeTrends(t trends) {
	o := t.Spo2
	unscaled := map[string]trend{"SpCO": o.SpCo, "SpMet": o.SpMet, "SpHb": o.SpHb, "SpOC": o.SpOC, "PI": o.PI, "PVI": o.PVI}
	for name, number := range unscaled {
		if number.isValid() {
			r.unread["Trend "+name] = true
		}
	}
	for name, number := range t.byName() {
		if !number.isValid() || r.firstEdition && number.TrendData.DataState == "" {
			continue
		}
		value := number.TrendData.Val
		scale, known := trendUnits[value.Unit]
		if !known {
			r.unread[fmt.Sprintf("Trend %s in %s", name, value.Unit)] = true
			continue
		}
		key := "Trend " + name + "\t" + scale.unit
		r.readings[key] = append(r.readings[key], reading{record: len(r.stamps), value: value.Count / scale.countsPerUnit})
	}
}

func (r *reader) addTrends(times timeline) error {
	for _, key := range slices.Sorted(maps.Keys(r.readings)) {
		name, unit, _ := strings.Cut(key, "\t")
		var readings []stitch.Reading
		for _, one := range r.readings[key] {
			readings = append(readings, stitch.Reading{TimeSec: times.timesSec[one.record], Value: one.value})
		}
		if err := r.AddReadings(signal.Channel{Name: name, Unit: unit}, readings); err != nil {
			return err
		}
	}
	return nil
}
