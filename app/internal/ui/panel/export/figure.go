package export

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
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
	"github.com/roscope/roscope/widgets"
)

// columnWidths are the usual widths of a figure in a journal, in mm as the field takes them.
var columnWidths = []struct{ name, mm string }{
	{"One column", "85"}, {"1½ columns", "120"}, {"Two columns", strconv.Itoa(report.DefaultWidthMM)},
}

// figureChoices are what the user last chose in the figure dialog. They last while the program runs.
type figureChoices struct {
	// width and height are as typed.
	title, width, height      string
	hints, fileNames, chatter bool
	// part counts in exporter.parts, and zero is the name of a timeZero.
	part    int
	zero    string
	leftOut map[paneKey]bool
}

func newFigureChoices() *figureChoices {
	return &figureChoices{width: strconv.Itoa(report.DefaultWidthMM), part: viewPart, leftOut: map[paneKey]bool{}}
}

// A paneKey tells a pane from the others of its case, and from one in the same place of another case.
type paneKey struct{ id, name string }

func keyOf(pane scene.Shown) paneKey { return paneKey{pane.Setting.ID, pane.Name()} }

// figureDialog has the choices for a figure beside its preview.
type figureDialog struct {
	*figureChoices
	host    *panel.Host
	whole   report.View
	parts   []widgets.Interval
	zeros   []timeZero
	preview *preview
	dialog  *kit.Dialog
}

func (e exporter) askFigure() {
	h := e.host
	o, settled := h.SettledOutcome()
	if !settled {
		return
	}
	if len(o.Panes) == 0 {
		h.Tell("Nothing to export", "No pane is shown.")
		return
	}
	parts, partNames, _ := e.parts()
	d := &figureDialog{
		figureChoices: e.figure,
		host:          h,
		whole:         report.WholeView(o.Case, o.Panes),
		parts:         parts,
		zeros:         timeZeros(o.Case, h.Workspace.SelectedEvent(), h.Timeline.View()),
		preview:       newPreview(h.Window),
	}
	if d.part >= len(parts) {
		d.part = viewPart
	}
	cancel := kit.Button{Label: kit.Cancel.Label, Do: d.preview.stop}
	export := kit.Button{Label: "Export…", Check: d.check, Do: d.export}
	title := d.field(&d.title, "none")
	controls := kit.Sized(370, 0, kit.Scrolling(d.form(title, partNames), d.switches(), d.paneChecks()))
	d.dialog = h.Ask("Export a figure", 1180, 760, kit.Row(controls, d.preview.Container, nil), cancel, export)
	d.dialog.Focus(title)
	d.changed()
}

func (d *figureDialog) form(title *kit.Field, partNames []string) fyne.CanvasObject {
	h := d.host
	var zeroNames []string
	for _, zero := range d.zeros {
		zeroNames = append(zeroNames, zero.name)
	}
	form := kit.NewForm()
	form.AddRow("Title", title)
	form.AddRow("Width (mm)", d.widthControls())
	form.AddRow("Height (mm)", d.field(&d.height, "as the panes need"))
	form.AddRow("Time", h.NewChoice(partNames, partNames[d.part], func(i int) {
		d.part = i
		d.changed()
	}))
	form.AddRow("Time zero", h.NewChoice(zeroNames, d.chosenZero().name, func(i int) {
		d.zero = zeroNames[i]
		d.changed()
	}))
	return form.Container
}

// field returns a field whose text goes to a choice as it is typed.
func (d *figureDialog) field(choice *string, placeholder string) *kit.Field {
	field := d.host.NewField(*choice)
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
	usual := d.host.NewChoice(names, "", func(i int) { field.SetText(columnWidths[i].mm) })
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
	for _, pane := range d.whole.Panes {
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
	box = d.host.NewCheck(label, func() {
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
func (d *figureDialog) chosenZero() timeZero {
	return d.zeros[max(0, slices.IndexFunc(d.zeros, func(z timeZero) bool { return z.name == d.zero }))]
}

// view returns the figure as it is chosen. It fails if a size cannot be read, or no pane is left.
func (d *figureDialog) view() (report.View, error) {
	v := d.whole
	widthMM, widthErr := readMM("width", d.width)
	heightMM, heightErr := readMM("height", d.height)
	v.Options = report.FigureOptions{
		Title: d.title, WidthMM: widthMM, HeightMM: heightMM, Hints: d.hints, FileNames: d.fileNames, Chatter: d.chatter,
	}
	part := d.parts[d.part]
	if d.part != wholePart {
		v.FromSec, v.ToSec = part.From, part.To
	}
	v.Timebase = d.chosenZero().base(widgets.Interval{From: v.FromSec, To: v.ToSec})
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

func (d *figureDialog) export() {
	d.preview.stop()
	v, _ := d.view() // check has passed
	writing.Export(d.host, "Export the figure", "", writing.View(v))
}
