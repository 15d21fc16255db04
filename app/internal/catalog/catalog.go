// Package catalog lists the built-in methods and simulators. Each method has a
// folder here, named as the method is but without hyphens, which exports its
// declaration as Method. A method's folder imports no other method's.
//
// What several methods share is under internal. Most methods need only these:
//
//	panes        a signal, a share, bars or marks as a pane
//	numbers      means and differences of series with missing values
//	cprsim       the simulated CPR cases, which any method may name as its own
//	methodtest   runs a method in a test, and checks its result
//
// Tables are made with package table, and a measure is a method.Measure. The
// other packages serve one family of methods each:
//
//	agreement    estimates against a reference: bias, limits, Bland–Altman plot
//	canceller    the panes and table of a signal with an artefact taken out
//	charts       curves for charts
//	compressions the signal that they are found in; their panes, columns and measures
//	depths       compression depths from a channel, a device or an estimate
//	detector     the tables, measures and status of a pulse detector
//	ecginput     an ECG with the reference for its artefact
//	guideline    the target bands of rate and depth
//	laser        the parameters of a laser's Doppler signal
package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog/cprquality"
	"github.com/roscope/roscope/app/internal/catalog/depth"
	"github.com/roscope/roscope/app/internal/catalog/ecgartifact"
	"github.com/roscope/roscope/app/internal/catalog/ecgquality"
	"github.com/roscope/roscope/app/internal/catalog/hemodynamics"
	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/catalog/motion"
	"github.com/roscope/roscope/app/internal/catalog/pulse"
	"github.com/roscope/roscope/app/internal/catalog/pulserobust"
	"github.com/roscope/roscope/app/internal/catalog/smi"
	"github.com/roscope/roscope/app/internal/catalog/ventilation"
	"github.com/roscope/roscope/app/internal/method"
)

// All returns the methods in the order of menus and help, the default first.
func All() []*method.Method {
	return []*method.Method{
		pulse.Method,
		pulserobust.Method,
		ecgartifact.Method,
		ecgquality.Method,
		motion.Method,
		smi.Method,
		cprquality.Method,
		depth.Method,
		hemodynamics.Method,
		ventilation.Method,
	}
}

// Default returns the method that a new case has.
func Default() *method.Method { return All()[0] }

// Detectors returns the methods that detect a pulse, and so have a score.
func Detectors() []*method.Method { return []*method.Method{pulse.Method, pulserobust.Method} }

// Quality returns the method that reviews the compressions, which every report includes.
func Quality() *method.Method { return cprquality.Method }

// Find returns the method of that name. Its error lists the names that there are.
func Find(name string) (*method.Method, error) {
	return find("method", name, All(), func(m *method.Method) string { return m.Name })
}

// Simulators returns all simulators: the CPR cases, of which the first is the
// default, and then those that the methods bring, in the order of All.
func Simulators() []*method.Simulator {
	all := slices.Clone(cprsim.Simulators)
	for _, m := range All() {
		all = append(all, m.OwnSimulators...)
	}
	return all
}

// FindSimulator returns the simulator of that name. Its error lists the names that there are.
func FindSimulator(name string) (*method.Simulator, error) {
	return find("preset", name, Simulators(), func(s *method.Simulator) string { return s.Name })
}

func find[T any](kind, name string, all []*T, nameOf func(*T) string) (*T, error) {
	var names []string
	for _, item := range all {
		if nameOf(item) == name {
			return item, nil
		}
		names = append(names, nameOf(item))
	}
	return nil, fmt.Errorf("there is no %s %q; there are %s", kind, name, strings.Join(names, ", "))
}
