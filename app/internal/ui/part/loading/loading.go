// Package loading reads cases for the panels, with progress and cancel. Where the
// user can put a failure right, as by saying where a recording has moved or what
// its rate is, it asks and tries again.
package loading

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/dsp/format"
)

// Reader makes a case in the background. It must pass the options on to whatever
// it opens, for they hold the user's answers.
type Reader func(context.Context, casefile.OpenOptions) (*cases.Case, error)

// MemberReader reads a member as the study does, or else by the user's answers on where it is or how it is read.
func MemberReader(member study.Member) Reader {
	return func(ctx context.Context, options casefile.OpenOptions) (*cases.Case, error) {
		if len(options.Moved) > 0 || len(options.Tables) > 0 {
			return casefile.Open(ctx, []string{member.Path}, options)
		}
		c, _, err := member.Open(ctx)
		return c, err
	}
}

// Load reads a case and hands it to take, which is not called if the user gives up.
// Paths are the files that the user has named, if any. The open case stays as it is.
func Load(h *panel.Host, paths []string, read Reader, take func(workspace.Loaded)) {
	attempt{host: h, paths: paths, read: read, take: take}.run()
}

// An attempt is one try at reading a case, with the answers that the user has given so far.
type attempt struct {
	host    *panel.Host
	paths   []string
	options casefile.OpenOptions
	read    Reader
	take    func(workspace.Loaded)
}

func (a attempt) run() {
	title := "Simulating a case"
	if len(a.paths) > 0 {
		title = "Reading " + filepath.Base(a.paths[0])
	}
	a.host.RunTask(title, func(ctx context.Context, progress func(float64)) func() {
		options := a.options
		options.Progress = progress
		c, err := a.read(ctx, options)
		return func() { a.conclude(c, err) }
	})
}

func (a attempt) conclude(c *cases.Case, err error) {
	var (
		missing    casefile.MissingError
		unreadable cases.FileError
	)
	switch {
	case err == nil:
		a.take(workspace.Loaded{Case: c, Unsaved: len(a.options.Moved) > 0})
	case errors.As(err, &missing):
		a.askWhere(missing.Path)
	case errors.As(err, &unreadable) && slices.Contains(a.paths, unreadable.Path) && !casefile.IsCaseFile(unreadable.Path):
		path := unreadable.Path
		AskHowToRead(a.host.Window, path, a.options.Tables[path], err, func(options format.Options) {
			a.options.Tables = with(a.options.Tables, path, options)
			a.run()
		})
	default:
		a.host.Report("Cannot open the case", err)
	}
}

func (a attempt) askWhere(missing string) {
	name := filepath.Base(missing)
	locate := kit.Button{Label: "Locate…", Do: func() {
		a.host.PickFiles("Locate "+name, func(paths []string) {
			a.options.Moved = with(a.options.Moved, missing, paths[0])
			a.run()
		})
	}}
	text := kit.Paragraph("The case refers to " + missing + ", which is no longer there.")
	a.host.Ask("Where is "+name+"?", 520, 0, text, kit.Cancel, locate)
}

// with returns a copy of a map, which may be nil, with one more entry.
func with[V string | format.Options](m map[string]V, key string, value V) map[string]V {
	changed := map[string]V{}
	maps.Copy(changed, m)
	changed[key] = value
	return changed
}
