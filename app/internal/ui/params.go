package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/widgets"
)

// A paramList is the controls for some parameters: the headline ones, and the
// rest in groups that are made only when opened.
type paramList struct {
	*fyne.Container
	viewer *viewer
	// set takes a checked value. During a drag it is called at every move.
	set    func(spec param.Spec, value float64)
	values param.Values
	rows   map[string]*paramRow
}

func (v *viewer) newParamList(specs param.Specs, set func(param.Spec, float64)) *paramList {
	l := &paramList{Container: container.NewVBox(), viewer: v, set: set, values: specs.Complete(nil), rows: map[string]*paramRow{}}
	var names []string
	groups := map[string]param.Specs{}
	for _, spec := range specs {
		if spec.Group == "" {
			l.Add(l.newRow(spec))
		} else if groups[spec.Group] = append(groups[spec.Group], spec); len(groups[spec.Group]) == 1 {
			names = append(names, spec.Group)
		}
	}
	if len(names) > 0 {
		l.Add(disclosure("More parameters", func() fyne.CanvasObject {
			more := container.NewVBox()
			for _, name := range names {
				more.Add(disclosure(name, func() fyne.CanvasObject {
					group := container.NewVBox()
					for _, spec := range groups[name] {
						group.Add(l.newRow(spec))
					}
					return group
				}))
			}
			return row(sized(4, 0, container.NewStack()), more, nil)
		}))
	}
	return l
}

// show shows a value for every parameter.
func (l *paramList) show(values param.Values) {
	l.values = values
	for _, r := range l.rows {
		r.show(values)
	}
}

// disclosure is a heading that opens and closes. Fyne walks hidden objects at
// every frame, so what is closed is taken out altogether.
func disclosure(title string, content func() fyne.CanvasObject) *fyne.Container {
	toggle := &widget.Button{Text: title, Icon: theme.MenuExpandIcon(), Alignment: widget.ButtonAlignLeading, Importance: widget.LowImportance}
	box := container.NewVBox(toggle)
	toggle.OnTapped = func() {
		if len(box.Objects) == 1 {
			toggle.Icon = theme.MenuDropDownIcon()
			fill(box, toggle, content())
		} else {
			toggle.Icon = theme.MenuExpandIcon()
			fill(box, toggle)
		}
	}
	return box
}

// A paramRow is one parameter: a slider with a number field, a list or a
// switch, then a reset, and under them the consequence or the help.
type paramRow struct {
	spec        param.Spec
	slider      *widgets.Slider
	number      *field
	choice      *choice
	check       *checkBox
	reset       *widget.Button
	consequence *widget.Label
}

func (l *paramList) newRow(spec param.Spec) fyne.CanvasObject {
	v := l.viewer
	setOnce := func(value float64) {
		l.set(spec, value)
		v.history.Seal()
	}
	r := &paramRow{spec: spec, reset: iconButton(theme.ContentUndoIcon(), func() { setOnce(spec.Default) }), consequence: quiet(line(""))}
	l.rows[spec.Name] = r
	title := spec.Label
	if spec.Unit != "" {
		title += " (" + spec.Unit + ")"
	}
	label := paragraph(title)
	label.TextStyle.Bold = spec.Group == ""
	help := quiet(paragraph(spec.Help))
	body := closeLines()
	var control fyne.CanvasObject
	switch {
	case spec.IsSwitch():
		r.check = v.newCheck("", func() { setOnce(1 - l.values[spec.Name]) })
		control = r.check
	case spec.Choices != nil:
		r.choice = v.newChoice(spec.Choices, "", func(i int) { setOnce(float64(i)) })
		control = sized(96, 0, r.choice)
	default:
		r.number = v.newField("", func(text string) {
			if value, err := spec.Parse(text); !v.report(spec.Label, err) {
				setOnce(value)
			}
		})
		r.slider = widgets.NewSlider(sliderRange(spec))
		r.slider.OnChanged, r.slider.OnDone = func(value float64) { l.set(spec, value) }, func() { v.history.Seal() }
		control = sized(84, 0, r.number)
	}
	buttons := container.NewHBox(r.reset, control)
	if body.Add(row(nil, label, buttons)); r.slider != nil {
		body.Add(sized(0, 26, r.slider))
	}
	if spec.Consequence != nil {
		body.Add(r.consequence)
	}
	if spec.Group == "" {
		help.Hide()
		buttons.Objects = []fyne.CanvasObject{r.reset, iconButton(theme.NewDisabledResource(theme.QuestionIcon()), func() { setVisible(help, !help.Visible()) }), control}
	}
	body.Add(help)
	r.show(l.values)
	return body
}

func sliderRange(spec param.Spec) widgets.SliderRange {
	r := widgets.SliderRange{Min: spec.Min, Max: spec.Max, Default: spec.Default, Integer: spec.Integer}
	if spec.SliderMin != spec.SliderMax {
		r.Min, r.Max = max(spec.Min, spec.SliderMin), spec.SliderMax
	}
	r.Log = spec.Log && r.Min > 0
	return r
}

func (r *paramRow) show(values param.Values) {
	value := values[r.spec.Name]
	switch {
	case r.check != nil:
		tick(r.check, value != 0)
	case r.choice != nil:
		choose(r.choice, r.spec.Format(value))
	default:
		r.slider.SetValue(value)
		r.number.show(r.spec.Format(value))
	}
	if r.spec.Consequence != nil {
		setText(r.consequence, r.spec.Consequence(values))
	}
	setEnabled(r.reset, value != r.spec.Default)
}
