package ui

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/format"
)

const (
	previewColumns = 40
	rateHint       = "The file does not state how many samples a second it holds."
)

var rateSpec = param.Spec{Name: "the rate", Unit: "Hz", Min: 1e-6, Max: 1e9}

// askHowToRead follows a failure to read a file, or with a nil cause the user's
// wish to read it otherwise. For a table it shows the preview, for another file
// without a rate it asks for that, and else it tells the cause.
func (v *viewer) askHowToRead(path string, options format.Options, cause error, read func(format.Options)) {
	name := filepath.Base(path)
	options.Progress = nil
	v.runTask("Reading "+name, func(ctx context.Context, _ func(float64)) func() {
		preview, err := format.PreviewTable(ctx, path, options)
		return func() {
			switch {
			case err == nil && len(preview.Rows) > 1:
				v.showPreview(path, options, preview, cause, read)
			case errors.Is(cause, format.ErrNeedRate) || cause == nil && options.RateHz > 0:
				entry := v.newField("", nil)
				v.ask("Sampling rate of "+name, 420, 0, container.NewVBox(row(nil, entry, widget.NewLabel("Hz")), quiet(paragraph(rateHint))), cancelButton,
					button{label: "Open", do: func() { read(options) }, check: func() (err error) {
						options.RateHz, err = rateSpec.Parse(entry.Text)
						return err
					}}).focus(entry)
			case cause == nil:
				v.tell(name, "This file states its own layout and rate, so there is nothing to correct.")
			default:
				v.report("Cannot open "+name, cause)
			}
		}
	})
}

// A tablePreview shows the top of a table as it will be read, above the guesses, each of which can be overruled.
type tablePreview struct {
	viewer  *viewer
	path    string
	options format.Options
	preview *format.TablePreview
	lane    *lane
	dialog  *modal
	grid    *widget.Table
	guesses *fyne.Container
}

func (v *viewer) showPreview(path string, options format.Options, preview *format.TablePreview, cause error, read func(format.Options)) {
	p := &tablePreview{viewer: v, path: path, options: options, preview: preview, lane: v.newLane(), guesses: container.NewGridWithColumns(5)}
	p.grid = widget.NewTableWithHeaders(p.size, func() fyne.CanvasObject { return sized(118, 0, line("")) }, p.showCell)
	p.grid.CreateHeader = func() fyne.CanvasObject { return sized(84, 0, quiet(line(""))) }
	p.grid.UpdateHeader = p.showHeader
	rate := v.newField("", nil)
	if rate.PlaceHolder = "from the time column"; options.RateHz > 0 {
		rate.SetText(typed(options.RateHz, 12))
	}
	p.showGuesses()
	below := container.NewVBox(p.guesses, container.NewHBox(widget.NewLabel("Sampling rate (Hz), if the file states none"), sized(170, 0, rate)))
	p.dialog = v.ask("How to read "+filepath.Base(path), 900, 600, container.NewBorder(nil, below, nil, nil, p.grid), cancelButton, button{label: "Open",
		check: func() (err error) {
			if p.options.RateHz = 0; strings.TrimSpace(rate.Text) != "" {
				p.options.RateHz, err = rateSpec.Parse(rate.Text)
			}
			return err
		},
		do: func() { read(p.options) },
	})
	if p.dialog.complain(cause); errors.Is(cause, format.ErrNeedRate) {
		rate.SetPlaceHolder("")
		p.dialog.focus(rate)
	}
}

func (p *tablePreview) size() (rows, columns int) {
	for _, cells := range p.preview.Rows {
		columns = max(columns, len(cells))
	}
	return len(p.preview.Rows), min(columns, previewColumns)
}

// rowUse returns what a row, counted from 1, is taken for.
func (p *tablePreview) rowUse(row int) string {
	switch layout := p.preview.Layout; {
	case row == layout.HeaderRow:
		return "names"
	case row == layout.UnitRow:
		return "units"
	case row < layout.FirstDataRow || layout.FirstDataRow == 0:
		return "skipped"
	}
	return ""
}

func (p *tablePreview) showCell(id widget.TableCellID, o fyne.CanvasObject) {
	label, text, use := o.(*fyne.Container).Objects[0].(*widget.Label), "", p.rowUse(id.Row+1)
	if cells := p.preview.Rows[id.Row]; id.Col < len(cells) {
		text = strings.Join(strings.Fields(cells[id.Col][:min(len(cells[id.Col]), 200)]), " ")
	}
	label.Importance, label.TextStyle.Bold = widget.MediumImportance, use == "names"
	if use == "skipped" {
		label.Importance = widget.LowImportance
	} else if id.Col+1 == p.preview.Layout.TimeColumn {
		label.Importance = widget.HighImportance
	}
	label.SetText(text)
}

func (p *tablePreview) showHeader(id widget.TableCellID, o fyne.CanvasObject) {
	text := fmt.Sprintf("%d  %s", id.Row+1, p.rowUse(id.Row+1))
	if id.Row < 0 {
		if text = strconv.Itoa(id.Col + 1); id.Col+1 == p.preview.Layout.TimeColumn {
			text += "  time"
		}
	}
	o.(*fyne.Container).Objects[0].(*widget.Label).SetText(text)
}

// An option is a value of a guess, and its name.
type option[T comparable] struct {
	value T
	name  string
}

// guess returns the list for one guess. Its first entry leaves the choice to the reader, and names what that chose.
func guess[T comparable](p *tablePreview, label string, set *T, guessed T, options []option[T]) fyne.CanvasObject {
	var zero T
	names, selected := []string{"auto"}, 0
	for i, o := range options {
		if names = append(names, o.name); *set == o.value {
			selected = i + 1
		} else if *set == zero && guessed == o.value {
			names[0] = "auto: " + o.name
		}
	}
	return closeLines(quiet(line(label)), sized(0, 34, container.NewCenter(sized(164, 0, p.viewer.newChoice(names, names[selected], func(i int) {
		*set = slices.Insert(slices.Clone(options), 0, option[T]{})[i].value
		p.reread()
	})))))
}

func named[T ~string](values ...T) []option[T] {
	var options []option[T]
	for _, value := range values {
		options = append(options, option[T]{value, string(value)})
	}
	return options
}

func numbered(n int, orNone bool) []option[int] {
	var options []option[int]
	if orNone {
		options = append(options, option[int]{format.None, "none"})
	}
	for i := 1; i <= n; i++ {
		options = append(options, option[int]{i, strconv.Itoa(i)})
	}
	return options
}

func (p *tablePreview) showGuesses() {
	set, is := &p.options.Table, p.preview.Layout
	rows, columns := p.size()
	all := []fyne.CanvasObject{
		guess(p, "Row of names", &set.HeaderRow, is.HeaderRow, numbered(rows, true)),
		guess(p, "Row of units", &set.UnitRow, is.UnitRow, numbered(rows, true)),
		guess(p, "First row of data", &set.FirstDataRow, is.FirstDataRow, numbered(rows, false)),
		guess(p, "Time column", &set.TimeColumn, is.TimeColumn, numbered(columns, true)),
		guess(p, "Time is in", &set.TimeUnit, is.TimeUnit, named(format.Seconds, format.Milliseconds, format.Microseconds,
			format.Nanoseconds, format.Minutes, format.Hours, format.Days, format.SampleNumber)),
	}
	if len(p.preview.Sheets) > 0 {
		all = append(all, guess(p, "Sheet", &set.Sheet, "", named(p.preview.Sheets...)))
	} else {
		all = append(all,
			guess(p, "Separator", &set.Separator, is.Separator, []option[string]{{",", "comma"}, {";", "semicolon"}, {"\t", "tab"}, {" ", "spaces"}, {"|", "bar"}, {"\n", "one column"}}),
			guess(p, "Decimal mark", &set.DecimalMark, is.DecimalMark, []option[string]{{".", "point"}, {",", "comma"}}),
			guess(p, "Encoding", &set.Encoding, is.Encoding, named("utf-8", "utf-16le", "utf-16be", "windows-1252", "windows-1250", "windows-1251", "macintosh", "shift_jis", "gbk", "euc-kr")))
	}
	fill(p.guesses, all...)
}

func (p *tablePreview) reread() {
	options := p.options
	p.lane.submit(func(ctx context.Context) func() {
		preview, err := format.PreviewTable(ctx, p.path, options)
		return func() {
			if p.dialog.complain(err); err == nil {
				p.preview = preview
				p.grid.Refresh()
				p.showGuesses()
			}
		}
	})
}
