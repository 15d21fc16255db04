package lifepak

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/stitch"
	"github.com/roscope/roscope/dsp/signal"
)

// vitalsPrefix begins the type of each value that the monitor showed at the time of an event.
const vitalsPrefix = "Vitals"

// A vitalSign is the name and the unit of a trend.
type vitalSign struct{ name, unit string }

// vitalSigns has the known types, without their prefix. The export states no units, so these are
// the ones that the monitor shows by default. Any other type keeps its name and gets no unit.
var vitalSigns = map[string]vitalSign{
	"HeartRate": {"HR", "/min"}, "RespRate": {"RR", "/min"}, "CO2": {"EtCO2", "mmHg"}, "FICO2": {"FiCO2", ""},
	"SPO2Saturation": {"SpO2", "%"}, "SPO2PulseRate": {"SpO2 Pulse", "/min"}, "SpCO": {"SpCO", "%"}, "SpMet": {"SpMet", "%"},
	"PaddlesImpedance": {"Impedance", "Ohm"}, "AmbientPressure": {"Ambient Pressure", "mmHg"},
}

var (
	pressureType  = regexp.MustCompile(`^(NIBP|IP\d)(Systolic|Diastolic|Mean|PulseRate)$`)
	pressureParts = map[string]vitalSign{
		"Systolic": {"Sys", "mmHg"}, "Diastolic": {"Dia", "mmHg"}, "Mean": {"Mean", "mmHg"}, "PulseRate": {"Pulse", "/min"},
	}
	// settingType matches the values that are codes, and no measurements.
	settingType = regexp.MustCompile(`(Type|Mode|Lead|Status)$`)
)

func vitalSignOf(valueType string) vitalSign {
	if fields := pressureType.FindStringSubmatch(valueType); fields != nil {
		part := pressureParts[fields[2]]
		return vitalSign{name: fields[1] + " " + part.name, unit: part.unit}
	}
	return cmp.Or(vitalSigns[valueType], vitalSign{name: valueType})
}

// addTrends makes a channel of each vital sign that comes with the events. An empty value is one
// that the monitor did not have, and so is one whose status is not 0.
func addTrends(b *stitch.Builder, events []event) error {
	readings := map[vitalSign][]stitch.Reading{}
	unreadable := map[string]bool{}
	for _, e := range events {
		for _, v := range e.Values {
			valueType, isVital := strings.CutPrefix(v.Type, vitalsPrefix)
			text := strings.TrimSpace(v.Text)
			if !isVital || text == "" || settingType.MatchString(valueType) || cmp.Or(e.value(v.Type+"Status"), "0") != "0" {
				continue
			}
			if value := source.Number(text); math.IsNaN(value) {
				unreadable[v.Type] = true
			} else {
				sign := vitalSignOf(valueType)
				readings[sign] = append(readings[sign], stitch.Reading{TimeSec: e.timeSec, Value: value})
			}
			if err := source.CheckChannels(len(readings) + len(unreadable)); err != nil {
				return err
			}
		}
	}
	byName := func(a, b vitalSign) int { return cmp.Or(cmp.Compare(a.name, b.name), cmp.Compare(a.unit, b.unit)) }
	for _, sign := range slices.SortedFunc(maps.Keys(readings), byName) {
		if err := b.AddReadings(signal.Channel{Name: "Trend " + sign.name, Unit: sign.unit}, readings[sign]); err != nil {
			return err
		}
	}
	b.WarnOf("values that are no numbers are left out of", slices.Sorted(maps.Keys(unreadable)))
	return nil
}
