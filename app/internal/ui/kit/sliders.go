package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/widgets"
)

// Sliders has the controls for some parameters: the headline ones, and under
// "More parameters" the rest, in groups that are made only when opened.
type Sliders struct {
	*fyne.Container
	window *Window
	set    func(spec param.Spec, value float64)
	done   func()
	values param.Values
	unused param.Unused
	rows   map[string]*sliderRow
}

// NewSliders returns the controls at their defaults. Set is called with each
// allowed value that the user gives, so at every move of a drag. Done is called
// when the change is over, as when the slider is let go.
func (w *Window) NewSliders(specs param.Specs, set func(spec param.Spec, value float64), done func()) *Sliders {
	s := &Sliders{
		Container: container.NewVBox(),
		window:    w,
		set:       set,
		done:      done,
		values:    specs.Complete(nil),
		rows:      map[string]*sliderRow{},
	}
	var groupNames []string
	groups := map[string]param.Specs{}
	for _, spec := range specs {
		if spec.Group == "" {
			s.Add(s.newRow(spec))
			continue
		}
		if groups[spec.Group] == nil {
			groupNames = append(groupNames, spec.Group)
		}
		groups[spec.Group] = append(groups[spec.Group], spec)
	}
	if len(groupNames) > 0 {
		s.Add(NewDisclosure("More parameters", func() fyne.CanvasObject {
			more := container.NewVBox()
			for _, name := range groupNames {
				more.Add(s.newGroup(name, groups[name]))
			}
			return Row(Gap(4, 0), more, nil)
		}).Container)
	}
	return s
}

// SetValues shows values, which must have one for every parameter. It does not call back.
func (s *Sliders) SetValues(values param.Values) {
	s.values = values
	for _, r := range s.rows {
		r.show(values)
	}
}

// SetUnused dims the parameters that have no effect, and says why. They can still be set.
func (s *Sliders) SetUnused(unused param.Unused) {
	s.unused = unused
	for name, r := range s.rows {
		r.dim(unused[name])
	}
}

func (s *Sliders) newGroup(name string, specs param.Specs) fyne.CanvasObject {
	return NewDisclosure(name, func() fyne.CanvasObject {
		group := container.NewVBox()
		for _, spec := range specs {
			group.Add(s.newRow(spec))
		}
		return group
	}).Container
}

// A sliderRow is one parameter: a slider with a number field, a list or a check
// box; then a reset; and under them the consequence and the help.
type sliderRow struct {
	spec        param.Spec
	slider      *widgets.Slider
	number      *Field
	choice      *Choice
	check       *Check
	reset       *PushButton
	consequence *widget.Label
	// whyUnused stands in the place of the consequence while the row is dimmed.
	label, whyUnused *widget.Label
}

// setOnce makes a change that is no part of a drag.
func (s *Sliders) setOnce(spec param.Spec, value float64) {
	s.set(spec, value)
	s.done()
}

func (s *Sliders) newRow(spec param.Spec) fyne.CanvasObject {
	r := &sliderRow{spec: spec, consequence: Quiet(Line("")), whyUnused: Quiet(Paragraph(""))}
	r.reset = IconButton(theme.ContentUndoIcon(), func() { s.setOnce(spec, spec.Default) })
	s.rows[spec.Name] = r

	label := Paragraph(spec.Label)
	r.label = label
	if spec.Unit != "" {
		label.Text += " (" + spec.Unit + ")"
	}
	help := Quiet(Paragraph(spec.Help))
	buttons := container.NewHBox(r.reset)
	if isHeadline := spec.Group == ""; isHeadline {
		Bold(label)
		help.Hide()
		buttons.Add(IconButton(theme.NewDisabledResource(theme.QuestionIcon()), func() { SetVisible(help, !help.Visible()) }))
	}
	buttons.Add(s.newControl(r))

	body := CloseLines(Row(nil, label, buttons))
	if r.slider != nil {
		body.Add(Sized(0, 26, r.slider))
	}
	if spec.Consequence != nil {
		body.Add(r.consequence)
	}
	body.Add(r.whyUnused)
	body.Add(help)
	r.show(s.values)
	r.dim(s.unused[spec.Name])
	return body
}

// newControl gives a row the controls that suit its parameter, and returns the one beside the label.
func (s *Sliders) newControl(r *sliderRow) fyne.CanvasObject {
	spec := r.spec
	switch {
	case spec.IsSwitch():
		r.check = s.window.NewCheck("", func() { s.setOnce(spec, 1-s.values[spec.Name]) })
		return r.check
	case spec.Choices != nil:
		r.choice = s.window.NewChoice(spec.Choices, "", func(i int) { s.setOnce(spec, float64(i)) })
		return Sized(96, 0, r.choice)
	}
	r.slider = widgets.NewSlider(SliderRange(spec))
	r.slider.OnChanged = func(value float64) { s.set(spec, value) }
	r.slider.OnDone = s.done
	r.number = s.window.NewLiveField("", func(text string) {
		value, err := spec.Parse(text)
		if !s.window.Report(spec.Label, err) {
			s.setOnce(spec, value)
		}
	})
	return Sized(84, 0, r.number)
}

// SliderRange returns the part of a parameter's range that its slider covers.
func SliderRange(spec param.Spec) widgets.SliderRange {
	r := widgets.SliderRange{Min: spec.Min, Max: spec.Max, Default: spec.Default, Integer: spec.Integer}
	if spec.SliderMin != spec.SliderMax {
		r.Min = max(spec.Min, spec.SliderMin)
		r.Max = spec.SliderMax
	}
	r.Log = spec.Log && r.Min > 0
	return r
}

func (r *sliderRow) show(values param.Values) {
	value := values[r.spec.Name]
	switch {
	case r.check != nil:
		r.check.Display(value != 0)
	case r.choice != nil:
		r.choice.Display(r.spec.Format(value))
	default:
		r.slider.SetValue(value)
		r.number.Display(r.spec.Format(value))
	}
	if r.spec.Consequence != nil {
		SetText(r.consequence, r.spec.Consequence(values))
	}
	SetEnabled(r.reset, value != r.spec.Default)
}

// dim shows the row as unused for that reason, or as usual if it is empty.
func (r *sliderRow) dim(reason string) {
	unused, importance := reason != "", widget.MediumImportance
	if unused {
		importance = widget.LowImportance
		SetText(r.whyUnused, "Not used: "+reason)
	}
	if r.label.Importance != importance {
		r.label.Importance = importance
		r.label.Refresh()
	}
	if r.slider != nil {
		r.slider.SetDimmed(unused)
	}
	SetVisible(r.whyUnused, unused)
	SetVisible(r.consequence, !unused)
}
