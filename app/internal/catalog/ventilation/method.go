// Package ventilation declares the method ventilation: the breaths that dsp/breath finds, their
// rate and end-tidal CO2, over-ventilation, and sudden rises of the CO2.
package ventilation

import (
	"context"

	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:    "ventilation",
	Title:   "Ventilation and EtCO2",
	Summary: "Finds the breaths, their rate and the end-tidal CO2 (EtCO2), also under chest compressions.",
	Source:  "roscope's own",
	Needs: []method.Need{
		{Roles: []method.Role{method.CO2, method.Flow, method.Airway, method.TTI}, OrUnassigned: isRespiration},
	},
	ReadsUnassigned: isRespiration,
	Params:          method.WithBridging(specs),
	Panes: []method.PaneSpec{
		{ID: "co2", Title: "CO2", Role: method.CO2, Weight: 1.4},
		{ID: "breathing", Title: "Breaths, as counted", Weight: 1},
		{ID: "ventilation-rate", Title: "Ventilation rate", Weight: 1},
		{ID: "etco2", Title: "End-tidal CO2", Weight: 1},
		{ID: "flow", Title: "Airway flow", Role: method.Flow},
		{ID: "airway", Title: "Airway pressure", Role: method.Airway},
	},
	Tables:           []string{"breaths", "alerts", "coverage"},
	IntervalMeasures: intervalMeasures,
	Simulator:        cprsim.Manual,
	Start:            func(in method.Input) method.Runner { return (&runner{signals: signalsOf(in)}).run },
}

// runner keeps the tracks, which neither the events nor the limits of the alerts change.
type runner struct {
	signals []*breathSignal
	finding findingParams
	tracks  []track
}

func (r *runner) run(ctx context.Context, values param.Values, events []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	if r.tracks == nil || p.finding != r.finding {
		tracks, err := findTracks(ctx, r.signals, p.finding)
		if err != nil {
			return nil, err
		}
		r.finding, r.tracks = p.finding, tracks
	}
	a := newAnalysis(r.tracks, p, events)
	return &method.Result{
		Panes:    a.panes(),
		Tables:   method.TableFuncs{"breaths": a.breathsTable, "alerts": a.alertsTable, "coverage": a.coverageTable},
		Measures: a.measures(),
		Between:  a.tally().between,
		Warnings: a.warnings(),
		Unused:   a.unused(),
		Status:   a.status,
		Explain:  a.explain,
	}, nil
}
