// Package answer checks what a script says, and turns it into the types of package method: its
// declaration into a Method, and its result into a Result. Its errors are for the script's author.
package answer

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/script/wire"
)

const (
	maxParams  = 100
	maxChoices = 100
	// maxMagnitude bounds a slider, so that its range and every whole number in it are exact.
	maxMagnitude = 1e15
)

var (
	paramNamePattern = regexp.MustCompile(`^[\pL_][\pL\pN_]{0,63}$`)
	// presetKeys stand beside the parameters in a preset.
	presetKeys = []string{"name", "version", "method"}
)

// Method returns the method that the file at an absolute path declares. The caller adds Start.
func Method(path string, d *wire.Declaration) (*method.Method, error) {
	name := filepath.Base(path)
	m := &method.Method{
		Name:             name,
		Title:            cmp.Or(oneLine(d.Title, maxNameRunes), name),
		Path:             path,
		Summary:          cmp.Or(oneLine(d.Summary, maxSentenceRunes), "A method of your own."),
		Source:           "the file " + name,
		Tables:           []string{catalog.SecondsTable},
		IntervalMeasures: method.PulseMeasures,
		Simulator:        catalog.Default().Simulator,
	}
	var err error
	if m.Needs, err = needsOf(d.Needs); err != nil {
		return nil, err
	}
	if m.Params, err = specsOf(d.Params); err != nil {
		return nil, err
	}
	m.Panes = panesOf(m.Needs)
	return m, nil
}

func needsOf(declared []wire.Need) ([]method.Need, error) {
	var needs []method.Need
	for _, d := range declared {
		need := method.Need{Optional: d.Optional}
		for _, name := range d.Roles {
			role, err := method.ParseRole(name)
			if err != nil {
				return nil, err
			}
			need.Roles = append(need.Roles, role)
		}
		if len(need.Roles) > 0 {
			needs = append(needs, need)
		}
	}
	return needs, nil
}

// panesOf returns a pane for each role that is read, the place of the result's own, and those of a
// detection. The ABP is among them, as a detection is judged by it.
func panesOf(needs []method.Need) []method.PaneSpec {
	var panes []method.PaneSpec
	addRole := func(role method.Role) {
		if spec := (method.PaneSpec{ID: string(role), Title: string(role), Role: role, Weight: 1}); !slices.Contains(panes, spec) {
			panes = append(panes, spec)
		}
	}
	for _, need := range needs {
		for _, role := range need.Roles {
			addRole(role)
		}
	}
	panes = append(panes, method.PaneSpec{ID: method.MorePanesID, Weight: 1})
	addRole(method.ABP)
	return append(panes,
		method.PaneSpec{ID: catalog.RatePaneID, Title: "Pulse rate", Weight: 1.5},
		method.PaneSpec{ID: catalog.IndicatorPaneID, Title: "Indicator", Weight: 0.3})
}

func specsOf(params []wire.Param) (param.Specs, error) {
	if len(params) > maxParams {
		return nil, fmt.Errorf("it has %d parameters, and the limit is %d", len(params), maxParams)
	}
	var specs param.Specs
	for _, p := range params {
		if !paramNamePattern.MatchString(p.Name) {
			return nil, fmt.Errorf("%q is no name for a parameter: use up to 64 letters, digits and _", p.Name)
		}
		if _, err := method.WithBridging(specs).Find(p.Name); err == nil || slices.Contains(presetKeys, p.Name) {
			return nil, fmt.Errorf("the name %s is taken; give the parameter another", p.Name)
		}
		spec, err := specOf(p)
		if err != nil {
			return nil, fmt.Errorf("the parameter %s: %w", p.Name, err)
		}
		specs = append(specs, spec)
	}
	return method.WithBridging(specs), nil
}

func specOf(p wire.Param) (param.Spec, error) {
	spec := param.Spec{
		Name:    p.Name,
		Label:   cmp.Or(oneLine(p.Label, maxNameRunes), p.Name),
		Unit:    oneLine(p.Unit, maxUnitRunes),
		Help:    oneLine(p.Help, maxSentenceRunes),
		Min:     p.Least,
		Max:     p.Greatest,
		Default: p.Default,
		Integer: p.Whole,
		Log:     p.Log,
	}
	if len(p.Choices) > 0 {
		return withChoices(spec, p.Choices)
	}
	isWhole := func(v float64) bool { return v == math.Round(v) }
	switch {
	case spec.Min >= spec.Max:
		return spec, fmt.Errorf("its least value, %g, must be below its greatest, %g", spec.Min, spec.Max)
	case spec.Min < -maxMagnitude || spec.Max > maxMagnitude:
		return spec, fmt.Errorf("its range must lie within ±%g", maxMagnitude)
	case spec.Log && spec.Min <= 0:
		return spec, fmt.Errorf("a logarithmic slider must begin above 0, not at %g", spec.Min)
	case spec.Integer && !(isWhole(spec.Min) && isWhole(spec.Max)):
		return spec, fmt.Errorf("a slider of whole numbers must begin and end at one, not at %g and %g", spec.Min, spec.Max)
	}
	return spec, spec.Check(spec.Default)
}

func withChoices(spec param.Spec, choices []string) (param.Spec, error) {
	if len(choices) < 2 || len(choices) > maxChoices {
		return spec, fmt.Errorf("it must have 2 to %d choices, and has %d", maxChoices, len(choices))
	}
	for _, choice := range choices {
		word := strings.ToLower(oneLine(choice, maxNameRunes))
		if word == "" || slices.Contains(spec.Choices, word) {
			return spec, fmt.Errorf("each choice needs a name of its own, in lower case too, and %q is none", choice)
		}
		spec.Choices = append(spec.Choices, word)
	}
	spec.Min, spec.Max = 0, float64(len(choices)-1)
	spec.Integer, spec.Log = true, false
	if spec.Check(spec.Default) != nil {
		return spec, fmt.Errorf("its default, %g, is the index of no choice", spec.Default)
	}
	return spec, nil
}
