package loading

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/dsp/format"
)

const (
	maxPreviewColumns = 40
	maxCellBytes      = 200
)

var rateSpec = param.Spec{Name: "the rate", Unit: "Hz", Min: 1e-6, Max: 1e9}

// AskHowToRead follows a failure to read a file or, with a nil cause, the user's
// wish to read it otherwise. For a table it shows a preview, for another file
// without a rate it asks for that, and else it tells the cause. Read is given the
// user's answer.
func AskHowToRead(w *kit.Window, path string, options format.Options, cause error, read func(format.Options)) {
	name := filepath.Base(path)
	options.Progress = nil
	w.RunTask("Reading "+name, func(ctx context.Context, _ func(float64)) func() {
		top, err := format.PreviewTable(ctx, path, options)
		return func() {
			switch {
			case err == nil && len(top.Rows) > 1:
				p := &preview{window: w, path: path, options: options, top: top, rereading: w.NewQueue()}
				p.show(cause, read)
			case errors.Is(cause, format.ErrNeedRate) || cause == nil && options.RateHz > 0:
				askRate(w, name, options, read)
			case cause == nil:
				w.Tell(name, "This file states its own layout and rate, so there is nothing to correct.")
			default:
				w.Report("Cannot open "+name, cause)
			}
		}
	})
}

func askRate(w *kit.Window, name string, options format.Options, read func(format.Options)) {
	rate := w.NewField("")
	hint := kit.Quiet(kit.Paragraph("The file does not state how many samples a second it holds."))
	accept := kit.Button{
		Label: "Open",
		Check: func() (err error) {
			options.RateHz, err = rateSpec.Parse(rate.Text)
			return err
		},
		Do: func() { read(options) },
	}
	content := container.NewVBox(kit.Row(nil, rate, widget.NewLabel("Hz")), hint)
	w.Ask("Sampling rate of "+name, 420, 0, content, kit.Cancel, accept).Focus(rate)
}

// A preview shows the top of a table as it will be read, above the reader's
// guesses, each of which can be overruled.
type preview struct {
	window    *kit.Window
	path      string
	options   format.Options
	top       *format.TablePreview
	rereading *job.Queue
	dialog    *kit.Dialog
	grid      *widget.Table
	guesses   *fyne.Container
}

func (p *preview) show(cause error, read func(format.Options)) {
	p.grid = widget.NewTableWithHeaders(p.size, func() fyne.CanvasObject { return kit.Sized(118, 0, kit.Line("")) }, p.showCell)
	p.grid.CreateHeader = func() fyne.CanvasObject { return kit.Sized(84, 0, kit.Quiet(kit.Line(""))) }
	p.grid.UpdateHeader = p.showHeader
	p.guesses = container.NewGridWithColumns(5)
	p.showGuesses()

	rate := p.window.NewField("")
	rate.PlaceHolder = "from the time column"
	if p.options.RateHz > 0 {
		rate.SetText(kit.Plain(p.options.RateHz, 12))
	}
	rateRow := container.NewHBox(widget.NewLabel("Sampling rate (Hz), if the file states none"), kit.Sized(170, 0, rate))
	accept := kit.Button{
		Label: "Open",
		Check: func() error { return p.takeRate(rate.Text) },
		Do:    func() { read(p.options) },
	}
	content := container.NewBorder(nil, container.NewVBox(p.guesses, rateRow), nil, nil, p.grid)
	p.dialog = p.window.Ask("How to read "+filepath.Base(p.path), 900, 600, content, kit.Cancel, accept)
	p.dialog.ShowError(cause)
	if errors.Is(cause, format.ErrNeedRate) {
		rate.SetPlaceHolder("")
		p.dialog.Focus(rate)
	}
}

func (p *preview) takeRate(text string) (err error) {
	p.options.RateHz = 0
	if strings.TrimSpace(text) != "" {
		p.options.RateHz, err = rateSpec.Parse(text)
	}
	return err
}

func (p *preview) size() (rows, columns int) {
	for _, cells := range p.top.Rows {
		columns = max(columns, len(cells))
	}
	return len(p.top.Rows), min(columns, maxPreviewColumns)
}

// What a row that holds no data is taken for.
const (
	namesRow   = "names"
	unitsRow   = "units"
	skippedRow = "skipped"
)

// rowUse returns what a row, counted from 1, is taken for, or "" for data.
func (p *preview) rowUse(row int) string {
	switch layout := p.top.Layout; {
	case row == layout.HeaderRow:
		return namesRow
	case row == layout.UnitRow:
		return unitsRow
	case row < layout.FirstDataRow || layout.FirstDataRow == 0:
		return skippedRow
	}
	return ""
}

func (p *preview) isTime(id widget.TableCellID) bool { return id.Col+1 == p.top.Layout.TimeColumn }

func labelIn(cell fyne.CanvasObject) *widget.Label {
	return cell.(*fyne.Container).Objects[0].(*widget.Label)
}

func (p *preview) showCell(id widget.TableCellID, cell fyne.CanvasObject) {
	var text string
	if cells := p.top.Rows[id.Row]; id.Col < len(cells) {
		text = cells[id.Col]
		text = strings.Join(strings.Fields(text[:min(len(text), maxCellBytes)]), " ")
	}
	label, use := labelIn(cell), p.rowUse(id.Row+1)
	label.TextStyle.Bold = use == namesRow
	switch {
	case use == skippedRow:
		label.Importance = widget.LowImportance
	case p.isTime(id):
		label.Importance = widget.HighImportance
	default:
		label.Importance = widget.MediumImportance
	}
	label.SetText(text)
}

func (p *preview) showHeader(id widget.TableCellID, cell fyne.CanvasObject) {
	text := strconv.Itoa(id.Col + 1)
	switch {
	case id.Row >= 0:
		text = fmt.Sprintf("%d  %s", id.Row+1, p.rowUse(id.Row+1))
	case p.isTime(id):
		text += "  time"
	}
	labelIn(cell).SetText(text)
}

// reread shows the table as the changed options have it.
func (p *preview) reread() {
	options := p.options
	p.rereading.Submit(func(ctx context.Context) func() {
		top, err := format.PreviewTable(ctx, p.path, options)
		return func() {
			p.dialog.ShowError(err)
			if err == nil {
				p.top = top
				p.grid.Refresh()
				p.showGuesses()
			}
		}
	})
}
