// Package study works on many cases at once: it finds them in folders, and scores them on all
// cores. The packages under it sweep parameters, compare two methods, and list what was wrong.
package study

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/fileset"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study/groupsheet"
)

// Study is a list of cases. Each is read when it is needed and not kept, so a study may be
// larger than the memory.
type Study []Member

// Member is a case of a study.
type Member struct {
	// Name tells it from the others. Path is its recording or case file, if it is read from one.
	Name, Path string
	// EventsPath, if set, is the events file that it is scored by.
	EventsPath string
	// InFolder says that it was not named itself, but found in a folder.
	InFolder bool

	open       func(context.Context) (*cases.Case, error)
	method     *method.Method
	load       func(context.Context, *method.Method) *method.Method
	recordings []string
	// bytes is the size of its recordings on disk.
	bytes int64
	// sheet is the groups.csv of its folder, and sheetWarnings those about it that this member is to give.
	sheet         groupsheet.Sheet
	sheetWarnings []string
}

// Find returns the study of some paths, each a case or a folder of cases, without
// reading any recording. Each case will be opened as the request says. A
// recording NAME.edf is scored by NAME.events.csv if that lies beside it, and a case gets
// its group and fields from a groups.csv beside it.
func Find(paths []string, request casefile.Request) (Study, error) {
	if len(paths) == 0 {
		return nil, casefile.ErrNoFile
	}
	var s Study
	onlySheets := !slices.ContainsFunc(paths, func(path string) bool { return !groupsheet.IsSheet(path) })
	for _, path := range paths {
		if groupsheet.IsSheet(path) && !onlySheets {
			continue // as among the names that *.csv stands for
		}
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			s = append(s, newMember(path, request, false))
			continue
		}
		found, err := casesIn(path)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%s: the folder holds no case file or recording; its subfolders are not searched", path)
		}
		for _, path := range found {
			s = append(s, newMember(path, request, true))
		}
	}
	s.addGroupSheets()
	if err := s.suits(request.Method); err != nil {
		return nil, err
	}
	uses := map[string]int{}
	for _, m := range s {
		uses[m.Name]++
	}
	for i, m := range s {
		if uses[m.Name] > 1 {
			s[i].Name = m.Path
		}
	}
	return s, nil
}

// suits refuses a method, which may be nil, whose results are those of one case if the study has several.
func (s Study) suits(m *method.Method) error {
	if m == nil || len(s) < 2 {
		return nil
	}
	return m.OneCaseOnly
}

// newMember returns the member for a recording or a case file, without reading any samples.
func newMember(path string, request casefile.Request, inFolder bool) Member {
	request.Paths = []string{path}
	m := Member{Name: filepath.Base(path), Path: path, InFolder: inFolder, open: request.Open, load: request.Load}
	var savedMethod *method.Method
	if casefile.IsCaseFile(path) {
		m.recordings, savedMethod = casefile.References(path)
	} else {
		m.recordings = []string{path}
		m.EventsPath = eventsBeside(path)
	}
	m.method = cmp.Or(request.Method, savedMethod, catalog.Default())
	for _, recording := range m.recordings {
		m.bytes += sizeOnDisk(recording)
	}
	return m
}

// Of returns the study of one case that is open.
func Of(c *cases.Case) Study {
	m := Member{
		Name:   c.Title(),
		method: c.Method,
		open:   func(context.Context) (*cases.Case, error) { return c.Clone(), nil },
	}
	for i := range c.Channels {
		m.bytes += 2 * int64(len(c.Signal(i).Samples)) // as in EDF
	}
	return Study{m}
}

// With returns the study with one method and its parameters in place of each case's own.
func (s Study) With(m *method.Method, values param.Values) Study {
	s = slices.Clone(s)
	for i, member := range s {
		s[i].method = m
		s[i].open = func(ctx context.Context) (*cases.Case, error) {
			if err := s.suits(m); err != nil {
				return nil, err
			}
			c, err := member.open(ctx)
			if err == nil {
				c.UseMethod(m)
				c.SetValues(values)
			}
			return c, err
		}
	}
	return s
}

// Write writes a file whole or not at all, and never over one that the study is read from.
func (s Study) Write(path string, write func(io.Writer) error) error {
	for _, m := range s {
		isRecording := slices.ContainsFunc(m.recordings, func(r string) bool { return fileset.IsPartOf(path, r) })
		isMethod := safefile.Same(path, m.method.Path)
		if isRecording || isMethod || safefile.Same(path, m.Path) || safefile.Same(path, m.EventsPath) || safefile.Same(path, m.sheet.Path) {
			return fmt.Errorf("cannot write %s: %s is read from it", path, m.Name)
		}
	}
	return safefile.Write(path, write)
}

// Method returns the method of the first case, which a sweep runs.
func (s Study) Method() *method.Method { return s[0].method }

// LoadMethod is Method for a caller that needs its parameters. If the case names a user's file, that is
// loaded as far as the request allows, and the error says why it is not.
func (s Study) LoadMethod(ctx context.Context) (*method.Method, error) {
	m := s.Method()
	if s[0].load != nil {
		m = s[0].load(ctx, m)
	}
	return m, m.Unready
}

// Open reads the case as it is scored, with the marks of EventsPath and with what the folder's groups.csv
// gives it. The warnings are those of its files. Those about groups.csv as a whole come with an error too.
func (m Member) Open(ctx context.Context) (c *cases.Case, warnings []string, err error) {
	c, err = m.open(ctx)
	if err != nil {
		return nil, slices.Clone(m.sheetWarnings), err
	}
	if m.EventsPath != "" {
		warnings, err = score.UseMarks(ctx, c, m.EventsPath)
		if err != nil {
			return nil, slices.Clone(m.sheetWarnings), err
		}
	}
	sheetWarnings := m.ApplySheet(c)
	return c, slices.Concat(c.Warnings(), warnings, sheetWarnings), nil
}

// OpenRow opens the case and begins its row. The case is nil if the row has an error.
func (m Member) OpenRow(ctx context.Context) (*cases.Case, score.Row) {
	c, warnings, err := m.Open(ctx)
	if err != nil {
		return nil, score.Row{Name: m.Name, Err: err, Warnings: warnings}
	}
	row := score.Row{Name: m.Name, Origin: c.Origin(), Method: c.Method, Values: c.Values(), Warnings: warnings}
	if reason := score.TruthOf(c).Lack(); reason != "" {
		row.Err = score.UnscorableError{Reason: reason, LacksMarks: true}
		return nil, row
	}
	return c, row
}

// Score returns a row for each case, on all cores. A case that fails has the
// reason in its row; the only error is that of ctx. Progress, if not nil, is
// called with the fraction done, by one goroutine at a time.
func (s Study) Score(ctx context.Context, progress func(fraction float64)) ([]score.Row, error) {
	rows := make([]score.Row, len(s))
	err := s.Each(ctx, progress, func(i int) { rows[i] = s[i].scoreRow(ctx) })
	if err != nil {
		return nil, err
	}
	return rows, nil
}

// scoreRow reads, runs and scores the case. A failure is in the row.
func (m Member) scoreRow(ctx context.Context) score.Row {
	c, row := m.OpenRow(ctx)
	if c == nil {
		return row
	}
	result, err := c.Run(ctx, &method.Session{})
	if err != nil {
		row.Err = err
		return row
	}
	row.Score, row.Err = (&score.Scorer{ListsStretches: true}).Score(ctx, c, result)
	row.Warn(result.Warnings)
	return row
}
