package host

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/app/internal/table"
)

// maxBuiltins is how many runs of built-in methods keep their stages.
const maxBuiltins = 4

// builtin is a session of a built-in method, with its last run.
type builtin struct {
	method  *method.Method
	session method.Session
	values  param.Values
	// outputs is nil unless the run at those values has succeeded.
	outputs *outputs
	// round is the last in which it was asked for.
	round int
}

// run returns the outputs of a built-in method at some settings.
func (h *Host) run(ctx context.Context, name string, settings []string) (*outputs, error) {
	m, err := catalog.Find(name)
	if err != nil {
		return nil, err
	}
	var values param.Values
	if h.served.Defaults != nil {
		values = h.served.Defaults(m)
	}
	if values, err = m.Params.Assign(m.Params.Complete(values), settings...); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	b := h.builtinFor(m, values)
	if b.outputs == nil {
		result, err := b.session.Run(ctx, m, h.builtinInput, values, h.served.Events)
		if err != nil {
			return nil, err
		}
		b.outputs = &outputs{method: m, result: result, panes: map[string]figure.Pane{}, tables: map[string]table.Table{}}
	}
	return b.outputs, nil
}

// builtinFor returns the session that has run at those values, or else the one to run them in. A script
// that compares two settings gets a session for each, so that neither undoes the other's stages.
func (h *Host) builtinFor(m *method.Method, values param.Values) *builtin {
	i := slices.IndexFunc(h.builtins, func(b *builtin) bool { return b.method == m && maps.Equal(b.values, values) })
	if i < 0 {
		i = slices.IndexFunc(h.builtins, func(b *builtin) bool { return b.method == m && b.round < h.round })
	}
	if i < 0 && len(h.builtins) < maxBuiltins {
		h.builtins = slices.Insert(h.builtins, 0, &builtin{})
	}
	i = max(i, 0) // the one that was used longest ago
	b := h.builtins[i]
	h.builtins = append(slices.Delete(h.builtins, i, i+1), b)
	if b.method != m || !maps.Equal(b.values, values) {
		b.method, b.values, b.outputs = m, values, nil
	}
	b.round = h.round
	return b
}

// outputs gives the parts of a result by name, and makes each only once. A signal or
// a spectrogram has the ID of its pane as its name.
type outputs struct {
	method *method.Method
	result *method.Result
	panes  map[string]figure.Pane
	tables map[string]table.Table
}

func (o *outputs) summary() *wire.Outputs {
	summary := &wire.Outputs{Tables: o.method.TablesOf(o.result), Warnings: o.result.Warnings}
	for _, m := range o.result.Measures {
		measure := wire.Measure{Name: m.Key, Unit: m.Unit}
		if !math.IsNaN(m.Value) && !math.IsInf(m.Value, 0) {
			measure.Value = &m.Value
		}
		summary.Measures = append(summary.Measures, measure)
	}
	return summary
}

func hasSpectra(p figure.Pane) bool { return p.Spectra != nil }

func hasSignal(p figure.Pane) bool {
	_, has := p.Signal()
	return has && p.Spectra == nil
}

// names returns the IDs of the panes that have something. It makes all panes.
func (o *outputs) names(has func(figure.Pane) bool) []string {
	var names []string
	for _, spec := range o.method.Panes {
		if has(o.pane(spec.ID)) {
			names = append(names, spec.ID)
		}
	}
	return names
}

// pane returns the pane of that ID, or an empty one.
func (o *outputs) pane(id string) figure.Pane {
	if _, made := o.panes[id]; !made && o.result.Panes[id] != nil {
		o.panes[id] = o.result.Panes[id]()
	}
	return o.panes[id]
}

// find returns the pane of that ID if it has the kind of thing that is wanted.
func (o *outputs) find(kind, id string, has func(figure.Pane) bool) (figure.Pane, error) {
	if pane := o.pane(id); has(pane) {
		return pane, nil
	}
	return figure.Pane{}, o.lacks(kind, id, o.names(has))
}

func (o *outputs) table(name string) (table.Table, error) {
	if o.result.Tables[name] == nil {
		return nil, o.lacks("table", name, o.method.TablesOf(o.result))
	}
	if _, made := o.tables[name]; !made {
		o.tables[name] = o.result.Tables[name]()
	}
	return o.tables[name], nil
}

func (o *outputs) lacks(kind, name string, names []string) error {
	if len(names) == 0 {
		names = []string{"none"}
	}
	return fmt.Errorf("%s has no %s %q; it has %s", o.method.Name, kind, name, strings.Join(names, ", "))
}
