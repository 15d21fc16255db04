package sweepwindow

import (
	"fmt"
	"strings"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/study/sweep"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

const suggestedSteps = 9

// An axisRow chooses a parameter to sweep, and its values.
type axisRow struct {
	parameter *kit.Choice
	values    *kit.Field
	// spec is nil while no parameter is chosen.
	spec *param.Spec
}

// necessity says whether a row must name a parameter.
type necessity bool

const (
	required necessity = true
	optional necessity = false
)

// newAxisRows returns the two rows for a method. For a user's file, which may be slow, the second proposes nothing.
func newAxisRows(w *kit.Window, m *method.Method) [2]*axisRow {
	second := 2
	if m.Path != "" {
		second = -1
	}
	return [2]*axisRow{newAxisRow(w, m.Params, 0, required), newAxisRow(w, m.Params, second, optional)}
}

// newAxisRow returns a row that proposes specs[proposed], or the last of fewer. An optional one takes −1 for none.
func newAxisRow(w *kit.Window, specs param.Specs, proposed int, need necessity) *axisRow {
	var (
		names   []string
		choices []*param.Spec
	)
	if need == optional || len(specs) == 0 {
		names = append(names, "nothing else")
		choices = append(choices, nil)
		proposed++
	}
	for i := range specs {
		names = append(names, specs[i].Name)
		choices = append(choices, &specs[i])
	}
	proposed = min(proposed, len(names)-1)
	r := &axisRow{values: w.NewField("")}
	r.parameter = w.NewChoice(names, names[proposed], func(i int) { r.choose(choices[i]) })
	r.choose(choices[proposed])
	return r
}

func (r *axisRow) choose(spec *param.Spec) {
	r.spec = spec
	kit.SetEnabled(r.values, spec != nil)
	if spec == nil {
		r.values.SetText("")
	} else {
		r.values.SetText(suggestedValues(*spec))
	}
}

// suggestedValues covers a parameter's slider, or a decade to either side of a logarithmic one's default.
func suggestedValues(spec param.Spec) string {
	if spec.Choices != nil {
		return strings.Join(spec.Choices, ",")
	}
	r := kit.SliderRange(spec)
	if r.Log {
		r.Min = max(r.Min, r.Default/10)
		r.Max = min(r.Max, r.Default*10)
	}
	return fmt.Sprintf("%s:%s:%d", kit.Plain(r.Min, 6), kit.Plain(r.Max, 6), suggestedSteps)
}

// readAxes returns the axes of the rows that name a parameter.
func readAxes(specs param.Specs, rows []*axisRow) ([]sweep.Axis, error) {
	var axes []sweep.Axis
	for _, r := range rows {
		if r.spec == nil {
			continue
		}
		axis, err := sweep.ParseAxis(specs, r.spec.Name+"="+r.values.Text)
		if err != nil {
			return nil, err
		}
		axes = append(axes, axis)
	}
	return axes, nil
}
