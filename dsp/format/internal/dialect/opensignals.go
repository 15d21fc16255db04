package dialect

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/internal/cell"
)

// OpenSignals, the program of BITalino and biosignalsplux, writes three lines
// that begin with "#". The second is JSON, with an object for each device. The
// devices' columns stand side by side, each set beginning with a counter.

type openSignalsDevice struct {
	address  string
	Position int      `json:"position"`
	RateHz   float64  `json:"sampling rate"`
	Date     string   `json:"date"`
	Time     string   `json:"time"`
	Columns  []string `json:"column"`
	// Labels name the analogue columns, and Sensors what is plugged into each.
	Labels  []string `json:"label"`
	Sensors []string `json:"sensor"`
}

func beginsOpenSignals(line string) bool {
	return strings.HasPrefix(line, "#") && strings.Contains(line, "OpenSignals Text File")
}

func openSignals(text []byte, head []string) (*Table, error) {
	above := slices.IndexFunc(head, beginsOpenSignals)
	if head = head[above:]; len(head) < 3 {
		return nil, fmt.Errorf("line %d: the OpenSignals header is cut off, or longer than %d MiB", above+len(head),
			maxHeaderBytes>>20)
	}
	devices, err := readDevices(strings.TrimLeft(head[1], "# "))
	if err != nil {
		return nil, fmt.Errorf("line %d: the OpenSignals header is damaged: %w", above+2, err)
	}
	first := devices[0]
	t := &Table{Text: text, FirstDataRow: above + 3, RateHz: first.RateHz, Start: clockOf(first.Date + " " + first.Time)}
	if strings.HasPrefix(head[2], "#") {
		t.FirstDataRow++
	}
	// Some versions put spaces among the tabs.
	if t.Separator = separatorOf(head[len(head)-1], '\t'); t.Separator == '\t' {
		t.Separator = cell.Spaces
	}
	for i, d := range devices {
		if d.RateHz != first.RateHz {
			t.Warnings = append(t.Warnings, fmt.Sprintf("device %s states %g Hz, but shares its rows with one at %g Hz",
				d.address, d.RateHz, first.RateHz))
		}
		for _, c := range d.columns() {
			if len(devices) > 1 && c.Signal {
				c.Name = fmt.Sprintf("%s (device %d)", c.Name, i+1)
			}
			t.Columns = append(t.Columns, c)
		}
	}
	return t, nil
}

// readDevices returns the devices in the order of their columns. There is at least one.
func readDevices(header string) (devices []openSignalsDevice, err error) {
	decoder := json.NewDecoder(strings.NewReader(header))
	if token, err := decoder.Token(); err != nil || token != json.Delim('{') {
		return nil, errors.New("it is no JSON object")
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		d := openSignalsDevice{address: fmt.Sprint(key)}
		if err := decoder.Decode(&d); err != nil {
			return nil, err
		}
		if len(d.Columns) == 0 || len(d.Columns) > source.MaxChannels || grid.Plausible(d.RateHz) == 0 {
			return nil, fmt.Errorf("device %.40q has %d columns at %g Hz", d.address, len(d.Columns), d.RateHz)
		}
		devices = append(devices, d)
	}
	if len(devices) == 0 {
		return nil, errors.New("it names no device")
	}
	slices.SortStableFunc(devices, func(a, b openSignalsDevice) int { return cmp.Compare(a.Position, b.Position) })
	return devices, nil
}

// columns names each analogue column after its sensor, and also its label if
// several have the same sensor.
func (d openSignalsDevice) columns() []Column {
	columns := make([]Column, len(d.Columns))
	for i, name := range d.Columns {
		columns[i] = Column{Name: name, Signal: name != "nSeq"}
	}
	sensors := d.Sensors[:min(len(d.Sensors), len(columns))]
	analogue, uses := columns[len(columns)-len(sensors):], map[string]int{}
	for _, sensor := range sensors {
		uses[sensor]++
	}
	for i, sensor := range sensors {
		label := analogue[i].Name
		if i < len(d.Labels) {
			label = cmp.Or(d.Labels[i], label)
		}
		name := cmp.Or(sensorNames[sensor], strings.TrimSuffix(strings.TrimSuffix(sensor, "BITREV"), "BIT"))
		switch {
		case name == "" || name == "RAW" || strings.HasPrefix(name, "CUSTOM"):
			name = label
		case uses[sensor] > 1 || !portName.MatchString(label) && label != name:
			name += " " + label
		}
		analogue[i].Name = name
	}
	return columns
}

var (
	// sensorNames has the usual names of the sensors that PLUX calls otherwise.
	sensorNames = map[string]string{"XYZ": "ACC", "PULSE": "Pulse", "PZT": "Respiration", "RIP": "Respiration"}
	portName    = regexp.MustCompile(`^(?:A|CH|PORT\d+_CHN)\d+$`)
)
