package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
)

const notice = "For research and teaching only. This is no medical device, and nothing here is validated for the care of a patient."

// Options are what a report needs besides its cases.
type Options struct {
	// Version is the program's.
	Version string
	// Progress, if not nil, takes the fraction done.
	Progress func(fraction float64)
}

// Outcome is what became of one case of a report.
type Outcome struct {
	// Warnings are those that the report prints, each with a file's name.
	Warnings []string
	// Err, if not nil, is why the case could not be read. The report says so too.
	Err error
}

// Write writes the report of a study as PDF: a summary if it has several cases,
// and a chapter for each. For a case that is open, pass study.Of(c). Only one case
// is held at a time. It fails if ctx is cancelled or no case can be read, and then writes nothing.
func Write(ctx context.Context, w io.Writer, s study.Study, o Options) ([]Outcome, error) {
	if len(s) == 0 {
		return nil, errors.New("there is no case to report on")
	}
	title, entries := s[0].Name, make([]entry, len(s))
	if len(s) > 1 {
		title = fmt.Sprintf("Study of %d cases", len(s))
	}
	f := newFlow(title)
	if len(s) > 1 {
		// The summary comes first and is known last. Its length depends only on the number of cases.
		trial := newFlow("")
		trial.summary(title, entries)
		f.page = trial.page
	}
	outcomes := make([]Outcome, len(s))
	for i, member := range s {
		progress := func(fraction float64) {
			if o.Progress != nil {
				o.Progress((float64(i) + fraction) / float64(len(s)))
			}
		}
		var err error
		if entries[i], outcomes[i], err = f.member(ctx, member, progress); cmp.Or(ctx.Err(), err) != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
		progress(1)
	}
	if !slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Err == nil }) {
		return nil, outcomes[0].Err
	}
	if len(s) > 1 {
		f.page = 0
		f.summary(title, entries)
	}
	f.footers(o.Version)
	return outcomes, f.book.Write(w)
}

// entry is what the summary says of a case.
type entry struct {
	score.Row
	page int
	// quality is nil if the compressions could not be reviewed.
	quality []method.Measure
}

func (f *flow) member(ctx context.Context, member study.Member, progress func(float64)) (entry, Outcome, error) {
	e := entry{Row: score.Row{Name: member.Name}, page: f.page + 1}
	c, warnings, err := member.Open(ctx)
	if e.Err = err; c != nil {
		e.Origin = c.Origin()
	}
	f.chapter("Case report", member.Name, e.Origin)
	if f.book.Bookmark(member.Name); c == nil {
		f.paragraph(figure.Bad, "The case could not be read: "+e.Err.Error())
		return e, Outcome{Err: e.Failure()}, nil
	}
	progress(0.4)
	r := review(ctx, c, warnings)
	progress(0.7)
	if e.Method, e.Values, e.Score, e.Err = c.Method, c.Values(), r.score, r.scoreErr; r.quality.result != nil {
		e.quality = r.quality.result.Measures
	}
	return e, Outcome{Warnings: r.warnings}, f.caseChapter(ctx, r)
}

func (f *flow) footers(version string) {
	face, y := f.small(figure.Muted), pageBottom+2.6*f.em
	for page := 1; page <= f.book.Pages(); page++ {
		f.Sheet = f.book.Page(page)
		f.Across(f.hairline(axisOpacity), y-f.em, pageLeft, pageRight)
		f.Text(face, at(pageLeft, y), sheet.Left, notice)
		f.Text(face, at(pageRight, y), sheet.Right, fmt.Sprintf("roscope %s · %d of %d", version, page, f.book.Pages()))
	}
}
