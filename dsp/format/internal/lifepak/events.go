package lifepak

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

var (
	labels = map[string]string{
		"Defib": signal.LabelShock, "ChestCompression": signal.LabelCompression, "DeviceCompression": signal.LabelCompression,
		"StartCPR": signal.LabelCPRStart, "StopCPR": signal.LabelCPRStop,
	}
	// housekeeping matches the types of entry that tell the state of a sensor or
	// of the device. A report has thousands.
	housekeeping = regexp.MustCompile(`^(CO2|SPO2|QRSSense|ValidDataState|Saturation|LeadsOnRegion|LeadChange$|Gain$|Impedance$|Lucas\w+ModeChanged$)`)
	joules       = regexp.MustCompile(`(\d+) ?J\b`)
	isoDuration  = regexp.MustCompile(`^P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.,]+)S)?$`)
)

// event is an Event element. The log has ElapsedTime and Description where a
// report has DateTime and Label.
type event struct {
	Type                  string `xml:",attr"`
	ElapsedTime, DateTime string
	Description, Label    string
	Values                []struct {
		Type string `xml:",attr"`
		Text string `xml:",chardata"`
	} `xml:"Values>Value"`

	timeSec float64
}

// readEvents returns io.EOF at the end of a whole file.
func (p *part) readEvents(decoder *xml.Decoder, step func() error) error {
	defer p.timeEvents()
	for {
		token, err := decoder.Token()
		if err != nil {
			return err
		}
		if element, ok := token.(xml.StartElement); ok {
			if err := cmp.Or(p.readElement(decoder, element), step()); err != nil {
				return err
			}
		}
	}
}

func (p *part) readElement(decoder *xml.Decoder, element xml.StartElement) (err error) {
	var text string
	switch element.Name.Local {
	case "Event":
		if housekeeping.MatchString(attribute(element, "Type")) {
			return decoder.Skip()
		}
		var e event
		if err = decoder.DecodeElement(&e, &element); err == nil && e.value("DeletedByUser") != "Yes" {
			p.events = append(p.events, e)
		}
		if e.Type == "PowerOn" && p.powerOn.IsZero() {
			p.powerOn = parseClock(e.DateTime)
		}
	case "PowerOn", "PowerOnDateTime":
		err = decoder.DecodeElement(&text, &element)
		p.powerOn = cmp.Or(parseClock(text), p.powerOn)
	case "DeviceType", "Model":
		err = decoder.DecodeElement(&text, &element)
		p.hasWaveforms = p.hasWaveforms || strings.HasPrefix(text, "LP")
	}
	return err
}

// timeEvents sets the events' times, which needs the power-on time that a
// report states after them.
func (p *part) timeEvents() {
	for i, e := range p.events {
		p.events[i].timeSec = parseDuration(e.ElapsedTime)
		if clock := parseClock(e.DateTime); !clock.IsZero() && !p.powerOn.IsZero() {
			p.events[i].timeSec = clock.Sub(p.powerOn).Seconds()
		}
	}
	held := len(p.events)
	p.events = slices.DeleteFunc(p.events, func(e event) bool { return math.IsNaN(e.timeSec) })
	if len(p.events) < held {
		p.warnings = append(p.warnings, fmt.Sprintf("%d events without a valid time are left out", held-len(p.events)))
	}
}

func (e event) value(name string) string {
	for _, v := range e.Values {
		if v.Type == name {
			return strings.TrimSpace(v.Text)
		}
	}
	return ""
}

// mergeEvents returns the events of the log, and those that only the report has.
func mergeEvents(log, report *part) (merged []event) {
	const sameSec = 0.02
	logged := map[string][]float64{}
	for _, p := range []*part{log, report} {
		if p == nil {
			continue
		}
		for _, e := range p.events {
			if p == log {
				logged[e.Type] = append(logged[e.Type], e.timeSec)
			} else if slices.ContainsFunc(logged[e.Type], func(sec float64) bool { return math.Abs(sec-e.timeSec) < sameSec }) {
				continue
			}
			merged = append(merged, e)
		}
	}
	return merged
}

// plain returns the event with its label, and with a compression's rate or a shock's energy.
func (e event) plain() signal.Event {
	out := signal.Event{TimeSec: e.timeSec, Label: cmp.Or(labels[e.Type], e.Description, e.Label, e.Type)}
	if rate := source.Number(e.value("Rate")); out.Label == signal.LabelCompression && rate > 0 {
		out.RatePerMin = rate
	}
	if out.Label == signal.LabelShock {
		energy := e.value("DefibEnergy")
		if described := joules.FindStringSubmatch(cmp.Or(e.Description, e.Label)); energy == "" && described != nil {
			energy = described[1]
		}
		if energyJ := source.Number(energy); energyJ > 0 {
			out.EnergyJ = energyJ
		}
	}
	return source.DeviceEvent(out)
}

// parseClock returns the zero Time for what is no date and time.
func parseClock(text string) time.Time {
	clock, _ := time.Parse("2006-01-02T15:04:05", strings.TrimSpace(text))
	return clock
}

// parseDuration returns the seconds of a text such as PT2H8M54.36S, or NaN.
func parseDuration(text string) (sec float64) {
	fields := isoDuration.FindStringSubmatch(strings.TrimSpace(text))
	if fields == nil {
		return math.NaN()
	}
	for i, unitSec := range []float64{86400, 3600, 60, 1} {
		sec += unitSec * source.Number(cmp.Or(fields[i+1], "0"))
	}
	return sec
}
