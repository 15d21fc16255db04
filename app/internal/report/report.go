// Package report draws with gonum/plot: the PDF report of a study, and single
// views and charts for the window or as PDF, SVG or PNG. Its functions are safe
// for concurrent use.
//
// This package decides what a report says. Those below it draw, each with the ones after it:
//
//	flow         headings, paragraphs and tables on A4 pages
//	view, chart  panes on a time axis; a plot with axes of its own
//	paint        the type, pens and colours that all share
//	scale        the range, places and ticks of an axis
//	sheet        lines, shapes and text in a PDF, SVG or PNG
package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/flow"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/summary"
)

const notice = "For research and teaching only. " +
	"This is no medical device, and nothing here is validated for the care of a patient."

// Options are what a report needs besides its cases.
type Options struct {
	// Version is the program's.
	Version string
	// Chatter keeps the events that a report otherwise leaves out; see [view.Ranks].
	Chatter bool
	// Summary chooses the intervals of the tables and plots by the minute. Without a Zero they count
	// from cpr-start if most cases have it, unless NoDefaultZero is set.
	Summary       summary.Options
	NoDefaultZero bool
	// TimesFromZero also writes each chapter's times from the Summary's Zero. A case that lacks it keeps
	// its chapter, and has an Err in its Outcome.
	TimesFromZero bool
	// Progress, if not nil, takes the fraction done.
	Progress func(fraction float64)
}

// Outcome is what became of one case of a report.
type Outcome struct {
	// Warnings are those that the report prints, each with a file's name.
	Warnings []string
	// Err, if not nil, is why the case could not be read, or that it lacks the zero of TimesFromZero. The report says so too.
	Err error
}

// document is a report being set. Each of its methods adds a section.
type document struct {
	*flow.Flow
	options Options
}

// Write writes the report of a study as PDF: a summary if it has several cases,
// and a chapter for each. For a case that is open, pass study.Of(c). Only one case
// is held at a time. It fails if ctx is cancelled or no case can be read, and then writes nothing.
func Write(ctx context.Context, w io.Writer, s study.Study, o Options) ([]Outcome, error) {
	if len(s) == 0 {
		return nil, errors.New("there is no case to report on")
	}
	if err := o.Summary.Check(); err != nil {
		return nil, err
	}
	hasSummary := len(s) > 1
	title := s[0].Name
	if hasSummary {
		title = fmt.Sprintf("Study of %d cases", len(s))
	}
	d := document{Flow: flow.New(title), options: o}
	entries := make([]studyEntry, len(s))
	outcomes := make([]Outcome, len(s))
	for i, member := range s {
		progress := func(fraction float64) {
			if o.Progress != nil {
				o.Progress((float64(i) + fraction) / float64(len(s)))
			}
		}
		var err error
		entries[i], outcomes[i], err = d.chapter(ctx, member, progress)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		progress(1)
	}
	if !slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Err == nil }) {
		return nil, outcomes[0].Err
	}
	if hasSummary {
		if err := d.front(title, entries, outcomes); err != nil {
			return nil, err
		}
	}
	return outcomes, d.Write(w, func(page, pages int) (left, right string) {
		return notice, fmt.Sprintf("roscope %s · %d of %d", o.Version, page, pages)
	})
}

// chapter opens and analyses a case, and adds its chapter. A case that cannot be
// read gets a page that says why; the error is only for one that cannot be drawn.
func (d document) chapter(ctx context.Context, member study.Member, progress func(float64)) (studyEntry, Outcome, error) {
	c, warnings, err := member.Open(ctx)
	entry := studyEntry{Row: score.Row{Name: member.Name, Err: err}, page: d.Page() + 1}
	entry.measured = summary.Case{Name: member.Name, Err: err}
	if c != nil {
		entry.Origin = c.Origin()
	} else {
		entry.measured = entry.measured.WithSheetOf(member)
	}
	d.Chapter("Case report", member.Name, entry.Origin)
	d.Bookmark(member.Name)
	if c == nil {
		d.Paragraph(figure.Bad, "The case could not be read: "+err.Error())
		return entry, Outcome{Warnings: warnings, Err: entry.Failure()}, nil
	}
	progress(0.4)
	var noZero error
	if d.options.TimesFromZero {
		if choice, err := summary.TimeFrom(c, d.options.Summary.Zero); err == nil {
			c.Time = choice
		} else {
			noZero = fmt.Errorf("%s: %w", member.Name, err)
		}
	}
	r := reviewCase(ctx, member.Name, c, warnings)
	progress(0.7)
	entry.measured = r.measured
	entry.Method = c.Method
	entry.Values = c.Values()
	entry.Score, entry.Err = r.score, r.scoreErr
	if r.quality.result != nil {
		entry.quality = r.quality.result.Measures
	}
	return entry, Outcome{Warnings: r.warnings, Err: noZero}, d.sections(ctx, r)
}
