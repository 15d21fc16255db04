package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/preset"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/script"
)

func (f *caseFlags) addMethodFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.method, "method", "",
		"the method's `NAME` (default pulse; see 'roscope methods'), or your own: FILE.py, FILE.m or FILE.csv")
	flags.StringVar(&f.preset, "params", "", "read parameters from `FILE.toml`")
	flags.StringArrayVar(&f.sets, "set", nil, "set a parameter, as `NAME=VALUE`; repeat it for several")
	flags.BoolVar(&f.trust, "trust", false, "run the script that a case file names; a script can do all that you can")
}

// findMethod returns a built-in method, or loads the file that the user has named as one.
func findMethod(ctx context.Context, name string) (*method.Method, error) {
	if script.IsFile(name) {
		return script.Load(ctx, safefile.Absolute(name))
	}
	m, err := catalog.Find(name)
	if err != nil {
		return nil, usagef("%w; or name a file of your own that ends in .py, .m or .csv", err)
	}
	return m, nil
}

// chooseMethod sets the request's method, if the flags name one, and reads the preset.
func (f *caseFlags) chooseMethod(ctx context.Context, r *casefile.Request) (chosen preset.Preset, err error) {
	if f.method != "" {
		r.Method, err = findMethod(ctx, f.method)
		if mistake := (*script.Error)(nil); f.canMend && f.preset == "" && errors.As(err, &mistake) {
			r.Method = method.StandIn(safefile.Absolute(f.method), err)
			return chosen, nil
		}
		if err != nil {
			return chosen, err
		}
	}
	if f.preset != "" {
		if chosen, err = preset.Read(f.preset, cmp.Or(r.Method, catalog.Default())); err != nil {
			return chosen, err
		}
		if r.Method != nil && r.Method != chosen.Method {
			return chosen, usagef("%s is a preset for %s, not for %s", f.preset, chosen.Method.Name, r.Method.Name)
		}
		r.Method = chosen.Method
	}
	// A case file may bring its own method; else a bad value is known now.
	if r.Method != nil || len(r.Paths) == 0 || !f.trust && !casefile.IsCaseFile(r.Paths[0]) {
		if _, err := cmp.Or(r.Method, catalog.Default()).Params.Assign(nil, f.sets...); err != nil {
			return chosen, usagef("--set: %w", err)
		}
	}
	return chosen, nil
}

// setParameters lays the preset and --set over the parameters of the case's method.
func (f *caseFlags) setParameters(c *cases.Case, chosen preset.Preset) error {
	if c.Method.IsStandIn() {
		texts := map[string]string{}
		maps.Copy(texts, c.SettingOf(c.Method).Unread)
		for _, assignment := range f.sets {
			name, text, _ := strings.Cut(assignment, "=")
			texts[strings.TrimSpace(name)] = text
		}
		c.SetUnread(texts)
		return nil
	}
	values, err := c.Method.Params.Assign(c.Values().Merge(chosen.Values), f.sets...)
	if err != nil {
		return usagef("--set: %w", err)
	}
	c.SetValues(values)
	return nil
}

// namesMethodOrParams reports whether any flag names a method or sets its parameters.
func (f *caseFlags) namesMethodOrParams() bool {
	return f.method != "" || f.preset != "" || len(f.sets) > 0
}

// withTraceback adds to the error of a script the lines of it that led there.
func withTraceback(err error) error {
	if failure, is := errors.AsType[*script.Error](err); is && failure.Traceback != "" {
		return fmt.Errorf("%w\n%s", err, strings.TrimRight(failure.Traceback, "\n"))
	}
	return err
}
