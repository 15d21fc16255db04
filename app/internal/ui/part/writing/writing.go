// Package writing asks where to export a table, a figure or a report, and writes
// it in the background, whole or not at all.
package writing

import (
	"context"
	"io"
	"path/filepath"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/dsp/signal"
)

// Content is something that can be written to a file.
type Content struct {
	// Extensions are those that the file may have, the usual one first.
	Extensions []string
	// Write runs in the background. The path tells it which extension was chosen.
	Write func(ctx context.Context, w io.Writer, path string, progress func(fraction float64)) error
}

// Store makes the file at path from what write gives. It refuses a path that must
// not be written to, as casefile.Write and Study.Write do.
type Store func(path string, write func(io.Writer) error) error

// Ask asks for a file, proposing that name, and writes the content. Wrote is called
// only if the file is whole: a failure is reported, and cancelling leaves no file.
func Ask(w *kit.Window, title, name string, content Content, store Store, wrote func(path string)) {
	w.PickNewFile(title, name, content.Extensions, func(path string) {
		w.RunTask("Writing "+filepath.Base(path), func(ctx context.Context, progress func(float64)) func() {
			err := store(path, func(file io.Writer) error {
				if err := content.Write(ctx, file, path, progress); err != nil {
					return err
				}
				return ctx.Err()
			})
			return func() {
				if !w.Report("Nothing was written", err) {
					wrote(path)
				}
			}
		})
	})
}

// Export is Ask for a file that is made of the open case, and named as it with a suffix.
func Export(h *panel.Host, title, suffix string, content Content) {
	c := h.Workspace.Case()
	store := casefile.Writer(c)
	Ask(h.Window, title, h.Workspace.FileStem()+suffix, content, store, func(path string) { h.Announce("Wrote " + path) })
}

// Bytes returns content of one kind that needs neither progress nor cancelling.
func Bytes(extension string, write func(io.Writer) error) Content {
	return Content{
		Extensions: []string{extension},
		Write:      func(_ context.Context, w io.Writer, _ string, _ func(float64)) error { return write(w) },
	}
}

// Table returns a table as CSV. Rows is called in the background.
func Table(rows func() table.Table) Content {
	return Bytes(".csv", func(w io.Writer) error { return rows().WriteCSV(w) })
}

// Chart returns a chart as a figure, which says so if the data are not recorded.
func Chart(chart figure.Chart, origin signal.Origin) Content {
	return asFigure(func(_ context.Context, w io.Writer, kind report.Format) error {
		return report.WriteChart(w, kind, chart, origin)
	})
}

// View returns some panes as a figure.
func View(view report.View) Content {
	return asFigure(func(ctx context.Context, w io.Writer, kind report.Format) error {
		return report.WriteView(ctx, w, kind, view)
	})
}

func asFigure(write func(context.Context, io.Writer, report.Format) error) Content {
	return Content{
		Extensions: []string{".pdf", ".svg", ".png"},
		Write: func(ctx context.Context, w io.Writer, path string, _ func(float64)) error {
			kind, err := report.FormatOf(path)
			if err != nil {
				return err
			}
			return write(ctx, w, kind)
		},
	}
}

// Report returns the PDF report on some cases. One that fails gets a page that says why. The
// options' Progress is replaced.
func Report(of study.Study, options report.Options) Content {
	return Content{
		Extensions: []string{".pdf"},
		Write: func(ctx context.Context, w io.Writer, _ string, progress func(float64)) error {
			options.Progress = progress
			_, err := report.Write(ctx, w, of, options)
			return err
		},
	}
}
