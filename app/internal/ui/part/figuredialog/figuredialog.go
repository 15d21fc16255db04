// Package figuredialog is the dialog in which panes are made into a figure, beside its preview.
package figuredialog

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/widgets"
)

// columnWidths are the usual widths of a figure in a journal, in mm as the field takes them.
var columnWidths = []struct{ name, mm string }{
	{"One column", "85"}, {"1½ columns", "120"}, {"Two columns", strconv.Itoa(report.DefaultWidthMM)},
}

// Choices are what the user last chose in the dialog.
type Choices struct {
	// width and height are as typed.
	title, width, height      string
	hints, fileNames, chatter bool
	// part counts in Figure.Parts, and zero is the name of a TimeZero.
	part    int
	zero    string
	leftOut map[paneKey]bool
}

// NewChoices returns the defaults.
func NewChoices() *Choices {
	return &Choices{width: strconv.Itoa(report.DefaultWidthMM), part: ViewPart, leftOut: map[paneKey]bool{}}
}

// A paneKey tells a pane from the others of its case, and from one in the same place of another case.
type paneKey struct{ id, name string }

func keyOf(pane scene.Shown) paneKey { return paneKey{pane.Setting.ID, pane.Name()} }

// Figure is what the dialog offers.
type Figure struct {
	// Whole is all that there is to draw. If it has a case Below, its panes cannot be chosen.
	Whole report.View
	// Parts are stretches of time, named by PartNames: the whole, the view, and any others.
	Parts     []widgets.Interval
	PartNames []string
	// Zeros are the ways to count the time. Without any, that of Whole stays.
	Zeros []TimeZero
}

// figureDialog has the choices for a figure beside its preview.
type figureDialog struct {
	*Choices
	Figure
	window  *kit.Window
	preview *preview
	dialog  *kit.Dialog
}

// Ask shows the dialog, which changes the choices. If the user confirms, export is given a view that can be drawn.
func (c *Choices) Ask(w *kit.Window, figure Figure, export func(report.View)) {
	d := &figureDialog{Choices: c, Figure: figure, window: w, preview: newPreview(w)}
	if d.part >= len(d.Parts) {
		d.part = ViewPart
	}
	cancel := kit.Button{Label: kit.Cancel.Label, Do: d.preview.stop}
	accept := kit.Button{Label: "Export…", Check: d.check, Do: func() {
		d.preview.stop()
		v, _ := d.view() // check has passed
		export(v)
	}}
	title := d.field(&d.title, "none")
	controls := []fyne.CanvasObject{d.form(title), d.switches()}
	if d.Whole.Below == nil {
		controls = append(controls, d.paneChecks())
	}
	side := kit.Sized(370, 0, kit.Scrolling(controls...))
	d.dialog = w.Ask("Export a figure", 1180, 760, kit.Row(side, d.preview.Container, nil), cancel, accept)
	d.dialog.Focus(title)
	d.changed()
}

func (d *figureDialog) form(title *kit.Field) fyne.CanvasObject {
	var zeroNames []string
	for _, zero := range d.Zeros {
		zeroNames = append(zeroNames, zero.name)
	}
	form := kit.NewForm()
	form.AddRow("Title", title)
	form.AddRow("Width (mm)", d.widthControls())
	form.AddRow("Height (mm)", d.field(&d.height, "as the panes need"))
	form.AddRow("Time", d.window.NewChoice(d.PartNames, d.PartNames[d.part], func(i int) {
		d.part = i
		d.changed()
	}))
	if len(d.Zeros) > 0 {
		form.AddRow("Time zero", d.window.NewChoice(zeroNames, d.chosenZero().name, func(i int) {
			d.zero = zeroNames[i]
			d.changed()
		}))
	}
	return form.Container
}

// field returns a field whose text goes to a choice as it is typed.
func (d *figureDialog) field(choice *string, placeholder string) *kit.Field {
	field := d.window.NewField(*choice)
	field.PlaceHolder = placeholder
	field.OnChanged = func(text string) {
		*choice = text
		d.changed()
	}
	return field
}

// widthControls returns the width's field, and a list of the usual widths that follows it.
func (d *figureDialog) widthControls() fyne.CanvasObject {
	var names []string
	for _, width := range columnWidths {
		names = append(names, width.name)
	}
	field := d.field(&d.width, "")
	usual := d.window.NewChoice(names, "", func(i int) { field.SetText(columnWidths[i].mm) })
	usual.PlaceHolder = "Another width"
	showName := func(text string) {
		name := ""
		for _, width := range columnWidths {
			if width.mm == strings.TrimSpace(text) {
				name = width.name
			}
		}
		usual.Display(name)
	}
	take := field.OnChanged
	field.OnChanged = func(text string) {
		take(text)
		showName(text)
	}
	showName(d.width)
	return kit.Row(kit.Sized(64, 0, field), usual, nil)
}

func (d *figureDialog) switches() fyne.CanvasObject {
	option := func(label string, choice *bool) *kit.Check {
		return d.checkBox(label, *choice, func(on bool) { *choice = on })
	}
	return container.NewVBox(
		option("Hints: the panes' notes", &d.hints),
		option("File names", &d.fileNames),
		option("A device's chatter among the events", &d.chatter),
	)
}

func (d *figureDialog) paneChecks() fyne.CanvasObject {
	const maxLetters = 36
	list := container.NewVBox(kit.Heading("Panes"))
	for _, pane := range d.Whole.Panes {
		label, key := pane.Name(), keyOf(pane)
		if letters := []rune(label); len(letters) > maxLetters {
			label = string(letters[:maxLetters]) + "…"
		}
		if report.IsEmpty(pane) {
			label += " (only a hint)"
		}
		list.Add(d.checkBox(label, !d.leftOut[key], func(on bool) { d.leftOut[key] = !on }))
	}
	return list
}

func (d *figureDialog) checkBox(label string, on bool, set func(on bool)) *kit.Check {
	var box *kit.Check
	box = d.window.NewCheck(label, func() {
		set(box.Checked)
		d.changed()
	})
	box.Display(on)
	return box
}

func (d *figureDialog) changed() {
	d.dialog.ShowError(nil)
	d.preview.show(d.view())
}

// chosenZero returns the time zero that was last chosen or, if this case has none of that name, the window's.
func (d *figureDialog) chosenZero() TimeZero {
	return d.Zeros[max(0, slices.IndexFunc(d.Zeros, func(z TimeZero) bool { return z.name == d.zero }))]
}

// view returns the figure as it is chosen. It fails if a size cannot be read, or no pane is left.
func (d *figureDialog) view() (report.View, error) {
	v := d.Whole
	widthMM, widthErr := readMM("width", d.width)
	heightMM, heightErr := readMM("height", d.height)
	v.Options = report.FigureOptions{
		Title: d.title, WidthMM: widthMM, HeightMM: heightMM, Hints: d.hints, FileNames: d.fileNames, Chatter: d.chatter,
	}
	part := d.Parts[d.part]
	if d.part != WholePart {
		v.FromSec, v.ToSec = part.From, part.To
	}
	if len(d.Zeros) > 0 {
		v.Timebase = d.chosenZero().base(widgets.Interval{From: v.FromSec, To: v.ToSec})
	}
	v.Panes = slices.DeleteFunc(slices.Clone(v.Panes), func(pane scene.Shown) bool {
		return d.leftOut[keyOf(pane)] || report.IsEmpty(pane) && !d.hints
	})
	if len(v.Panes) == 0 {
		return v, errors.New("tick at least one pane that has something to draw")
	}
	return v, cmp.Or(widthErr, heightErr, v.Check())
}

// readMM reads a length with a decimal point or comma, and takes an empty text for 0.
func readMM(name, text string) (float64, error) {
	number := strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(text), "mm"))
	mm, err := strconv.ParseFloat(cmp.Or(strings.Replace(number, ",", ".", 1), "0"), 64)
	if err != nil {
		return 0, fmt.Errorf("the %s must be a number of millimetres, not %q", name, text)
	}
	return mm, nil
}

func (d *figureDialog) check() error {
	v, err := d.view()
	if err == nil {
		_, err = report.NewPage(v)
	}
	if err != nil {
		d.preview.stop()
		d.preview.deliver(nil, "", nil) // the dialog says why
	}
	return err
}
